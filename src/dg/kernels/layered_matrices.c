/* The matrices of prisms. The last axis is taken first, which leaves a section for each of its
 * points and ends: the modes of a triangle, and after them those of the slope along the axis. */
#include "dg/kernels/kernels.h"
#include "element/triangle.h"

enum { AXIS = DIM - 1, ENDS = 2 };

/* The heights at which to cut. */
typedef struct {
  int count;
  const double *height, *weight;
} Cuts;

/* With one part the values, and with two their slopes too. */
static StrakeStatus make_cuts(Arena *arena, Arena *scratch, const Reference *reference, Cuts cuts,
                              int parts, Factored *map, StrakeError *error) {
  const int count = reference->section_modes;
  map->between = cuts.count * parts * count;
  Sketch sketch = {reference->modes, reference->modes, map->between, .output_step = map->between};
  TRY(sketch_begin(scratch, &sketch, error));
  for (int m = 0; m < count; m++) {
    for (int c = 0; c < cuts.count; c++) {
      double of_layer[2][MAX_NODES];
      lagrange_evaluate(reference->layers, reference->basis.node, cuts.height[c], of_layer[0],
                        of_layer[1]);
      for (int part = 0; part < parts; part++) {
        double *row = sketch_row(&sketch, (c * parts + part) * count + m, cuts.weight[c]);
        for (int l = 0; l < reference->layers; l++) row[l * count + m] = of_layer[part][l];
      }
    }
  }
  return sketch_finish(arena, &sketch, &map->first, error);
}

static StrakeStatus make_levels(Arena *arena, Arena *scratch, Reference *reference,
                                StrakeError *error) {
  DenseMatrices *dense = &reference->dense;
  const SideQuadrature *rule = &reference->face[0]->rule;
  const int count = reference->section_modes;
  const Cuts levels = {reference->line.points, reference->line.point, reference->line.weight};
  dense->runs = levels.count;
  dense->run_length = rule->count;
  dense->values.shift = count;
  dense->slopes.shift = 2 * count;
  TRY(make_cuts(arena, scratch, reference, levels, 1, &dense->values, error));
  TRY(make_cuts(arena, scratch, reference, levels, 2, &dense->slopes, error));

  Sketch values = {count, dense->values.between, rule->count, .output_step = 1};
  Sketch slopes = {2 * count, dense->slopes.between, DIM * rule->count, .output_step = 1};
  TRY(sketch_begin(scratch, &values, error));
  TRY(sketch_begin(scratch, &slopes, error));
  for (int d = 0; d < DIM; d++) {
    for (int p = 0; p < rule->count; p++) {
      double value[MAX_TRIANGLE_MODES], gradient[MAX_TRIANGLE_MODES][2];
      triangle_basis(reference->basis.order, reference->rule.point[p], value, gradient);
      double *row = sketch_row(&slopes, point_place(p, 1 + d), rule->weight[p]);
      for (int m = 0; m < count && d < AXIS; m++) row[m] = gradient[m][d];
      if (d < AXIS) continue;
      double *of_value = sketch_row(&values, point_place(p, 0), rule->weight[p]);
      for (int m = 0; m < count; m++) row[count + m] = of_value[m] = value[m];
    }
  }
  ALLOCATE(arena, dense->section_at_points, rule->count * count, error);
  for (int i = 0; i < rule->count * count; i++) dense->section_at_points[i] = values.entries[i];
  ALLOCATE(arena, dense->values.second, 1, error);
  ALLOCATE(arena, dense->slopes.second, 1, error);
  TRY(sketch_finish(arena, &values, dense->values.second, error));
  return sketch_finish(arena, &slopes, dense->slopes.second, error);
}

static void basis_at_node(const Reference *reference, int node, double *values) {
  const double *where = reference->face[0]->at_nodes.point[node];
  triangle_basis(reference->basis.order, (double[2]){where[0], where[SIDE_DIM - 1]}, values, NULL);
}

static StrakeStatus make_ends(Arena *arena, Arena *scratch, Reference *reference,
                              StrakeError *error) {
  const int count = reference->section_modes;
  Factored *map = &reference->dense.sides[reference->face[0]->shape];
  const Cuts ends = {ENDS, (double[]){-1, 1}, (double[]){1, 1}};
  TRY(make_cuts(arena, scratch, reference, ends, 2, map, error));
  Sketch sketch = {map->between, map->between, map->between, .output_step = count};
  TRY(sketch_begin(scratch, &sketch, error));
  ALLOCATE(arena, map->second, 2, error);
  for (int block = 0; block < 2; block++) {
    for (int i = 0; i < ENDS * count; i++) {
      const int end = i / count, node = i % count;
      double *row = sketch_row(&sketch, side_block_start(reference, end, block) + node, 1);
      basis_at_node(reference, node, row + (2 * end + block) * count);
    }
    TRY(sketch_finish(arena, &sketch, &map->second[block], error));
  }
  return STRAKE_OK;
}

static StrakeStatus make_conversion(Arena *arena, Arena *scratch, Reference *reference,
                                    SectionForm to, StrakeError *error) {
  const int modes = reference->modes, count = reference->section_modes;
  Sketch sketch = {modes, modes, modes, .output_step = modes};
  TRY(sketch_begin(scratch, &sketch, error));
  for (int i = 0; i < modes; i++) {
    double *row = sketch_row(&sketch, i, 1) + i / count * count;
    if (to == AT_NODES) basis_at_node(reference, i % count, row);
    for (int n = 0; n < count && to == IN_MODES; n++)
      row[n] = reference->face[0]->to_modes[n * count + i % count];
  }
  return sketch_finish(arena, &sketch, &reference->dense.sections[to], error);
}

StrakeStatus layered_matrices_make(Arena *arena, Arena *scratch, Reference *reference,
                                   StrakeError *error) {
  TRY(make_levels(arena, scratch, reference, error));
  TRY(make_ends(arena, scratch, reference, error));
  TRY(dense_make_sides(arena, scratch, reference, PRODUCT_FACE, error));
  TRY(make_conversion(arena, scratch, reference, AT_NODES, error));
  return make_conversion(arena, scratch, reference, IN_MODES, error);
}
