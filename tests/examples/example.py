"""Runs the shipped cases in a temporary folder."""

import os
from pathlib import Path

from program import ProgramTest

PROJECT = Path(os.environ["STRAKE_SOURCE_DIR"])


class ExampleTest(ProgramTest):
    def run_example(self, case, *settings, output="out", flags=(), notes=()):
        path = PROJECT / "examples" / case.removesuffix(".ini")
        self.run_case(path, output, *settings, flags=flags)
        summary = self.summary(output)
        self.assertEqual(summary["status"], "finished")
        if "--restart" not in flags:
            self.assertEqual([note for note in summary["notes"] if not note.startswith(notes)], [])
        return summary
