"""VTK and meshio find the right values inside the curved cells of 3D results."""

import math

import meshio
import numpy as np
from test_readers import ExampleTest, read_grid
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference

LAGRANGE_QUADRILATERAL, LAGRANGE_HEXAHEDRON = 70, 72
GRADIENT = np.array([[0, -0.5, 0.3], [0.25, 0, 0], [0.1, 0.4, -0.2]])
INSIDE = (0.13, 0.21, 0.77), (0.62, 0.3, 0.08), (0.08, 0.85, 0.41), (0.9, 0.93, 0.3)


def turning_flow(at, swing):
    rotation, strain = (GRADIENT - GRADIENT.T) / 2, (GRADIENT + GRADIENT.T) / 2
    return {
        "density": 2,
        "velocity": GRADIENT @ at + [1 + swing, 0, 0],
        "pressure": 10 + at[0] * at[1],
        "temperature": (10 + at[0] * at[1]) / 8,
        "vorticity": [0.4, 0.2, 0.75],
        "q_criterion": (np.sum(rotation**2) - np.sum(strain**2)) / 2,
    }


def pulsing_flow(at, swing):
    return {
        "density": 2 + at @ [1 / 4, -1 / 8, 1 / 16],
        "velocity": [1 + swing, 0.5, 0.25],
        "pressure": 10 + at @ [1, 2, -1],
        "vorticity": [0, 0, 0],
        "q_criterion": 0,
    }


def locate(cell, parametric):
    position, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), parametric, position, weights)
    return np.array(position), np.array(weights)


def tangents(cell, parametric):
    steps = 1e-6 * np.eye(3)
    return [
        (locate(cell, parametric + h)[0] - locate(cell, parametric - h)[0]) / 2e-6 for h in steps
    ]


def cells_with_data(grid):
    data = grid.GetPointData()
    arrays = {
        data.GetArrayName(i): vtk_to_numpy(data.GetArray(i))
        for i in range(data.GetNumberOfArrays())
    }
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        ids = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
        yield cell, {name: values[ids] for name, values in arrays.items()}


def assert_meshio_agrees(path):
    mesh, grid = meshio.read(path), read_grid(path)
    np.testing.assert_array_equal(mesh.points, vtk_to_numpy(grid.GetPoints().GetData()))
    np.testing.assert_equal(sum(len(block.data) for block in mesh.cells), grid.GetNumberOfCells())
    np.testing.assert_equal(len(mesh.point_data), grid.GetPointData().GetNumberOfArrays())
    for array, values in mesh.point_data.items():
        expected = vtk_to_numpy(grid.GetPointData().GetArray(array))
        np.testing.assert_array_equal(values, expected, array)


class SolidReaders(ExampleTest):
    def check_cells(self, path, flow, swing):
        grid = read_grid(path)
        self.assertEqual(set(vtk_to_numpy(grid.GetCellTypesArray())), {LAGRANGE_HEXAHEDRON})
        for cell, data in cells_with_data(grid):
            for parametric in INSIDE:
                at, weights = locate(cell, parametric)
                for name, exact in flow(at, swing).items():
                    found = weights @ data[name]
                    self.assertLess(np.abs(found - exact).max(), 1e-9, name)

    def test_values_inside_curved_cells(self):
        for order, geometric in (1, 1), (2, 1), (2, 2), (3, 3), (4, 2), (6, 3), (8, 4):
            with self.subTest(order=order, geometric_order=geometric):
                folder = self.write(order, geometric)
                flow = turning_flow if order >= 2 * geometric else pulsing_flow
                self.check_cells(folder / "fields-000001.vtu", flow, math.sin(0.8 * math.pi))
                self.check_cells(folder / "average.vtu", flow, 0)

    def test_cells_are_right_handed_shells(self):
        """A linear flow would pass with its points in any order; the radius would not."""
        for order, geometric, error in (1, 3, 2e-3), (4, 4, 1e-4), (2, 5, 1e-5):
            grid = read_grid(self.write(order, geometric) / "fields-000000.vtu")
            for cell, _ in cells_with_data(grid):
                inner = np.linalg.norm(locate(cell, (0, 0, 0))[0])
                for parametric in INSIDE:
                    radius = np.linalg.norm(locate(cell, parametric)[0])
                    self.assertAlmostEqual(radius, inner + 0.75 * parametric[0], delta=2 * error)
                    self.assertGreater(np.linalg.det(tangents(cell, parametric)), 0)

    def test_the_wall(self):
        grid = read_grid(self.write(1, 4) / "surface-wall.vtu")
        self.assertEqual(
            list(vtk_to_numpy(grid.GetCellTypesArray())), 24 * [LAGRANGE_QUADRILATERAL]
        )
        for cell, data in cells_with_data(grid):
            size = np.linalg.norm(data["cf_vector"], axis=1)
            np.testing.assert_allclose(data["cf_magnitude"], size, 0, 1e-14)
            for parametric in INSIDE:
                at, weights = locate(cell, parametric)
                self.assertAlmostEqual(np.linalg.norm(at), 0.5, delta=1e-4)
                self.assertAlmostEqual(weights @ data["cp"], 2 - 2 * at[0] + 6 * at[2], delta=1e-11)
                np.testing.assert_allclose(
                    weights @ data["cf_vector"], [2 * at[1], -2 * at[0], 0], 0, 2e-3
                )
                self.assertGreater(np.cross(*tangents(cell, parametric)[:2]) @ at, 0)

    def test_meshio_finds_what_vtk_finds(self):
        for order in 1, 2, 3:
            folder = self.write(order, 1)
            for name in "fields-000000.vtu", "surface-wall.vtu":
                assert_meshio_agrees(folder / name)
