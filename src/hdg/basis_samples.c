#include "hdg/basis_samples.h"

#include "dg/face_points.h"

#include <string.h>

static StrakeStatus make_table(Arena *arena, int entries, int length, SampleTable *table,
                               StrakeError *error) {
  table->length = length;
  ALLOCATE(arena, table->samples, (size_t)(entries + ENTRY_LANES - 1) / ENTRY_LANES * length,
           error);
  return STRAKE_OK;
}

static void set_sample(SampleTable table, int entry, int place, double value) {
  samples_of(table, entry)[place].of[entry % ENTRY_LANES] = value;
}

static StrakeStatus sample_inside(Arena *arena, const Reference *reference, SampleTable *table,
                                  StrakeError *error) {
  TRY(make_table(arena, reference->modes, reference->points * POINT_PARTS, table, error));
  for (int p = 0; p < reference->points; p++) {
    double value[MAX_MODES];
    double gradient[MAX_MODES][DIM];
    basis_evaluate(&reference->basis, reference->rule.point[p], value, gradient);
    for (int m = 0; m < reference->modes; m++) {
      set_sample(*table, m, p * POINT_PARTS, value[m]);
      for (int d = 0; d < DIM; d++) set_sample(*table, m, p * POINT_PARTS + 1 + d, gradient[m][d]);
    }
  }
  return STRAKE_OK;
}

static void sample_mode_on_sides(const Space *space, Shape shape, int mode, BasisSamples *basis) {
  const Reference *reference = &space->reference[shape];
  const int nodes = space_face_nodes(space);
  Lanes coefficients[VARIABLES * reference->modes];
  Lanes sides[MAX_SIDES * reference->side_size];
  memset(coefficients, 0, sizeof coefficients);
  coefficients[mode] = lanes_of(1);
  reference->kernels.trace(reference, coefficients, space->viscous, sides);
  for (int s = 0; s < reference->sides; s++) {
    const Lanes *side = sides + s * reference->side_size;
    const SampleTable at_nodes = basis->side_nodes[shape][s];
    for (int i = 0; i < at_nodes.length; i++) {
      set_sample(at_nodes, mode, i, side[i / nodes * space_block_size(space) + i % nodes][0]);
    }
    Point points[space_face_points(space)];
    memset(points, 0, sizeof points);
    face_to_points(space, &(FaceBatch){0}, LEFT, space->viscous ? SIDE_DERIVATIVES : SIDE_VALUES,
                   side, points);
    const SampleTable at_points = basis->side_points[shape][s];
    for (int i = 0; i < at_points.length; i++) {
      set_sample(at_points, mode, i,
                 point_part(&points[i / POINT_PARTS], i % POINT_PARTS)->of[0][0]);
    }
  }
}

static StrakeStatus make_identity(Arena *arena, int size, SampleTable *table, StrakeError *error) {
  TRY(make_table(arena, size, size, table, error));
  for (int i = 0; i < size; i++) set_sample(*table, i, i, 1);
  return STRAKE_OK;
}

static StrakeStatus sample_traces(Arena *arena, const Space *space, BasisSamples *basis,
                                  StrakeError *error) {
  const int nodes = space_nodes(space);
  const SideQuadrature *rule = space_face_rule(space);
  for (int side = 0; side < 2; side++) {
    TRY(make_table(arena, space_face_nodes(space), rule->count, &basis->trace_points[side], error));
    for (int p = 0; p < rule->count; p++) {
      double along[SIDE_DIM][MAX_NODES];
      for (int c = 0; c < SIDE_DIM; c++) {
        lagrange_evaluate(nodes, space->reference[PRODUCT_SHAPE].basis.node, rule->point[p][c],
                          along[c], NULL);
      }
      for (int n = 0; n < space_face_nodes(space); n++) {
        double value = 1;
        for (int c = 0, rest = n; c < SIDE_DIM; c++, rest /= nodes) value *= along[c][rest % nodes];
        set_sample(basis->trace_points[side], n, side_point(side, rule->count, p), value);
      }
    }
  }
  return make_identity(arena, space_face_nodes(space), &basis->trace_nodes, error);
}

StrakeStatus basis_samples_create(Arena *arena, const Space *space, BasisSamples *basis,
                                  StrakeError *error) {
  const int blocks = space->viscous ? 2 : 1;
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++) {
    const Reference *reference = &space->reference[shape];
    TRY(sample_inside(arena, reference, &basis->inside[shape], error));
    for (int s = 0; s < reference->sides; s++) {
      TRY(make_table(arena, reference->modes, space_face_points(space) * POINT_PARTS,
                     &basis->side_points[shape][s], error));
      TRY(make_table(arena, reference->modes, blocks * space_face_nodes(space),
                     &basis->side_nodes[shape][s], error));
    }
    for (int m = 0; m < reference->modes; m++) sample_mode_on_sides(space, shape, m, basis);
  }
  TRY(make_identity(arena, blocks * space_face_nodes(space), &basis->side_entries, error));
  return sample_traces(arena, space, basis, error);
}

const Sample *samples_oriented(const Space *space, int orientation, const Sample *row,
                               Sample *room) {
  if (orientation == ORIENTATION_SAME) return row;
  enum { ALONG = 2 }; /* the part that holds the first derivative along the side */
  const int swap = (orientation & ORIENTATION_SWAP) != 0;
  for (int p = 0; p < space_face_points(space); p++) {
    const Sample *own =
        row + POINT_PARTS * orient_index(PRODUCT_FACE, orientation, space_line(space)->points, p);
    Sample *seen = room + POINT_PARTS * p;
    for (int part = 0; part < ALONG; part++) seen[part] = own[part];
    for (int c = 0; c < SIDE_DIM; c++) {
      const double sign = orientation >> c & 1 ? -1 : 1;
      EACH(i, 0, ENTRY_LANES)
      seen[ALONG + c].of[i] = sign * own[ALONG + (c + swap) % SIDE_DIM].of[i];
    }
  }
  return room;
}
