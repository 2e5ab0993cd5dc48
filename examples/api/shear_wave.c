/* A shear wave decays in a periodic box:  u = A exp(-nu t) sin y,  with v = 0 and rho and p
 * uniform.
 *
 * That solves the compressible Navier-Stokes equations exactly once a source takes away the heat
 * of friction, mu (du/dy)^2. The program builds the case in code, advances it, moves it through a
 * checkpoint into a second simulation of higher order, and compares both with the formula. */
#include <strake/strake.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  double amplitude, viscosity;
} Wave;

static double peak_speed(const Wave *wave, double time) {
  return wave->amplitude * exp(-wave->viscosity * time);
}

static void initial_flow(void *wave, const double *position, double time, double *flow) {
  flow[0] = 1;
  flow[1] = peak_speed(wave, time) * sin(position[1]);
  flow[2] = 0;
  flow[3] = 1;
}

static void cooling(void *context, const double *position, double time, double *rates) {
  const Wave *wave = context;
  const double shear = peak_speed(wave, time) * cos(position[1]);
  rates[3] = -wave->viscosity * shear * shear;
}

static StrakeError error;

static void check(StrakeStatus status) {
  if (status == STRAKE_OK) return;
  fprintf(stderr, "shear_wave: %s\n", error.message);
  exit(status);
}

static StrakeCase *describe(Wave *wave) {
  char viscosity[64];
  snprintf(viscosity, sizeof viscosity, "gas.viscosity=%.17g", wave->viscosity);
  const char *keys[] = {"mesh.generator=box", "mesh.y=0, 2*pi",     "mesh.cells=2, 12",
                        "mesh.periodic=x, y", "gas.gas_constant=1", viscosity,
                        "space.order=3",      "time.end=2"};
  StrakeCase *description = NULL;
  check(strake_case_create(&description, &error));
  for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
    check(strake_case_set(description, keys[i], &error));
  check(strake_case_set_initial(description, initial_flow, wave, &error));
  check(strake_case_set_source(description, cooling, wave, true, &error));
  return description;
}

static bool matches_formula(StrakeSimulation *simulation, const Wave *wave) {
  const double position[2] = {0.3, 1.0}, time = strake_time(simulation);
  const double exact = peak_speed(wave, time) * sin(position[1]);
  double flow[4];
  check(strake_sample(simulation, position, flow, &error));
  printf("t = %g: u = %.6f (exact %.6f), p = %.6f (exact 1)\n", time, flow[1], exact, flow[3]);
  return fabs(flow[1] - exact) < 1e-4 && fabs(flow[3] - 1) < 1e-4;
}

int main(void) {
  Wave wave = {.amplitude = 0.5, .viscosity = 0.05};
  check(strake_start(NULL, NULL, &error));
  StrakeCase *description = describe(&wave);
  StrakeSimulation *coarse = NULL, *fine = NULL;

  check(strake_create(description, NULL, &coarse, &error));
  check(strake_advance(coarse, 1, &error));
  check(strake_save(coarse, "shear_wave.h5", &error));

  check(strake_case_set(description, "space.order=4", &error));
  check(strake_create(description, NULL, &fine, &error));
  check(strake_load(fine, "shear_wave.h5", &error));
  check(strake_advance(fine, 2, &error));

  const bool right = matches_formula(coarse, &wave) && matches_formula(fine, &wave);
  strake_destroy(fine);
  strake_destroy(coarse);
  strake_case_destroy(description);
  strake_finish();
  return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
