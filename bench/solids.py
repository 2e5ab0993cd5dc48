"""A spherical shell and a cube, as Gmsh files of order 2 that any code can read."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from annulus import graded
from gmsh_file import write_gmsh

Node = tuple[int, ...]  # on a lattice, with the cells' corners at even places
Cell = Sequence[Node]

# By dimension and corners: Gmsh's element type, and the corners round each further node.
KINDS = {
    (2, 3): (9, "01 12 20"),
    (2, 4): (10, "01 12 23 30 0123"),
    (3, 4): (11, "01 12 20 30 32 31"),
    (3, 6): (13, "01 02 03 12 14 25 34 35 45 0143 0352 1254"),
    (3, 8): (12, "01 03 04 12 15 23 26 37 45 47 56 67 0321 0154 0473 1265 2376 4567 01234567"),
}
SQUARE = ((0, 0), (2, 0), (2, 2), (0, 2))
INNER_RADIUS, OUTER_RADIUS, OUTER_SIZE = 0.5, 20, 0.15


def with_middles(dimension: int, cell: Cell) -> list[Node]:
    between = [[cell[int(c)] for c in word] for word in KINDS[dimension, len(cell)][1].split()]
    return [*cell, *(tuple(sum(x) // len(x) for x in zip(*each, strict=True)) for each in between)]


def write(
    path: Path, groups: dict[str, list[Cell]], place: Callable[[Node], Sequence[float]]
) -> Path:
    """The group `fluid` holds cells, and the others faces."""
    numbers: dict[Node, int] = {}
    names, elements = [], []
    for group, (name, cells) in enumerate(groups.items(), 1):
        dimension = 3 if name == "fluid" else 2
        names.append((dimension, name))
        for cell in cells:
            nodes = [numbers.setdefault(n, len(numbers) + 1) for n in with_middles(dimension, cell)]
            elements.append((KINDS[dimension, len(cell)][0], group, nodes))
    return write_gmsh(path, names, map(place, numbers), elements)


def cube_surface(edge: int) -> list[list[Node]]:
    """The squares on [-edge, edge]^3, anticlockwise from outside."""
    squares = []
    for axis, sign in itertools.product(range(3), (1, -1)):
        for b, a in itertools.product(range(-edge, edge, 2), repeat=2):
            corners = [np.roll((sign * edge, a + i, b + j), axis) for i, j in SQUARE[::sign]]
            squares.append([tuple(map(int, corner)) for corner in corners])
    return squares


def tetrahedra(prism: Cell) -> list[Cell]:
    """Neighbours agree, since each side is cut from its least corner."""
    order = sorted(range(3), key=lambda corner: prism[corner])
    chain = [prism[corner] for corner in order] + [prism[corner + 3] for corner in order]
    cells = [chain[first : first + 4] for first in range(3)]
    turned = (order[1] - order[0]) % 3 != 1
    return [[b, a, c, d] if turned else [a, b, c, d] for a, b, c, d in cells]


@dataclass(frozen=True)
class Shell:
    """The cells of examples/sphere/sphere.ini, or only its `kept` inner shells."""

    shape: str = "hexahedra"
    wall_size: float = 0.001
    layers: int = 5
    edge: int = 3
    kept: int | None = None

    @property
    def name(self) -> str:
        return f"shell-{self.shape}-{self.wall_size:g}-{self.layers}-{self.edge}-{self.kept}"

    def sizes(self) -> list[float]:
        growth = OUTER_SIZE / self.wall_size
        sizes = [self.wall_size * growth ** (i / self.layers) for i in range(self.layers)]
        return (sizes + graded(OUTER_SIZE, 9, OUTER_RADIUS - INNER_RADIUS - sum(sizes)))[
            : self.kept
        ]

    def write(self, path: Path) -> Path:
        sizes = self.sizes()
        radii = INNER_RADIUS + np.cumsum([0, *np.repeat(sizes, 2) / 2])
        bases = cube_surface(self.edge)
        if self.shape != "hexahedra":
            bases = [half for a, b, c, d in bases for half in ([a, b, c], [a, c, d])]

        def at(level: int) -> list[Cell]:
            return [[(*corner, 2 * level) for corner in base] for base in bases]

        def place(node: Node) -> list[float]:
            direction = np.tan(np.array(node[:3]) * math.pi / (4 * self.edge))
            return list(radii[node[3]] * direction / np.linalg.norm(direction))

        cells: list[Cell] = [
            [*below, *above]
            for level in range(len(sizes))
            for below, above in zip(at(level), at(level + 1), strict=True)
        ]
        if self.shape == "tetrahedra":
            cells = [cell for prism in cells for cell in tetrahedra(prism)]
        return write(path, {"wall": at(0), "outer": at(len(sizes)), "fluid": cells}, place)


@dataclass(frozen=True)
class Cube:
    """[0, pi]^3 in hexahedra, with one boundary group."""

    edge: int

    @property
    def name(self) -> str:
        return f"cube-{self.edge}"

    def write(self, path: Path) -> Path:
        cells: list[Cell] = [
            [(x + i, y + j, z + k) for k in (0, 2) for i, j in SQUARE]
            for z, y, x in itertools.product(range(-self.edge, self.edge, 2), repeat=3)
        ]
        return write(
            path,
            {"wall": list(cube_surface(self.edge)), "fluid": cells},
            lambda node: [math.pi * (1 + x / self.edge) / 2 for x in node],
        )
