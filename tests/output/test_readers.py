"""Other people's readers open the result files and find the right values."""

import csv
import json
import math
import os
import pathlib
import subprocess
import tempfile
import unittest
from xml.etree import ElementTree

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

LAGRANGE_TRIANGLE, LAGRANGE_QUADRILATERAL = 69, 70


def turning_flow(x, y, swing):
    return 2, 1 + swing - 0.5 * y, 0.25 * x, 10 + x * y, 0.75


def pulsing_flow(x, y, swing):
    return 2 + x / 4 - y / 8, 1 + swing, 0.5, 10 + x + 2 * y, 0


def read_grid(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def evaluate(cell, parametric):
    position, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), [*parametric, 0], position, weights)
    return np.array(position[:2]), np.array(weights)


def cell_area(cell):
    """By Green's theorem on the sides as VTK draws them, which a wrong point order would tangle."""
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    if cell.GetCellType() == LAGRANGE_TRIANGLE:
        del corners[2]
    outline = [
        evaluate(cell, np.add(start, share * np.subtract(end, start)))[0]
        for start, end in zip(corners, corners[1:] + corners[:1], strict=True)
        for share in np.arange(20) / 20
    ]
    x, y = np.transpose(outline)
    return 0.5 * np.sum(x * np.roll(y, -1) - y * np.roll(x, -1))


class ExampleTest(unittest.TestCase):
    def write(self, order, geometric_order, *mesh):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        command = [os.environ["WRITE_EXAMPLE"], scratch.name, str(order), str(geometric_order)]
        subprocess.run([*command, *mesh], check=True)
        return pathlib.Path(scratch.name)


class Readers(ExampleTest):
    def check_cells(self, grid, flow, swing, names):
        data = {name: vtk_to_numpy(grid.GetPointData().GetArray(name)) for name in names}
        for index in range(grid.GetNumberOfCells()):
            cell = grid.GetCell(index)
            ids = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
            for parametric in (0.13, 0.21), (0.62, 0.3), (0.08, 0.85):
                (x, y), weights = evaluate(cell, parametric)
                density, u, v, pressure, vorticity = flow(x, y, swing)
                exact = {
                    "density": density,
                    "velocity": [u, v, 0],
                    "pressure": pressure,
                    "vorticity": vorticity,
                    "temperature": pressure / (4 * density),
                }
                for name, values in data.items():
                    np.testing.assert_allclose(
                        weights @ values[ids], exact[name], 0, 1e-9, err_msg=name
                    )

    def test_values_inside_curved_cells(self):
        for order, geometric in (1, 1), (2, 2), (3, 3), (4, 2), (5, 5), (8, 4):
            with self.subTest(order=order, geometric_order=geometric):
                folder = self.write(order, geometric)
                turning = order >= 2 * geometric
                flow = turning_flow if turning else pulsing_flow
                names = ["density", "velocity", "pressure", "vorticity"] + turning * ["temperature"]
                grid = read_grid(folder / "fields-000001.vtu")
                types = set(vtk_to_numpy(grid.GetCellTypesArray()))
                self.assertEqual(types, {LAGRANGE_TRIANGLE, LAGRANGE_QUADRILATERAL})
                self.check_cells(grid, flow, math.sin(0.8 * math.pi), names)
                self.check_cells(read_grid(folder / "average.vtu"), flow, 0, names)

    def test_cells_follow_the_geometry_at_a_lower_solution_order(self):
        grid = read_grid(self.write(1, 5) / "fields-000000.vtu")
        areas = [cell_area(grid.GetCell(i)) for i in range(grid.GetNumberOfCells())]
        self.assertGreater(min(areas), 0)
        self.assertAlmostEqual(sum(areas), 3.75 * math.pi, delta=0.01)
        flags = vtk_to_numpy(grid.GetCellData().GetArray("implicit"))
        self.assertEqual(list(flags), [i % 3 == 0 for i in range(len(areas))])

    def test_mach_number_at_points(self):
        grid = read_grid(self.write(4, 2) / "fields-000000.vtu")
        x, y, _ = vtk_to_numpy(grid.GetPoints().GetData()).T
        density, u, v, pressure, _ = turning_flow(x, y, 0)
        mach = vtk_to_numpy(grid.GetPointData().GetArray("mach"))
        np.testing.assert_allclose(
            mach, np.hypot(u, v) / np.sqrt(1.4 * pressure / density), 0, 1e-12
        )

    def test_text_files(self):
        folder = self.write(2, 2)
        series = ElementTree.parse(folder / "fields.pvd").findall("Collection/DataSet")
        self.assertEqual([float(entry.get("timestep")) for entry in series], [0, 0.4, 0.8, 1])
        self.assertTrue(all((folder / entry.get("file")).exists() for entry in series))
        summary = json.loads((folder / "summary.json").read_text(), parse_constant=self.fail)
        self.assertEqual((summary["format"], summary["dimension"]), (1, 2))
        forces = np.genfromtxt(folder / "forces-wall.csv", delimiter=",", names=True)
        self.assertEqual(forces["cd"][-1], summary["forces"]["wall"]["cd"])
        with (folder / "probes.csv").open() as file:
            rows = list(csv.DictReader(file))
        self.assertEqual(len(rows), 51)
        self.assertAlmostEqual(float(rows[0]['\'=wake, "near"_p']), 11.4)
        self.assertEqual((rows[0]["format"], rows[0]["dimension"]), ("1", "2"))
