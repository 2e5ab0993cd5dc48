"""The cylinder's mesh, or a band of its rings, as a Gmsh file that any code can read."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from gmsh_file import write_gmsh

RINGS, AROUND, ORDER = 128, 32, 4
INNER_RADIUS, OUTER_RADIUS, OUTER_SIZE = 0.5, 50, 0.05
LINE, TRIANGLE, QUADRILATERAL = 27, 23, 37  # Gmsh's element types of that order
GROUPS = ((1, "wall"), (1, "outer"), (2, "fluid"))  # dimension and name, numbered from 1
Node = tuple[int, int]  # outward and around


def graded(first: float, count: int, total: float) -> list[float]:
    """Sizes that grow geometrically from `first` and sum to `total`."""
    low, high = 1.0, 2.0
    for _ in range(60):
        middle = (low + high) / 2
        short = sum(first * middle**i for i in range(count)) < total
        low, high = (middle, high) if short else (low, middle)
    return [first * low**i for i in range(count)]


def node_lines(start: float, sizes: list[float]) -> np.ndarray:
    return start + np.cumsum([0, *np.repeat(sizes, ORDER) / ORDER])


def lattice(corners: list[Node], order: int) -> list[Node]:
    """A cell's nodes in Gmsh's order: corners, sides, and then the same for the cell inside."""
    if order <= 0:
        return corners[:1] if order == 0 else []
    ends = np.array(corners)
    forward = (np.roll(ends, -1, axis=0) - ends) // order
    sides = [end + i * way for end, way in zip(ends, forward, strict=True) for i in range(1, order)]
    inner = [(i, j) for i, j in ends + forward - np.roll(forward, 1, axis=0)]
    return corners + [(i, j) for i, j in sides] + lattice(inner, order - 6 + len(corners))


@dataclass(frozen=True)
class Annulus:
    """What the annulus generator makes for examples/cylinder/paper.ini."""

    layers: int = 4
    wall_size: float = 0.001

    @property
    def name(self) -> str:
        return f"{self.layers}-layers-{self.wall_size:g}"

    @property
    def stiffness(self) -> float:
        return OUTER_SIZE / self.wall_size

    @property
    def layer_sizes(self) -> list[float]:
        return [self.wall_size * self.stiffness ** (i / self.layers) for i in range(self.layers)]

    @property
    def interface_radius(self) -> float:
        return INNER_RADIUS + sum(self.layer_sizes)

    def write(self, path: Path, rings: range = range(RINGS), triangles: bool = False) -> Path:
        rest = graded(OUTER_SIZE, RINGS - self.layers, OUTER_RADIUS - self.interface_radius)
        radii = node_lines(INNER_RADIUS, self.layer_sizes + rest)
        radii = radii[rings.start * ORDER : rings.stop * ORDER + 1]
        quarter = graded(math.pi / 32, 10, math.pi / 2)
        angles = node_lines(0, quarter + 12 * [math.pi / 12] + quarter[::-1])[:-1]
        places = [(r * math.cos(a), r * math.sin(a), 0) for r in radii for a in angles]
        elements = [
            (kind, group, [1 + i * len(angles) + j % len(angles) for i, j in nodes])
            for kind, group, nodes in cells(len(rings), triangles)
        ]
        return write_gmsh(path, GROUPS, places, elements)


def cells(rings: int, triangles: bool) -> list[tuple[int, int, list[Node]]]:
    """Type, group and nodes of each boundary edge and cell."""
    a, b, c, d = (0, 0), (ORDER, 0), (ORDER, ORDER), (0, ORDER)
    kind, pieces = (
        (TRIANGLE, [[a, b, c], [a, c, d]]) if triangles else (QUADRILATERAL, [[a, b, c, d]])
    )
    patterns = [lattice(corners, ORDER) for corners in pieces]
    starts = range(0, AROUND * ORDER, ORDER)
    edges = [
        (LINE, group, [(ring * ORDER, start + j) for j in (0, ORDER, *range(1, ORDER))])
        for group, ring in ((1, 0), (2, rings))
        for start in starts
    ]
    return edges + [
        (kind, 3, [(ring * ORDER + i, start + j) for i, j in pattern])
        for ring in range(rings)
        for start in starts
        for pattern in patterns
    ]
