"""A short run of each 3D example, against what mathematics says of it."""

import math

import numpy as np
from example import ExampleTest


class Solid(ExampleTest):
    def test_sphere_starts(self):
        # Each piece of wall is at first a piston with pressure rho c u.n, so Cd = 8 / (3 Ma).
        summary = self.run_example("sphere/sphere.ini", "mesh.cells=14,2", "time.end=0.01")
        self.assertEqual((summary["dimension"], summary["formulation"]), (3, "line"))
        first = self.column("out", "forces-wall.csv", "cd_pressure")[0]
        self.assertAlmostEqual(first * 3 * 0.2 / 8, 1, delta=1e-3)

    def test_sphere_of_prisms_and_tetrahedra_starts(self):
        summary = self.run_example("sphere/prisms.ini", "space.order=2", "time.end=0.002")
        self.assertEqual((summary["dimension"], summary["formulation"]), (3, "line"))
        first = self.column("out", "forces-wall.csv", "cd_pressure")[0]
        # The same holds for any wall with the symmetry of a cube, in proportion to its area.
        area = sum(self.column("out", "surface-wall.csv", "area"))
        self.assertAlmostEqual(first * 3 * 0.2 / 8, area / math.pi, delta=1e-3)

    def test_spanwise_cylinder_starts(self):
        few = ["mesh.extrude_cells=1", "space.order=2", "time.end=0.001"]
        summary = self.run_example("cylinder/spanwise.ini", *few)
        drag = summary["forces"]["wall"]["cd_pressure"]
        self.assertAlmostEqual(drag * 0.2 / math.pi, 1, delta=0.05)

    def test_taylor_green_vortex_starts(self):
        few = ["mesh.cells=4,4,4", "time.end=0.5", "output.history_every=1"]
        self.run_example("taylor-green/taylor-green.ini", *few)
        time, energy, enstrophy = (
            np.array(self.column("out", "integrals.csv", name))
            for name in ("time", "kinetic_energy", "enstrophy")
        )
        self.assertAlmostEqual(energy[0], 1 / 8, delta=1e-6)
        self.assertAlmostEqual(enstrophy[0], 3 / 8, delta=1e-3)
        # Viscosity takes 2 enstrophy / Re; the rest is the exchange with pressure at Ma 0.1.
        taken = np.sum(np.diff(time) * enstrophy[1:]) * 2 / 1600
        self.assertAlmostEqual((energy[0] - energy[-1]) / taken, 1, delta=0.1)
