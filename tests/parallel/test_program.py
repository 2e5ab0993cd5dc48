"""The program under mpirun: its files, its restarts, and how it stops."""

import json
import os
import resource
import signal
import subprocess
import time

import numpy as np
from program import CHANNEL, ProgramTest, overrides
from ranks import on, point_values

SHORT = ["time.end=0.04", "output.fields_every=0.02", "output.average_from=0.01"]


class Ranks(ProgramTest):
    def assert_same_results(self, output, alone):
        self.assert_same_channel_run(output, alone)
        for name in ["x", "cp", "cf"]:
            values = (self.column(run, "surface-bottom.csv", name) for run in (output, alone))
            self.assert_close(*values, 1e-8)
        files = sorted((self.folder / alone).glob("*.vtu"))
        self.assertGreater(len(files), 1)
        for file in files:
            actual, expected = point_values(self.folder / output / file.name), point_values(file)
            self.assertTrue(expected)
            for name, values in expected.items():
                np.testing.assert_allclose(actual[name], values, rtol=1e-8, atol=1e-8, err_msg=name)

    def assert_one_message(self, result, words):
        self.assertEqual(result.stderr.count("strake: error"), 1, result.stderr)
        self.assertIn(words, result.stderr)

    def test_result_files_agree_when_a_rank_has_no_element(self):
        few = [*SHORT, "mesh.x=0, 1", "space.implicit=hdg-mx"]
        self.run_case("channel", "alone", *few)
        result = self.run_case("channel", "a", *few, launcher=on(5))
        self.assertEqual(result.stdout.count("Results"), 1)
        self.assertEqual(self.summary("a")["ranks"], 5)
        self.assert_same_results("a", "alone")

    def test_a_checkpoint_restarts_on_any_other_count(self):
        every = [*SHORT, "output.fields_every=0.01", "time.end=0.05"]
        self.run_case("channel", "unbroken", *every)
        for leg, ranks in enumerate([2, 5, 1, 3, 2]):
            flags = ["--restart=a"] if leg else []
            end = f"time.end=0.0{leg + 1}"
            self.run_case("channel", "a", *every, end, flags=flags, launcher=on(ranks))
        self.assert_same_results("a", "unbroken")

    def test_a_checkpoint_passes_to_the_default_build_and_back(self):
        program = os.environ.get("STRAKE_DEFAULT_BUILD")
        if not program:
            self.skipTest("STRAKE_DEFAULT_BUILD does not name a program built without MPI")
        self.run_case("channel", "unbroken", *SHORT, "time.end=0.06")
        self.run_case("channel", "a", *SHORT, "time.end=0.02", launcher=on(3))
        command = [program, "run", "channel.ini", "--output=a", "--restart=a", *overrides(SHORT)]
        subprocess.run(command, cwd=self.folder, capture_output=True, check=True)
        self.run_case(
            "channel", "a", *SHORT, "time.end=0.06", flags=["--restart=a"], launcher=on(2)
        )
        self.assert_same_results("a", "unbroken")

    def test_a_restart_from_another_mesh_and_order(self):
        self.run_case("channel", "first", *SHORT, "time.end=0.02")
        other = [*SHORT, "space.order=3", "mesh.x=0, 0.3, 0.7, 1", "mesh.shape=triangle"]
        other.append("mesh.y=0, 0.03, 0.4, 1.05")
        self.run_case("channel", "a", *other, flags=["--restart=first"])
        result = self.run_case("channel", "b", *other, flags=["--restart=first"], launcher=on(3))
        self.assertEqual(result.stderr.count("another mesh"), 1)
        self.assert_same_results("b", "a")

    def test_open_boundaries_heat_and_sources_pass_between_rank_counts(self):
        case = [*SHORT, "output.fields_every=0.01", "mesh.periodic=", "mesh.x=0, 0.3, 0.6, 1"]
        case += ["boundary left.type=total-inflow", "boundary right.type=nonreflecting"]
        case += ["boundary bottom.type=heat-flux-wall", "boundary bottom.temperature="]
        case += ["boundary bottom.heat_flux=x", "source.gravity=0, -1", "source.momentum_x=-u"]
        case += ["sponge.strength=x", "sponge.u=y", "time.step=0.001"]
        self.run_case("channel", "unbroken", *case)
        for leg, ranks in enumerate([2, 1, 3, 2]):
            flags = ["--restart=a"] if leg else []
            end = f"time.end=0.0{leg + 1}"
            self.run_case("channel", "a", *case, end, flags=flags, launcher=on(ranks))
        self.assert_same_results("a", "unbroken")
        heat = (self.column(run, "total-forces.csv", "heat") for run in ("a", "unbroken"))
        self.assert_close(*heat, 1e-8)

    def test_shocks_pass_between_rank_counts(self):
        tube = os.environ["STRAKE_SOURCE_DIR"] + "/examples/shock-tube/sod"
        box = ["mesh.cells=16,3", "mesh.y=0,0.2", "mesh.shape=mixed"]
        breaking = ["initial.p=1", "initial.rho=1", "initial.u=sin(2*pi*x)"]
        for name, start, leg in ("jump", [], 0.02), ("wave", breaking, 0.2):
            case, whole = [*box, *start, f"output.fields_every={leg}"], f"whole-{name}"
            self.run_case(tube, whole, *case, f"time.end={3 * leg}")
            for legs, ranks in (1, 2), (2, 3), (3, 2):
                flags = [f"--restart={name}"] if legs > 1 else []
                end = f"time.end={legs * leg}"
                self.run_case(tube, name, *case, end, flags=flags, launcher=on(ranks))
            files = (max((self.folder / run).glob("*.vtu")) for run in (name, whole))
            actual, expected = map(point_values, files)
            for array in "pressure", "added_viscosity":
                np.testing.assert_allclose(actual[array], expected[array], atol=1e-8, err_msg=name)

    def test_a_steady_shock_is_the_same_on_ranks(self):
        case = os.environ["STRAKE_SOURCE_DIR"] + "/tests/cases/reflection"
        self.run_case(case, "alone")
        self.run_case(case, "a", launcher=on(2))
        behind = [self.column(run, "probes.csv", "behind_p")[-1] for run in ("a", "alone")]
        self.assertAlmostEqual(*behind, delta=1e-6)

    def test_a_steady_run_keeps_its_mass_across_rank_counts(self):
        box = os.environ["STRAKE_SOURCE_DIR"] + "/tests/cases/steady-closed-box"
        self.run_case(box, "a", "time.steady_iterations=2", launcher=on(2), status=3)
        self.run_case(box, "a", flags=["--restart=a"], launcher=on(3))
        self.assertAlmostEqual(self.summary("a")["totals"]["final"][0], 1, delta=1e-10)
        self.assertAlmostEqual(self.column("a", "probes.csv", "mid_p")[-1], 0.865617, delta=2e-5)

    def test_a_steady_run_finds_the_couette_drag(self):
        self.run_case("channel", "a", "time.steady=true", "split.implicit=all", launcher=on(2))
        self.assertAlmostEqual(self.summary("a")["forces"]["bottom"]["cd"], 0.1, 5)

    def test_petsc_and_mumps_work_without_a_launcher(self):
        self.run_case("channel", "embedded", *SHORT)
        self.run_case("channel", "gmres", *SHORT, "linear.solver=petsc")
        mumps = "linear.options=-ksp_type preonly -pc_type lu -pc_factor_mat_solver_type mumps"
        self.run_case("channel", "mumps", *SHORT, mumps)
        for name in ["gmres", "mumps"]:
            self.assert_same_channel_run(name, "embedded")
            self.assertGreater(self.summary(name)["linear_iterations"], 0)

    def test_a_wall_time_limit_on_one_rank_stops_all(self):
        limit = 'if [ $rank = 1 ]; then set -- "$@" --max-wall-time=0.01; fi'
        self.run_case("wave", "a", "time.end=1e6", launcher=on(2, limit))
        self.assertEqual(self.summary("a")["status"], "interrupted")

    def test_a_signal_to_one_rank_stops_all(self):
        arguments = ["run", "channel.ini", "--output=a", "--set", "time.end=1e6"]
        process = self.start(*arguments, launcher=on(3, "echo $$ > pid-$rank"))
        self.addCleanup(process.terminate)  # unlike a kill, this ends the ranks too
        self.wait_for(process, "Split")
        os.kill(int((self.folder / "pid-2").read_text()), signal.SIGTERM)
        self.assertEqual(process.communicate(timeout=120)[1].count("strake: interrupted"), 1)
        self.assertEqual(process.returncode, 0)
        self.assertEqual(self.summary("a")["status"], "interrupted")
        self.assertTrue((self.folder / "a/checkpoint.h5").exists())

    def start_checkpointing(self):
        """Gives the process and that of its last rank, once there is a checkpoint."""
        often = overrides(["time.end=1e6", "output.checkpoint_every=0.001"])
        launcher = on(3, "echo $$ > pid-$rank")
        process = self.start("run", "channel.ini", "--output=a", *often, launcher=launcher)
        self.addCleanup(process.terminate)
        while not (self.folder / "a/checkpoint.h5").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.02)
        return process, int((self.folder / "pid-2").read_text())

    def assert_goes_on(self):
        self.run_case("channel", "a", "time.end=1e6", flags=["--restart=a", "--max-wall-time=0.01"])
        self.assert_every_step_once("a")

    def test_a_lost_rank_leaves_the_checkpoint_whole(self):
        process, last = self.start_checkpointing()
        os.kill(last, signal.SIGKILL)
        process.communicate(timeout=120)
        self.assertNotEqual(process.returncode, 0)
        self.assert_goes_on()

    def test_a_full_disk_on_one_rank_leaves_the_checkpoint_whole(self):
        process, last = self.start_checkpointing()
        resource.prlimit(last, resource.RLIMIT_FSIZE, (1, 1))
        self.assertIn("the disk is full", process.communicate(timeout=120)[1])
        self.assertEqual(process.returncode, 1)
        self.assertEqual(self.summary("a")["status"], "failed")
        self.assert_goes_on()

    def test_rank_zero_writes_alone_where_another_cannot_reach_the_folder(self):
        (self.folder / "elsewhere").mkdir()
        (self.folder / "elsewhere/channel.ini").write_text(CHANNEL)
        self.run_case("channel", "alone", *SHORT)
        launcher = on(3, "if [ $rank = 1 ]; then cd elsewhere; fi")
        self.run_case("channel", "/proc/self/cwd/a", *SHORT, launcher=launcher)
        self.assert_same_results("a", "alone")
        self.assertEqual(list(self.contents("elsewhere")), ["channel.ini"])
        self.assert_goes_on()

    def test_an_error_on_one_rank_ends_all_with_one_message(self):
        (self.folder / "empty").mkdir()
        for prelude, words in [
            ("cd empty", "channel.ini"),
            ('set -- "$@" --set space.order=9', "rank 1 has another case"),
            ('set -- "$@" --set space.order=3', "rank 1 has another case"),
        ]:
            launcher = on(2, f"if [ $rank = 1 ]; then {prelude}; fi")
            result = self.run_case("channel", "a", status=2, launcher=launcher)
            self.assert_one_message(result, words)

    def test_a_failed_flow_and_a_taken_folder_give_one_message(self):
        unstable = ["time.step=0.05", "time.end=50"]
        result = self.run_case("wave", "a", *unstable, status=3, launcher=on(2))
        self.assert_one_message(result, "non-physical")
        self.assert_one_message(self.run_case("wave", "a", status=2, launcher=on(2)), "--overwrite")

    def test_the_other_commands_answer_once(self):
        for command in ["plan", "stable-step"]:
            alone = json.loads(self.strake(command, "wave.ini", "--json").stdout)
            shared = json.loads(self.strake(command, "wave.ini", "--json", launcher=on(2)).stdout)
            self.assertAlmostEqual(shared["step"], alone["step"], 10)
