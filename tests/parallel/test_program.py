"""The program gives the same results on any number of ranks."""

import json
import os

from program import ProgramTest

# More ranks than cores, through shared memory and loopback only.
LOCAL_MPI = [
    "env",
    "OMPI_ALLOW_RUN_AS_ROOT=1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
    "OMPI_MCA_rmaps_base_oversubscribe=1",
    "OMPI_MCA_btl=self,vader",
    "OMPI_MCA_mpi_yield_when_idle=1",
    "OMPI_MCA_oob_tcp_if_include=lo",
    os.environ["MPIEXEC"],
    "--quiet",
]
SHORT = ["time.end=0.04", "output.fields_every=0.02", "output.average_from=0.01"]


def on(ranks):
    return [*LOCAL_MPI, "-n", str(ranks)]


class Ranks(ProgramTest):
    def assert_same_on(self, counts, name, *settings, tolerance=1e-8):
        self.run_case("channel", name, *settings)
        for ranks in counts:
            with self.subTest(name, ranks=ranks):
                output = f"{name}-{ranks}"
                result = self.run_case("channel", output, *settings, launcher=on(ranks))
                self.assertEqual(result.stdout.count("Results"), 1)
                self.assertEqual(self.summary(output)["ranks"], ranks)
                self.assert_same_channel_run(output, name, tolerance)

    def test_explicit_runs_agree_to_round_off(self):
        explicit = ["split.implicit=none", "time.end=0.003", "mesh.shape=mixed"]
        self.assert_same_on([1, 2, 3, 5], "explicit", *explicit, tolerance=1e-12)

    def test_split_runs_agree(self):
        # With four implicit elements, one of five ranks has none.
        for method in ["hdg-ip", "hdg-mx", "dg-ip"]:
            self.assert_same_on([2, 3, 5], method, *SHORT, f"space.implicit={method}")

    def test_ranks_with_no_element(self):
        self.assert_same_on([5], "few", *SHORT, "mesh.x=0, 1", "mesh.y=0, 0.1, 0.5, 1")

    def test_automatic_split(self):
        self.assert_same_on([3], "auto", *SHORT, "split.implicit=auto")

    def test_a_steady_run_finds_the_couette_drag(self):
        self.run_case("channel", "a", "time.steady=true", "split.implicit=all", launcher=on(3))
        self.assertAlmostEqual(self.summary("a")["forces"]["bottom"]["cd"], 0.1, 5)

    def test_a_checkpoint_restarts_on_any_other_count(self):
        self.run_case("channel", "unbroken", *SHORT, "time.end=0.06")
        self.run_case("channel", "a", *SHORT, "time.end=0.02", launcher=on(3))
        self.run_case("channel", "a", *SHORT, flags=["--restart=a"], launcher=on(2))
        self.run_case("channel", "a", *SHORT, "time.end=0.06", flags=["--restart=a"])
        self.assert_same_channel_run("a", "unbroken")

    def test_a_restart_from_another_mesh_and_order(self):
        self.run_case("channel", "first", *SHORT, "time.end=0.02")
        other = [*SHORT, "space.order=3", "mesh.x=0, 0.3, 0.7, 1", "mesh.shape=triangle"]
        self.run_case("channel", "a", *other, flags=["--restart=first"])
        result = self.run_case("channel", "b", *other, flags=["--restart=first"], launcher=on(3))
        self.assertEqual(result.stderr.count("another mesh"), 1)
        self.assert_same_channel_run("b", "a")

    def test_all_ranks_stop_together(self):
        flags = ["--max-wall-time=0.01"]
        self.run_case("wave", "a", "time.end=1e6", flags=flags, launcher=on(3))
        self.assertEqual(self.summary("a")["status"], "interrupted")

    def test_an_error_ends_all_ranks_with_one_message(self):
        for settings, status in [
            (["space.order=9"], 2),
            (["time.step=0.05", "time.end=50"], 3),
            ([], 2),  # only the first rank sees that the folder is taken
        ]:
            result = self.run_case("wave", "a", *settings, status=status, launcher=on(3))
            self.assertEqual(result.stderr.count("strake: error"), 1)

    def test_the_other_commands_answer_once(self):
        for command in ["plan", "stable-step"]:
            alone = json.loads(self.strake(command, "wave.ini", "--json").stdout)
            shared = json.loads(self.strake(command, "wave.ini", "--json", launcher=on(2)).stdout)
            self.assertAlmostEqual(shared["step"], alone["step"], 10)
