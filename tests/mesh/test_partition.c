#include "mesh/support.h"

#include "mesh/partition.h"

#include <signal.h>

enum { MAX_PARTS = 256, MAX_CELLS = 4096 };

/* Checks the balance, and returns the number of faces between parts. */
static int partition_cut(const Mesh *mesh, int implicit_count, int parts) {
  bool implicit[MAX_CELLS];
  int part[MAX_CELLS], again[MAX_CELLS], load[2][MAX_PARTS] = {0}, cut = 0;
  StrakeError error;
  for (int e = 0; e < MAX_CELLS; e++) implicit[e] = e < implicit_count;
  assert_ok(mesh_partition(mesh, (PartitionLoad){.implicit = implicit}, parts, part, &error));
  if (parts == 5) {
    assert_ok(mesh_partition(mesh, (PartitionLoad){.implicit = implicit}, parts, again, &error));
    assert_memory_equal(part, again, (size_t)mesh->element_count * sizeof *part);
  }
  for (int e = 0; e < mesh->element_count; e++) {
    assert_in_range(part[e], 0, parts - 1);
    load[implicit[e]][part[e]]++;
  }
  for (int kind = 0; kind < 2; kind++) {
    const int total = kind ? implicit_count : mesh->element_count - implicit_count;
    for (int p = 0; p < parts; p++)
      assert_in_range(load[kind][p], total / parts, (total + parts - 1) / parts);
  }
  for (int f = 0; f < mesh->face_count; f++) {
    const int *element = mesh->faces[f].element;
    cut += element[1] >= 0 && part[element[0]] != part[element[1]];
  }
  return cut;
}

TEST(both_kinds_are_balanced_with_short_cuts) {
  static const int PARTS[] = {1, 2, 3, 5, 16, 256}, IMPLICIT[] = {0, 1, 128, 512, 4096};
  Mesh *mesh = make_cylinder(50, 0.001, CELLS_QUADRILATERAL);
  for (int p = 0; p < 6; p++)
    for (int i = 0; i < 5; i++) {
      /* Square parts would cut 2 sqrt(cells * parts) faces. */
      const int cut = partition_cut(mesh, IMPLICIT[i], PARTS[p]);
      assert_in_range(cut, 0, 3 * sqrt(4096.0 * PARTS[p]));
    }
  mesh_destroy(mesh);
}

TEST(dear_shapes_are_shared_by_their_cost) {
  static const double cost[2][SHAPES] = {{[TRIANGLE] = 1, [QUADRILATERAL] = 10}, {1, 1}};
  Mesh *mesh = make_cylinder(50, 0.001, CELLS_MIXED);
  StrakeError error;
  int *part = arena_take(&mesh->arena, mesh->element_count, sizeof *part);
  for (int parts = 2; parts <= 7; parts++) {
    double load[7] = {0}, total = 0;
    assert_ok(mesh_partition(mesh, (PartitionLoad){.cost = cost}, parts, part, &error));
    for (int e = 0; e < mesh->element_count; e++) {
      load[part[e]] += cost[0][mesh->elements[e].shape];
      total += cost[0][mesh->elements[e].shape];
    }
    for (int p = 0; p < parts; p++) assert_near(load[p] * parts / total, 1, 0.01);
  }
  mesh_destroy(mesh);
}

TEST(tiny_periodic_meshes_are_partitioned) {
  for (int size = 1; size <= 4; size++) {
    StrakeError error;
    Mesh *mesh = make_box(size, size, CELLS_MIXED, 0, 1);
    for (int axis = 0; axis < DIM; axis++) assert_ok(mesh_join_axis(mesh, axis, &error));
    for (int implicit = 0; implicit <= mesh->element_count; implicit++)
      for (int parts = 1; parts <= MAX_PARTS; parts += parts < 6 ? 1 : 125)
        partition_cut(mesh, implicit, parts);
    mesh_destroy(mesh);
  }
}

static void ignore_signal(int number) {
  (void)number;
}

TEST(a_handler_for_sigterm_keeps_its_flags) {
  struct sigaction mine = {.sa_handler = ignore_signal, .sa_flags = SA_RESTART}, before, after;
  sigaction(SIGTERM, &mine, &before);
  Mesh *mesh = make_box(4, 4, CELLS_QUADRILATERAL, 0, 1);
  partition_cut(mesh, 0, 2);
  mesh_destroy(mesh);
  sigaction(SIGTERM, &before, &after);
  assert_true(after.sa_handler == ignore_signal);
  assert_int_equal(after.sa_flags & (SA_RESTART | SA_RESETHAND), SA_RESTART);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(both_kinds_are_balanced_with_short_cuts),
      cmocka_unit_test(a_handler_for_sigterm_keeps_its_flags),
      cmocka_unit_test(dear_shapes_are_shared_by_their_cost),
      cmocka_unit_test(tiny_periodic_meshes_are_partitioned),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
