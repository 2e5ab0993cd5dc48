/* What the files behind line_system.h share.
 *
 * A line is block tridiagonal, and its cells meet only through the `rank` numbers that a face sees
 * of each. With those as top(x) and bottom(x), the factors give
 *   upwards:   y[l] = inverse[l] (z[l] + lift(from_below[l] top(y[l - 1])))
 *   downwards: x[l] = y[l] + from_above[l] bottom(x[l + 1]) */
#ifndef STRAKE_LINE_LINE_PARTS_H
#define STRAKE_LINE_LINE_PARTS_H

#include "base/meeting.h"
#include "line/line_jacobian.h"
#include "line/line_system.h"

/* A solve does little but stream the factors, and any L keeps the order, so floats serve. */
typedef float NarrowLanes __attribute__((vector_size(LANES * sizeof(float))));

/* One column of the rows that belong to one node. Matrices are [node of the rows][node of the
 * column], where a face has the value and the slope for nodes. Each variable of the columns has its
 * own array, since memory serves several streams faster than one. */
typedef struct {
  NarrowLanes of[VARIABLES];
} NarrowState;

/* The cells at one height of a bundle. A lane whose stack is lower repeats lane 0. */
typedef struct {
  int count;
  bool aligned;        /* they are one batch, lane for lane, and face the same way */
  size_t start[LANES]; /* of their coefficients in a state vector, in doubles */
  StackCell cell[LANES];
} Layer;

/* The same line of each stack of a bundle. Past a stack's height its lane is zero. */
typedef struct {
  NarrowState *upwards;   /* for each layer from the lowest: from_below, then inverse */
  NarrowState *downwards; /* from the highest: from_above */
  Lanes *mass;            /* [layer][node] */
  Lanes *row_factor;      /* likewise: the weight over the mass */
  Lanes inverse_total_mass;
  State inflow_by[ENDS][2 * VARIABLES]; /* each number that the end's face sees */
  State inflow[ENDS];                   /* in the last solve */
} Lines;

/* Up to LANES stacks of one shape, the highest first. */
typedef struct {
  const Reference *reference;
  int count, height, line_count;
  int first_line; /* in a numbering of all bundles' lines */
  int stack[LANES];
  Lanes last_layer;
  Layer *layers;
  Lines *lines;
} Bundle;

/* A side of a cell that lies beyond the end of a stack. */
typedef struct {
  Place place;
  StackCell cell; /* with that side on top */
  int bundle, lane, end;
} Outlet;

typedef struct {
  State *solution; /* [layer][node] */
  double *cell, *faces[2], *carried, *work;
  int *pivots;
} LineWorkshop;

struct LineSystem {
  const Space *space;
  const Stacks *stacks;
  double scale[VARIABLES];
  LineSizes sizes;
  double at_top[2][MAX_NODES]; /* each node's part in the value and in the outward slope */
  int threads, bundle_count, line_count;
  int *bundle_of;         /* each line */
  size_t variable_stride; /* between the arrays of factors */
  Meeting *meetings;
  bool has_prisms;
  Bundle *bundles;
  LineWorkshop *workshops; /* one for each thread */
  int receiver_count;      /* batches that hold outlets */
  int *first_outlet;       /* of each, and the end */
  Outlet *outlets;
  Lanes **overflow; /* for each batch */
};

/* The sizes of a cell's factors, in each array. */
static inline int from_below_size(LineSizes sizes) {
  return sizes.rank / VARIABLES * (sizes.rank / VARIABLES);
}

static inline int upward_size(LineSizes sizes) {
  return from_below_size(sizes) + sizes.nodes * sizes.nodes;
}

static inline int downward_size(LineSizes sizes) {
  return sizes.nodes * (sizes.rank / VARIABLES);
}

/* A node's part in the value (kind 0) or the outward slope (kind 1) at one end of its cell. */
static inline double part_at(const LineSystem *system, int end, int kind, int node) {
  return system->at_top[kind][end == TOP ? node : system->sizes.nodes - 1 - node];
}

#endif
