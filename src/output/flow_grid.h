/* The flow at the same reference points of several elements, one in each lane. On product shapes
 * and prisms the work is sum-factorised. */
#ifndef STRAKE_OUTPUT_FLOW_GRID_H
#define STRAKE_OUTPUT_FLOW_GRID_H

#include "base/simd.h"
#include "mesh/courses.h"
#include "output/stencil.h"

/* On a product shape, a grid with the first coordinate fastest, of at most MAX_LINE_POINTS each
 * way. On a prism, the same points of its triangle at one level after another. */
typedef struct {
  int count;
  double (*reference)[DIM];
  int side; /* that they all lie on, or NO_SIDE */
} GridPoints;

/* For elements of one shape and geometric order. */
typedef struct FlowGrid FlowGrid;

StrakeStatus flow_grid_create(Arena *arena, const MeshElement *kind, int order,
                              const GridPoints *points, FlowGrid **grid, StrakeError *error);

/* Room for one thread's work. The arrays have an entry for each point. */
typedef struct {
  Lanes *position[DIM];
  Lanes *flow[MEAN_QUANTITIES];
  Lanes *measure;     /* volume or area, for each unit of it in reference coordinates */
  Lanes *normal[DIM]; /* on a side */
  /* These three only on request. `vorticity` is as in FlowSample; the others are for 3D. */
  Lanes *vorticity, *curl[DIM], *q_criterion;

  Lanes *coefficients, *stage[2][DIM + 1], *slopes[VARIABLES][DIM], *jacobian[DIM][DIM];
} GridFlow;

/* For grids of at most `points` points, on this solution's mesh and at its order. */
StrakeStatus grid_flow_create(Arena *arena, const Solution *solution, int points, GridFlow *flow,
                              StrakeError *error);

typedef struct {
  int count;
  int element[LANES];
  const double *coefficients[LANES]; /* as [quantity][mode] */
  bool averaged;                     /* those of output/stencil.h, not the conserved variables */
} GridBatch;

/* Spare lanes repeat the first. Local; safe in threads. */
void flow_grid_evaluate(const FlowGrid *grid, const Solution *solution, const GridBatch *batch,
                        bool with_vorticity, const GridFlow *flow);

static inline bool same_kind(const MeshElement *a, const MeshElement *b) {
  return a->shape == b->shape && a->order == b->order;
}

#endif
