"""The commands on 3D cases, and integrals in both dimensions."""

import json
import math
import subprocess

from program import ProgramTest, overrides

TAYLOR_GREEN = """
[mesh]
generator = box
x = 0, 2*pi
y = 0, 2*pi
z = 0, 2*pi
cells = 4, 4, 4
periodic = x, y, z
[freestream]
mach = 0.1
reynolds = 100
[initial]
u = sin(x)*cos(y)*cos(z)
v = -cos(x)*sin(y)*cos(z)
[space]
order = 6
[time]
end = 0
[integral energy]
of = 0.5*rho*(u^2 + v^2 + w^2)/(2*pi)^3
[integral enstrophy]
of = 0.5*vorticity^2/(2*pi)^3
"""

# Polynomials that the elements hold exactly, in the unit square or cube.
POLYNOMIAL = """
[mesh]
generator = box
cells = 2, 3
periodic = x
[initial]
rho = 2
u = y^2
v = 3
p = 4
[boundary bottom]
type = farfield
rho = 2
p = 4
[boundary top]
type = slip-wall
[space]
order = 4
[time]
end = 0
[integral spin]
of = vorticity
[integral heat]
of = x*temperature + w + t
[integral speed]
of = 1.4*p/rho*mach^2
[integral inflow]
boundary = bottom
of = rho*(u*nx + v*ny + w*nz)
"""

# A block of hexahedra, whose sides are the surfaces 1, 26, 13, 17, 21 and 25.
BLOCK = """
Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 2, 0}; Point(4) = {0, 2, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1:4} = 3; Transfinite Surface{1}; Recombine Surface{1};
Extrude {0, 0, %g} {Surface{1}; Layers{2}; Recombine;}
Physical Surface("%s") = {1}; Physical Surface("%s") = {26};
Physical Surface("%s") = {13, 17, 21, 25}; Physical Volume("fluid") = {1};
"""

EXTRUDE = ["mesh.extrude=0, 0.5", "mesh.extrude_cells=2", "mesh.periodic=x, z"]


class Solid(ProgramTest):
    def json_of(self, *arguments):
        return json.loads(self.strake(*arguments, "--json").stdout)

    def starter(self, *block):
        (self.folder / "block.geo").write_text(BLOCK % block)
        gmsh = ["gmsh", "-3", "block.geo"]
        subprocess.run(gmsh, cwd=self.folder, check=True, capture_output=True, timeout=60)
        text = self.strake("init", "block.msh").stdout
        (self.folder / "block.ini").write_text(text)
        return text

    def test_a_duct_goes_from_its_mesh_to_a_report(self):
        text = self.starter(5, "inlet", "outlet", "wall")
        self.assertIn("\nsideslip = 90\n", text)
        mesh = self.json_of("mesh", "block.msh")
        self.assertEqual((mesh["dimension"], mesh["hexahedra"]), (3, 8))
        quick = overrides(["space.order=1", "time.end=0.1"])
        self.assertEqual(self.json_of("plan", "block.ini", *quick)["dimension"], 3)
        self.assertEqual(self.json_of("stable-step", "block.ini", *quick)["dimension"], 3)
        done = self.strake("run", "block.ini", "--output", "out", *quick)
        self.assertIn("8 elements in 3D, volume 20", done.stderr)
        self.assertIn("sideslip 90", done.stderr)
        self.assertIn("Cs", done.stdout)
        self.assertGreater(self.summary("out")["forces"]["wall"]["force_z"], 0)
        (self.folder / "out/report.html").unlink()
        self.strake("report", "out")
        self.assertIn("data:image/png", (self.folder / "out/report.html").read_text())
        refused = self.run_case("block", "more", "mesh.extrude=0, 1", status=2)
        self.assertIn("3D already", refused.stderr)

    def test_the_ends_of_a_thin_slab_start_as_slip_walls(self):
        text = self.starter(0.1, "one", "two", "three")
        self.assertIn("`periodic = z`", text)
        types = [line[7:] for line in text.splitlines() if line.startswith("type = ")]
        self.assertEqual(types, ["slip-wall", "slip-wall", "farfield"])

    def test_integrals_of_the_taylor_green_vortex(self):
        (self.folder / "vortex.ini").write_text(TAYLOR_GREEN)
        self.assertIn("energy = 0.125", self.run_case("vortex", "out").stdout)
        integrals = self.summary("out")["integrals"]
        self.assert_close([integrals["energy"], integrals["enstrophy"]], [1 / 8, 3 / 8], 1e-5)

    def test_integrals_of_polynomials_are_exact_in_both_dimensions(self):
        (self.folder / "exact.ini").write_text(POLYNOMIAL)
        for output, settings, span, sign in ("plane", [], 1, -1), ("solid", EXTRUDE, 0.5, 1):
            self.run_case("exact", output, *settings)
            for name, value in ("spin", sign), ("heat", 1), ("speed", 9.2), ("inflow", -6):
                column = self.column(output, "integrals.csv", name)
                self.assert_close(column, [span * value], 1e-12)

    def test_an_extruded_run_goes_on_as_the_2d_one_does(self):
        method = ["split.implicit=none", "time.step=1e-4", "time.end=0.004"]
        self.run_case("channel", "whole", *method)
        self.run_case("channel", "half", *method, "time.end=0.002")
        solid = [*method, *EXTRUDE, "probe here.at=0.3, 0.4, 0.1"]
        done = self.run_case("channel", "solid", *solid, flags=["--restart", "half"])
        self.assertIn("The checkpoint is 2D", done.stderr)
        self.assertNotIn("Interpolated", done.stderr)
        self.assertEqual(self.summary("solid")["reference"]["area"], 0.5)
        for file, name in [
            ("forces-bottom.csv", "time"),
            ("forces-bottom.csv", "cl"),
            ("probes.csv", "here_u"),
        ]:
            expected = self.column("whole", file, name)[20:]
            self.assert_close(self.column("solid", file, name), expected, 1e-11)
        same = self.run_case("channel", "half", *solid, flags=["--restart", "half"], status=2)
        self.assertIn("holds the 2D results", same.stderr)
        back = self.run_case("channel", "back", flags=["--restart", "solid"], status=2)
        self.assertIn("holds a 3D flow", back.stderr)

    def test_triangles_become_prisms_that_start_from_their_own_numbers(self):
        (self.folder / "exact.ini").write_text(POLYNOMIAL + "[probe a]\nat = 0.3, 0.4\n")
        plane = ["mesh.shape=mixed", "mesh.warp=0.03", "initial.rho=2 + sin(2*pi*x)*exp(y)/4"]
        self.run_case("exact", "plane", *plane)
        solid = [*plane, *EXTRUDE, "initial.rho=1", "probe a.at=0.3, 0.4, 0.1"]
        done = self.run_case("exact", "solid", *solid, flags=["--restart", "plane"])
        self.assertNotIn("Interpolated", done.stderr)
        for name in "a_rho", "a_u", "a_p":
            expected = self.column("plane", "probes.csv", name)
            self.assert_close(self.column("solid", "probes.csv", name), expected, 1e-13)
        other = self.run_case(
            "exact", "other", *solid, "mesh.shape=triangle", flags=["--restart", "plane"]
        )
        self.assertIn("Interpolated", other.stderr)

    def test_a_box_of_any_shape_holds_polynomials(self):
        (self.folder / "exact.ini").write_text(POLYNOMIAL)
        box = ["mesh.z=0, 0.5", "mesh.cells=2, 2, 1", "mesh.periodic=x, z"]
        for shape, count in ("prism", 8), ("pyramid", 24), ("tet", 24), ("mixed", 19):
            done = self.run_case("exact", shape, *box, f"mesh.shape={shape}")
            self.assertIn(f"{count} elements in 3D", done.stderr)
            for name, value in ("spin", 1), ("heat", 1), ("speed", 9.2), ("inflow", -6):
                column = self.column(shape, "integrals.csv", name)
                self.assert_close(column, [value / 2], 1e-12)

    def test_a_sphere_knows_its_wall_area(self):
        (self.folder / "ball.ini").write_text(
            "[mesh]\ngenerator = sphere\nradii = 1, 3\ncells = 2, 3\nouter_size = 0\n"
            "[freestream]\nmach = 0.2\n[space]\norder = 2\n[time]\nend = 0\n"
            "[boundary wall]\ntype = slip-wall\n[boundary outer]\ntype = farfield\n"
            "[integral area]\nboundary = wall\nof = -(x*nx + y*ny + z*nz)\n"
        )
        self.run_case("ball", "out")
        self.assertAlmostEqual(self.summary("out")["integrals"]["area"] / math.pi, 4, delta=4e-3)
