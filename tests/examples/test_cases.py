"""A short run of each example, against what mathematics says of it."""

import math
from pathlib import Path

import numpy as np
from example import PROJECT, ExampleTest


class Cases(ExampleTest):
    def test_every_example_is_run(self):
        tests = "".join(path.read_text() for path in Path(__file__).parent.glob("test_*.py"))
        for case in (PROJECT / "examples").rglob("*.ini"):
            name = case.relative_to(PROJECT / "examples")
            self.assertTrue(f'"{name}"' in tests, f"no test runs examples/{name}")

    def test_wave(self):
        # After a quarter period, a wave that stood still would be wrong by more than 1.
        summary = self.run_example("wave/wave.ini", "mesh.cells=16,16", "time.end=0.0025")
        self.assertEqual(summary["implicit_elements"], 128)
        self.assertLess(summary["error_l2"]["all"], 1e-3)

    def test_vortex(self):
        # The exact density changes by 4e-4 in this time.
        summary = self.run_example("vortex/vortex.ini", "time.end=0.03")
        self.assertEqual((summary["elements"], summary["implicit_elements"]), (36 * 32, 8 * 32))
        self.assertLess(summary["error_l2"]["rho"], 1e-6)

    def test_pulse_arrives_at_the_speed_of_sound(self):
        self.run_example("pulse/pulse.ini", "mesh.cells=32,1")
        times = self.column("out", "probes.csv", "time")
        excess = np.array(self.column("out", "probes.csv", "downstream_p")) * 1.4 * 0.2**2 - 1
        self.assertAlmostEqual(times[excess.argmax()], 12 / (1 + 1 / 0.2), delta=0.01)
        diffusivity = (4 / 3 + 0.4 / 0.72) / 150 / 2
        peak = 1e-3 / math.sqrt(1 + 4 * diffusivity * 2 / 2**2)
        self.assertAlmostEqual(excess.max() / peak, 1, delta=0.003)

    def test_couette_flow_settles(self):
        summary = self.run_example("couette/couette.ini", "mesh.cells=1,3", "time.end=10")
        self.assertLess(summary["error_l2"]["all"], 1e-4)
        self.assertAlmostEqual(summary["forces"]["bottom"]["cd"], 2 / 10, delta=1e-4)

    def assert_piston_drag(self, summary):
        # Just after an impulsive start, each piece of wall is a piston with pressure rho c u.n.
        # On a circle that sums to Cd = pi / Ma.
        expected = math.pi / summary["reference"]["mach"]
        self.assertAlmostEqual(summary["forces"]["wall"]["cd_pressure"] / expected, 1, delta=0.05)

    def test_demonstration_cylinder_starts(self):
        summary = self.run_example("cylinder/cylinder.ini", "time.end=0.001")
        self.assert_piston_drag(summary)

    def test_paper_cylinder_starts(self):
        summary = self.run_example("cylinder/paper.ini", "space.order=2", "time.end=0.001")
        self.assertEqual((summary["elements"], summary["implicit_elements"]), (4096, 128))
        self.assert_piston_drag(summary)
