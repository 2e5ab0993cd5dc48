#include "mesh/support.h"

#include "mesh/locate.h"

static void assert_round_trips(Mesh *mesh) {
  StrakeError error;
  MeshLocator *locator;
  uint64_t seed = 3;
  assert_ok(mesh_locator_create(&mesh->arena, mesh, &locator, &error));
  for (int e = 0; e < mesh->element_count && e < 600; e++) {
    const Shape shape = mesh->elements[e].shape;
    double reference[DIM], at[DIM], found[DIM];
    do
      for (int d = 0; d < DIM; d++) reference[d] = random_signed(&seed);
    while (shape_distance_outside(shape, reference) > 0);
    mesh_map(mesh, e, reference, at, NULL);
    MeshPlace place = mesh_locate(locator, at);
    assert_true(place.inside);
    assert_int_equal(place.element, e);
    assert_near(distance(vector_load(place.reference), vector_load(reference)), 0, 1e-10);

    shape_edge_point(shape, e % 3, e % 2 ? 1 : 0.3, reference);
    mesh_map(mesh, e, reference, at, NULL);
    place = mesh_locate(locator, at);
    mesh_map(mesh, place.element, place.reference, found, NULL);
    assert_true(place.inside);
    assert_near(distance(vector_load(found), vector_load(at)), 0, 1e-13);
  }
  mesh_destroy(mesh);
}

TEST(points_of_curved_and_thin_elements_are_found) {
  assert_round_trips(make_box(5, 4, CELLS_MIXED, 0.1, 5));
  assert_round_trips(make_box(1, 1, CELLS_TRIANGLE, 0, 1));
  assert_round_trips(make_cylinder(50, 0.001, CELLS_MIXED));
}

TEST(a_point_outside_gets_the_nearest_place) {
  StrakeError error;
  MeshLocator *locator;
  Mesh *mesh = make_cylinder(50, 0.001, CELLS_QUADRILATERAL);
  assert_ok(mesh_locator_create(&mesh->arena, mesh, &locator, &error));
  for (int n = 0; n < 20; n++) {
    const double radius = n % 2 ? 0.49 : 70;
    double at[DIM] = {radius * cos(n), radius * sin(n)};
    const MeshPlace place = mesh_locate(locator, at);
    assert_false(place.inside);
    assert_near(place.distance / (n % 2 ? 0.01 : 20), 1, 2e-4);
    mesh_map(mesh, place.element, place.reference, at, NULL);
    assert_near(angle_between(vector_load(at), (Coordinates){cos(n), sin(n)}), 0, 1e-3);
  }
  assert_false(mesh_locate(locator, (double[]){NAN, 0}).inside);
  mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(points_of_curved_and_thin_elements_are_found),
      cmocka_unit_test(a_point_outside_gets_the_nearest_place),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
