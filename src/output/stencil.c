#include "output/stencil.h"

#include "base/tuples.h"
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
static void evaluate(const Stencil *stencil, const double *coefficients, double *values,
                     double (*slopes)[DIM]) {
  for (int q = 0; q < VARIABLES; q++) {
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

static void set_vorticity(FlowSample *sample, double (*velocity_slopes)[DIM],
                          PointGeometry geometry) {
  double cofactor[DIM][DIM], gradient[3][3] = {0}, *curl = sample->curl;
  const double determinant = matrix_cofactors(geometry.jacobian, cofactor);
  if (determinant == 0) return;
  for (int i = 0; i < DIM; i++)
    for (int k = 0; k < DIM; k++)
      for (int j = 0; j < DIM; j++) gradient[i][k] += velocity_slopes[i][j] * cofactor[j][k];
  for (int i = 0; i < 3; i++) {
    const int a = (i + 1) % 3, b = (i + 2) % 3;
    curl[i] = (gradient[b][a] - gradient[a][b]) / determinant;
  }
  sample->vorticity = DIM == 2 ? curl[2] : tuple_norm(curl);
}

FlowSample stencil_flow(const Stencil *stencil, const PointGeometry *geometry, const Gas *gas,
                        const double *coefficients) {
  double conserved[VARIABLES], slopes[VARIABLES][DIM], flow[FLOW_VALUES], velocity_slopes[DIM][DIM];
  evaluate(stencil, coefficients, conserved, slopes);
  conserved_to_flow(gas, conserved, flow);
  for (int i = 0; i < DIM; i++)
    for (int j = 0; j < DIM; j++)
      velocity_slopes[i][j] =
          (slopes[MOMENTUM + i][j] - flow[FLOW_VELOCITY + i] * slopes[DENSITY][j]) /
          flow[FLOW_DENSITY];
  FlowSample sample = {.density = flow[FLOW_DENSITY], .pressure = flow[FLOW_PRESSURE]};
  double speed = 0;
  for (int d = 0; d < DIM; d++) {
    sample.velocity[d] = flow[FLOW_VELOCITY + d];
    speed = hypot(speed, sample.velocity[d]);
  }
  set_vorticity(&sample, velocity_slopes, *geometry);
  sample.temperature = sample.pressure / (gas->gas_constant * sample.density);
  /* A corner's pressure can be negative while that at every quadrature point is not. */
  sample.mach = speed / sqrt(fabs(gas->gamma * sample.pressure / sample.density));
  return sample;
}

double stencil_density_slope(const Stencil *stencil, PointGeometry geometry,
                             const double *coefficients) {
  double cofactor[DIM][DIM], gradient[DIM] = {0};
  const double determinant = matrix_cofactors(geometry.jacobian, cofactor);
  for (int j = 0; j < DIM; j++) {
    double slope = 0;
    for (int m = 0; m < stencil->modes; m++) slope += coefficients[m] * stencil->gradient[m][j];
    for (int d = 0; d < DIM; d++) gradient[d] += slope * cofactor[j][d];
  }
  return determinant == 0 ? 0 : tuple_norm(gradient) / fabs(determinant);
}
