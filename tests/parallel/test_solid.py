"""3D runs under mpirun give the answers of one rank."""

import os

from program import ProgramTest

SPHERE = """
[mesh]
generator = sphere
radii = 0.5, 4
cells = 5, 2
layers = 2
wall_size = 0.01
outer_size = 0.2
geometric_order = 2
[freestream]
mach = 0.3
reynolds = 20
angle = 10
sideslip = 20
[space]
order = 1
[boundary wall]
type = adiabatic-wall
[boundary outer]
type = farfield
"""


class Ranks(ProgramTest):
    def assert_ranks_agree(self, *settings):
        (self.folder / "sphere.ini").write_text(SPHERE)
        forces = []
        for ranks in ("1", "3"):
            launcher = [os.environ["MPIEXEC"], "-n", ranks]
            self.run_case("sphere", ranks, *settings, flags=["--overwrite"], launcher=launcher)
            wall = self.summary(ranks)["forces"]["wall"]
            forces.append([wall[key] for key in ("cd", "cl", "cs", "cm_y")])
        self.assert_close(*forces, 1e-8 * forces[0][0])

    def test_in_time(self):
        for method in ("line", "hdg-ip", "hdg-mx", "dg-ip"):
            with self.subTest(method):
                fixed = ["split.group=layers", "time.step=0.002", "time.end=0.01"]
                self.assert_ranks_agree(f"space.implicit={method}", *fixed)

    def test_steady_without_a_matrix(self):
        self.assert_ranks_agree("time.steady=true", "time.steady_tolerance=1e-11")
