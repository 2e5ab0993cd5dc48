/* Moves stacks between the parts of a partition, so that no line crosses ranks. */
#include "base/sets.h"
#include "line/stacks.h"
#include "mesh/neighbour.h"

#include <stdlib.h>

/* Stacks that share an end's neighbour must stay together. */
typedef struct {
  int root, cells;
  int part, lead; /* where most of its cells lie, by Boyer and Moore's majority vote */
} Cluster;

static int by_part(const void *first, const void *second) {
  const Cluster *a = first;
  const Cluster *b = second;
  return a->part != b->part ? a->part - b->part : a->root - b->root;
}

static void join_stack(const Mesh *mesh, const Stacks *stacks, int stack, int *parent) {
  const int first = stack_end(stacks, stack, BOTTOM).element;
  for (int c = stacks->start[stack]; c < stacks->start[stack + 1]; c++) {
    sets_join(parent, first, stacks->cells[c].element);
  }
  for (int end = 0; end < ENDS; end++) {
    const StackCell cell = stack_end(stacks, stack, end);
    const int beyond = neighbour_across(mesh, cell.element, cell.top);
    if (beyond >= 0) sets_join(parent, first, beyond);
  }
}

static StrakeStatus move_stacks(Arena *scratch, const Mesh *mesh, const Stacks *stacks, int parts,
                                int *part, StrakeError *error) {
  const int elements = mesh->element_count;
  const int cells = stacks->start[stacks->count];
  int *parent;
  Cluster *clusters;
  ALLOCATE(scratch, parent, elements, error);
  ALLOCATE(scratch, clusters, elements, error);
  sets_separate(parent, elements);
  for (int s = 0; s < stacks->count; s++) join_stack(mesh, stacks, s, parent);
  for (int c = 0; c < cells; c++) {
    const int element = stacks->cells[c].element;
    Cluster *cluster = &clusters[sets_find(parent, element)];
    cluster->root = sets_find(parent, element);
    cluster->cells++;
    if (cluster->lead == 0) cluster->part = part[element];
    cluster->lead += cluster->part == part[element] ? 1 : -1;
  }
  int count = 0;
  for (int e = 0; e < elements; e++) {
    if (clusters[e].cells > 0) clusters[count++] = clusters[e];
  }
  qsort(clusters, (size_t)count, sizeof *clusters, by_part);
  for (int i = 0, before = 0; i < count; before += clusters[i++].cells) {
    part[clusters[i].root] = (int)((before + 0.5 * clusters[i].cells) * parts / cells);
  }
  for (int e = 0; e < elements; e++) part[e] = part[sets_find(parent, e)];
  return STRAKE_OK;
}

StrakeStatus stacks_keep_whole(const Mesh *mesh, const Stacks *stacks, int parts, int *part,
                               StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = move_stacks(&scratch, mesh, stacks, parts, part, error);
  arena_release(&scratch);
  return status;
}
