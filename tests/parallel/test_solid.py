"""3D runs under mpirun give the answers of one rank."""

import numpy as np
from program import ProgramTest
from ranks import on, point_values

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


CHANNEL = """
[mesh]
generator = box
x = 0, 0.5, 1
y = 0, 0.3, 0.6, 1
z = 0, 0.01, 0.1, 0.5, 1
periodic = x, y
[freestream]
mach = 0.3
reynolds = 20
[initial]
u = z + 0.2*sin(pi*z)*(1 + 0.5*sin(2*pi*x))
v = 0.1*sin(pi*z)*cos(2*pi*y)
[boundary back]
type = adiabatic-wall
[boundary front]
type = isothermal-wall
temperature = 1
u = 1
[space]
order = 2
[output]
average_from = 0
[probe edge]
at = 0.5, 0.3, 0.1
[integral energy]
of = rho*u*u
"""
FIXED = ["time.step=0.002", "time.end=0.008"]


class Ranks(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "sphere.ini").write_text(SPHERE)
        (self.folder / "channel.ini").write_text(CHANNEL)

    def assert_same_results(self, output, alone, tolerance):
        for key in ("elements", "implicit_elements", "volume", "status"):
            self.assertEqual(self.summary(output)[key], self.summary(alone)[key])
        for name, wall in self.summary(alone)["forces"].items():
            other = self.summary(output)["forces"][name]
            for key in ("cd", "cl", "cs", "cm_y"):
                self.assertAlmostEqual(other[key], wall[key], delta=1e-8 * abs(wall["cd"]))
        last_field = max((self.folder / alone).glob("fields-*.vtu"))
        others = (self.folder / alone).glob("[as]*.vtu")
        for file in [last_field, *others]:
            twin = max((self.folder / output).glob(file.name[:6] + "*.vtu"))
            actual = point_values(twin if file == last_field else twin.with_name(file.name))
            for name, values in point_values(file).items():
                limit = tolerance * max(1, np.abs(values).max())
                np.testing.assert_allclose(actual[name], values, rtol=0, atol=limit, err_msg=name)

    def assert_ranks_agree(self, case, counts, *settings, tolerance=1e-8):
        self.run_case(case, "alone", *settings, flags=["--overwrite"])
        for count in counts:
            self.run_case(case, "a", *settings, flags=["--overwrite"], launcher=on(count))
            self.assert_same_results("a", "alone", tolerance)

    def test_explicit_runs_on_every_shape(self):
        explicit = ["mesh.shape=mixed", "split.implicit=none", "time.end=1e-4"]
        self.assert_ranks_agree("channel", (2, 3, 5), *explicit, tolerance=1e-11)
        for file, name in [("probes.csv", "edge_u"), ("integrals.csv", "energy")]:
            self.assert_close(*(self.column(run, file, name) for run in ("a", "alone")), 1e-13)

    def test_automatic_lines(self):
        lines = ["space.implicit=line", "time.end=0.05"]
        self.assert_ranks_agree("sphere", (2, 3, 5), *lines)
        self.assertGreater(self.summary("a")["implicit_elements"], 0)
        self.assert_ranks_agree("channel", (5,), "mesh.shape=prism", *lines)
        self.assertGreater(self.summary("a")["implicit_elements"], 0)

    def test_newton_regions_through_petsc(self):
        for method, count in [("hdg-ip", 2), ("hdg-mx", 3), ("dg-ip", 5)]:
            with self.subTest(method):
                region = [f"space.implicit={method}", "newton.tolerance=1e-12", *FIXED]
                self.assert_ranks_agree("sphere", (count,), "split.group=layers", *region)
                self.assertGreater(self.summary("a")["linear_iterations"], 0)
        mixed = ["mesh.shape=mixed", "space.order=1", "split.where=z < 0.1"]
        region = ["space.implicit=hdg-ip", "newton.tolerance=1e-12", *FIXED]
        self.assert_ranks_agree("channel", (3,), *mixed, *region)

    def test_steady(self):
        steady = ["time.steady=true", "time.steady_tolerance=1e-11"]
        self.assert_ranks_agree("sphere", (3,), *steady)
        steady += ["space.implicit=hdg-ip", "linear.solver=petsc"]
        self.assert_ranks_agree("sphere", (2,), *steady)

    def test_lines_restart_on_any_other_count(self):
        lines = ["mesh.shape=prism", "space.implicit=line", "split.where=z < 0.1", *FIXED]
        self.run_case("channel", "unbroken", *lines)
        for leg, count in enumerate([3, 1, 5, 2]):
            flags, end = ["--restart=a"] if leg else [], f"time.end={0.002 * (leg + 1)}"
            self.run_case("channel", "a", *lines, end, flags=flags, launcher=on(count))
        self.assert_same_results("a", "unbroken", 1e-8)

    def test_stacks_that_end_on_each_other_bring_a_note(self):
        lines = ["space.implicit=line", "split.group=layers", "time.end=0", "mesh.cells=5, 8"]
        for outer_size, noted in (0.02, False), (0.8, True):
            settings = [*lines, "mesh.layers=3", f"mesh.outer_size={outer_size}"]
            result = self.run_case("sphere", "a", *settings, flags=["--overwrite"], launcher=on(3))
            self.assertEqual("will wait" in result.stderr, noted)

    def test_a_bad_mesh_gives_one_message(self):
        folded = ["mesh.warp=0.9", "mesh.shape=tet", "time.end=1"]
        result = self.run_case("channel", "a", *folded, status=2, launcher=on(3))
        self.assertEqual(result.stderr.count("strake: error"), 1, result.stderr)
