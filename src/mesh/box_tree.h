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
  return (Box){
      {a.low.x < b.low.x ? a.low.x : b.low.x, a.low.y < b.low.y ? a.low.y : b.low.y},
      {a.high.x > b.high.x ? a.high.x : b.high.x, a.high.y > b.high.y ? a.high.y : b.high.y}};
}

static inline Box box_widened(Box box, double margin) {
  return (Box){minus(box.low, (Coordinates){margin, margin}),
               plus(box.high, (Coordinates){margin, margin})};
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
