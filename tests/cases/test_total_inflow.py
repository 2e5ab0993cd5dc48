"""A straight duct that is fed from a reservoir."""

import math

from program import ProgramTest

DUCT = """
[mesh]
generator = box
x = 0, 0.01, 0.1, 0.5, 1
y = 0, 1
periodic = y
[initial]
rho = 1
p = 1
[boundary left]
type = total-inflow
total_pressure = 1.2
total_temperature = 1.5
[boundary right]
type = outflow
p = 1
[probe here]
at = 0.3, 0.4
[time]
steady = true
"""
MACH = math.sqrt(5 * (1.2 ** (1 / 3.5) - 1))
MARCHED = ["time.steady=false", "time.end=120", "boundary right.type=nonreflecting"]


class TotalInflow(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "duct.ini").write_text(DUCT)

    def flow(self, *settings):
        self.run_case("duct", "a", *settings, flags=["--overwrite"])
        names = "u", "v", "p", "mach", "temperature"
        return {name: self.column("a", "probes.csv", f"here_{name}")[-1] for name in names}

    def test_gas_enters_along_the_direction_in_every_formulation(self):
        viscous = ["gas.viscosity=1e-3", "boundary left.direction=2, 1"]
        for settings in (
            ["space.implicit=hdg-ip"],
            ["space.implicit=hdg-mx", "space.flux=roe"],
            ["space.implicit=dg-ip", "mesh.shape=triangle"],
            [*MARCHED, "space.implicit=line", "split.where=x < 0.1"],
        ):
            flow = self.flow(*viscous, *settings)
            self.assertAlmostEqual(flow["mach"], MACH, delta=1e-4, msg=settings)
            self.assertAlmostEqual(flow["v"] / flow["u"], 0.5, delta=1e-4)
            self.assertAlmostEqual(flow["temperature"] * (1 + 0.2 * MACH**2), 1.5, delta=1e-4)

    def test_the_free_stream_gives_the_defaults(self):
        free = ["freestream.mach=0.4", "initial.rho=", "initial.p=", "initial.u=0.5"]
        free += ["boundary left.total_pressure=", "boundary left.total_temperature="]
        flow = self.flow(*free, "boundary right.p=")
        self.assertAlmostEqual(flow["u"], 1, delta=1e-6)
        self.assertAlmostEqual(flow["temperature"], 1, delta=1e-6)

    def test_impossible_input_is_refused_with_its_cause(self):
        for setting, words in (
            ("total_pressure=0.2", "0.2 is below the pressure of 1 at the outlet 'right'"),
            ("total_pressure=", "total_pressure is missing"),
            ("total_temperature=", "total_temperature is missing"),
            ("total_temperature=-3", "must be positive"),
            ("direction=-1, 0", "points out of the mesh"),
            ("direction=0, 1", "runs along the boundary"),
            ("direction=0, 0", "is zero"),
            ("direction=1, 0, 0", "takes 2 values"),
            ("p=1", "does not use this key"),
        ):
            refusal = self.run_case("duct", "a", f"boundary left.{setting}", status=2).stderr
            self.assertIn(words, refusal)

    def test_a_pressure_that_starts_low_is_noted_and_lets_gas_out(self):
        rising = "boundary left.total_pressure=t < 2 ? 0.95 : 1.2"
        flow = self.flow(*MARCHED, rising, "boundary right.type=outflow", "mesh.x=0, 0.5, 1")
        self.assertIn("starts with a total pressure of 0.95", self.summary("a")["notes"][0])
        self.assertLess(min(self.column("a", "probes.csv", "here_u")), -0.05)
        self.assertAlmostEqual(flow["mach"], MACH, delta=1e-4)
