"""The examples with shocks. docs/validation.md has their full runs."""

import math

from example import PROJECT
from shock_tubes import RHO_SHOCK, P, ShockTest, U


class Shocks(ShockTest):
    def run_example(self, case, *settings):
        flow = self.run_flow(PROJECT / "examples" / case.removesuffix(".ini"), *settings)
        self.assertIn("Shock capturing is on", self.summary("a")["notes"][0])
        return flow

    def last(self, column):
        return self.column("a", "probes.csv", column)[-1]

    def test_sod(self):
        self.run_example("shock-tube/sod.ini")
        for name, exact in ("rho", RHO_SHOCK), ("u", U), ("p", P):
            self.assertAlmostEqual(self.last(f"behind_shock_{name}") / exact, 1, delta=0.002)

    def test_viscous_tube_starts_in_lines_and_keeps_its_totals(self):
        flow = self.run_example("shock-tube/viscous.ini", "time.end=1e-4")
        self.assertEqual(self.summary("a")["formulation"], "line")
        self.assertGreater(flow["pressure"].min(), 0)
        self.assert_totals_kept("a", [0, 3])

    def test_transonic_aerofoil(self):
        self.run_example("naca0012/transonic.ini", "space.order=2")
        summary = self.summary("a")
        self.assertLess(summary["residual"], 1e-8)
        self.assertTrue(0.335 < summary["forces"]["wall"]["cl"] < 0.365)
        self.assertTrue(0.0215 < summary["forces"]["wall"]["cd"] < 0.024)

    def test_blunt_body_holds_its_shock_at_billigs_distance(self):
        flow = self.run_example("blunt-body/blunt-body.ini", "space.order=1")
        behind = (abs(flow["y"]) < 1e-9) & (flow["mach"] < 1)
        standoff = 0.5 * 0.386 * math.exp(4.67 / 3**2)  # Billig's (1967) fit, good to a tenth
        self.assertAlmostEqual((-0.5 - flow["x"][behind].min()) / standoff, 1, delta=0.1)
