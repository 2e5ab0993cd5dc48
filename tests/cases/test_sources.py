"""Gravity, sources that depend on the flow, and a sponge with a target of its own."""

import math
from pathlib import Path

from program import ProgramTest

HERE = Path(__file__).parent
CHANNEL, ATMOSPHERE = HERE / "porous-channel", HERE / "atmosphere"
SPAN = ["mesh.extrude=0, 0.5", "mesh.extrude_cells=1"]

UNIFORM = """
[mesh]
generator = box
cells = 2, 2
periodic = x, y
[initial]
rho = 2
u = 0.5
p = 1
[probe here]
at = 0.3, 0.4
[time]
end = 1
tolerance = 1e-6
"""


class Sources(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "uniform.ini").write_text(UNIFORM)

    def error(self, case, *settings):
        self.run_case(case, "a", *settings, flags=["--overwrite"])
        return self.summary("a")["error_l2"]["all"]

    def last(self, name):
        return self.column("a", "probes.csv", f"here_{name}")[-1]

    def test_the_channel_converges_to_its_exact_solution(self):
        for name in "hdg-ip", "hdg-mx", "dg-ip":
            method = f"space.implicit={name}"
            coarse, fine = (self.error(CHANNEL, method, f"mesh.cells=1,{n}") for n in (8, 16))
            self.assertGreater(math.log2(coarse / fine), 3.5, name)

    def test_the_channel_settles_there_in_time_and_in_3d(self):
        marched = ["time.steady=false", "time.end=80", "time.accuracy=1"]
        for settings in (
            [*marched, "split.implicit=none"],
            [*marched, "split.implicit=all", "space.implicit=line"],
            [*marched, "split.where=abs(y) > 0.75", "space.implicit=hdg-ip"],
            [*SPAN, "mesh.periodic=x, z"],
        ):
            self.assertLess(self.error(CHANNEL, *settings), 2e-5, settings)

    def test_a_stiff_drag_is_in_the_jacobian(self):
        stiff = ["constants.drag=2e4", "constants.push=1e4", "mesh.periodic=x, y", "exact.u=0.5"]
        stiff += ["exact.rho=1", "boundary bottom.type=periodic", "boundary top.type=periodic"]
        stiff += ["boundary bottom.temperature=", "boundary top.temperature=", "initial.u=0.499"]
        stiff += ["time.steady=false", "time.end=1", "time.step=0.25", "split.implicit=all"]
        for name in "hdg-ip", "hdg-mx", "dg-ip":
            self.assertLess(self.error(CHANNEL, *stiff, f"space.implicit={name}"), 1e-5, name)

    def test_a_stiff_drag_shortens_the_explicit_step(self):
        drag = ["source.momentum_x=-2000 * rho * u", "split.implicit=none", "time.tolerance="]
        self.run_case("uniform", "a", *drag, "time.end=0.1")
        plan = self.summary("a")["plan"]
        self.assertTrue(1 < 2000 * plan["step"] < 2.79, plan)
        self.assertAlmostEqual(self.last("u"), 0, delta=1e-12)

    def test_each_variable_of_the_flow_is_its_own(self):
        # Newton's cooling, in a gas whose temperature is p / (2 rho).
        gas = ["gas.gas_constant=2", "source.energy=-rho * temperature * (1 + t) + w"]
        self.run_case("uniform", "a", *gas)
        self.assertAlmostEqual(self.last("p"), math.exp(-0.2 * 1.5), delta=1e-6)
        nothing = "source.mass=mach^2 * 1.4 * p - rho * (u^2 + v^2)"
        self.run_case("uniform", "a", nothing, "initial.v=0.2", flags=["--overwrite"])
        self.assertAlmostEqual(self.last("rho"), 2, delta=1e-12)

    def test_gas_falls_freely_and_does_not_warm(self):
        self.run_case("uniform", "a", "source.gravity=0.25, -0.5")
        for name, expected in ("u", 0.75), ("v", -0.5), ("p", 1):
            self.assertAlmostEqual(self.last(name), expected, delta=1e-12)

    def test_an_atmosphere_stays_at_rest_to_the_order_of_the_scheme(self):
        walls = ["boundary back.type=slip-wall", "boundary front.type=slip-wall"]
        for order, settings in (
            (2, []),
            (3, []),
            (3, ["mesh.shape=triangle"]),
            (3, ["split.where=y < 0.5"]),
            (3, [*SPAN, *walls, "source.gravity=0, -1, 0"]),
        ):
            errors = []
            for n in 4, 8:
                sizes = [f"mesh.cells={n},{n}", f"space.order={order}"]
                errors.append(self.error(ATMOSPHERE, *settings, *sizes))
                totals = self.summary("a")["totals"]
                self.assertAlmostEqual(totals["final"][0] / totals["initial"][0], 1, delta=1e-13)
            self.assertGreater(math.log2(errors[0] / errors[1]), order + 0.5, settings)

    def test_a_steady_run_keeps_the_potential_energy_of_an_insulated_box(self):
        # Mass 1 and energy 2.5 + 0.5 settle at the temperature T with 2.5 T + mean height = 3.
        low, high = 1.0, 2.0
        while high - low > 1e-12:
            t = (low + high) / 2
            low, high = (t, high) if 3.5 * t - 1 / math.expm1(1 / t) < 3 else (low, t)
        uniform = ["initial.rho=1", "initial.p=1", "gas.viscosity=0.05", "time.steady=true"]
        self.run_case(ATMOSPHERE, "a", *uniform, "probe here.at=0.3, 0.4")
        self.assertAlmostEqual(self.last("temperature"), low, delta=1e-5)

    def test_a_sponge_draws_the_flow_to_its_target(self):
        target = ["sponge.strength=3", "sponge.rho=1 + t", "sponge.v=0.25", "sponge.p=2"]
        for split in "none", "all":
            self.run_case("uniform", "a", *target, f"split.implicit={split}", flags=["--overwrite"])
            density = 2 - 1 / 3 + 4 / 3 * math.exp(-3)
            self.assertAlmostEqual(self.last("rho"), density, delta=1e-5)
            self.assertAlmostEqual(self.last("u"), math.exp(-3) / density, delta=1e-5)

    def test_impossible_sources_are_refused_with_their_cause(self):
        for settings, words in (
            (["source.gravity=0, 0, -1"], "takes 2 numbers"),
            (["source.energy=log(v)"], "energy is -inf"),
            (["source.energy=vorticity"], "may use the vorticity"),
            (["sponge.strength=1", "sponge.rho=1"], "the key p is missing"),
            (["sponge.strength=1", "sponge.rho=-1", "sponge.p=1"], "must be positive"),
            (["source.mass=rho * t", "time.steady=true", "time.tolerance="], "depends on t"),
        ):
            self.assertIn(words, self.run_case("uniform", "a", *settings, status=2).stderr)

    def test_a_constant_hides_the_flow_with_a_note(self):
        self.run_case("uniform", "a", "constants.rho=3", "source.mass=rho")
        self.assertAlmostEqual(self.last("rho"), 5, delta=1e-12)
        self.assertIn("rho is the name from [constants]", self.summary("a")["notes"][0])
