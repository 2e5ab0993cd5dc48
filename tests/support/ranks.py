"""Runs the program under mpirun, and reads its fields."""

import os

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def on(ranks, prelude=None):
    """`prelude` is shell code that each rank runs first, with its number in $rank."""
    launcher = [os.environ["MPIEXEC"], "-n", str(ranks)]
    if not prelude:
        return launcher
    script = f'rank=${{OMPI_COMM_WORLD_RANK:-$PMI_RANK}}; {prelude}; exec "$@"'
    return [*launcher, "sh", "-c", script, "sh"]


def point_values(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    data = reader.GetOutput().GetPointData()
    return {
        data.GetArrayName(i): vtk_to_numpy(data.GetArray(i))
        for i in range(data.GetNumberOfArrays())
    }
