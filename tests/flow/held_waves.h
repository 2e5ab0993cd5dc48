/* A steady viscous flow that varies along every axis, and the source that holds it in place. */
#ifndef STRAKE_TESTS_FLOW_HELD_WAVES_H
#define STRAKE_TESTS_FLOW_HELD_WAVES_H

#include "flow/flow.h"

#include <complex.h>

/* Density, u, v, w and pressure are each mean + height sin(number . x + phase). */
static const struct {
  double mean, height, number[3], phase;
} WAVE[FLOW_VALUES] = {{1.0, 0.15, {1.9, 1.2, -1.3}, 0.3},
                       {0.4, 0.15, {1.1, -2.0, 1.6}, 1.1},
                       {0.25, 0.15, {-1.7, 1.4, 1.2}, 2.0},
#if STRAKE_DIM == 3
                       {-0.3, 0.15, {1.3, 1.1, -1.8}, 5.2},
#endif
                       {0.8, 0.1, {1.5, 1.8, 1.4}, 4.0}};

/* The Navier-Stokes flux along an axis, as textbooks write it. */
static inline void exact_flux(const Gas *gas, const double complex at[DIM], int axis,
                              double complex *flux) {
  double complex value[FLOW_VALUES], slope[FLOW_VALUES][DIM];
  for (int i = 0; i < FLOW_VALUES; i++) {
    double complex phase = WAVE[i].phase;
    for (int d = 0; d < DIM; d++) phase += WAVE[i].number[d] * at[d];
    const double complex cosine = ccos(phase);
    value[i] = WAVE[i].mean + WAVE[i].height * csin(phase);
    for (int d = 0; d < DIM; d++) slope[i][d] = WAVE[i].height * WAVE[i].number[d] * cosine;
  }
  const double complex rho = value[FLOW_DENSITY], p = value[FLOW_PRESSURE];
  const double complex *u = value + FLOW_VELOCITY;
  const double complex temperature = p / (rho * gas->gas_constant);
  const double complex temperature_slope =
      temperature * (slope[FLOW_PRESSURE][axis] / p - slope[FLOW_DENSITY][axis] / rho);
  double complex divergence = 0, kinetic = 0;
  for (int d = 0; d < DIM; d++) {
    divergence += slope[FLOW_VELOCITY + d][d];
    kinetic += u[d] * u[d] / 2;
  }
  const double heat_capacity = gas->gamma * gas->gas_constant / (gas->gamma - 1);
  flux[DENSITY] = rho * u[axis];
  flux[ENERGY] = rho * u[axis] * (heat_capacity * temperature + kinetic) -
                 gas->viscosity * heat_capacity / gas->prandtl * temperature_slope;
  for (int d = 0; d < DIM; d++) {
    const double complex stress =
        gas->viscosity * (slope[FLOW_VELOCITY + d][axis] + slope[FLOW_VELOCITY + axis][d] -
                          (d == axis) * 2 * divergence / 3);
    flux[MOMENTUM + d] = rho * u[axis] * u[d] + (d == axis) * p - stress;
    flux[ENERGY] -= u[d] * stress;
  }
}

/* The flux's divergence, by complex steps, which are exact to round-off. */
static inline void holding_source(void *gas, const double position[DIM],
                                  double time __attribute__((unused)), double *rates) {
  const double step = 1e-30;
  memset(rates, 0, VARIABLES * sizeof *rates);
  for (int axis = 0; axis < DIM; axis++) {
    double complex at[DIM], flux[VARIABLES];
    for (int d = 0; d < DIM; d++) at[d] = position[d];
    at[axis] += step * I;
    exact_flux(gas, at, axis, flux);
    for (int v = 0; v < VARIABLES; v++) rates[v] += cimag(flux[v]) / step;
  }
}

/* In the unit box. Runs start from the flow and last while sound crosses cells, so the error is the
 * scheme's and not that of the first projection. */
static inline Flow prepare_waves(int order, int cells, const char *mesh, const char *method) {
  static const char *const keys[] = {"rho", "u", "v", "w"};
  static const char *const sides[] = {"left", "right", "bottom", "top", "back", "front"};
  char text[2048];
  FILE *out = fmemopen(text, sizeof text, "w");
  fprintf(out, "[mesh]\ngenerator = box\ncells = %d, %d", cells, cells);
  if (DIM == 3) fprintf(out, ", %d\nz = 0, 1", cells);
  fputs("\n[gas]\nviscosity = 0.01\n[time]\nend = 0.15\n[split]\nwhere = x < 0.5\n", out);
  for (int side = 0; side < 2 * DIM; side++)
    fprintf(out, "[boundary %s]\ntype = dirichlet\n", sides[side]);
  fputs("[exact]\n", out);
  for (int i = 0; i < FLOW_VALUES; i++) {
    fprintf(out, "%s = %g + %g * sin(", i == FLOW_PRESSURE ? "p" : keys[i], WAVE[i].mean,
            WAVE[i].height);
    for (int d = 0; d < DIM; d++) fprintf(out, "%g * %c + ", WAVE[i].number[d], "xyz"[d]);
    fprintf(out, "%g)\n", WAVE[i].phase);
  }
  fclose(out);
  Flow flow = flow_prepare(text, "space.order=%d; %s; %s", order, mesh, method);
  Problem *problem = &flow.setup->problem;
  problem->source = (Field){.evaluate = holding_source, .context = &problem->gas};
  return flow;
}

#endif
