"""A cylinder that is extruded along any axis bears the forces of the 2D one."""

import itertools
import math

from program import ProgramTest

RADII = [0.5, 0.51, 0.56, 0.9, 1.8, 4]
AROUND, SPAN = 8, 0.7
CASE = """
[freestream]
mach = 0.3
reynolds = 40
[boundary wall]
type = adiabatic-wall
[boundary outer]
type = farfield
[space]
order = 2
quadrature = 7
[time]
step = 1e-3
end = 0.01
"""

# Gmsh's order of the nodes of second-order cells, as steps along each reference axis.
LINE = "0 2 1"
SQUARE = "00 20 22 02 10 21 12 01 11"
CUBE = "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122"
CUBE += " 110 101 011 211 121 112 111"


def position(ring, ray, level):
    radius = (RADII[ring // 2] + RADII[(ring + 1) // 2]) / 2
    angle = math.pi * ray / AROUND + 0.1
    return [radius * math.cos(angle), radius * math.sin(angle), SPAN * level / 4]


def mesh_text(dimension, shift=0):
    """The axes of the plane and the span are `shift` places on from x, y and z."""
    numbers, cells = {}, []

    def add(kind, group, pattern, place):
        keys = [(*place(*map(int, steps)), 0)[:3] for steps in pattern.split()]
        keys = [(ring, ray % (2 * AROUND), level) for ring, ray, level in keys]
        nodes = [numbers.setdefault(key, len(numbers) + 1) for key in keys]
        cells.append(f"{len(cells) + 1} {kind} 2 {group} {group} " + " ".join(map(str, nodes)))

    flat = dimension == 2
    top = 2 * (len(RADII) - 1)
    for ray, level in itertools.product(range(0, 2 * AROUND, 2), [0] if flat else [0, 2]):
        for group, ring in ((1, 0), (2, top)):
            shape = (8, group, LINE) if flat else (10, group, SQUARE)
            add(*shape, lambda j, k=0, at=(ring, ray, level): (at[0], at[1] + j, at[2] + k))
        for ring in range(0, top, 2):
            shape = (10, 3, SQUARE) if flat else (12, 3, CUBE)
            add(*shape, lambda i, j, k=0, at=(ring, ray, level): (at[0] + i, at[1] + j, at[2] + k))
    nodes = [
        f"{number} " + " ".join(repr(position(*key)[(axis - shift) % 3]) for axis in range(3))
        for key, number in numbers.items()
    ]
    names = [f'{dimension - 1} 1 "wall"', f'{dimension - 1} 2 "outer"', f'{dimension} 3 "fluid"']
    sections = {"PhysicalNames": names, "Nodes": nodes, "Elements": cells}
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(
        f"${name}\n{len(lines)}\n" + "\n".join(lines) + f"\n$End{name}\n"
        for name, lines in sections.items()
    )


class Extruded(ProgramTest):
    def forces(self, mesh, method, shift, *settings):
        """Along the two axes of the plane and along the span, in a stream across the cylinder."""
        (self.folder / "cylinder.ini").write_text(CASE)
        (self.folder / "cylinder.msh").write_text(mesh)
        stream = [0.0] * 3
        stream[shift], stream[(shift + 1) % 3] = math.cos(0.3), math.sin(0.3)
        angle = math.degrees(math.atan2(stream[1], stream[0]))
        settings += ("mesh.file=cylinder.msh", f"freestream.angle={angle!r}")
        if shift:
            settings += (f"freestream.sideslip={math.degrees(math.asin(stream[2]))!r}",)
        first, second = "xyz"[shift], "xyz"[(shift + 1) % 3]
        region = f"split.where={first}^2 + {second}^2 < 0.6^2"
        settings += (region, f"space.implicit={method}")
        if method == "none":
            settings += ("space.implicit=", "split.implicit=none", "time.step=2e-5")
            settings += ("time.end=1e-3",)
        self.run_case("cylinder", "out", *settings, flags=["--overwrite"])
        wall = self.summary("out")["forces"]["wall"]
        return [wall.get(f"force_{'xyz'[(shift + axis) % 3]}", 0) for axis in range(3)]

    def test_every_plane_and_method(self):
        for method in ("none", "line", "hdg-ip"):
            flat = self.forces(mesh_text(2), method, 0)
            runs = [(mesh_text(3, shift), shift) for shift in range(3)]
            runs.append((mesh_text(2), 0, f"mesh.extrude=0,{SPAN}", "mesh.extrude_cells=1"))
            for mesh, shift, *settings in runs:
                with self.subTest(method=method, shift=shift, settings=settings):
                    periodic = f"mesh.periodic={'xyz'[(shift + 2) % 3]}"
                    solid = self.forces(mesh, method, shift, periodic, *settings)
                    miss = max(abs(a / SPAN - b) for a, b in zip(solid, flat, strict=True))
                    self.assertLess(miss, 1e-8 * math.hypot(*flat))
