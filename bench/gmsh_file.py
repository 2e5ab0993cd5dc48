"""Writes Gmsh's format 2.2, which any code can read."""

from collections.abc import Iterable, Sequence
from pathlib import Path


def write_gmsh(
    path: Path,
    groups: Sequence[tuple[int, str]],
    places: Iterable[Sequence[float]],
    elements: Iterable[tuple[int, int, Iterable[int]]],
) -> Path:
    """A group is a dimension and a name; an element is a type, a group and nodes, all from 1."""
    names = [f'{size} {n} "{name}"' for n, (size, name) in enumerate(groups, 1)]
    nodes = [" ".join(f"{x:.17g}" for x in place) for place in places]
    cells = [" ".join(map(str, (kind, 2, group, group, *own))) for kind, group, own in elements]
    text = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat"]
    text += ["$PhysicalNames", str(len(names)), *names, "$EndPhysicalNames"]
    for section, lines in (("Nodes", nodes), ("Elements", cells)):
        numbered = (f"{n} {line}" for n, line in enumerate(lines, 1))
        text += [f"${section}", str(len(lines)), *numbered, f"$End{section}"]
    path.write_text("\n".join(text) + "\n")
    return path
