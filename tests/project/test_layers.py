"""A folder includes only from the layers before it; the program only from the public API.

Code that is compiled once must not reach a header that knows the dimension.
"""

import os
import posixpath
import re
import unittest
from pathlib import Path

ROOT = Path(os.environ["STRAKE_SOURCE_DIR"])
LAYERS = re.search(r"set\(STRAKE_LAYERS ([^)]*)\)", (ROOT / "CMakeLists.txt").read_text())[
    1
].split()
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)
COMPILED_ONCE = "linear", "case/syntax", "case/expressions", "api"


def reached_headers(file):
    reached, pending = set(), [file]
    while pending:
        for header in INCLUDE.findall(pending.pop().read_text()):
            if header not in reached and (ROOT / "src" / header).is_file():
                reached.add(header)
                pending.append(ROOT / "src" / header)
    return reached


def forbidden_includes(path, text):
    top, folder = path.split("/")[:2]
    allowed = LAYERS[: LAYERS.index(folder) + 1] if top == "src" else []

    def forbidden(header):
        first = posixpath.normpath(header).split("/")[0]
        if {"plane", "solid"} <= {*path.split("/"), *header.split("/")}:
            return True
        return first == ".." or (first in LAYERS and first not in allowed)

    return [header for header in INCLUDE.findall(text) if forbidden(header)]


class Layers(unittest.TestCase):
    def test_every_source_folder_is_a_layer(self):
        folders = {path.name for path in (ROOT / "src").iterdir() if path.is_dir()}
        self.assertEqual(folders, set(LAYERS))

    def test_no_file_includes_from_a_later_layer(self):
        for top in ("include", "src", "cli", "examples"):
            files = sorted((ROOT / top).rglob("*.[ch]"))
            self.assertTrue(files, top)
            for file in files:
                path = file.relative_to(ROOT).as_posix()
                with self.subTest(path):
                    self.assertEqual(forbidden_includes(path, file.read_text()), [])

    def test_code_that_is_compiled_once_knows_no_dimension(self):
        self.assertIn("base/dimension.h", reached_headers(ROOT / "src/case/setup.c"))
        for folder in COMPILED_ONCE:
            files = sorted((ROOT / "src" / folder).rglob("*.[ch]"))
            self.assertTrue(files, folder)
            for file in files:
                with self.subTest(file.relative_to(ROOT)):
                    self.assertNotIn("base/dimension.h", reached_headers(file))

    def test_the_check_tells_allowed_from_forbidden(self):
        for path, header, allowed in [
            ("src/mesh/a.c", "base/arena.h", True),
            ("src/mesh/a.c", "mesh/mesh.h", True),
            ("src/base/a.c", "time.h", True),
            ("cli/a.c", "strake/strake.h", True),
            ("src/mesh/a.c", "solver/solver.h", False),
            ("src/mesh/a.c", "../solver/solver.h", False),
            ("src/mesh/solid/a.c", "element/solid/shapes.h", True),
            ("src/mesh/solid/a.c", "element/plane/shapes.h", False),
            ("src/simulation/a.c", "api/api.h", False),
            ("cli/a.c", "base/error.h", False),
            ("include/strake/a.h", "base/error.h", False),
        ]:
            with self.subTest(path=path, header=header):
                found = forbidden_includes(path, f'#include "{header}"\n')
                self.assertEqual(found, [] if allowed else [header])
