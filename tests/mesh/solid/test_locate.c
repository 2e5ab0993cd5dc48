/* Finding points in a 3D mesh, and cutting it into parts. */
#include "mesh/solid/support.h"

#include "mesh/locate.h"
#include "mesh/partition.h"

static MeshLocator *locator_of(Mesh *mesh) {
  StrakeError error;
  MeshLocator *locator;
  assert_ok(mesh_locator_create(&mesh->arena, mesh, &locator, &error));
  return locator;
}

TEST(points_are_found_in_thin_curved_cells) {
  Mesh *mesh = make_sphere(2, 4);
  turn_cells_at_random(mesh, 5);
  const MeshLocator *locator = locator_of(mesh);
  uint64_t seed = 2;
  for (int n = 0; n < 4 * mesh->element_count; n++) {
    double reference[DIM], at[DIM];
    for (int d = 0; d < DIM; d++) reference[d] = random_signed(&seed);
    mesh_map(mesh, n / 4, reference, at, NULL);
    const MeshPlace place = mesh_locate(locator, at);
    assert_true(place.inside && place.element == n / 4);
    assert_near(distance(vector_load(place.reference), vector_load(reference)), 0, 1e-10);
    reference[n % DIM] = 1;
    mesh_map(mesh, n / 4, reference, at, NULL);
    assert_true(mesh_locate(locator, at).inside);
  }
  mesh_destroy(mesh);
}

TEST(points_outside_get_the_nearest_place) {
  Mesh *sphere = make_sphere(3, 5), *box = make_box((int[]){3, 2, 2}, 0.05, 2);
  const MeshLocator *in_sphere = locator_of(sphere), *in_box = locator_of(box);
  uint64_t seed = 4;
  for (int n = 0; n < 30; n++) {
    double at[DIM], nearest[DIM];
    for (int d = 0; d < DIM; d++) at[d] = 5 * random_signed(&seed);
    MeshPlace place = mesh_locate(in_box, at);
    mesh_map(box, place.element, place.reference, nearest, NULL);
    for (int d = 0; d < DIM; d++) assert_near(nearest[d], fmax(0, fmin(3 - d, at[d])), 1e-6);
    const double radius = (double[]){0.45, 4.5, 30}[n % 3];
    vector_store(times(radius, unit(vector_load(at))), at);
    place = mesh_locate(in_sphere, at);
    assert_false(place.inside);
    assert_near(place.distance, fmax(0.5 - radius, radius - 4), 1e-4);
  }
  assert_false(mesh_locate(in_box, (double[]){1, 1, NAN}).inside);
  mesh_destroy(sphere);
  mesh_destroy(box);
}

TEST(parts_are_even_and_compact) {
  enum { CELLS = 8 * 6 * 4, PARTS = 4 };
  Mesh *mesh = make_box((int[]){8, 6, 4}, 0, 1);
  StrakeError error;
  int part[CELLS], sizes[PARTS] = {0}, cut = 0;
  assert_ok(mesh_partition(mesh, (PartitionLoad){0}, PARTS, part, &error));
  for (int e = 0; e < CELLS; e++) sizes[part[e]]++;
  for (int p = 0; p < PARTS; p++) assert_int_equal(sizes[p], CELLS / PARTS);
  for (const MeshFace *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
    cut += face->element[1] >= 0 && part[face->element[0]] != part[face->element[1]];
  assert_true(cut <= 3 * 6 * 4); /* what slabs would cut */
  mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(points_are_found_in_thin_curved_cells),
      cmocka_unit_test(points_outside_get_the_nearest_place),
      cmocka_unit_test(parts_are_even_and_compact),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
