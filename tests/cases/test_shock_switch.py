"""When shocks are captured, what the run says of it, and that smooth flows are spared."""

import numpy as np
from shock_tubes import TUBE, ShockTest

# A simple wave, which breaks at t = 1 / (1.2 * 0.2 * 2 pi) = 0.66.
STEEPENING = """
[constants]
speed = 0.2*sin(2*pi*x)
sound = 1 + 0.2*speed
[mesh]
generator = box
cells = 32, 1
y = 0, 0.03125
periodic = x, y
[initial]
rho = sound^5
u = speed
p = sound^7/1.4
[time]
end = 1.2
"""


class Switch(ShockTest):
    def setUp(self):
        super().setUp()
        (self.folder / "steepening.ini").write_text(STEEPENING)

    def notes(self, output="a"):
        return " ".join(self.summary(output)["notes"])

    def test_a_smooth_flow_is_left_alone(self):
        flows = [
            self.run_flow("steepening", "time.end=0.4", f"space.shock_capturing={choice}")
            for choice in ("false", "auto")
        ]
        np.testing.assert_array_equal(flows[0]["pressure"], flows[1]["pressure"])
        self.assertNotIn("added_viscosity", flows[1])
        self.assertEqual(self.summary("a")["notes"], [])
        self.assertFalse(self.summary("a")["shock_capturing"])
        self.assertNotIn("Schlieren", (self.folder / "a/report.html").read_text())

    def test_a_wave_that_breaks_turns_it_on(self):
        for step in "auto", 5e-4:
            flow = self.run_flow("steepening", f"time.step={step}")
            began = float(self.notes().split("is on from time ")[1].split(",")[0])
            self.assertTrue(0.4 < began < 0.8, began)
            self.assertLess(abs(flow["u"]).max(), 0.2)
            self.assert_every_step_once("a")
            self.assert_totals_kept("a", range(4))
        report = (self.folder / "a/report.html").read_text()
        self.assertIn("Schlieren", report)
        self.assertIn("Added kinematic viscosity", report)

    def test_without_it_a_shock_gets_a_warning(self):
        self.run_flow("steepening", "space.shock_capturing=false", "time.end=0.9")
        self.assertRegex(self.notes(), "Warning: .* has a shock in element .* shock_capturing")

    def test_a_jump_inside_a_cell_is_made_positive(self):
        jump = ["initial.p=1", "initial.rho=x < 0.503 ? 1 : 0.01", "time.end=0"]
        self.run_case(TUBE, "b", *jump, "space.shock_capturing=false", status=2)
        self.assertGreater(self.run_flow(TUBE, *jump)["density"].min(), 0)
        self.assertIn("Shock capturing is on", self.notes())

    def test_a_fixed_step_is_taken_in_parts_at_a_shock(self):
        flow = self.run_flow(TUBE, "time.step=0.0004", "split.implicit=none")
        self.assert_sod(flow, "")
        self.assertEqual(self.summary("a")["steps"], 500)

    def test_an_unstable_fixed_step_is_not_hidden(self):
        settings = ["time.step=0.01", "split.implicit=none"]
        result = self.run_case("steepening", "a", *settings, status=3)
        self.assertIn("past the stability limit", result.stderr)
        self.assertNotIn("Shock capturing", result.stderr)

    def test_a_restart_goes_on_as_the_unbroken_run(self):
        for method in ["split.implicit=none"], ["split.where=x > 0.5", "space.implicit=line"]:
            settings = [*method, "output.fields_every=0.45"]
            unbroken = self.run_flow("steepening", *settings)
            self.run_case("steepening", "b", *settings, "time.end=0.9", flags=["--overwrite"])
            self.run_case("steepening", "b", *settings, flags=["--restart=b"])
            np.testing.assert_allclose(self.flow("b")["u"], unbroken["u"], atol=1e-10)

    def test_the_array_can_be_asked_for_or_left_out(self):
        flow = self.run_flow("wave", "output.fields=added_viscosity, velocity")
        self.assertEqual(flow["added_viscosity"].max(), 0)
        self.assertNotIn("added_viscosity", self.run_flow(TUBE, "output.fields=velocity"))
