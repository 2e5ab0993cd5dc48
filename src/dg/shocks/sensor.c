#include "dg/shocks/sensor.h"

#include "dg/norms.h"
#include "dg/shocks/viscosity_tensor.h"
#include "physics/jump_switch.h"

#include <math.h>
#include <stdlib.h>

double T[16];
__attribute__((constructor)) static void tune(void) {
  const double defaults[16] = {0.0005, 0.005, 0.1, 0.25, 0.22, 2, 0.02, 0, 0.4, 0.8, 0.25, 2.5, 1.5, 0.15, 5, 0.6};
  for (int i = 0; i < 16; i++) {
    char name[] = {'T', (char)('A' + i), 0};
    T[i] = getenv(name) ? atof(getenv(name)) : defaults[i];
  }
}

/* The highest degree's share of the density and of the energy. */
static Lanes roughness_of(const Reference *reference, const Lanes *coefficients) {
  Lanes squares = lanes_of(0);
  for (int v = DENSITY; v <= ENERGY; v += ENERGY - DENSITY) {
    const Lanes *values = coefficients + v * reference->modes;
    Lanes mean = lanes_of(0);
    for (int m = 0; m < reference->modes; m++) mean += reference->mean[m] * values[m];
    squares += square_of_finest_part(reference, values) / (mean * mean);
  }
  return lanes_sqrt(squares);
}

static Lanes smooth_least(Lanes a, Lanes b) {
  return a * b / lanes_sqrt(a * a + b * b);
}

ShockReading shock_sense(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  const int order = space->in.method.order;
  const Lanes roughness = roughness_of(reference, coefficients);
  const Lanes rough = smooth_switch(roughness, T[0], T[1]);
  if (!lanes_positive(rough) && space->thickening == 0) return (ShockReading){0};
  const ElementSurvey found = element_survey(space, batch, coefficients);
  Lanes mean_metric = lanes_of(0);
  EACH(a, 0, DIM) mean_metric += found.metric.row[a].along[a] / (double)DIM;
  const Lanes all = found.slope_in_element[OF_SOUND] + found.slope_in_element[OF_ENTROPY] + 2e-7;
  Lanes across[CHANGE_KINDS], share[CHANGE_KINDS], width[CHANGE_KINDS];
  EACH(kind, 0, CHANGE_KINDS) {
    const Lanes in_element = found.slope_in_element[kind] + 1e-7;
    across[kind] = (found.slope_in_space[kind] + 1e-7 * mean_metric) / in_element;
    width[kind] = 2 * lanes_inverse_sqrt(across[kind]);
    share[kind] = lanes_sqrt(in_element / all);
  }
  const Lanes sound = lanes_sqrt(found.sound);
  const Lanes signal = sound + lanes_sqrt(found.speed + 0.01 * found.sound);
  const Lanes fall = lanes_sqrt(found.compression) * width[OF_SOUND];
  const Lanes front = smooth_switch(found.sound_slope / (found.pressure_slope + 1e-300), T[8]*T[8], T[9]*T[9]);
  const Lanes saturated = front * fall * lanes_inverse_sqrt(fall * fall + T[6] * T[6] * found.sound);
  const Lanes speeds[CHANGE_KINDS] = {
      [OF_SOUND] = smooth_least(T[2] * fall + (T[4] * saturated + T[7]) * share[OF_SOUND] * sound, T[5] * signal),
      [OF_ENTROPY] = T[3] * 0.5 * (order + 1) / 4 * lanes_sqrt(found.drift / all) * share[OF_ENTROPY] * width[OF_ENTROPY]};
  ShockReading reading = {.strength = rough * fall / sound, .mach = found.most_mach};
  Symmetric tensor = {0};
  EACH(kind, 0, CHANGE_KINDS) {
    const Lanes viscosity = rough * speeds[kind] * width[kind] * (4.0 / (order * (order + 1)));
    viscosity_tensor_add(&found.metric, across[kind], viscosity, &tensor);
    reading.added.kinematic += viscosity;
  }
  if (space->thickening > 0) {
    const Lanes widest = viscosity_tensor_widest(&found.metric), length = 2 * lanes_inverse_sqrt(widest);
    const Lanes viscosity = space->thickening * length * (T[12] * length * lanes_sqrt(found.compression + 1e-4 * found.sound * widest) + T[13] * signal) * (4.0 / (order * (order + 1)));
    viscosity_tensor_add(&found.metric, widest, viscosity, &tensor);
    reading.added.kinematic += viscosity;
  }
  viscosity_tensor_finish(reference, &found.metric, &tensor, &reading.added);
  return reading;
}

ShockReading shock_look_for(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Lanes excess = roughness_of(batch_reference(space, batch), coefficients) - 0.01;
  if (!lanes_positive(excess)) return (ShockReading){0};
  ShockReading reading = shock_sense(space, batch, coefficients);
  reading.strength = lanes_select(excess > 0, reading.strength, lanes_of(0));
  return reading;
}
