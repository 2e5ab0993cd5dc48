"""Runs the code of docs/python.md, which checks its own numbers."""

import os
import re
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

    def test_it_names_all_that_is_public_and_each_has_a_docstring(self):
        for owner in strake.Simulation, strake.Result, strake.Case:
            for name in vars(owner):
                if name.startswith("_"):
                    continue
                with self.subTest(name):
                    self.assertTrue(getattr(owner, name).__doc__)
                    if owner is not strake.Case:
                        self.assertRegex(PAGE, rf"`{name}\b")
