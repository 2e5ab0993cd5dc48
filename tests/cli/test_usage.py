"""The command line, and the commands that take no step."""

import json
import os
import re
import subprocess
from pathlib import Path

from program import ProgramTest

SOURCE = Path(os.environ["STRAKE_SOURCE_DIR"])
COMMANDS = ["run", "plan", "stable-step", "mesh", "init", "report"]

# A 2 by 1 rectangle of two triangles, with a wall below.
MESH = """$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
1 1 "wall"
1 2 "farfield"
$EndPhysicalNames
$Nodes
4
1 0 0 0
2 2 0 0
3 2 1 0
4 0 1 0
$EndNodes
$Elements
6
1 1 2 1 1 1 2
2 1 2 2 2 2 3
3 1 2 2 2 3 4
4 1 2 2 2 4 1
5 2 2 3 1 1 2 3
6 2 2 3 1 1 3 4
$EndElements
"""


class Usage(ProgramTest):
    def test_version(self):
        self.assertRegex(self.strake("--version").stdout, r"^strake \d+\.\d+\.\d+\n$")

    def test_help_has_examples_and_the_manuals_have_its_options(self):
        overview = self.strake("--help").stdout
        manuals = [
            (SOURCE / name).read_text().replace("\\-", "-")
            for name in ["cli/strake.1", "cli/strake.bash", "docs/commands.md"]
        ]
        for command in COMMANDS:
            self.assertIn(f"  {command} ", overview)
            text = self.strake(command, "--help").stdout
            self.assertIn(f"Examples:\n  strake {command} ", text)
            self.assertEqual(self.strake("help", command).stdout, text)
            for manual in manuals:
                for word in [command, *re.findall(r"^  (--[a-z-]+)", text, re.MULTILINE)]:
                    self.assertIn(word, manual)

    def test_bad_usage_names_the_cause_and_writes_nothing(self):
        for line, words in [
            ("", "no command"),
            ("rnu wave.ini", "strake run"),
            ("stable_step wave.ini", "strake stable-step"),
            ("wave.ini", "strake run wave.ini"),
            ("dance", "--help"),
            ("run", "needs a CASE"),
            ("run wave.ini channel.ini", "takes one CASE"),
            ("run wave.ini --ouput x", "did you mean --output?"),
            ("run wave.ini --output", "needs a value"),
            ("run wave.ini --output --quiet", "needs a value"),
            ("run wave.ini --quiet=yes", "takes no value"),
            ("run wave.ini --json", "no option --json"),
            ("run wave.ini --threads 0", "--threads"),
            ("run wave.ini --threads=2x", "--threads"),
            ("run wave.ini --threads 100000", "threads"),
            ("run wave.ini --max-wall-time 5:00", "HH:MM:SS"),
            ("run wave.ini --max-wall-time 1h", "HH:MM:SS"),
            ("run wave.ini --max-wall-time nan", "HH:MM:SS"),
            ("run wave.ini --set time.ned=1", "end"),
            ("run wave.ini --set time.end", "="),
            ("run wave.ini --set initial.rho=-1", "rho"),
            ("run wave.ini --restart absent.h5", "absent.h5"),
            ("run wave.ini --restart wave.ini", "wave.ini"),
            ("run absent.ini", "absent.ini"),
            ("plan wave.ini --set space.order=9", "order"),
            ("stable-step absent.ini", "absent.ini"),
            ("mesh wave.ini", "wave.ini"),
            ("init absent.msh", "absent.msh"),
            ("report absent", "absent"),
        ]:
            with self.subTest(line):
                result = self.strake(*line.split(), status=2)
                self.assertIn(words, result.stderr)
                self.assertEqual(result.stdout, "")
        self.assertEqual(sorted(os.listdir(self.folder)), ["channel.ini", "wave.ini"])

    def test_output_that_cannot_be_written_is_a_failure(self):
        with Path("/dev/full").open("w") as full:
            result = self.strake("plan", "wave.ini", stdout=full, status=1)
        self.assertIn("standard output", result.stderr)

    def test_completion(self):
        def complete(*words):
            script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _strake'
            script += '; echo "${COMPREPLY[@]}"'
            command = ["bash", "-c", script, SOURCE / "cli/strake.bash", "strake", *words]
            return subprocess.check_output(command, cwd=self.folder, text=True).split()

        self.assertEqual(complete("st"), ["stable-step"])
        self.assertEqual(complete("run", "w"), ["wave.ini"])
        self.assertEqual(complete("run", "wave.ini", "--o"), ["--output", "--overwrite"])


class Commands(ProgramTest):
    def test_mesh(self):
        (self.folder / "plate.msh").write_text(MESH)
        mesh = json.loads(self.strake("mesh", "plate.msh", "--json").stdout)
        self.assertEqual([mesh[key] for key in ["format", "dimension", "triangles"]], [1, 2, 2])
        self.assertAlmostEqual(mesh["volume"], 2, 12)
        self.assertIn("farfield", self.strake("mesh", "plate.msh").stdout)

    def test_the_starter_case_runs(self):
        (self.folder / "plate.msh").write_text(MESH)
        (self.folder / "plate.ini").write_text(self.strake("init", "plate.msh").stdout)
        self.strake("run", "plate.ini", "--set=time.end=0.05")
        self.assertGreater(self.summary("plate-results")["forces"]["wall"]["cd"], 0)

    def test_the_starter_takes_its_length_from_the_body(self):
        lines = (SOURCE / "examples/cylinder/cylinder.geo").read_text()
        (self.folder / "big.geo").write_text(lines + "\nMesh.ScalingFactor = 2.5;\n")
        gmsh = ["gmsh", "-2", "big.geo"]
        subprocess.run(gmsh, cwd=self.folder, check=True, capture_output=True, timeout=60)
        text = self.strake("init", "big.msh").stdout
        self.assertRegex(text, r"\nlength = 2.5 ")
        for name in "total-inflow", "heat-flux-wall", "nonreflecting":
            self.assertIn(name, text)

    def test_plan(self):
        plan = json.loads(self.strake("plan", "channel.ini", "--json").stdout)
        keys = ["format", "dimension", "elements", "implicit_elements"]
        self.assertEqual([plan[key] for key in keys], [1, 2, 8, 4])
        self.assertGreater(plan["step"], plan["explicit_step"])
        self.assertGreater(plan["memory_bytes"], 0)
        ratio = plan["step"] / plan["explicit_step"]
        self.assertLess(plan["predicted_speedup"], ratio * plan["efficiency"])
        endless = self.strake("plan", "channel.ini", "--json", "--set", "time.end=1e12").stdout
        self.assertAlmostEqual(
            json.loads(endless)["predicted_speedup"], ratio * plan["efficiency"], 8
        )
        text = self.strake("plan", "channel.ini", "--set", "split.implicit=auto").stdout
        self.assertIn("Splits weighed", text)
        self.assertEqual(text.count("chosen"), 1)

    def test_stable_step_parts_the_steps_that_work_from_those_that_fail(self):
        found = json.loads(self.strake("stable-step", "wave.ini", "--json").stdout)
        self.assertEqual([found["format"], found["dimension"]], [1, 2])
        for output, share, status in [("below", 0.9, 0), ("above", 1.2, 3)]:
            step = share * found["step"]
            settings = [f"time.step={step}", f"time.end={500 * step}"]
            self.run_case("wave", output, *settings, status=status)
