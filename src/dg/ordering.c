/* A sweep holds the sides of every batch along its advancing front, so the front must be short.
 * Neighbours of consecutive elements should be consecutive too: a face batch then has few sources.
 */
#include "dg/build.h"
#include "mesh/neighbour.h"

#include <stdlib.h>
#include <string.h>

enum { OUTSIDE = -2, UNVISITED = -1 };

/* Breadth first from `start`, appending to `order`. Returns the new count. */
static int advance_front(const Mesh *mesh, int start, int count, int *order, int *position) {
  int next = count;
  position[start] = count;
  order[count++] = start;
  for (; next < count; next++) {
    for (int side = 0; side < element_sides(mesh, order[next]); side++) {
      const int neighbour = neighbour_across(mesh, order[next], side);
      if (neighbour < 0 || position[neighbour] != UNVISITED) continue;
      position[neighbour] = count;
      order[count++] = neighbour;
    }
  }
  return count;
}

static double total_distance(const Mesh *mesh, const int *position) {
  double total = 0;
  for (int f = 0; f < mesh->face_count; f++) {
    const int *pair = mesh->faces[f].element;
    if (pair[1] < 0 || position[pair[0]] == OUTSIDE || position[pair[1]] == OUTSIDE) continue;
    total += abs(position[pair[0]] - position[pair[1]]);
  }
  return total;
}

int order_region(Arena *scratch, const Space *space, Region region, int *order) {
  const Mesh *mesh = space->in.mesh;
  int *position = arena_take(scratch, mesh->element_count, sizeof *position);
  int *by_front = arena_take(scratch, mesh->element_count, sizeof *by_front);
  if (!position || !by_front) return -1;

  int count = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    const bool member = space_owns(space, e) && space_region_of(space, e) == region;
    position[e] = member ? count : OUTSIDE;
    if (member) order[count++] = e;
  }
  const double distance_as_given = total_distance(mesh, position);

  for (int i = 0; i < count; i++) position[order[i]] = UNVISITED;
  for (int i = 0, done = 0; i < count; i++) {
    if (position[order[i]] != UNVISITED) continue;
    /* The last element reached lies at one end of this piece: start again from there. */
    const int end = advance_front(mesh, order[i], done, by_front, position);
    for (int j = done; j < end; j++) position[by_front[j]] = UNVISITED;
    done = advance_front(mesh, by_front[end - 1], done, by_front, position);
  }
  /* A structured mesh's own rows line up best. */
  if (2 * total_distance(mesh, position) < distance_as_given) {
    memcpy(order, by_front, (size_t)count * sizeof *order);
  }
  if (!interleave_lanes(scratch, mesh, count, order)) return -1;
  const bool stacked = region == IMPLICIT && space->in.above;
  return !stacked || order_by_stacks(scratch, space, count, order) ? count : -1;
}
