/* What must hold to round-off on curved prisms, pyramids and tetrahedra, however they are turned.
 */
#include "flow/held_waves.h"
#include "flow/solid/curved_box.h"

static const char *const SHAPE[] = {"prism", "pyramid", "tet", "mixed"};

/* Lines can take only the first. */
static int ways_for(int shape) {
  return shape == 0 ? WAYS : WAYS - 1;
}

TEST(the_turned_mix_has_every_shape_and_orientation) {
  Flow flow = scrambled(
      flow_prepare(CURVED_BOX STIRRED, "mesh.shape=mixed; mesh.periodic=x,y,z; time.end=0"));
  const Mesh *mesh = flow.setup->mesh;
  unsigned orientations = 0, shapes = 0;
  for (int f = 0; f < mesh->face_count; f++) orientations |= 1U << mesh->faces[f].orientation;
  for (int e = 0; e < mesh->element_count; e++) shapes |= 1U << mesh->elements[e].shape;
  assert_int_equal(orientations, (1U << ORIENTATIONS) - 1);
  assert_int_equal(shapes, (1U << SHAPES) - 1);
  flow_destroy(&flow);
}

static void expect_uniform(int shape, const char *changes, const char *method) {
  Flow flow = solved(
      scrambled(flow_prepare(UNIFORM_BOX, "mesh.shape=%s; mesh.cells=3,2,2; time.end=0.002; %s; %s",
                             SHAPE[shape], changes, method)));
  expect_at_most(&flow, "error", flow_largest_error(&flow), 1e-12);
  flow_destroy(&flow);
}

TEST(a_uniform_flow_stays) {
  for (int s = 0; s < COUNT(SHAPE); s++) {
    for (int w = 0; w < ways_for(s); w++) expect_uniform(s, "space.order=1", way(w));
    /* The metric terms of this geometry need more than the default quadrature. */
    expect_uniform(s, "space.order=1; mesh.geometric_order=5; gas.viscosity=0", METHOD[0]);
    expect_uniform(s, "space.order=3; space.quadrature=6; mesh.geometric_order=3", METHOD[0]);
  }
}

TEST(a_periodic_run_keeps_its_totals) {
  static const char text[] =
      CURVED_BOX STIRRED "[mesh]\nperiodic = x, y, z\ngeometric_order = 2\n[space]\norder = "
                         "2\n[time]\nend = 0.004\nstep = 0.001\n";
  for (int s = 0; s < COUNT(SHAPE); s++) {
    for (int w = 0; w < ways_for(s); w++) {
      Flow flow = solved(
          scrambled(flow_prepare(text, "mesh.shape=%s; mesh.cells=3,2,2; %s", SHAPE[s], way(w))));
      double drift = 0;
      for (int v = 0; v < VARIABLES; v++) drift = fmax(drift, flow_drift(&flow, v));
      expect_at_most(&flow, "drift", drift, 1e-10);
      flow_destroy(&flow);
    }
  }
}

/* A ring of cells is cut at a place that depends on their numbering, so lines get walls at its
 * ends. */
static const char *span_for(int way_index) {
  return way_index < WAYS - 1
             ? "mesh.periodic=x,y,z"
             : "mesh.periodic=x,y; boundary back.type=slip-wall; boundary front.type=slip-wall";
}

/* Rules on prisms are as symmetric as the shape, so the numbering of a cell must not show. */
TEST(prisms_do_not_see_the_turns) {
  static const char text[] =
      CURVED_BOX STIRRED "[mesh]\nshape = prism\ngeometric_order = 2\n[space]\norder = "
                         "2\n[time]\nend = 0.004\nstep = 0.002\n";
  for (int w = 0; w < WAYS; w++) {
    Flow plain = flow_run(text, "%s; %s", way(w), span_for(w));
    Flow flow = solved(scrambled(flow_prepare(text, "%s; %s", way(w), span_for(w))));
    expect_at_most(&flow, "difference", flow_largest_difference(&flow, &plain), 1e-9);
    flow_destroy(&plain);
    flow_destroy(&flow);
  }
}

TEST(the_wall_force_is_the_momentum_that_the_fluid_loses) {
  for (int w = 0; w < WAYS; w++)
    expect_force_balance(w == WAYS - 1 ? "mesh.shape=prism" : "mesh.shape=mixed", way(w));
}

static double momentum_along_span(const char *method, const char *span, double step) {
  static const char text[] =
      "[mesh]\ngenerator = box\nshape = prism\nz = 0, 0.4\ncells = 4, 4, 2\n"
      "[gas]\nviscosity = 0.01\n[space]\norder = 2\n[split]\nwhere = x < 0.5\n[time]\nend = 0.02\n"
      "[initial]\nrho = 1 + 0.2 * sin(2 * pi * (x + y))\nu = 0.3 + 0.1 * cos(2 * pi * x)\nv = "
      "0.2\np = 1\n";
  Flow flow = solved(scrambled(flow_prepare(text, "%s; %s; time.step=%g", method, span, step)));
  double largest = 0;
  for (int e = 0; e < flow.setup->mesh->element_count; e++) {
    enum { MODES = 18 };
    double coefficients[VARIABLES][MODES];
    solver_read_element(flow.solver, e, *coefficients);
    for (int m = 0; m < MODES; m++) largest = fmax(largest, fabs(coefficients[MOMENTUM + 2][m]));
  }
  flow_destroy(&flow);
  return largest;
}

TEST(a_flow_along_an_extrusion_of_triangles_stays_plane) {
  for (int w = 0; w < WAYS; w++)
    assert_near(momentum_along_span(way(w), span_for(w), 0.004), 0, 1e-8);
}

TEST(the_cut_of_a_ring_shows_only_in_the_error_of_the_step) {
  const double coarse = momentum_along_span(LINES, span_for(0), 0.004);
  assert_true(momentum_along_span(LINES, span_for(0), 0.002) <= coarse / 8);
}

/* On one cell, the best approximation gains a factor of three or more with each order. */
TEST(errors_fall_up_to_order_eight) {
  for (int s = 0; s < COUNT(SHAPE) - 1; s++) {
    double last = 0;
    for (int order = 4; order <= 8; order += 2) {
      char mesh[64];
      snprintf(mesh, sizeof mesh, "mesh.shape=%s; time.end=0.002; time.step=0.001", SHAPE[s]);
      Flow flow =
          solved(scrambled(prepare_waves(order, 1, mesh, "split.implicit=none; split.where=")));
      if (order > 4) expect_at_least(&flow, "gain", last / flow_error(&flow), 9);
      last = flow_error(&flow);
      flow_destroy(&flow);
    }
  }
}

FLOW_MAIN(FLOW_TEST(the_turned_mix_has_every_shape_and_orientation),
          FLOW_TEST(a_uniform_flow_stays), FLOW_TEST(a_periodic_run_keeps_its_totals),
          FLOW_TEST(prisms_do_not_see_the_turns),
          FLOW_TEST(the_wall_force_is_the_momentum_that_the_fluid_loses),
          FLOW_TEST(a_flow_along_an_extrusion_of_triangles_stays_plane),
          FLOW_TEST(the_cut_of_a_ring_shows_only_in_the_error_of_the_step),
          FLOW_TEST(errors_fall_up_to_order_eight))
