"""The examples of internal flow, heat and sound, against theory and published values."""

import math

import numpy as np
from example import ExampleTest

SPAN = ["mesh.extrude=0, 0.1", "mesh.extrude_cells=1", "mesh.periodic=z"]


class Nozzle(ExampleTest):
    def assert_isentropic(self, summary, depth=1):
        mach = math.sqrt(5 * ((130000 / 101325) ** (1 / 3.5) - 1))
        temperature = 300 / (1 + 0.2 * mach**2)
        mass_flow = 0.05 * 101325 * mach * math.sqrt(1.4 / (287.058 * temperature))
        found = summary["integrals"]
        self.assertAlmostEqual(found["outlet_mach"] / depth / mach, 1, delta=1e-3)
        self.assertAlmostEqual(found["mass_flow"] / depth / mass_flow, 1, delta=1e-3)

    def test_it_follows_isentropic_theory(self):
        self.assert_isentropic(self.run_example("nozzle/nozzle.ini"))

    def test_it_does_so_in_3d(self):
        self.assert_isentropic(self.run_example("nozzle/nozzle.ini", *SPAN), 0.1)

    def test_it_settles_there_from_rest_behind_a_nonreflecting_outlet(self):
        marched = ["time.steady=false", "time.end=0.3", "boundary outlet.type=nonreflecting"]
        # The reservoir's pressure enters as a weak shock.
        notes = ("Shock capturing is on", "Recovered by going back")
        marched.append("output.history_every=100")
        summary = self.run_example("nozzle/nozzle.ini", *marched, notes=notes)
        self.assert_isentropic(summary)


class HeatedCavity(ExampleTest):
    def test_nusselt_number_and_balance(self):
        # De Vahl Davis (1983).
        for rayleigh, nusselt in (1e3, 1.118), (1e4, 2.243):
            setting = f"constants.rayleigh={rayleigh}"
            summary = self.run_example("heated-cavity/heated-cavity.ini", setting, output=setting)
            hot, cold = (summary["forces"][wall]["heat"] for wall in ("left", "right"))
            self.assertAlmostEqual(hot / 1e-6 / nusselt, 1, delta=0.01)
            self.assertAlmostEqual(cold / hot, -1, delta=1e-8)
            self.assertEqual(summary["forces"]["top"]["heat"], 0)
            report = (self.folder / setting / "report.html").read_text()
            self.assertIn("Heat flux along the wall", report)
            self.assertIn(">Temperature<", report)
            self.assertIn("Forces on all walls", report)


class Duct(ExampleTest):
    def test_the_pulse_leaves(self):
        self.run_example("duct/duct.ini")
        times = np.array(self.column("out", "probes.csv", "time"))
        excess = (np.array(self.column("out", "probes.csv", "inside_p")) * 1.4 * 0.2**2 - 1) / 1e-3
        self.assertAlmostEqual(excess.max(), 1, delta=0.01)
        self.assertLess(abs(excess[times > 1]).max(), 0.01)
