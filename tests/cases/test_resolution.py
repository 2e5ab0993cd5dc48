"""Shock capturing without a shock: it holds a flow that is too fine for its mesh, and spares one
that is not."""

import math
from pathlib import Path

from shock_tubes import ShockTest

HERE = Path(__file__).parent

VORTEX = """
[mesh]
generator = box
x = -0.5, 0.5
y = -0.5, 0.5
periodic = x, y
[exact]
solution = isentropic-vortex
[time]
end = 0.05
"""


class Resolution(ShockTest):
    def test_a_flow_that_would_fail_turns_it_on(self):
        result = self.run_case(HERE / "shear-layer", "b", "space.shock_capturing=false", status=3)
        self.assertIn("shock_capturing = auto", result.stderr)
        flow = self.run_flow(HERE / "shear-layer")
        self.assertIn("Shock capturing is on", " ".join(self.summary("a")["notes"]))
        self.assertEqual(self.summary("a")["time"], 10)
        self.assertGreater(flow["density"].min(), 0)
        self.assert_totals_kept("a", range(4))

    def test_the_vortex_keeps_its_order(self):
        (self.folder / "vortex.ini").write_text(VORTEX)
        for order in 1, 2, 3:
            errors = []
            for cells in 16, 32:
                settings = [f"space.order={order}", f"mesh.cells={cells},{cells}"]
                self.run_flow("vortex", *settings, "space.shock_capturing=true")
                errors.append(self.summary("a")["error_l2"]["all"])
            self.assertGreater(math.log2(errors[0] / errors[1]), order + 0.5, order)
