/* Flows on other projects' meshes, in the folder meshes-3d beside STRAKE_MESH_CORPUS. */
#include "flow/solid/scrambled.h"

#include "mesh/geometry.h"

#define SECTION(name, type) "[boundary " name "]\ntype = " type "\n"
#define OPEN(name) SECTION(name, "farfield")
#define STREAM "[exact]\nrho = 1\nu = 0.4\nv = 0.3\nw = -0.2\np = 0.7\n"

static const struct {
  const char *file, *sections;
} CASES[] = {
    {"nek5000-pipe", STREAM OPEN("Inlet") OPEN("Outlet") OPEN("Wall")},
    {"mfem-torus-sector", "[exact]\nrho = 1\nw = 0.3\np = 0.7\n" OPEN("3")},
    {"petsc-hex20",
     STREAM OPEN("bottom") OPEN("start") OPEN("outer") OPEN("end") OPEN("inner") OPEN("top")},
    {"mfem-periodic-cube", STREAM},
    {"zefr-sphere-hex", STREAM OPEN("FARFIELD") OPEN("WALL_SLIP")},
    {"palace-cylinder-tet", STREAM OPEN("top") OPEN("bottom") OPEN("exterior")},
    {"nektar-cube-sphere", STREAM OPEN("1") OPEN("2")},
    {"nektar-cube-all", STREAM OPEN("1") OPEN("2") OPEN("3") OPEN("4") OPEN("5") OPEN("6")},
    {"petsc-tet-wedge", STREAM OPEN("unnamed")},
    {"petsc-periodic-tet-bin", STREAM OPEN("boundary") OPEN("unnamed")},
    {"horses-flatplate",
     "[exact]\nrho = 1\nu = 0.4\np = 0.7\n" SECTION("NoSlipAdiabaticWall", "slip-wall") SECTION(
         "ReflectiveWall", "slip-wall") SECTION("Inlet", "inflow") SECTION("Outlet", "outflow")
         OPEN("Top") SECTION("Front", "slip-wall") SECTION("Back", "slip-wall")},
};

TEST(each_keeps_a_uniform_flow_for_ten_automatic_steps) {
  const char *folder = corpus_or_skip();
  for (int c = 0; c < COUNT(CASES); c++) {
    StrakeError error;
    Flow flow = solved(flow_prepare(
        CASES[c].sections,
        "mesh.file=%s/../meshes-3d/%s.msh; gas.viscosity=1e-5; space.order=2; time.end=0", folder,
        CASES[c].file));
    for (int step = 0; step < 10; step++) assert_ok(solver_step(flow.solver, 1e9, &error));
    expect_at_most(&flow, "error", flow_largest_error(&flow), 1e-11);
    flow_destroy(&flow);
  }
}

/* Over the cells whose centres lie within a twentieth of the length of z. */
static void mean_near(const Flow *flow, double near, double *pressure, double *z) {
  const Mesh *mesh = flow->setup->mesh;
  int count = 0;
  *pressure = *z = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    enum { MODES = 27 }; /* the middle node is the centre */
    double centre[DIM], coefficients[VARIABLES][MODES], state[VARIABLES], values[FLOW_VALUES];
    mesh_element_centre(mesh, e, centre);
    if (fabs(centre[2] - near) > 0.35) continue;
    solver_read_element(flow->solver, e, *coefficients);
    for (int v = 0; v < VARIABLES; v++) state[v] = coefficients[v][MODES / 2];
    conserved_to_flow(&flow->setup->problem.gas, state, values);
    *pressure += values[FLOW_PRESSURE];
    *z += centre[2];
    count++;
  }
  *pressure /= count;
  *z /= count;
}

/* The pressure falls by 32 viscosity U / D^2 for each unit of length. The run starts from a plug.
 */
TEST(the_pipe_has_the_pressure_drop_of_hagen_and_poiseuille) {
  static const char text[] =
      "[freestream]\nmach = 0.02\nreynolds = 50\nsideslip = 90\n[space]\norder = 2\n[time]\nsteady "
      "= true\n" SECTION("Inlet", "inflow") "w = 2 * (1 - 4 * (x^2 + y^2))\n" SECTION(
          "Outlet", "outflow") SECTION("Wall", "isothermal-wall") "temperature = 1\n";
  Flow flow = flow_run(text, "mesh.file=%s/../meshes-3d/nek5000-pipe.msh", corpus_or_skip());
  double pressure[2], z[2];
  for (int i = 0; i < 2; i++) mean_near(&flow, i ? 5.95 : 1.05, &pressure[i], &z[i]);
  const double slope = (pressure[0] - pressure[1]) / (z[1] - z[0]);
  expect_at_most(&flow, "relative error", fabs(slope * 50 / 32 - 1), 0.01);
  flow_destroy(&flow);
}

FLOW_MAIN(FLOW_TEST(each_keeps_a_uniform_flow_for_ten_automatic_steps),
          FLOW_TEST(the_pipe_has_the_pressure_drop_of_hagen_and_poiseuille))
