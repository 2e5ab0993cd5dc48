/* What must hold to round-off, however the cells are turned. */
#include "flow/solid/curved_box.h"

TEST(the_turned_mesh_has_every_orientation_and_pair_of_sides) {
  Flow flow = scrambled(flow_prepare(CURVED_BOX STIRRED, "mesh.periodic=x,y,z; time.end=0"));
  const Mesh *mesh = flow.setup->mesh;
  unsigned long orientations = 0, pairs = 0;
  for (const MeshFace *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
    orientations |= 1UL << face->orientation;
    pairs |= 1UL << (face->side[0] * MAX_SIDES + face->side[1]) |
             1UL << (face->side[1] * MAX_SIDES + face->side[0]);
  }
  assert_int_equal(orientations, (1UL << ORIENTATION_TO_CB) - 1);
  assert_int_equal(pairs, (1UL << MAX_SIDES * MAX_SIDES) - 1);
  flow_destroy(&flow);
}

static void expect_uniform(const char *changes, const char *method) {
  Flow flow = solved(scrambled(flow_prepare(UNIFORM_BOX, "%s; %s", changes, method)));
  expect_at_most(&flow, "error", flow_largest_error(&flow), 1e-12);
  flow_destroy(&flow);
}

TEST(a_uniform_flow_stays) {
  for (int w = 0; w < WAYS; w++) {
    expect_uniform("space.order=2", way(w));
    /* The metric terms of this geometry need more than the default quadrature. */
    expect_uniform("space.order=1; mesh.geometric_order=5; gas.viscosity=0", way(w));
  }
  expect_uniform("space.order=3", METHOD[0]);
  expect_uniform("space.order=3", LINES);
  expect_uniform("space.order=3; space.quadrature=6; mesh.geometric_order=2", METHOD[0]);
}

TEST(a_periodic_run_keeps_its_totals_and_does_not_see_the_turns) {
  static const char text[] = CURVED_BOX STIRRED
      "[mesh]\nperiodic = x, y, z\n[space]\norder = 2\n[time]\nend = 0.02\nstep = 0.004\n";
  for (int w = 0; w < WAYS; w++) {
    Flow plain = flow_run(text, "%s", way(w));
    Flow flow = solved(scrambled(flow_prepare(text, "%s", way(w))));
    double drift = 0;
    for (int v = 0; v < VARIABLES; v++) drift = fmax(drift, flow_drift(&flow, v));
    expect_at_most(&flow, "drift", drift, 1e-10);
    /* Lines have their factors in single precision. */
    expect_at_most(&flow, "difference", flow_largest_difference(&flow, &plain),
                   w == WAYS - 1 ? 1e-7 : 1e-9);
    flow_destroy(&plain);
    flow_destroy(&flow);
  }
}

TEST(a_closed_adiabatic_box_keeps_mass_and_energy) {
  static const char text[] = CURVED_BOX STIRRED
      "[space]\norder = 1\n[time]\nend = 0.05\n"
      "[boundary left]\ntype = adiabatic-wall\n[boundary right]\ntype = slip-wall\n"
      "[boundary top]\ntype = adiabatic-wall\n[boundary bottom]\ntype = slip-wall\n"
      "[boundary back]\ntype = adiabatic-wall\n[boundary front]\ntype = slip-wall\n";
  for (int w = 0; w < WAYS; w++) {
    Flow flow = solved(scrambled(flow_prepare(text, "%s", way(w))));
    expect_at_most(&flow, "drift", fmax(flow_drift(&flow, DENSITY), flow_drift(&flow, ENERGY)),
                   1e-10);
    flow_destroy(&flow);
  }
}

TEST(the_wall_force_is_the_momentum_that_the_fluid_loses) {
  for (int w = 0; w < WAYS; w++) expect_force_balance("mesh.shape=hex", way(w));
}

/* The flow is the same after each quarter turn about the x axis, so a quarter of the box holds it.
 */
TEST(a_quarter_joined_by_a_rotation_equals_the_whole) {
  static const char whole[] =
      "[mesh]\ngenerator = box\ny = -1, 1\nz = -1, 1\ncells = 2, 4, 4\nperiodic = x\n";
  static const char quarter[] = "[mesh]\ngenerator = box\nz = 0, 1\ncells = 2, 2, 2\nperiodic = "
                                "x\n[boundary bottom]\ntype = periodic\npartner = back\n";
  static const char rest[] =
      "[gas]\nviscosity = 0.01\n[space]\norder = 2\n[split]\nwhere = x < 0.5\n[time]\nend = "
      "0.03\nstep = 0.01\n"
      "[initial]\nrho = 1 + 0.1 * y * z * (y^2 - z^2)\nu = 0.2 + 0.1 * y^2 * z^2\nv = -0.3 * z + "
      "0.1 * y^3\nw = 0.3 * y + 0.1 * z^3\np = 1 + 0.1 * sin(2 * pi * x)\n"
      "[boundary top]\ntype = adiabatic-wall\n[boundary front]\ntype = adiabatic-wall\n";
  char text[2][1024];
  snprintf(text[0], sizeof text[0], "%s%s", whole, rest);
  snprintf(text[1], sizeof text[1], "%s%s", quarter, rest);
  for (int w = 0; w < WAYS - 1; w++) {
    Flow all = flow_run(
        text[0], "boundary bottom.type=adiabatic-wall; boundary back.type=adiabatic-wall; %s",
        way(w));
    Flow part = solved(scrambled(flow_prepare(text[1], "%s", way(w))));
    expect_at_most(&part, "difference", flow_largest_difference(&part, &all), 1e-9);
    flow_destroy(&all);
    flow_destroy(&part);
  }
}

TEST(threads_do_not_change_the_answer) {
  static const char text[] =
      CURVED_BOX STIRRED "[mesh]\nperiodic = x, y, z\n[space]\norder = 1\n[time]\nend = 0.02\n";
  for (int w = 0; w < WAYS; w++) {
    Flow one = solved(scrambled(flow_prepare(text, "mesh.cells=8,4,4; %s", way(w))));
    Flow three = scrambled(flow_prepare(text, "mesh.cells=8,4,4; %s", way(w)));
    flow_solve(&three, 3);
    expect_at_most(&three, "difference", flow_largest_difference(&three, &one), 1e-12);
    flow_destroy(&one);
    flow_destroy(&three);
  }
}

FLOW_MAIN(FLOW_TEST(the_turned_mesh_has_every_orientation_and_pair_of_sides),
          FLOW_TEST(a_uniform_flow_stays),
          FLOW_TEST(a_periodic_run_keeps_its_totals_and_does_not_see_the_turns),
          FLOW_TEST(a_closed_adiabatic_box_keeps_mass_and_energy),
          FLOW_TEST(the_wall_force_is_the_momentum_that_the_fluid_loses),
          FLOW_TEST(a_quarter_joined_by_a_rotation_equals_the_whole),
          FLOW_TEST(threads_do_not_change_the_answer))
