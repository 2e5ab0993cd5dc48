"""Shock tubes in every formulation and on every shape."""

import numpy as np
from shock_tubes import SHOCK_SPEED, TUBE, P, ShockTest, U, riemann

NO_PROBE = ["probe behind_shock.at="]


class Sod(ShockTest):
    def test_orders_and_triangles(self):
        for setting in "space.order=1", "space.order=3", "space.order=5", "mesh.shape=triangle":
            self.assert_sod(self.run_flow(TUBE, setting), setting)
            self.assert_totals_kept("a", [0, 3])

    def test_implicit_cells(self):
        for name in "line", "hdg-ip", "dg-ip":
            flow = self.run_flow(TUBE, "split.where=abs(x - 0.6) < 0.15", f"space.implicit={name}")
            self.assert_sod(flow, name)
            self.assert_totals_kept("a", [0, 3])

    def test_units_change_nothing(self):
        plain = self.run_flow(TUBE)
        density, pressure, length = 1.2, 1e5, 10
        speed = (pressure / density) ** 0.5
        metric = self.run_flow(
            TUBE,
            f"mesh.scale={length}",
            f"initial.rho={density} * (x < 5 ? 1 : 0.125)",
            f"initial.p={pressure} * (x < 5 ? 1 : 0.1)",
            f"time.end={0.2 * length / speed}",
            "gas.gas_constant=287",
        )
        units = {"density": density, "pressure": pressure, "u": speed}
        units["added_viscosity"] = speed * length
        for name, unit in units.items():
            np.testing.assert_allclose(metric[name] / unit, plain[name], atol=1e-6, err_msg=name)

    def test_the_viscosity_is_at_the_shock(self):
        flow = self.run_flow(TUBE)
        added = flow["added_viscosity"]
        self.assertAlmostEqual(flow["x"][added.argmax()], 0.5 + 0.2 * SHOCK_SPEED, delta=0.02)
        self.assertEqual(added[(flow["x"] < 0.2) | (flow["x"] > 0.9)].max(), 0)

    def test_every_solid_shape(self):
        box = ["mesh.cells=25,1,1", "mesh.y=0,0.04", "mesh.z=0,0.04", "mesh.periodic=y,z"]
        for shape in "hex", "prism", "pyramid", "tet":
            flow = self.run_flow(TUBE, *box, *NO_PROBE, f"mesh.shape={shape}", "space.order=2")
            middle = (flow["x"] > 0.6) & (flow["x"] < 0.74)
            self.assertLess(abs(flow["pressure"][middle] / P - 1).max(), 0.03, shape)
            self.assertLess(abs(flow["u"][middle] / U - 1).max(), 0.03, shape)
            self.assert_shock_at(flow, (P + 0.1) / 2, 0.5 + 0.2 * SHOCK_SPEED, 0.04, shape)
            self.assert_totals_kept("a", [0, 4])

    def test_curved_viscous_cells_of_hdg_mx(self):
        box = ["mesh.cells=16,2", "mesh.y=0,0.125", "mesh.shape=mixed", "mesh.warp=0.02"]
        method = ["space.order=2", "space.implicit=hdg-mx", "split.implicit=all"]
        flow = self.run_flow(TUBE, *box, *method, "gas.viscosity=1e-5")
        self.assert_shock_at(flow, (P + 0.1) / 2, 0.5 + 0.2 * SHOCK_SPEED, 1 / 16, "")
        self.assert_totals_kept("a", [0, 3])


class Extremes(ShockTest):
    """Toro's tests 2 and 3."""

    METHODS = (["split.implicit=none"], ["split.implicit=all", "space.implicit=line"])

    def assert_positive(self, flow):
        self.assertGreater(flow["density"].min(), 0)
        self.assertGreater(flow["pressure"].min(), 0)

    def test_two_rarefactions_leave_next_to_nothing(self):
        for method in *self.METHODS, ["split.where=abs(x - 0.5) < 0.05"]:
            sides = riemann((1, -2, 0.4), (1, 2, 0.4))
            flow = self.run_flow(TUBE, *sides, *method, "time.end=0.15")
            self.assert_positive(flow)
            self.assertLess(flow["pressure"].min(), 0.01, method)  # exactly 0.00189
            # In the left fan, u = (c + 0.2 u_left + x / t) / 1.2.
            fan = (flow["x"] > 0.15) & (flow["x"] < 0.3)
            exact = (0.56**0.5 - 0.4 + (flow["x"][fan] - 0.5) / 0.15) / 1.2
            in_a_cell = 0.01 / 0.15 / 1.2
            np.testing.assert_allclose(flow["u"][fan], exact, atol=in_a_cell, err_msg=method)

    def test_a_pressure_ratio_of_1e5(self):
        for method in *self.METHODS, ["split.where=abs(x - 0.55) < 0.1"]:
            sides = riemann((1, 0, 1000), (1, 0, 0.01))
            flow = self.run_flow(TUBE, *sides, *method, "time.end=0.012")
            self.assert_positive(flow)
            middle = (flow["x"] > 0.45) & (flow["x"] < 0.7)
            self.assertLess(abs(flow["pressure"][middle] / 460.894 - 1).max(), 0.01, method)
            self.assert_shock_at(flow, 230, 0.5 + 0.012 * 23.5175, 0.02, method)

    def test_gas_leaves_a_wall_faster_than_sound(self):
        ends = ["boundary right.type=outflow", "boundary right.p=1", "time.end=0.1"]
        flow = self.run_flow(TUBE, "initial.rho=1.4", "initial.p=1", "initial.u=1.5", *ends)
        self.assert_positive(flow)
        at_wall = flow["pressure"][flow["x"] == 0]
        np.testing.assert_allclose(at_wall, (1 - 0.2 * 1.5) ** 7, rtol=0.02)
