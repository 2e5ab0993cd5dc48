"""A steady shock and its reflection, against the shock relations."""

from pathlib import Path

from program import ProgramTest

CASE = Path(__file__).parent / "reflection"
SPAN = ["mesh.extrude=0, 0.25", "mesh.extrude_cells=1", "mesh.periodic=z"]
SPAN += ["probe between.at=1.7, 0.8, 0.1", "probe behind.at=3.6, 0.1, 0.1"]
SPAN += ["boundary left.w=0", "boundary top.w=0", "space.order=1"]


class Reflection(ProgramTest):
    def check(self, *settings):
        self.run_case(CASE, "a", *settings, flags=["--overwrite"])
        summary = self.summary("a")
        self.assertLess(summary["residual"], 1e-8, settings)
        self.assertTrue(summary["shock_capturing"])
        for probe, ratio in ("between", 2.1395), ("behind", 4.1076):
            pressure = self.column("a", "probes.csv", f"{probe}_p")[-1]
            self.assertAlmostEqual(1.4 * pressure / ratio, 1, delta=0.01, msg=settings)

    def test_every_formulation(self):
        for name in "hdg-ip", "hdg-mx", "dg-ip":
            self.check(f"space.implicit={name}", "gas.viscosity=1e-5")

    def test_triangles(self):
        self.check("mesh.shape=triangle")

    def test_3d_without_a_matrix(self):
        self.check(*SPAN)

    def test_an_interrupted_run_goes_on(self):
        self.run_case(CASE, "a", "time.steady_iterations=14", status=3)
        self.run_case(CASE, "a", flags=["--restart=a"])
        self.run_case(CASE, "b")
        behind = [self.column(run, "probes.csv", "behind_p")[-1] for run in "ab"]
        self.assertAlmostEqual(*behind, delta=1e-6)
