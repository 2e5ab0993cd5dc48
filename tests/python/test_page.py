"""Runs the code of docs/python.md, which checks its own numbers, and its example."""

import os
import re
import subprocess
import sys
from pathlib import Path

import strake
from cases import PackageTest

PAGE = Path(os.environ["STRAKE_SOURCE_DIR"], "docs/python.md").read_text()


class Page(PackageTest):
    def test_its_code_runs(self):
        blocks, names = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL), {}
        self.assertGreaterEqual(len(blocks), 6)
        for number, block in enumerate(blocks, start=1):
            exec(compile(block, f"block {number} of python.md", "exec"), names)

    def test_the_example_finds_the_measured_strouhal_number(self):
        example = Path(os.environ["STRAKE_SOURCE_DIR"], "examples/python/strouhal.py")
        printed = subprocess.check_output([sys.executable, example, "150"], text=True)
        # Williamson's experiments give 0.1834.
        self.assertAlmostEqual(float(printed.split()[-1]), 0.1834, delta=0.002)
        self.assertEqual(Path("strouhal.png").read_bytes()[1:4], b"PNG")

    def test_it_names_all_that_is_public_and_each_has_a_docstring(self):
        for owner in strake.Simulation, strake.Result, strake.Case:
            for name in vars(owner):
                if name.startswith("_"):
                    continue
                with self.subTest(name):
                    self.assertTrue(getattr(owner, name).__doc__)
                    if owner is not strake.Case:
                        self.assertRegex(PAGE, rf"`{name}\b")
