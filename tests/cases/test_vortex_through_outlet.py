"""A vortex whose swirl turns the flow back through an outflow."""

import shutil
from pathlib import Path

from program import ProgramTest

CASE = "vortex-through-outlet"


class VortexThroughOutlet(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copy(Path(__file__).with_name(f"{CASE}.ini"), self.folder)

    def test_the_vortex_leaves(self):
        self.run_case(CASE, "a", "probe exit.at=1.99,0.15")
        self.assertEqual(self.summary("a")["rejected_steps"], 0)
        self.assertLess(min(self.column("a", "probes.csv", "exit_u")), -0.1)
        # The swirl was 2. Sound rings on between the two ends, but only along x.
        self.assertAlmostEqual(self.column("a", "probes.csv", "a_v")[-1], 0, delta=0.02)
        self.assertAlmostEqual(self.column("a", "probes.csv", "a_rho")[-1], 1, delta=0.02)

    def test_it_leaves_finer_and_implicit_cells_too(self):
        # Only the part of the channel and of the time in which the vortex meets the outlet.
        near = ["mesh.x=0.9,2", "mesh.y=-0.5,0.5", "time.end=1"]
        for output, settings in [
            ("fine", ["mesh.cells=13,12"]),
            ("inviscid", ["mesh.cells=7,6", "freestream.reynolds=", "mesh.shape=triangle"]),
            *(
                (name, ["mesh.cells=7,6", "split.where=x>1.85", f"space.implicit={name}"])
                for name in ["hdg-ip", "hdg-mx", "dg-ip"]
            ),
        ]:
            self.run_case(CASE, output, *near, *settings)
            # The start may retake a step for accuracy, long before the vortex meets the outlet.
            times = self.column(output, "history.csv", "time")
            rejected = self.column(output, "history.csv", "rejected_steps")
            early = max(count for time, count in zip(times, rejected, strict=True) if time < 0.05)
            self.assertEqual(self.summary(output)["rejected_steps"], early)
            self.assert_close(self.column(output, "probes.csv", "a_rho")[-1:], [1], 0.05)

    def test_a_failure_names_the_boundary_and_the_backflow(self):
        # Gas at far more pressure bursts in, and steepens into a shock.
        settings = ["initial.u=-1", "initial.v=0", "boundary right.p=1e5", "split.implicit=none"]
        settings.append("space.shock_capturing=false")
        message = self.run_case(CASE, "a", *settings, status=3).stderr
        self.assertRegex(message, "the outflow 'right', where the flow re-enters")
