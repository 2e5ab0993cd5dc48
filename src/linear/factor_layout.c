#include "linear/factor_layout.h"

#include "linear/ordering.h"

#include <stdlib.h>

enum {
  FEWEST_ENTRIES_FOR_THREADS = 400000, /* a smaller solve takes little longer than its barriers */
  LEAF_SEGMENTS = 24,                  /* about this many, so that threads can share them evenly */
};

/* A step of the elimination, while it is being given its place. */
typedef struct {
  double subtree; /* blocks */
  int heavy_children;
  int depth, segment; /* the deepest level comes first */
  int step, node;
} TreePlace;

static int compare_places(const void *left, const void *right) {
  const TreePlace *a = left, *b = right;
  if (a->depth != b->depth) return b->depth - a->depth;
  return a->segment != b->segment ? b->segment - a->segment : a->step - b->step;
}

static void weigh_subtrees(const Ordering *ordering, int rows, double heavy, TreePlace *place) {
  for (int i = 0; i < rows; i++) {
    const int parent = ordering->parent[i];
    place[i].step = i;
    place[i].node = ordering->node[i];
    place[i].subtree += 2.0 * ordering->later[i] + 1;
    if (parent < 0) continue;
    place[parent].subtree += place[i].subtree;
    place[parent].heavy_children += place[i].subtree > heavy;
  }
}

/* Light subtrees are gathered into the segments of the first level. The rest of the tree is cut
 * where it forks. */
static void cut_tree(const Ordering *ordering, int rows, double heavy, TreePlace *place) {
  int segments = 1, open_leaf = 0;
  double in_open_leaf = 0;
  for (int i = rows - 1; i >= 0; i--) {
    TreePlace *here = &place[i];
    const TreePlace *above = ordering->parent[i] < 0 ? NULL : &place[ordering->parent[i]];
    const bool is_heavy = here->subtree > heavy;
    if (above && (is_heavy ? above->heavy_children == 1 : above->subtree <= heavy)) {
      here->depth = above->depth;
      here->segment = above->segment;
    } else if (is_heavy) {
      here->depth = above ? above->depth + 1 : 0;
      here->segment = segments++;
    } else {
      if (in_open_leaf + here->subtree > heavy) {
        open_leaf = segments++;
        in_open_leaf = 0;
      }
      in_open_leaf += here->subtree;
      here->depth = rows;
      here->segment = open_leaf;
    }
  }
}

static StrakeStatus list_segments(Arena *arena, const TreePlace *place, FactorLayout *layout,
                                  StrakeError *error) {
  int segments = 0;
  ALLOCATE(arena, layout->segment_start, layout->rows + 1, error);
  ALLOCATE(arena, layout->level_start, layout->rows + 1, error);
  for (int i = 0; i < layout->rows; i++) {
    if (i == 0 || place[i].depth != place[i - 1].depth)
      layout->level_start[layout->levels++] = segments;
    if (i == 0 || place[i].segment != place[i - 1].segment) layout->segment_start[segments++] = i;
  }
  layout->level_start[layout->levels] = segments;
  layout->segment_start[segments] = layout->rows;
  return STRAKE_OK;
}

static void add_block(FactorLayout *layout, RowPart part, int row, int column) {
  BlockRun *run = &layout->run[part][row];
  if (layout->column) layout->column[run->first + run->count] = column;
  run->count++;
}

/* Counts the blocks of each run, and lists them too once there is room. */
static void add_blocks(const TreePlace *place, const int *later, const int *upper,
                       FactorLayout *layout) {
  for (int i = 0; i < layout->rows; i++) {
    add_block(layout, LOWER_INNER, i, i);
    for (int k = 0; k < later[i]; k++) {
      const int j = *upper++;
      const bool inner = place[i].segment == place[j].segment;
      add_block(layout, inner ? UPPER_INNER : UPPER_OUTER, i, j);
      add_block(layout, inner ? LOWER_INNER : LOWER_OUTER, j, i);
    }
  }
}

static void reserve_runs(FactorLayout *layout) {
  for (RowPart part = 0; part < ROW_PARTS; part++)
    for (int i = 0; i < layout->rows; i++) {
      BlockRun *run = &layout->run[part][stored_row(layout, part, i)];
      run->first = layout->blocks;
      layout->blocks += run->count;
      run->count = 0;
    }
}

static StrakeStatus list_blocks(Arena *arena, const TreePlace *place, const int *later,
                                const int *upper, FactorLayout *layout, StrakeError *error) {
  for (RowPart part = 0; part < ROW_PARTS; part++)
    ALLOCATE(arena, layout->run[part], layout->rows, error);
  add_blocks(place, later, upper, layout);
  reserve_runs(layout);
  ALLOCATE(arena, layout->column, layout->blocks, error);
  add_blocks(place, later, upper, layout);
  return STRAKE_OK;
}

static StrakeStatus lay_out(Arena *arena, Arena *scratch, const BlockMatrix *matrix,
                            FactorLayout *layout, StrakeError *error) {
  const int rows = layout->rows;
  Ordering ordering;
  TRY(ordering_choose(scratch, matrix, &ordering, error));
  const double blocks = ordering.size.blocks;
  layout->worth_threads = blocks * matrix->block * matrix->block >= FEWEST_ENTRIES_FOR_THREADS;

  TreePlace *place;
  ALLOCATE(scratch, place, rows, error);
  const double heavy = layout->worth_threads ? blocks / LEAF_SEGMENTS : blocks;
  weigh_subtrees(&ordering, rows, heavy, place);
  cut_tree(&ordering, rows, heavy, place);
  qsort(place, rows, sizeof *place, compare_places);
  TRY(list_segments(arena, place, layout, error));

  /* Children still come before their parents, so each row keeps its length. */
  int *upper;
  size_t *upper_next;
  ALLOCATE(scratch, upper_next, rows + 1, error);
  ALLOCATE(arena, layout->node, rows, error);
  ALLOCATE(arena, layout->step, rows, error);
  for (int i = 0; i < rows; i++) {
    layout->node[i] = place[i].node;
    upper_next[i + 1] = upper_next[i] + ordering.later[place[i].step];
  }
  ALLOCATE(scratch, upper, upper_next[rows], error);
  ordering.node = layout->node;
  ordering.step = layout->step;
  ordering_analyse(matrix, &ordering, upper, upper_next);
  return list_blocks(arena, place, ordering.later, upper, layout, error);
}

StrakeStatus factor_layout_create(Arena *arena, const BlockMatrix *matrix, FactorLayout *layout,
                                  StrakeError *error) {
  Arena scratch = {0};
  *layout = (FactorLayout){.rows = matrix->nodes};
  const StrakeStatus status = lay_out(arena, &scratch, matrix, layout, error);
  arena_release(&scratch);
  return status;
}

/* Each thread gets a stretch of nodes. Those that couple to an earlier stretch come last. */
static void cut_into_stretches(const BlockMatrix *matrix, int stretches, TreePlace *place) {
  for (int i = 0; i < matrix->nodes; i++) {
    place[i] = (TreePlace){.depth = 1,
                           .segment = stretches - (int)((long long)i * stretches / matrix->nodes),
                           .step = i,
                           .node = i};
    for (int k = matrix->row_start[i]; matrix->column[k] < i; k++)
      if (place[matrix->column[k]].segment > place[i].segment) place[i].depth = 0;
    if (place[i].depth == 0) place[i].segment = 0;
  }
}

static StrakeStatus lay_out_pattern(Arena *arena, Arena *scratch, const BlockMatrix *matrix,
                                    int threads, FactorLayout *layout, StrakeError *error) {
  const int rows = layout->rows;
  TreePlace *place;
  int *later, *upper;
  ALLOCATE(scratch, place, rows, error);
  ALLOCATE(scratch, later, rows, error);
  ALLOCATE(scratch, upper, matrix->row_start[rows], error);
  ALLOCATE(arena, layout->node, rows, error);
  ALLOCATE(arena, layout->step, rows, error);
  layout->worth_threads = block_matrix_entries(matrix) >= FEWEST_ENTRIES_FOR_THREADS;
  cut_into_stretches(matrix, layout->worth_threads && threads > 1 ? threads : 1, place);
  qsort(place, rows, sizeof *place, compare_places);
  TRY(list_segments(arena, place, layout, error));
  for (int i = 0; i < rows; i++) {
    layout->node[i] = place[i].node;
    layout->step[place[i].node] = i;
  }
  int *row = upper;
  for (int i = 0; i < rows; row += later[i++])
    for (int k = matrix->row_start[place[i].node]; k < matrix->row_start[place[i].node + 1]; k++) {
      const int step = layout->step[matrix->column[k]];
      if (step <= i) continue;
      int at = later[i]++;
      for (; at > 0 && row[at - 1] > step; at--) row[at] = row[at - 1];
      row[at] = step;
    }
  return list_blocks(arena, place, later, upper, layout, error);
}

StrakeStatus factor_layout_without_fill(Arena *arena, const BlockMatrix *matrix, int threads,
                                        FactorLayout *layout, StrakeError *error) {
  Arena scratch = {0};
  *layout = (FactorLayout){.rows = matrix->nodes};
  const StrakeStatus status = lay_out_pattern(arena, &scratch, matrix, threads, layout, error);
  arena_release(&scratch);
  return status;
}
