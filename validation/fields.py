"""Reads the field files of a run on rectangles."""

import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from numpy.polynomial import legendre


@dataclass
class Field:
    """Arrays are indexed by cell, node along x, node along y and component."""

    time: float
    arrays: dict[str, np.ndarray]

    def at_gauss_points(self, name: str) -> np.ndarray:
        nodes = self.arrays[name].shape[1]
        at_nodes = legendre.legvander(np.linspace(-1, 1, nodes), nodes - 1)
        at_points = legendre.legvander(self.rule()[0], nodes - 1) @ np.linalg.inv(at_nodes)
        return np.einsum("pi,qj,eijc->epqc", at_points, at_points, self.arrays[name], optimize=True)

    def rule(self) -> tuple[np.ndarray, np.ndarray]:
        return legendre.leggauss(self.arrays["position"].shape[1] + 2)

    def l2_norm(self, values: np.ndarray) -> float:
        """Of values at the Gauss points, over all their components."""
        position = self.arrays["position"]
        jacobian = (position[:, -1, -1, :2] - position[:, 0, 0, :2]).prod(axis=1) / 4
        weights = self.rule()[1]
        return float(np.sqrt(np.einsum("e,p,q,epqc->", jacobian, weights, weights, values**2)))


def series(folder: Path) -> list[Path]:
    entries = ElementTree.parse(folder / "fields.pvd").iter("DataSet")
    return [folder / entry.attrib["file"] for entry in entries]


def read(path: Path) -> Field:
    head, data = re.split(rb"<AppendedData[^>]*>\s*_", path.read_bytes(), maxsplit=1)
    root = ElementTree.fromstring(head + b"</VTKFile>")
    piece = next(root.iter("Piece")).attrib
    cells, points = int(piece["NumberOfCells"]), int(piece["NumberOfPoints"])
    nodes = round((points / cells) ** 0.5)

    arrays = {}
    for array in root.findall(".//PointData/DataArray") + root.findall(".//Points/DataArray"):
        width = int(array.get("NumberOfComponents", 1))
        values = np.frombuffer(data, "<f8", points * width, int(array.attrib["offset"]) + 8)
        arrays[array.attrib["Name"]] = values.reshape(cells, nodes**2, width)

    # VTK lists corners, then edges, then the inside; sorting by position gives a grid instead.
    offset = arrays["position"][..., :2] - arrays["position"][..., :2].min(axis=1, keepdims=True)
    index = np.rint(offset / offset.max(axis=1, keepdims=True) * (nodes - 1))
    order = np.argsort(index[..., 0] * nodes + index[..., 1], axis=1)[..., None]
    for name, values in arrays.items():
        arrays[name] = np.take_along_axis(values, order, axis=1).reshape(cells, nodes, nodes, -1)
    return Field(float(root.findtext(".//DataArray[@Name='TimeValue']", "nan")), arrays)
