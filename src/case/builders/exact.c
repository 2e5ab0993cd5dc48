#include "case/builders/exact.h"

#include <math.h>

static const double WAVE_NUMBER = 2 * M_PI, WAVE_FREQUENCY = 200 * M_PI, WAVE_MEAN = 4;
static const double VORTEX_RADIUS = 0.1, VORTEX_STRENGTH = 0.2, VORTEX_SPEED = 0.5;

static double wave_phase(const double position[DIM], double time) {
  double phase = -WAVE_FREQUENCY * time;
  for (int d = 0; d < DIM; d++) phase += WAVE_NUMBER * position[d];
  return phase;
}

static void wave_flow(void *context, const double position[DIM], double time, double *flow) {
  const Gas *gas = context;
  const double f = sin(wave_phase(position, time)) + WAVE_MEAN;
  flow[FLOW_DENSITY] = f;
  for (int d = 0; d < DIM; d++) flow[FLOW_VELOCITY + d] = 1;
  flow[FLOW_PRESSURE] = (gas->gamma - 1) * f * (f - 0.5 * DIM);
}

/* div(kappa grad T), through the internal energy e = f - DIM / 2, given one axis's derivatives. */
static double wave_conduction(const Gas *gas, double energy, double slope, double curvature) {
  double viscosity = gas->viscosity, growth = 0; /* growth is d ln(viscosity) / d e */
  if (gas->sutherland) {
    const double temperature = (gas->gamma - 1) * energy / gas->gas_constant;
    const double shifted = temperature + gas->sutherland_temperature;
    viscosity *= pow(temperature / gas->reference_temperature, 1.5) *
                 (gas->reference_temperature + gas->sutherland_temperature) / shifted;
    growth = (1.5 - temperature / shifted) / energy;
  }
  return DIM * viscosity * gas->gamma / gas->prandtl * (curvature + growth * slope * slope);
}

/* The velocity is uniform, so there is no viscous stress. */
static void wave_source(void *context, const double position[DIM], double time, double *rates) {
  const Gas *gas = context;
  const double phase = wave_phase(position, time), sine = sin(phase), cosine = cos(phase);
  const double f = sine + WAVE_MEAN, slope = WAVE_NUMBER * cosine;
  const double carried = DIM * slope - WAVE_FREQUENCY * cosine;
  const double pressure_slope = (gas->gamma - 1) * (2 * f - 0.5 * DIM) * slope;
  rates[DENSITY] = carried;
  for (int d = 0; d < DIM; d++) rates[MOMENTUM + d] = carried + pressure_slope;
  rates[ENERGY] = 2 * f * carried + DIM * pressure_slope -
                  wave_conduction(gas, f - 0.5 * DIM, slope, -WAVE_NUMBER * WAVE_NUMBER * sine);
}

Field exact_wave(Gas *gas) {
  return (Field){.evaluate = wave_flow, .context = gas, .unsteady = true};
}

Field exact_wave_source(Gas *gas) {
  return (Field){.evaluate = wave_source, .context = gas, .unsteady = true};
}

/* Images beyond the nearest nine lie 15 radii away or more, where they are below 1e-48. */
static void vortex_flow(void *context, const double position[DIM], double time, double *flow) {
  const Vortex *vortex = context;
  const double nearest_x = remainder(position[0] - VORTEX_SPEED * time, vortex->period[0]);
  const double nearest_y = remainder(position[1], vortex->period[1]);
  double u = VORTEX_SPEED, v = 0, theta = 1;
  for (int i = -1; i <= 1; i++)
    for (int j = -1; j <= 1; j++) {
      const double x = (nearest_x + i * vortex->period[0]) / VORTEX_RADIUS;
      const double y = (nearest_y + j * vortex->period[1]) / VORTEX_RADIUS;
      const double omega = VORTEX_STRENGTH * exp(-0.5 * (x * x + y * y));
      u -= y * omega;
      v += x * omega;
      theta -= 0.5 * (vortex->gamma - 1) * omega * omega;
    }
  flow[FLOW_DENSITY] = pow(theta, 1 / (vortex->gamma - 1));
  flow[FLOW_VELOCITY] = u;
  for (int d = 1; d < DIM; d++) flow[FLOW_VELOCITY + d] = d == 1 ? v : 0;
  flow[FLOW_PRESSURE] = flow[FLOW_DENSITY] * theta / vortex->gamma;
}

Field exact_vortex(Vortex *vortex) {
  return (Field){.evaluate = vortex_flow, .context = vortex, .unsteady = true};
}
