/* What it takes to evaluate the flow at one reference point of any element of one kind. */
#ifndef STRAKE_OUTPUT_STENCIL_H
#define STRAKE_OUTPUT_STENCIL_H

#include "output/sample.h"

/* The quantities that are averaged in time: a flow field's values, then these. */
enum { MEAN_TEMPERATURE = FLOW_VALUES, MEAN_MACH, MEAN_QUANTITIES };

typedef struct {
  int modes, nodes;
  double value[MAX_MODES], gradient[MAX_MODES][DIM];
  double node_value[MAX_ELEMENT_NODES], node_gradient[MAX_ELEMENT_NODES][DIM];
} Stencil;

void stencil_make(const MeshElement *kind, int order, const double reference[DIM],
                  Stencil *stencil);

/* Where the point lies in one element. */
typedef struct {
  double position[DIM];
  double jacobian[DIM][DIM];
} PointGeometry;

PointGeometry stencil_geometry(const Stencil *stencil, const Mesh *mesh, int element);

/* From conserved variables, as [variable][mode]. */
FlowSample stencil_flow(const Stencil *stencil, const PointGeometry *geometry, const Gas *gas,
                        const double *coefficients);

/* The size of the density's gradient. */
double stencil_density_slope(const Stencil *stencil, PointGeometry geometry,
                             const double *coefficients);

#endif
