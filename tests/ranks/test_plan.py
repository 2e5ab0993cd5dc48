"""The plan prices the linear solver that the run will use."""

import json
import os

from program import ProgramTest, overrides

TWO_RANKS = [os.environ["MPIEXEC"], "-n", "2"]
CASE = ["mesh.y=0, 0.001, 0.003, 0.01, 0.1, 0.5, 1", "split.implicit=all", "time.end=0.001"]


class Plan(ProgramTest):
    def plan(self, *settings, **options):
        arguments = ["plan", "channel.ini", "--json", *overrides([*CASE, *settings])]
        text = self.strake(*arguments, **options).stdout
        # Each rank adds the memory of its own program, and sums over ranks round differently.
        return json.loads(
            text,
            object_hook=lambda keys: {**keys, "memory_bytes": None},
            parse_float=lambda number: float(f"{float(number):.13g}"),
        )

    def test_ranks_and_options_decide_the_price(self):
        direct, iterative = self.plan(), self.plan("linear.solver=petsc")
        self.assertNotEqual(direct["efficiency"], iterative["efficiency"])
        self.assertEqual(self.plan(launcher=TWO_RANKS), iterative)
        self.assertEqual(self.plan("linear.options=-ksp_rtol 1e-6"), iterative)
        self.assertEqual(self.plan("linear.solver=direct", launcher=TWO_RANKS), direct)

    def test_a_run_on_several_ranks_follows_their_plan(self):
        self.run_case("channel", "a", *CASE, launcher=TWO_RANKS)
        summary = self.summary("a")
        self.assertGreater(summary["linear_iterations"], 0)
        expected = self.plan("linear.solver=petsc")["predicted_speedup"]
        self.assertAlmostEqual(summary["plan"]["predicted_speedup"] / expected, 1, 12)
