"""VTK and meshio find the right values inside curved prisms, pyramids and tetrahedra."""

import numpy as np
from test_readers import ExampleTest, read_grid
from test_solid_readers import (
    assert_meshio_agrees,
    cells_with_data,
    locate,
    pulsing_flow,
    tangents,
    turning_flow,
)
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import (
    vtkHexahedron,
    vtkPolyData,
    vtkQuad,
    vtkStaticCellLocator,
    vtkTetra,
    vtkTriangle,
    vtkWedge,
)
from vtkmodules.vtkFiltersCore import vtkProbeFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

STRAIGHT = {69: vtkTriangle(), 70: vtkQuad(), 71: vtkTetra(), 72: vtkHexahedron(), 73: vtkWedge()}
INSIDE = (0.13, 0.21, 0.57), (0.52, 0.3, 0.08), (0.03, 0.04, 0.91)


def unbend(at, order):
    """Undoes the map of write_example.c, which keeps volumes, to give a point of the unit cube."""
    x, y, z = np.transpose(at)
    y = y + 0.2 * x**order
    return np.transpose([x, y, z - 0.3 * ((x + y) / 2) ** order])


def points_of(cell):
    return vtk_to_numpy(cell.GetPoints().GetData())


def is_pyramid(cell):
    return cell.GetCellType() == 72 and np.ptp(points_of(cell)[4:8], axis=0).max() == 0


class ShapeReaders(ExampleTest):
    def assert_nodes_in_order(self, cell, order):
        """Unbent, each point must be where VTK's own table and straight cell put it."""
        straight, points = STRAIGHT[cell.GetCellType()], unbend(points_of(cell), order)
        weights = [0.0] * straight.GetNumberOfPoints()
        for parametric in INSIDE:
            straight.InterpolateFunctions(parametric, weights)
            found = unbend(locate(cell, parametric)[0], order)
            self.assertLess(np.abs(found - weights @ points[: len(weights)]).max(), 1e-11)

    def test_places_and_values_inside_every_shape(self):
        for order, geometric in (1, 1), (2, 1), (2, 2), (3, 3), (4, 2), (4, 4), (5, 5), (8, 3):
            folder = self.write(order, geometric, "bent")
            flow = turning_flow if order >= 2 * geometric else pulsing_flow
            for name in "fields-000000.vtu", "average.vtu":
                with self.subTest(order=order, geometric_order=geometric, file=name):
                    shapes = set()
                    for cell, data in cells_with_data(read_grid(folder / name)):
                        shapes.add((cell.GetCellType(), is_pyramid(cell)))
                        self.assert_nodes_in_order(cell, geometric)
                        for parametric in INSIDE:
                            at, weights = locate(cell, parametric)
                            for array, exact in flow(at, 0).items():
                                miss = np.abs(weights @ data[array] - exact).max()
                                self.assertLess(miss, 1e-9, array)
                    self.assertEqual(shapes, {(71, False), (72, False), (72, True), (73, False)})

    def test_filters_measure_and_probe_the_cells(self):
        """These work on straight pieces between the points, so the cells are straight."""
        grid = read_grid(self.write(3, 1, "bent") / "fields-000000.vtu")
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(grid)
        sizes.Update()
        volumes = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume"))
        self.assertGreater(volumes.min(), 0)
        self.assertAlmostEqual(volumes.sum(), 1, delta=1e-3)

        places = np.array([locate(cell, INSIDE[0])[0] for cell, _ in cells_with_data(grid)])
        points, cloud, probe = vtkPoints(), vtkPolyData(), vtkProbeFilter()
        points.SetData(numpy_to_vtk(places))
        cloud.SetPoints(points)
        probe.SetInputData(cloud)
        probe.SetSourceData(grid)
        probe.SetCellLocatorPrototype(vtkStaticCellLocator())
        probe.Update()
        data = probe.GetOutput().GetPointData()
        hit = vtk_to_numpy(data.GetArray("vtkValidPointMask")) != 0
        # VTK 9.1 misses some points even in a wedge of its own making.
        self.assertLessEqual(set(vtk_to_numpy(grid.GetCellTypesArray())[~hit]), {73})
        exact = [turning_flow(at, 0)["velocity"] for at in places[hit]]
        np.testing.assert_allclose(vtk_to_numpy(data.GetArray("velocity"))[hit], exact, 0, 1e-12)

    def test_a_wall_of_triangles_and_quadrilaterals(self):
        grid = read_grid(self.write(1, 4, "bent") / "surface-wall.vtu")
        self.assertEqual(set(vtk_to_numpy(grid.GetCellTypesArray())), {69, 70})
        for cell, data in cells_with_data(grid):
            self.assert_nodes_in_order(cell, 4)
            for parametric in INSIDE:
                at, weights = locate(cell, parametric)
                self.assertAlmostEqual(weights @ data["cp"], 2 - 2 * at[0] + 6 * at[2], delta=1e-11)
                normal = np.cross(*tangents(cell, parametric)[:2])
                normal /= np.linalg.norm(normal)
                self.assertLess(np.abs(unbend(at + 1e-4 * normal, 4) - 0.5).max(), 0.5)
                np.testing.assert_allclose(
                    weights @ data["cf_vector"], [normal[1], -normal[0], 0], 0, 1e-3
                )

    def test_meshio_finds_what_vtk_finds(self):
        for order in 1, 2, 3, 4:
            folder = self.write(order, 1, "bent")
            for name in "fields-000000.vtu", "surface-wall.vtu":
                assert_meshio_agrees(folder / name)
