/* Lines are solved LANES stacks at a time, the highest first. This makes each full layer of such a
 * bundle a batch, so that the solve moves whole vectors. */
#include "dg/build.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  int next; /* the lowest cell that has no place yet, or -1 */
  int height, position;
  Shape shape;
} Pile;

typedef struct {
  const int *above;
  Pile **bundles; /* the first pile of each */
  int bundle_count, highest;
  int *order, done;
} Layout;

static int highest_first(const void *first, const void *second) {
  const Pile *a = first;
  const Pile *b = second;
  if (a->shape != b->shape) return (int)a->shape - (int)b->shape;
  return a->height != b->height ? b->height - a->height : a->position - b->position;
}

static void find_bundles(Layout *layout, Pile *piles, int count) {
  qsort(piles, (size_t)count, sizeof *piles, highest_first);
  for (Pile *first = piles; first + LANES <= piles + count;) {
    const Pile *last = first + LANES - 1;
    if (first->shape != last->shape) {
      first++;
      continue;
    }
    if (last->height > layout->highest) layout->highest = last->height;
    layout->bundles[layout->bundle_count++] = first;
    first += LANES;
  }
}

static void place_cell(Layout *layout, Pile *pile) {
  layout->order[layout->done++] = pile->next;
  pile->next = layout->above[pile->next];
}

static void place_layer_if_full(Layout *layout, Pile *bundle) {
  if (bundle[LANES - 1].next < 0) return;
  for (int lane = 0; lane < LANES; lane++) place_cell(layout, &bundle[lane]);
}

/* Threads cut the order into ranges, and both work out the faces on a border. A cut between
 * bundles runs through every layer, but leaves a thread the cells that it has in the solve. Where
 * the stacks are few, one between layers crosses far fewer face batches. */
static bool goes_by_layers(const Layout *layout) {
  const double cut_in_a_layer = DIM == 2 ? 1.5 : 0.5 * sqrt(LANES * layout->bundle_count);
  return layout->bundle_count < cut_in_a_layer * layout->highest;
}

static void place_bundles(Layout *layout) {
  const int group = goes_by_layers(layout) ? layout->bundle_count : 1;
  for (int first = 0; first < layout->bundle_count; first += group) {
    for (int layer = 0; layer < layout->highest; layer++) {
      for (int b = first; b < first + group; b++) place_layer_if_full(layout, layout->bundles[b]);
    }
  }
}

bool order_by_stacks(Arena *scratch, const Space *space, int count, int *order) {
  const int *above = space->in.above;
  Pile *piles = arena_take(scratch, count, sizeof *piles);
  Pile **bundles = arena_take(scratch, count / LANES, sizeof(Pile *));
  bool *covers = arena_take(scratch, space->in.mesh->element_count, sizeof *covers);
  if (!piles || !bundles || !covers) return false;
  int pile_count = 0;
  for (int i = 0; i < count; i++) {
    if (above[order[i]] >= 0) covers[above[order[i]]] = true;
  }
  for (int i = 0; i < count; i++) {
    if (covers[order[i]]) continue;
    Pile *pile = &piles[pile_count++];
    *pile = (Pile){order[i], 0, i, space->in.mesh->elements[order[i]].shape};
    for (int cell = order[i]; cell >= 0; cell = above[cell]) pile->height++;
  }
  Layout layout = {.above = above, .bundles = bundles};
  layout.order = order;
  find_bundles(&layout, piles, pile_count);
  place_bundles(&layout);
  for (Pile *pile = piles; pile < piles + pile_count; pile++) {
    while (pile->next >= 0) place_cell(&layout, pile);
  }
  return true;
}
