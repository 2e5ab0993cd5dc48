"""Runs the shipped cases in a temporary folder."""

import os
from pathlib import Path

from program import ProgramTest

PROJECT = Path(os.environ["STRAKE_SOURCE_DIR"])


class ExampleTest(ProgramTest):
    def run_example(self, case, *settings, flags=()):
        path = PROJECT / "examples" / case.removesuffix(".ini")
        self.run_case(path, "out", *settings, flags=flags)
        summary = self.summary("out")
        self.assertEqual(summary["status"], "finished")
        return summary
