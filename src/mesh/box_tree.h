/* A tree of bounding boxes, for finding the items near a place. */
#ifndef STRAKE_MESH_BOX_TREE_H
#define STRAKE_MESH_BOX_TREE_H

#include "mesh/outline.h"

typedef struct {
  Coordinates low, high;
} Box;

static inline Box box_at(Coordinates point) {
  return (Box){point, point};
}

static inline Box box_union(Box a, Box b) {
  double low[DIM], high[DIM];
  for (int d = 0; d < DIM; d++) {
    low[d] = component(component(a.low, d) < component(b.low, d) ? a.low : b.low, d);
    high[d] = component(component(a.high, d) > component(b.high, d) ? a.high : b.high, d);
  }
  return (Box){vector_load(low), vector_load(high)};
}

static inline Box box_widened(Box box, double margin) {
  const Coordinates step = {margin, margin, IN_3D(margin)};
  return (Box){minus(box.low, step), plus(box.high, step)};
}

double box_distance(Box a, Box b);

/* Holds the whole element, however curved. */
Box element_box(const Mesh *mesh, int element);

typedef struct {
  Box box;
  int item;
} BoxedItem;

typedef struct {
  int count;
  BoxedItem *items;
  Box *nodes; /* node n has the children 2n and 2n + 1, which halve its items */
} BoxTree;

/* Keeps `items` and reorders them. */
StrakeStatus box_tree_build(Arena *arena, BoxedItem *items, int count, BoxTree *tree,
                            StrakeError *error);

/* Visits the items within `reach` of `box`, nearer branches first. A visit may shrink the reach,
 * and a negative one ends the search. */
typedef struct BoxSearch {
  Box box;
  double reach;
  void (*visit)(struct BoxSearch *search, int item);
  void *context;
} BoxSearch;
void box_tree_search(const BoxTree *tree, BoxSearch *search);

#endif
