"""Heat through the walls of Couette flow, and the totals over all walls."""

import numpy as np
from program import ProgramTest
from ranks import point_values

STEADY = ["time.steady=true", "split.where=", "space.order=3", "initial.u=y"]
HEATED = ["boundary bottom.type=heat-flux-wall", "boundary bottom.temperature="]
HEATED.append("boundary bottom.heat_flux=0.02")
SPAN = ["mesh.extrude=0, 0.5", "mesh.extrude_cells=1", "mesh.periodic=x, z"]
SPAN.append("probe here.at=0.3, 0.4, 0.1")

# The shear makes mu U^2 / H of heat on each unit of area.
MADE = 1 / 20
KAPPA = 3.5 / (1.4 * 0.3**2) / 20 / 0.72


class Heat(ProgramTest):
    def assert_fluxes(self, bottom, top, area=1, tolerance=1e-7):
        forces = self.summary("a")["forces"]
        for wall, expected in ("bottom", bottom), ("top", top):
            self.assertAlmostEqual(forces[wall]["heat"] / area, expected, delta=tolerance)
            along = self.column("a", f"surface-{wall}.csv", "heat_flux")
            np.testing.assert_allclose(along, expected, atol=tolerance)
            last = self.column("a", f"forces-{wall}.csv", "heat")[-1]
            self.assertEqual(last, forces[wall]["heat"])

    def test_isothermal_walls_share_the_heat_of_the_shear(self):
        for name in "hdg-ip", "hdg-mx", "dg-ip":
            self.run_case("channel", "a", *STEADY, f"space.implicit={name}", flags=["--overwrite"])
            self.assert_fluxes(-MADE / 2, -MADE / 2)

    def test_a_given_flux_raises_the_temperature_as_fourier_says(self):
        marched = ["time.steady=false", "time.end=200", "time.accuracy=1", "split.implicit=all"]
        marched += ["mesh.x=0, 100", "space.implicit=line"]
        for settings, area in ([], 1), (["space.implicit=hdg-mx"], 1), (marched, 100), (SPAN, 0.5):
            self.run_case("channel", "a", *STEADY, *HEATED, *settings, flags=["--overwrite"])
            self.assert_fluxes(0.02, -0.02 - MADE, area)
            expected = 1 + (0.02 * 0.6 + MADE * (1 - 0.4**2) / 2) / KAPPA
            found = self.column("a", "probes.csv", "here_temperature")[-1]
            self.assertAlmostEqual(found, expected, delta=1e-6)
        surface = point_values(self.folder / "a/surface-top.vtu")
        np.testing.assert_allclose(surface["heat_flux"], -0.02 - MADE, atol=1e-7)
        self.assertIn("Heat flux on the wall", (self.folder / "a/report.html").read_text())

    def test_a_closed_box_gains_exactly_the_heat_that_it_is_given(self):
        both = [*HEATED, "boundary top.type=heat-flux-wall", "boundary top.temperature="]
        both += ["boundary top.heat_flux=0.1 * t", "boundary top.u=0"]
        self.run_case("channel", "a", *both)
        totals = self.summary("a")["totals"]
        gained = totals["final"][-1] - totals["initial"][-1]
        self.assertAlmostEqual(gained, 0.02 * 0.5 + 0.05 * 0.5**2, delta=1e-9)
        both.append("boundary top.heat_flux=0.1")
        refusal = self.run_case("channel", "b", *STEADY, *both, status=3).stderr
        self.assertIn("heat a closed region at a net rate of 0.12", refusal)

    def test_totals_are_the_sums_over_the_walls(self):
        self.run_case("channel", "a", "time.end=0.05")
        summary = self.summary("a")
        for name in "cd", "cl", "cm", "force_x", "heat":
            walls = [self.column("a", f"forces-{wall}.csv", name) for wall in summary["forces"]]
            total = self.column("a", summary["total_forces"]["forces_file"], name)
            self.assert_close(total, np.sum(walls, axis=0), 1e-15)
            self.assertEqual(summary["total_forces"][name], total[-1])

    def test_a_case_chooses_its_field_arrays(self):
        self.run_case("channel", "all", "time.end=0.01")
        chosen = ["output.fields=Vorticity, temperature", "output.average_from=0"]
        self.run_case("channel", "a", "time.end=0.01", *chosen)
        every, some = (
            point_values(self.folder / run / "fields-000000.vtu") for run in ("all", "a")
        )
        self.assertEqual(set(some), {"temperature", "vorticity"})
        self.assertEqual(set(point_values(self.folder / "a/average.vtu")), set(some))
        for name, values in some.items():
            np.testing.assert_array_equal(values, every[name])
        for name, words in ("presure", "pressure"), ("q_criterion", "is for 3D cases"):
            refusal = self.run_case("channel", "b", f"output.fields={name}", status=2).stderr
            self.assertIn(words, refusal)
