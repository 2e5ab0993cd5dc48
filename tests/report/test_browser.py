"""The report of a short run, as Chromium lays it out."""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).parent
CASE_NAME = "a <script> & " + "long" * 40 + ".ini"
CASE = """
[mesh]
generator = annulus
radii = 0.5, 20
cells = 16, 16
layers = 4
wall_size = 0.005
outer_size = 0.1
[freestream]
mach = 0.2
reynolds = 150
angle = 10
[boundary wall]
type = adiabatic-wall
[boundary outer]
type = farfield
[split]
group = layers
[time]
end = 0.3
[probe wake]
at = 1, 0.2
[integral circulation]
of = vorticity
"""
SOLID_CASE = (
    CASE.replace("annulus", "sphere")
    .replace("16, 16", "8, 2")
    .replace("0.2\n[int", "0.2, 0.1\n[int")
    .replace("end = 0.3", "end = 0.1\n[space]\norder = 2")
)


def inspect(folder):
    shutil.copy(HERE / "inspect.html", folder)
    command = [
        "chromium",
        "--headless",
        "--no-sandbox",  # Chromium's sandbox does not start as root.
        "--disable-gpu",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--allow-file-access-from-files",
        f"--user-data-dir={folder / 'profile'}",
        "--dump-dom",
        (folder / "inspect.html").as_uri(),
    ]
    page = subprocess.run(command, capture_output=True, text=True, check=True, timeout=180).stdout
    return json.loads(html.unescape(re.search('<pre id="findings">(.*?)</pre>', page)[1]))


def run_case(folder, text):
    case, results = folder / CASE_NAME, folder / "results"
    case.write_text(text)
    run = [os.environ["STRAKE"], "run", case, "--threads", "1", "--output", results]
    subprocess.run(run, check=True)
    return results


class Browser(unittest.TestCase):
    def check_page(self, text):
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
            findings = inspect(run_case(Path(name), text))
        self.assertEqual(findings["faults"], [])
        self.assertEqual(findings["outside"], [])
        self.assertEqual(findings["scripts"], 0)
        self.assertIn("a <script> & longlong", findings["headings"][0])
        self.assertIn("circulation", findings["headings"])
        self.assertGreater(min(findings["colours"]), 10, "a picture is blank or did not decode")
        return findings

    def test_the_page_is_whole_legible_and_self_contained(self):
        findings = self.check_page(CASE)
        self.assertIn("Spectrum", findings["headings"])
        self.assertEqual(len(findings["colours"]), 6)

    def test_a_thin_span_is_cut_across(self):
        thin = SOLID_CASE.replace("sphere", "annulus\nextrude = 0, 0.1\nextrude_cells = 1")
        thin = thin.replace("8, 2", "8, 8\nperiodic = z").replace("end = 0.1", "end = 0")
        with tempfile.TemporaryDirectory() as name:
            page = (run_case(Path(name), thin) / "report.html").read_text()
        self.assertIn("Mesh in the plane z = 0.05<", page)

    def test_a_3d_page_has_slices_and_the_wall(self):
        findings = self.check_page(SOLID_CASE)
        self.assertIn("Friction on the wall, from behind", findings["headings"])
        self.assertEqual(len(findings["colours"]), 7 + 4 + 3)
