/* Steps with lines: their order, what they conserve, and that they solve the same equations. */
#include "flow/flow.h"

#include <unistd.h>

#define LINES "space.implicit=line; "

/* The wall cells are over 100 times too stiff for an explicit step of 0.04 / 40. */
static const char CHANNEL[] =
    "[constants]\nswing = 0\n"
    "[mesh]\ngenerator = box\nx = 0, 0.3, 0.7, 1\ny = 0, 0.001, 0.008, 0.05, 0.25, 0.6\nperiodic = "
    "x\n"
    "[space]\norder = 2\n[gas]\nviscosity = 0.002\n[split]\nwhere = y < 0.05\n"
    "[initial]\nrho = 1 + 0.1 * y * sin(2 * pi * x)\nu = 0.3 * y\np = 0.8 * (1 + 0.1 * y * sin(2 * "
    "pi * x))\n"
    "[source]\nmomentum_x = y * sin(30 * t)\n"
    "[boundary bottom]\ntype = isothermal-wall\nu = swing * sin(40 * t)^3\n"
    "temperature = 0.8 + swing * sin(30 * t)^3 / 4\n"
    "[boundary top]\ntype = slip-wall\n[time]\nend = 0.04\n";

/* Over five halvings, since the error also depends on when the Jacobian was last renewed. */
TEST(lines_have_order_three_in_time) {
  for (int swinging = 0; swinging < 2; swinging++) {
    const int counts[] = {40, 1280, 5120};
    Flow flows[COUNT(counts)];
    for (int i = 0; i < COUNT(counts); i++) {
      flows[i] = flow_run(CHANNEL, LINES "constants.swing=%g; time.step=0.04/%d", 0.1 * swinging,
                          counts[i]);
    }
    expect_at_least(flows, "step over the explicit one",
                    solver_get_plan(flows->solver)->chosen.step /
                        solver_get_plan(flows->solver)->explicit_step,
                    100);
    expect_at_least(flows, "order",
                    log2(flow_largest_difference(&flows[0], &flows[2]) /
                         flow_largest_difference(&flows[1], &flows[2])) /
                        5,
                    2.85);
    for (int i = 0; i < COUNT(counts); i++) flow_destroy(&flows[i]);
  }
}

/* DG-IP has the same residual, and solves it by Newton's method. */
TEST(lines_give_the_answer_of_implicit_dg_with_each_flux_and_boundary) {
  const char *const variants[] = {
      "space.flux=roe; space.order=1",
      "space.flux=lax-friedrichs; space.order=3",
      "space.flux=hll; space.order=5",
      "space.flux=hllem; gas.viscosity_law=sutherland; gas.reference_temperature=1; "
      "gas.sutherland_temperature=0.4",
      "split.where=y < 1",
      "split.where=0.1 < y < 0.11 + 0.2 * x; mesh.y=0, 0.1, 0.102, 0.11, 0.25, 0.6",
      "split.where=y < 1; boundary top.type=farfield; boundary top.rho=1; boundary top.u=0.18; "
      "boundary top.p=0.8",
      "split.where=y < 1; boundary top.type=outflow; boundary top.p=0.8"};
  for (int i = 0; i < COUNT(variants); i++) {
    Flow lines = flow_run(CHANNEL, LINES "constants.swing=0.1; time.end=0.01; time.step=1e-4; %s",
                          variants[i]);
    Flow newton = flow_run(
        CHANNEL, "space.implicit=dg-ip; constants.swing=0.1; time.end=0.01; time.step=1e-4; %s",
        variants[i]);
    expect_at_most(&lines, "difference", flow_largest_difference(&lines, &newton), 1e-6);
    flow_destroy(&lines);
    flow_destroy(&newton);
  }
}

enum { COLUMNS = 11, ROWS = 7 };

static int node_at(int column, int row) {
  return 1 + row * (COLUMNS + 1) + column;
}

/* A closed box of skewed cells, with stacks of unequal heights under triangles. With a seed, each
 * quadrilateral's nodes start at a random corner. */
static void write_rough_mesh(const char *path, unsigned seed) {
  static const double heights[ROWS + 1] = {0, 0.001, 0.004, 0.015, 0.05, 0.12, 0.22, 0.35};
  FILE *file = fopen(path, "w");
  assert_that(file, "cannot write %s", path);
  fprintf(file, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", (COLUMNS + 1) * (ROWS + 1));
  for (int row = 0; row <= ROWS; row++) {
    for (int column = 0; column <= COLUMNS; column++) {
      fprintf(file, "%d %.17g %.17g 0\n", node_at(column, row), 0.1 * column + 0.3 * heights[row],
              heights[row] * (1 + 0.2 * sin(column)));
    }
  }
  int count = 0;
  for (int i = 0; i < COLUMNS * ROWS; i++) count += i / COLUMNS < 4 + i % COLUMNS % 3 ? 1 : 2;
  fprintf(file, "$EndNodes\n$Elements\n%d\n", count);
  for (int i = 0, tag = 1; i < COLUMNS * ROWS; i++) {
    const int row = i / COLUMNS, column = i % COLUMNS;
    const int n[] = {node_at(column, row), node_at(column + 1, row), node_at(column + 1, row + 1),
                     node_at(column, row + 1)};
    const int turn = seed ? rand_r(&seed) % 4 : 0;
    if (row < 4 + column % 3) {
      fprintf(file, "%d 3 2 1 1 %d %d %d %d\n", tag++, n[turn], n[(turn + 1) % 4],
              n[(turn + 2) % 4], n[(turn + 3) % 4]);
    } else {
      fprintf(file, "%d 2 2 2 2 %d %d %d\n%d 2 2 2 2 %d %d %d\n", tag, n[0], n[1], n[2], tag + 1,
              n[0], n[2], n[3]);
      tag += 2;
    }
  }
  fprintf(file, "$EndElements\n");
  assert_int_equal(fclose(file), 0);
}

static const char STIRRED[] =
    "[gas]\nviscosity = 0.001\n[space]\norder = 2\nimplicit = line\n"
    "[initial]\nrho = 1 + 0.2 * sin(5 * x + 9 * y)\nu = 0.3 * sin(3 * x)\np = 1\n"
    "[time]\nend = 0.15\n";

static Flow run_rough(unsigned seed, int threads) {
  char path[] = "/tmp/strake-lines-XXXXXX";
  close(mkstemp(path));
  write_rough_mesh(path, seed);
  Flow flow = flow_prepare(
      STIRRED, "mesh.file=%s; boundary unnamed.type=adiabatic-wall; split.group=1", path);
  unlink(path);
  flow_solve(&flow, threads);
  return flow;
}

static void expect_conservation(const Flow *flow) {
  expect_at_least(flow, "steps", (double)solver_progress(flow->solver)->steps, 20);
  expect_at_most(flow, "drift of mass", flow_drift(flow, DENSITY), 1e-13);
  expect_at_most(flow, "drift of energy", flow_drift(flow, ENERGY), 1e-13);
}

TEST(the_way_that_cells_are_turned_and_the_threads_change_nothing) {
  Flow plain = run_rough(0, 1), turned = run_rough(7, 1), threaded = run_rough(7, 2);
  expect_conservation(&turned);
  expect_at_most(&turned, "difference", flow_largest_difference(&turned, &plain), 1e-9);
  expect_at_most(&turned, "difference of threads", flow_largest_difference(&turned, &threaded),
                 1e-12);
  flow_destroy(&plain);
  flow_destroy(&turned);
  flow_destroy(&threaded);
}

TEST(curved_stacks_and_rings_keep_mass_and_energy) {
  Flow annulus = flow_run(
      STIRRED,
      "mesh.generator=annulus; mesh.radii=0.5, 1.5; mesh.cells=8, 10; mesh.layers=4; "
      "mesh.wall_size=0.001; "
      "mesh.outer_size=0.1; boundary wall.type=adiabatic-wall; boundary outer.type=slip-wall");
  expect_conservation(&annulus);
  flow_destroy(&annulus);
  for (int viscous = 0; viscous < 2; viscous++) {
    Flow rings = flow_run(
        STIRRED,
        "mesh.generator=box; mesh.periodic=x, y; mesh.x=0, 0.3, 0.7, 1; split.implicit=all; "
        "mesh.y=0, 0.001, 0.01, 0.2, 0.5, 0.69, 0.698; initial.rho=1 + 0.2 * sin(2 * pi * x); "
        "initial.u=0.3 * cos(2 * pi * x); initial.v=0.1; gas.viscosity=%g",
        0.001 * viscous);
    expect_conservation(&rings);
    for (int d = 0; d < DIM; d++) {
      expect_at_most(&rings, "drift of momentum", flow_drift(&rings, MOMENTUM + d), 1e-13);
    }
    flow_destroy(&rings);
  }
}

TEST(a_triangle_in_the_region_is_refused_by_name) {
  Flow flow = flow_prepare(CHANNEL, LINES "mesh.shape=triangle");
  Plan plan;
  StrakeError error;
  assert_fails(
      solver_plan(flow.setup->mesh, &flow.setup->problem, &flow.setup->settings, &plan, &error),
      STRAKE_BAD_INPUT, "element 1 at position");
  assert_non_null(strstr(error.message, "lie in stacks"));
  flow_destroy(&flow);
}

FLOW_MAIN(FLOW_TEST(lines_have_order_three_in_time),
          FLOW_TEST(lines_give_the_answer_of_implicit_dg_with_each_flux_and_boundary),
          FLOW_TEST(the_way_that_cells_are_turned_and_the_threads_change_nothing),
          FLOW_TEST(curved_stacks_and_rings_keep_mass_and_energy),
          FLOW_TEST(a_triangle_in_the_region_is_refused_by_name))
