#include "base/sets.h"
#include "flow/flow.h"
#include "line/stacks.h"
#include "mesh/neighbour.h"
#include "mesh/partition.h"

static StrakeError error;

typedef struct {
  Flow flow;
  const Mesh *mesh;
  bool *region;
  Stacks stacks;
} Found;

/* The stacks among all quadrilaterals of a case's mesh. */
static Found find(const char *text, const char *overrides) {
  Found found = {.flow = flow_prepare(text, "%s", overrides)};
  Arena *arena = &found.flow.setup->arena;
  const Mesh *mesh = found.mesh = found.flow.setup->mesh;
  Course *courses = arena_take(arena, mesh->element_count, sizeof *courses);
  found.region = arena_take(arena, mesh->element_count, sizeof *found.region);
  assert_that(courses && found.region, "out of memory");
  int members = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    found.region[e] = mesh->elements[e].shape == QUADRILATERAL;
    members += found.region[e];
  }
  assert_ok(courses_choose(mesh, courses, &error));
  assert_ok(stacks_find(arena, mesh, courses, found.region, &found.stacks, &error));
  assert_int_equal(found.stacks.start[found.stacks.count], members);
  for (int s = 0; s < found.stacks.count; s++) {
    for (int c = found.stacks.start[s]; c + 1 < found.stacks.start[s + 1]; c++) {
      const StackCell cell = found.stacks.cells[c], next = found.stacks.cells[c + 1];
      assert_int_equal(neighbour_across(mesh, cell.element, cell.top), next.element);
      assert_int_equal(side_beyond(mesh, cell.element, cell.top), shape_opposite_side(next.top));
    }
  }
  return found;
}

static int ends_on_boundaries(const Found *found, int stack) {
  int count = 0;
  for (int end = 0; end < ENDS; end++) {
    const StackCell cell = stack_end(&found->stacks, stack, end);
    count += neighbour_across(found->mesh, cell.element, cell.top) < 0;
  }
  return count;
}

#define AEROFOIL                                                                                   \
  "[mesh]\nfile = " STRAKE_SOURCE_DIR "/bench/cases/layers.msh\n[freestream]\nmach = 0.5\n"        \
  "[boundary wall]\ntype = slip-wall\n[boundary outer]\ntype = farfield\n"

#define BOX "[mesh]\ngenerator = box\n[initial]\nrho = 1\np = 1\n[time]\nend = 0\n"

/* Its .geo file puts 70 edges on each side of the aerofoil. */
TEST(a_stack_stands_on_each_edge_of_a_gmsh_wall) {
  Found found = find(AEROFOIL, "time.end=0");
  int standing = 0;
  for (int s = 0; s < found.stacks.count; s++) {
    standing += ends_on_boundaries(&found, s) == 1 && stack_height(&found.stacks, s) >= 8;
  }
  assert_int_equal(standing, 140);
  flow_destroy(&found.flow);
}

TEST(a_stack_may_run_from_wall_to_wall) {
  Found found = find(BOX "[boundary left]\ntype = slip-wall\n[boundary right]\ntype = slip-wall\n",
                     "mesh.periodic=y; mesh.x=0, 0.01, 0.3, 0.6, 0.61; mesh.y=0, 0.3, 0.6, 0.9");
  assert_int_equal(found.stacks.count, 3);
  for (int s = 0; s < 3; s++) assert_int_equal(ends_on_boundaries(&found, s), 2);
  flow_destroy(&found.flow);
}

TEST(a_ring_is_cut_beside_its_thickest_cell) {
  Found found =
      find(BOX, "mesh.periodic=x, y; mesh.x=0, 1, 2; mesh.y=0, 0.01, 0.1, 0.6, 0.7, 0.71");
  assert_int_equal(found.stacks.count, 2);
  for (int s = 0; s < 2; s++) {
    assert_int_equal(stack_height(&found.stacks, s), 5);
    assert_true(stack_end(&found.stacks, s, BOTTOM).element / 2 == 2 ||
                stack_end(&found.stacks, s, TOP).element / 2 == 2);
  }
  flow_destroy(&found.flow);
}

TEST(a_partition_keeps_stacks_whole_and_shares_them_evenly) {
  Found found = find(AEROFOIL, "time.end=0");
  const Stacks *stacks = &found.stacks;
  int *part = arena_take(&found.flow.setup->arena, found.mesh->element_count, sizeof *part);
  int *ties = arena_take(&found.flow.setup->arena, found.mesh->element_count, sizeof *ties);
  sets_separate(ties, found.mesh->element_count);
  stacks_tie_whole(found.mesh, stacks, ties);
  for (int parts = 2; parts <= 7; parts++) {
    assert_ok(mesh_partition(found.mesh, (PartitionLoad){found.region, .ties = ties}, parts, part,
                             &error));
    int cells[7] = {0};
    for (int s = 0; s < stacks->count; s++) {
      const int owner = part[stack_end(stacks, s, BOTTOM).element];
      cells[owner] += stack_height(stacks, s);
      for (int c = stacks->start[s]; c < stacks->start[s + 1]; c++) {
        const StackCell cell = stacks->cells[c];
        const int sides[] = {cell.top, shape_opposite_side(cell.top)};
        for (int i = 0; i < 2; i++) {
          const int beyond = neighbour_across(found.mesh, cell.element, sides[i]);
          assert_true(beyond < 0 || part[beyond] == owner);
        }
      }
    }
    for (int p = 0; p < parts; p++) {
      assert_near((double)cells[p] * parts / stacks->start[stacks->count], 1, 0.2);
    }
  }
  flow_destroy(&found.flow);
}

FLOW_MAIN(FLOW_TEST(a_stack_stands_on_each_edge_of_a_gmsh_wall),
          FLOW_TEST(a_stack_may_run_from_wall_to_wall),
          FLOW_TEST(a_ring_is_cut_beside_its_thickest_cell),
          FLOW_TEST(a_partition_keeps_stacks_whole_and_shares_them_evenly))
