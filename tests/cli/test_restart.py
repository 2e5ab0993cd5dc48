"""Each kind of restart."""

from program import ProgramTest


class Restart(ProgramTest):
    def restart(self, case, output, *settings, source="first", **options):
        return self.run_case(case, output, *settings, flags=["--restart", source], **options)

    def test_goes_on_as_the_unbroken_run_in_a_new_folder_or_the_same(self):
        fields = "output.fields_every=0.125"
        self.run_case("channel", "unbroken", fields)
        self.run_case("channel", "first", fields, "time.end=0.25")
        before = self.contents("first")
        self.restart("channel", "new", fields, source="first/checkpoint.h5")
        self.assert_same_channel_run("new", "unbroken")
        self.assertEqual(self.contents("first"), before)
        self.run_case("channel", "first", fields, flags=["--restart=first", "--threads=2"])
        self.assert_same_channel_run("first", "unbroken")

    def test_another_method_or_mesh_keeps_to_the_exact_solution(self):
        self.run_case("wave", "first")
        first = self.summary("first")
        for output, settings, note in [
            ("order", ["space.order=5"], "from order 3 to order 5"),
            ("split", ["split.where=x < 0.5", "space.implicit=dg-ip", "time.scheme=ars443"], ""),
            ("mesh", ["mesh.cells=7, 3", "mesh.shape=quad"], "another mesh"),
        ]:
            with self.subTest(output):
                result = self.restart("wave", output, "time.end=0.2", *settings)
                self.assertIn(note, result.stderr)
                summary = self.summary(output)
                self.assertEqual(summary["time"], 0.2)
                self.assertLess(summary["error_l2"]["rho"], 2 * first["error_l2"]["rho"])
                self.assertEqual(summary["totals"]["initial"], first["totals"]["initial"])
                self.assert_every_step_once(output)

    def test_points_outside_the_old_mesh_are_counted(self):
        self.run_case("wave", "first", "mesh.shape=quad")
        taller = ["mesh.y=0, 3", "mesh.cells=3, 3", "mesh.shape=quad", "time.end=0.11"]
        # Six of nine elements, each with 5 by 5 points. Nine leave spare lanes at any vector width.
        self.assertIn("150 of 225 points", self.restart("wave", "a", *taller).stderr)
        apart = ["mesh.y=5, 6", "probe here.at="]
        self.assertIn("do not overlap", self.restart("wave", "b", *apart, status=2).stderr)

    def test_between_steady_and_unsteady_the_clock_starts_again(self):
        steady = ["time.steady=true", "split.implicit=all"]
        self.run_case("channel", "first", *steady)
        self.assertIn("new histories", self.restart("channel", "a").stderr)
        self.assertEqual(self.column("a", "history.csv", "time")[0], 0)
        self.assert_every_step_once("a")
        # Couette flow has u = y, and stays so.
        speeds = self.column("a", "probes.csv", "here_u")
        self.assert_close(speeds, [0.4] * len(speeds), 1e-4)

        self.run_case("channel", "unsteady")
        self.restart("channel", "b", *steady, source="unsteady")
        self.assert_every_step_once("b")
        self.assertAlmostEqual(self.summary("b")["forces"]["bottom"]["cd"], 0.1, 4)

    def test_a_changed_steady_case_is_solved_again(self):
        steady = ["time.steady=true", "split.implicit=all"]
        self.run_case("channel", "first", *steady)
        self.restart("channel", "a", *steady)
        self.assertEqual(self.summary("a")["steps"], self.summary("first")["steps"] + 1)
        result = self.restart("channel", "b", *steady, "freestream.reynolds=10")
        self.assertIn("another viscosity", result.stderr)
        self.assertAlmostEqual(self.summary("b")["forces"]["bottom"]["cd"], 0.2, 4)

    def test_other_physics_gets_a_note_or_a_refusal(self):
        self.run_case("channel", "first", "time.end=0.1")
        before = self.contents("first")
        for setting, words in [("gas.gamma=1.3", "gamma"), ("freestream.mach=0.1", "pressure")]:
            self.assertIn(words, self.restart("channel", "first", setting, status=2).stderr)
        self.assertEqual(self.contents("first"), before)
        result = self.restart("channel", "a", "freestream.angle=2")
        self.assertIn("another free stream", result.stderr)

    def test_an_end_already_reached_takes_no_step(self):
        self.run_case("wave", "first")
        history = self.contents("first")["history.csv"]
        self.assertIn("no step", self.restart("wave", "first", "time.end=0.05").stderr)
        self.assertEqual(self.summary("first")["status"], "finished")
        self.assertEqual(self.contents("first")["history.csv"], history)
        self.assertEqual(self.field_times("first"), [0.1])
