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
  Lanes coefficients[VARIABLES * reference->modes];
  Lanes sides[MAX_SIDES * reference->side_size];
  memset(coefficients, 0, sizeof coefficients);
  coefficients[mode] = lanes_of(1);
  reference->kernels.trace(reference, coefficients, space->viscous, sides);
  for (int s = 0; s < reference->sides; s++) {
    const FaceReference *face = reference->face[s];
    const int nodes = face->nodes;
    const Lanes *side = sides + s * reference->side_size;
    const SampleTable at_nodes = basis->side_nodes[shape][s];
    for (int i = 0; i < at_nodes.length; i++) {
      set_sample(at_nodes, mode, i, side[i / nodes * reference->block_room + i % nodes][0]);
    }
    Point points[face->points];
    memset(points, 0, sizeof points);
    face_to_points(space, &(FaceBatch){.reference = face}, LEFT,
                   space->viscous ? SIDE_DERIVATIVES : SIDE_VALUES, side, points);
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

static StrakeStatus sample_traces(Arena *arena, const FaceReference *face, int blocks,
                                  BasisSamples *basis, StrakeError *error) {
  for (int side = 0; side < 2; side++) {
    SampleTable *table = &basis->trace_points[face->shape][side];
    TRY(make_table(arena, face->nodes, face->points, table, error));
    for (int n = 0; n < face->nodes; n++) {
      for (int p = 0; p < face->points; p++) {
        set_sample(*table, n, side_point(side, face->points, p),
                   face->at_points[0][n * face->points + p]);
      }
    }
  }
  TRY(make_identity(arena, blocks * face->nodes, &basis->side_entries[face->shape], error));
  return make_identity(arena, face->nodes, &basis->trace_nodes[face->shape], error);
}

StrakeStatus basis_samples_create(Arena *arena, const Space *space, BasisSamples *basis,
                                  StrakeError *error) {
  const int blocks = space->viscous ? 2 : 1;
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++) {
    if (!space_has_shape(space, shape)) continue;
    const Reference *reference = &space->reference[shape];
    TRY(sample_inside(arena, reference, &basis->inside[shape], error));
    for (int s = 0; s < reference->sides; s++) {
      TRY(make_table(arena, reference->modes, reference->face[s]->points * POINT_PARTS,
                     &basis->side_points[shape][s], error));
      TRY(make_table(arena, reference->modes, blocks * reference->face[s]->nodes,
                     &basis->side_nodes[shape][s], error));
    }
    for (int m = 0; m < reference->modes; m++) sample_mode_on_sides(space, shape, m, basis);
  }
  for (int shape = 0; shape < FACE_SHAPES; shape++)
    TRY(sample_traces(arena, &space->face_reference[shape], blocks, basis, error));
  return STRAKE_OK;
}

enum { ACROSS = 1, ALONG = 2 }; /* the parts that hold these derivatives */

static void reorder_points(const FaceReference *face, int orientation, const Sample *row,
                           Sample *room) {
  const int swap = (orientation & ORIENTATION_SWAP) != 0;
  for (int p = 0; p < face->points; p++) {
    const Sample *own =
        row + POINT_PARTS * orient_index(PRODUCT_FACE, orientation, face->line.points, p);
    Sample *seen = room + POINT_PARTS * p;
    for (int part = 0; part < ALONG; part++) seen[part] = own[part];
    for (int c = 0; c < SIDE_DIM; c++) {
      const double sign = orientation >> c & 1 ? -1 : 1;
      EACH(i, 0, ENTRY_LANES)
      seen[ALONG + c].of[i] = sign * own[ALONG + (c + swap) % SIDE_DIM].of[i];
    }
  }
}

/* A triangle's rule need not be symmetric, but its nodes are. */
static void interpolate_nodes(const FaceReference *face, int orientation, int blocks,
                              const Sample *row, Sample *room) {
  memset(room, 0, sizeof *room * face->points * POINT_PARTS);
  for (int part = 0; part < (blocks > 1 ? POINT_PARTS : 1); part++) {
    const double *weight = face->at_points[part < ALONG ? 0 : part - ACROSS];
    for (int n = 0; n < face->nodes; n++) {
      const Sample own = row[(part == ACROSS) * face->nodes + face->oriented[orientation][n]];
      for (int p = 0; p < face->points; p++, weight++) {
        EACH(i, 0, ENTRY_LANES) room[p * POINT_PARTS + part].of[i] += *weight * own.of[i];
      }
    }
  }
}

const Sample *samples_oriented(const BasisSamples *basis, const Reference *reference, int side,
                               int orientation, int mode, Sample *room) {
  const FaceReference *face = reference->face[side];
  const SampleTable at_nodes = basis->side_nodes[reference->shape][side];
  const Sample *row = samples_of(basis->side_points[reference->shape][side], mode);
  if (orientation == ORIENTATION_SAME) return row;
  if (face->shape == PRODUCT_FACE) {
    reorder_points(face, orientation, row, room);
  } else {
    interpolate_nodes(face, orientation, at_nodes.length / face->nodes, samples_of(at_nodes, mode),
                      room);
  }
  return room;
}
