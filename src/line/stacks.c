#include "line/stacks.h"

#include "mesh/share.h"

static StackCell first_cell(const Mesh *mesh, const Course *courses, const bool *region,
                            int element) {
  StackCell cell = {element, courses[element].side, ORIENTATION_SAME};
  while (stack_climb(mesh, courses, region, &cell)) continue;
  return (StackCell){cell.element, shape_opposite_side(cell.top), ORIENTATION_SAME};
}

StrakeStatus stacks_find(Arena *arena, const Mesh *mesh, const Course *courses, const bool *region,
                         Stacks *stacks, StrakeError *error) {
  int members = 0;
  for (int e = 0; e < mesh->element_count; e++) members += region[e];
  bool *taken;
  *stacks = (Stacks){0};
  ALLOCATE(arena, taken, mesh->element_count, error);
  ALLOCATE(arena, stacks->start, members + 1, error);
  ALLOCATE(arena, stacks->cells, members, error);
  ALLOCATE(arena, stacks->above, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) stacks->above[e] = -1;
  for (int e = 0, placed = 0; e < mesh->element_count; e++) {
    if (!region[e] || taken[e] || !mesh_owns(mesh, e)) continue;
    StackCell cell = first_cell(mesh, courses, region, e);
    do {
      taken[cell.element] = true;
      if (placed > stacks->start[stacks->count])
        stacks->above[stacks->cells[placed - 1].element] = cell.element;
      stacks->cells[placed++] = cell;
    } while (stack_climb(mesh, courses, region, &cell));
    stacks->start[++stacks->count] = placed;
  }
  return STRAKE_OK;
}

StackCell stack_end(const Stacks *stacks, int stack, int end) {
  if (end == TOP) return stacks->cells[stacks->start[stack + 1] - 1];
  return stack_cell_reversed(stacks->cells[stacks->start[stack]]);
}
