#include "mesh/box_tree.h"

enum { LEAF_ITEMS = 4 };

static double place_along(const BoxedItem *item, int axis) {
  return component(plus(item->box.low, item->box.high), axis);
}

/* Hoare's selection: the lower half of the items along an axis comes first. */
static void split_at_median(BoxedItem *items, int count, int axis) {
  const int median = count / 2;
  for (int low = 0, high = count - 1; low < high;) {
    const double pivot = place_along(&items[low + (high - low) / 2], axis);
    int i = low, j = high;
    while (i <= j) {
      while (place_along(&items[i], axis) < pivot) i++;
      while (place_along(&items[j], axis) > pivot) j--;
      if (i > j) break;
      const BoxedItem swapped = items[i];
      items[i++] = items[j];
      items[j--] = swapped;
    }
    if (j < median) low = i;
    if (median < i) high = j;
  }
}

static void build_node(BoxTree *tree, size_t node, BoxedItem *items, int count) {
  Box box = items[0].box;
  for (int i = 1; i < count; i++) box = box_union(box, items[i].box);
  tree->nodes[node] = box;
  if (count <= LEAF_ITEMS) return;
  const Coordinates size = minus(box.high, box.low);
  int longest = 0;
  for (int d = 1; d < DIM; d++)
    if (component(size, d) > component(size, longest)) longest = d;
  split_at_median(items, count, longest);
  build_node(tree, 2 * node, items, count / 2);
  build_node(tree, 2 * node + 1, items + count / 2, count - count / 2);
}

StrakeStatus box_tree_build(Arena *arena, BoxedItem *items, int count, BoxTree *tree,
                            StrakeError *error) {
  *tree = (BoxTree){.count = count, .items = items};
  size_t leaves = 1;
  while (leaves * LEAF_ITEMS < (size_t)count) leaves *= 2;
  ALLOCATE(arena, tree->nodes, 2 * leaves, error);
  if (count > 0) build_node(tree, 1, items, count);
  return STRAKE_OK;
}

static double gap_between(double low, double high, double other_low, double other_high) {
  return low > other_high ? low - other_high : other_low > high ? other_low - high : 0;
}

double box_distance(Box a, Box b) {
  return norm((Coordinates){gap_between(a.low.x, a.high.x, b.low.x, b.high.x),
                            gap_between(a.low.y, a.high.y, b.low.y, b.high.y),
                            IN_3D(gap_between(a.low.z, a.high.z, b.low.z, b.high.z))});
}

static void search_node(const BoxTree *tree, size_t node, const BoxedItem *items, int count,
                        BoxSearch *search) {
  if (count <= LEAF_ITEMS) {
    for (int i = 0; i < count; i++)
      if (box_distance(items[i].box, search->box) <= search->reach)
        search->visit(search, items[i].item);
    return;
  }
  const double gap[2] = {box_distance(tree->nodes[2 * node], search->box),
                         box_distance(tree->nodes[2 * node + 1], search->box)};
  for (int turn = 0; turn < 2; turn++) {
    const int upper = turn ^ (gap[1] < gap[0]);
    if (gap[upper] <= search->reach)
      search_node(tree, 2 * node + upper, upper ? items + count / 2 : items,
                  upper ? count - count / 2 : count / 2, search);
  }
}

void box_tree_search(const BoxTree *tree, BoxSearch *search) {
  search_node(tree, 1, tree->items, tree->count, search);
}
