#include "output/stencil.h"

#include "element/basis.h"
#include "element/lattice.h"

#include <math.h>

void stencil_make(const MeshElement *kind, int order, const double reference[DIM],
                  Stencil *stencil) {
  const Basis basis = basis_make(kind->shape, order);
  stencil->modes = basis.modes;
  stencil->nodes = shape_modes(kind->shape, kind->order);
  basis_evaluate(&basis, reference, stencil->value, stencil->gradient);
  lattice_evaluate(kind->shape, kind->order, reference, stencil->node_value,
                   stencil->node_gradient);
}

PointGeometry stencil_geometry(const Stencil *stencil, const Mesh *mesh, int element) {
  double(*nodes)[DIM] = mesh->nodes + mesh->elements[element].first_node;
  PointGeometry geometry = {0};
  for (int i = 0; i < DIM; i++) {
    /* Offsets from one node keep the digits of thin cells far from the origin. */
    for (int n = 1; n < stencil->nodes; n++) {
      const double offset = nodes[n][i] - nodes[0][i];
      geometry.position[i] += stencil->node_value[n] * offset;
      for (int j = 0; j < DIM; j++)
        geometry.jacobian[i][j] += stencil->node_gradient[n][j] * offset;
    }
    geometry.position[i] += nodes[0][i];
  }
  return geometry;
}

/* Values, and slopes along the reference axes. */
static void evaluate(const Stencil *stencil, const double *coefficients, int quantities,
                     double *values, double (*slopes)[DIM]) {
  for (int q = 0; q < quantities; q++) {
    double value = 0, slope[DIM] = {0};
    for (int m = 0; m < stencil->modes; m++) {
      const double coefficient = coefficients[q * stencil->modes + m];
      value += coefficient * stencil->value[m];
      for (int d = 0; d < DIM; d++) slope[d] += coefficient * stencil->gradient[m][d];
    }
    values[q] = value;
    for (int d = 0; d < DIM; d++) slopes[q][d] = slope[d];
  }
}

static FlowSample sample_from(const double *flow, double (*velocity_slopes)[DIM],
                              const PointGeometry *geometry) {
  const double *x = geometry->jacobian[0], *y = geometry->jacobian[1];
  const double *u = velocity_slopes[0], *v = velocity_slopes[1];
  const double determinant = x[0] * y[1] - x[1] * y[0];
  const double curl = (v[0] * y[1] - v[1] * y[0]) - (u[1] * x[0] - u[0] * x[1]);
  return (FlowSample){.density = flow[FLOW_DENSITY],
                      .velocity = {flow[FLOW_VELOCITY], flow[FLOW_VELOCITY + 1]},
                      .pressure = flow[FLOW_PRESSURE],
                      .vorticity = determinant != 0 ? curl / determinant : 0};
}

FlowSample stencil_flow(const Stencil *stencil, const PointGeometry *geometry, const Gas *gas,
                        const double *coefficients) {
  double conserved[VARIABLES], slopes[VARIABLES][DIM], flow[FLOW_VALUES], velocity_slopes[DIM][DIM];
  evaluate(stencil, coefficients, VARIABLES, conserved, slopes);
  conserved_to_flow(gas, conserved, flow);
  for (int i = 0; i < DIM; i++)
    for (int j = 0; j < DIM; j++)
      velocity_slopes[i][j] =
          (slopes[MOMENTUM + i][j] - flow[FLOW_VELOCITY + i] * slopes[DENSITY][j]) /
          flow[FLOW_DENSITY];
  FlowSample sample = sample_from(flow, velocity_slopes, geometry);
  sample.temperature = sample.pressure / (gas->gas_constant * sample.density);
  /* A corner's pressure can be negative while that at every quadrature point is not. */
  sample.mach = hypot(sample.velocity[0], sample.velocity[1]) /
                sqrt(fabs(gas->gamma * sample.pressure / sample.density));
  return sample;
}

FlowSample stencil_mean_flow(const Stencil *stencil, const PointGeometry *geometry,
                             const double *coefficients) {
  double mean[MEAN_QUANTITIES], slopes[MEAN_QUANTITIES][DIM];
  evaluate(stencil, coefficients, MEAN_QUANTITIES, mean, slopes);
  FlowSample sample = sample_from(mean, slopes + FLOW_VELOCITY, geometry);
  sample.temperature = mean[MEAN_TEMPERATURE];
  sample.mach = mean[MEAN_MACH];
  return sample;
}
