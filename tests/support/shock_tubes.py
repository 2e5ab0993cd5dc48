"""Riemann problems on the shock tube of the examples, and their exact solutions."""

import os

import numpy as np
from program import ProgramTest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

TUBE = os.environ["STRAKE_SOURCE_DIR"] + "/examples/shock-tube/sod"

# Sod's exact solution (Toro, table 4.3): behind the fan, behind the shock, and ahead of it.
P, U, RHO_FAN, RHO_SHOCK, SHOCK_SPEED = 0.30313, 0.92745, 0.42632, 0.26557, 1.75216


def riemann(left, right):
    """Each side is its density, velocity and pressure. The ends are open."""
    settings = []
    for name, a, b in zip(("rho", "u", "p"), left, right, strict=True):
        settings += [f"initial.{name}=x < 0.5 ? {a} : {b}"]
        settings += [f"boundary left.{name}={a}", f"boundary right.{name}={b}"]
    for side in "left", "right":
        settings += [f"boundary {side}.type=dirichlet", f"boundary {side}.v=0"]
    return settings


class ShockTest(ProgramTest):
    def flow(self, output):
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(max((self.folder / output).glob("fields-*.vtu"))))
        reader.Update()
        grid = reader.GetOutput()
        data = grid.GetPointData()
        flow = {
            data.GetArrayName(i): vtk_to_numpy(data.GetArray(i))
            for i in range(data.GetNumberOfArrays())
        }
        flow["x"], flow["y"] = vtk_to_numpy(grid.GetPoints().GetData()).T[:2]
        flow["u"] = flow["velocity"][:, 0]
        return flow

    def run_flow(self, case, *settings):
        self.run_case(case, "a", *settings, flags=["--overwrite"])
        return self.flow("a")

    def assert_totals_kept(self, output, variables):
        totals = self.summary(output)["totals"]
        size = max(map(abs, totals["initial"]))
        for v in variables:
            self.assertAlmostEqual(totals["final"][v], totals["initial"][v], delta=1e-12 * size)

    def assert_sod(self, flow, label):
        """At every point of the field file, at time 0.2 on 100 cells."""
        x, rho, u, p = (flow[name] for name in ("x", "density", "u", "pressure"))

        def between(values, start, end):
            return values[(x > start) & (x < end)]

        plateaus = [(rho, 0.55, 0.62, RHO_FAN), (rho, 0.75, 0.8, RHO_SHOCK)]
        plateaus += [(p, 0.55, 0.8, P), (u, 0.55, 0.8, U)]
        for values, start, end, exact in plateaus:
            self.assertLess(abs(between(values, start, end) / exact - 1).max(), 0.01, label)
        jumps = [(rho, 0, 0.58, 1, RHO_FAN), (p, 0, 0.7, 1, P), (u, 0, 0.7, U, 0)]
        jumps += [(rho, 0.58, 0.8, RHO_FAN, RHO_SHOCK), (rho, 0.77, 1, RHO_SHOCK, 0.125)]
        jumps += [(p, 0.7, 1, P, 0.1), (u, 0.7, 1, U, 0)]
        for values, start, end, high, low in jumps:
            part = between(values, start, end)
            self.assertLess(max(part.max() - high, low - part.min()), 0.02 * (high - low), label)
        self.assert_shock_at(flow, (P + 0.1) / 2, 0.5 + 0.2 * SHOCK_SPEED, 0.02, label)

    def assert_shock_at(self, flow, pressure, place, within, label):
        x, behind = flow["x"], flow["pressure"] > pressure
        ends = x[behind].max(), x[~behind & (x > 0.5)].min()
        self.assertLess(np.abs(np.subtract(ends, place)).max(), within, label)
