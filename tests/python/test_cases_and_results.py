"""Cases as mappings, and the commands against the program's own."""

import html
import json
import os
import pickle
import subprocess
from pathlib import Path

import numpy as np
import strake
from cases import PackageTest, box, wave
from program import overrides

EXTRUDED = {"mesh.extrude": "0, 1", "mesh.periodic": "x, z", "probe here.at": "0.3, 0.4, 0.5"}


class Cases(PackageTest):
    def test_values_come_back_as_they_were_given(self):
        case = strake.Case({"boundary": {"a.b": {"type": "farfield"}}})
        for given, back in [
            (0.1 + 0.2, 0.1 + 0.2),
            (np.float32(0.5), 0.5),
            (np.int64(-3), -3),
            (1e-300, 1e-300),
            (np.array([1, 2.5]), (1, 2.5)),
            (["x", 2], "x, 2"),
            (np.False_, False),
            (Path("a b"), "a b"),
            ("2*pi", "2*pi"),
        ]:
            case["constants.k"] = given
            self.assertEqual(case["Constants.K"], back)
        self.assertEqual(dict(case), {"boundary a.b.type": "farfield", "constants.k": "2*pi"})
        del case["constants.k"]
        self.assertNotIn("constants.k", case)

    def test_bad_keys_and_values_say_why_and_change_nothing(self):
        case = box(2)
        for name, value, words in [
            ("freestream.renolds", 1, "did you mean.*reynolds"),
            ("tiem.end", 1, "did you mean.*time"),
            ("time", 1, "SECTION.KEY"),
            ("time", {"end": 1}, "update"),
            ("time.end=2", 1, "names no key"),
            (3, 1, "names no key"),
            ("time.end", "1\0 + 1", "null character"),
            ("time.end", "1\n2", "line break"),
            ("time.end", 1j, "complex"),
            ("mesh.cells", [[1, 2]], "flat list"),
            ("mesh.cells", [], "empty list"),
            ("initial.u", np.sin, "set_initial"),
        ]:
            with self.subTest(name), self.refuses(words):
                case[name] = value
        with self.refuses("cannot set time.ned"):
            case.update({"space.order": 1, "time.ned": 1})
        with self.refuses("did you mean.*end", KeyError):
            case["time.ned"]
        self.assertEqual(case, box(2))
        with self.refuses("cannot stand with"):
            strake.Case({"split": {"group": "a", "where": "x < 0"}})
        with self.refuses("twice"):
            strake.Case({"time": {"end": 1}, "Time.End": 2})
        with self.refuses("order"):
            strake.plan(box(2, space={"order": 99}))

    def test_a_file_is_named_with_its_line(self):
        Path("bad.ini").write_text("[time]\nend = 1\nstpe = 2\n")
        with self.refuses("bad.ini:3"):
            strake.Case.read("bad.ini")
        with self.refuses("none.ini.*No such file"):
            strake.run("none.ini")

    def test_a_case_keeps_its_mesh_in_another_folder_and_through_a_pickle(self):
        os.chdir(Path(os.environ["STRAKE_SOURCE_DIR"], "examples"))
        case = strake.Case.read("sphere/prisms.ini") | {"freestream.reynolds": 50}
        os.chdir(self.folder)
        copy = pickle.loads(pickle.dumps(case))
        self.assertEqual((copy.dimension, copy["freestream.reynolds"]), (3, 50))

    def test_a_copy_is_apart_and_later_keys_displace_earlier_ones(self):
        case = box(2)
        other = case.copy()
        for name in "split.where", "split.group", "split.where":
            other[name] = "a"
        self.assertEqual([name for name in other if "split" in name], ["split.where"])
        self.assertEqual(case["split.implicit"], "none")
        size = len(pickle.dumps(other | {"time.end": 10}))
        for end in range(10, 30):
            other["time.end"] = end
        self.assertLess(len(pickle.dumps(other)), size + 20)


class Commands(PackageTest):
    def test_a_run_and_its_plan_are_the_programs_in_2d_and_3d(self):
        for folder, changes in ("plane", {}), ("solid", EXTRUDED):
            changes = changes | {"time.end": 0.05, "integral mass.of": "rho"}
            settings = [f"{name}={value}" for name, value in changes.items()]
            self.run_case("channel", "program", *settings, flags=["--overwrite"])
            case = strake.Case.read("channel.ini") | changes
            result = strake.run(case, folder)
            self.assertEqual(result.status, "finished")
            self.assertEqual(result.summary["forces"], self.summary("program")["forces"])
            for array, file, name in [
                (result.forces["top"]["cd"], "forces-top.csv", "cd"),
                (result.total_forces["heat"], "total-forces.csv", "heat"),
                (result.surfaces["bottom"]["cf"], "surface-bottom.csv", "cf"),
                (result.probes["here"]["u"], "probes.csv", "here_u"),
                (result.history["step"], "history.csv", "step"),
                (result.integrals["mass"], "integrals.csv", "mass"),
            ]:
                self.assertEqual(array.tolist(), self.column("program", file, name))
            planned = self.strake("plan", "channel.ini", "--json", *overrides(settings)).stdout
            self.assertEqual(strake.plan(case), json.loads(planned))

            flow = self.simulate(case)
            flow.advance()
            for name, value in flow.forces("top").items():
                self.assertAlmostEqual(value, result.forces["top"][name][-1], delta=1e-12)

    def test_a_folder_is_continued_or_replaced_only_on_request(self):
        first = strake.run("wave.ini")
        self.assertEqual(first.folder, self.folder.resolve() / "wave-results")
        with self.refuses("overwrite=True"):
            strake.run("wave.ini")
        longer = strake.run(strake.Case.read("wave.ini") | {"time.end": 0.2}, restart=first)
        self.assertEqual(longer.history["time"][[0, -1]].tolist(), [0, 0.2])
        self.assertEqual(first.history["time"][-1], 0.1)
        self.assertEqual((first.forces, first.total_forces, first.integrals), ({}, {}, {}))
        self.assertEqual(self.simulate("wave.ini", restart=longer).time, 0.2)
        with self.refuses("no summary.json"):
            strake.Result(self.folder)

    def test_a_notebook_gets_the_whole_report(self):
        result = strake.run(wave(2), "out", on_step=lambda step: step.steps < 3)
        self.assertEqual((result.status, result.summary["steps"]), ("interrupted", 3))
        framed = result._repr_html_().split('"')[1]
        self.assertEqual(html.unescape(framed), Path("out/report.html").read_text())

    def test_a_failed_flow_has_its_result(self):
        with self.refuses("stability limit", strake.FlowError) as caught:
            strake.run(wave(2, time={"step": 1, "end": 100}), "out")
        self.assertEqual(caught.exception.result.status, "failed")

    def test_notes_are_logged_and_kept(self):
        case = strake.Case.read("channel.ini") | {"space.order": 1, "freestream.mach": 0.05}
        with self.assertLogs("strake", "WARNING") as logged:
            flow = self.simulate(case)
        self.assertEqual([record.getMessage() for record in logged.records], flow.notes)
        self.assertIn("Order 1 is too low", flow.notes[0])


class Building(PackageTest):
    def test_missing_libraries_are_named_with_their_packages(self):
        nowhere = ["-DCMAKE_FIND_ROOT_PATH=none", "-DOpenMP_C_FLAGS=-fopenmp"]
        nowhere += ["-DOpenMP_C_LIB_NAMES=", "-DCMAKE_DISABLE_FIND_PACKAGE_HDF5=ON"]
        nowhere += [f"-DCMAKE_FIND_ROOT_PATH_MODE_{kind}=ONLY" for kind in ("INCLUDE", "LIBRARY")]
        done = subprocess.run(
            ["cmake", "-S", os.environ["STRAKE_SOURCE_DIR"], "-B", "build", *nowhere],
            env=os.environ | {"PKG_CONFIG_LIBDIR": "none", "PKG_CONFIG_PATH": ""},
            capture_output=True,
            text=True,
        )
        self.assertNotEqual(done.returncode, 0)
        advice = next(line for line in done.stderr.splitlines() if "apt-get install" in line)
        for name in "suitesparse", "metis", "superlu", "hdf5", "cjson", "png":
            self.assertIn(f"lib{name}-dev", advice)
