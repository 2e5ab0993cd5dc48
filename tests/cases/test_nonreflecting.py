"""What a nonreflecting outlet lets out, what it holds, and what it remembers."""

import math
import os
from pathlib import Path

import numpy as np
from program import ProgramTest

HERE = Path(__file__).parent
DUCT = Path(os.environ["STRAKE_SOURCE_DIR"]) / "examples/duct/duct"
VORTEX = HERE / "leaving-vortex"
P0 = 1 / (1.4 * 0.2**2)

# A strip of thin cells along the outlet, in each formulation.
THIN = ["mesh.cells=", "mesh.y=0, 1", "freestream.reynolds=1e5", "split.where=x > 9.8"]
THIN.append("mesh.x=" + ", ".join(map(str, [*np.linspace(0, 9.8, 64), 9.9, 9.98, 10])))
METHODS = [[*THIN, f"space.implicit={name}"] for name in ("line", "hdg-ip", "hdg-mx", "dg-ip")]
SHAPES = [["mesh.cells=64,1", "mesh.y=0,0.2", "probe inside.at=8,0.1", "mesh.shape=triangle"]]
SHAPES += [
    ["mesh.cells=64,1,1", "mesh.y=0,0.2", "mesh.z=0,0.2", "probe inside.at=8,0.1,0.1", shape]
    + ["boundary back.type=slip-wall", "boundary front.type=slip-wall", "split.implicit=none"]
    for shape in ("mesh.shape=hex", "mesh.shape=tet")
]


class Nonreflecting(ProgramTest):
    def excess(self, output):
        times = np.array(self.column(output, "probes.csv", "time"))
        return times, np.array(self.column(output, "probes.csv", "inside_p")) / P0 - 1

    def test_a_plane_pulse_reflects_what_the_relaxation_explains(self):
        # The outlet returns K/2 times the pulse's integral in time, with K = 0.28 c (1 - Ma^2) / L.
        expected = 0.5 * 0.28 * 5 * 0.96 / 10 * 0.25 * math.sqrt(math.pi) / 6
        for index, settings in enumerate(METHODS + SHAPES):
            with self.subTest(settings[-1]):
                self.run_case(DUCT, f"{index}", *settings, "time.end=1.6")
                times, excess = self.excess(f"{index}")
                self.assertAlmostEqual(excess[times > 1].min() / 1e-3 / expected, -1, delta=0.1)

    def test_the_mean_pressure_returns_behind_an_inflow_that_does_not_hold_it(self):
        offset = ["constants.pulse=0", "initial.p=1.01*p0", "boundary left.type=inflow"]
        self.run_case(DUCT, "a", *offset, "mesh.cells=4,1", "time.end=100")
        _, excess = self.excess("a")
        self.assertGreater(excess[len(excess) // 50], 0.005)
        self.assertLess(abs(excess[-1]), 1e-6)

    def test_a_vortex_leaves_more_quietly_than_through_the_other_outlets(self):
        errors = {}
        for kind in "nonreflecting", "outflow", "farfield":
            self.run_case(VORTEX, kind, f"boundary right.type={kind}")
            errors[kind] = math.sqrt(max(self.column(kind, "integrals.csv", "error")))
        self.assertLess(errors["nonreflecting"], min(errors["outflow"], errors["farfield"]))

    def test_a_vortex_that_draws_gas_back_in_leaves_too(self):
        strong = ["constants.swirl=1.6 * exp(0.5 - r2 / 2)", "time.end=4"]
        self.run_case(VORTEX, "a", *strong, "probe lip.at=2, 0.15")
        self.assertLess(min(self.column("a", "probes.csv", "lip_u")), 0)
        self.assertAlmostEqual(self.column("a", "probes.csv", "lip_u")[-1], 1, delta=0.2)

    def test_a_restart_in_the_middle_of_a_vortex_repeats_the_unbroken_run(self):
        common = ["output.fields_every=0.8", "mesh.cells=8,8", "time.end=1"]
        for name in "none", "line", "hdg-ip":
            with self.subTest(name):
                split = [] if name == "none" else ["split.where=x > 1.75", f"space.implicit={name}"]
                self.run_case(VORTEX, f"whole-{name}", *common, *split)
                self.run_case(VORTEX, name, *common, *split, "time.end=0.8")
                self.run_case(VORTEX, name, *common, *split, flags=[f"--restart={name}"])
                whole = self.summary(f"whole-{name}")["integrals"]["error"]
                self.assertAlmostEqual(self.summary(name)["integrals"]["error"] / whole, 1, 6)
