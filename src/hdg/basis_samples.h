/* What each basis function adds to the inputs of the fluxes, for groups of columns. */
#ifndef STRAKE_HDG_BASIS_SAMPLES_H
#define STRAKE_HDG_BASIS_SAMPLES_H

#include "dg/space.h"
#include "hdg/column_group.h"

/* The members of a Point: its value, then its derivatives. */
INLINE State *point_part(Point *point, int part) {
  return part == 0 ? &point->value : &point->derivative[part - 1];
}

typedef struct {
  Sample *samples;
  int length; /* of each group's row */
} SampleTable;

static inline Sample *samples_of(SampleTable table, int entry) {
  return table.samples + (size_t)(entry / ENTRY_LANES) * table.length;
}

typedef struct {
  SampleTable inside[SHAPES];                 /* rows of [point][part] */
  SampleTable side_points[SHAPES][MAX_SIDES]; /* likewise */
  SampleTable side_nodes[SHAPES][MAX_SIDES];  /* rows of [block][node] */
  SampleTable trace_points[FACE_SHAPES][2];   /* rows of [point], as each side counts them */
  SampleTable trace_nodes[FACE_SHAPES];       /* rows of [node] */
  SampleTable
      side_entries[FACE_SHAPES]; /* rows of [block][node], for each entry of a side in turn */
} BasisSamples;

StrakeStatus basis_samples_create(Arena *arena, const Space *space, BasisSamples *basis,
                                  StrakeError *error);

/* A mode's row of `side_points` as a face with this orientation sees it: the row itself, or `room`.
 */
const Sample *samples_oriented(const BasisSamples *basis, const Reference *reference, int side,
                               int orientation, int mode, Sample *room);

#endif
