#include "physics/riemann.h"

#include "physics/jump_switch.h"

/* What the two-sided fluxes need to know of each side. */
typedef struct {
  State state, flux;
  Primitive flow;
  Waves waves;
} Side;

INLINE Side side_of(const Gas *gas, State state, Vector normal) {
  const Primitive flow = primitive_of(gas, state);
  return (Side){state, convective_flux(state, flow, normal), flow, waves_of(gas, flow, normal)};
}

/* Roe (1981). */
INLINE Waves roe_average(const Gas *gas, Side left, Side right) {
  const Lanes share = 1.0 / (1.0 + lanes_sqrt(right.flow.density * left.flow.inverse_density));
  Waves mean = left.waves;
  mean.velocity =
      vector_plus(vector_scaled(share, left.flow.velocity), 1.0 - share, right.flow.velocity);
  mean.enthalpy = share * left.waves.enthalpy + (1.0 - share) * right.waves.enthalpy;
  mean.sound =
      lanes_sqrt((gas->gamma - 1) * (mean.enthalpy - 0.5 * dot(mean.velocity, mean.velocity)));
  mean.inverse_sound = 1.0 / mean.sound;
  mean.speed = dot(mean.velocity, mean.normal);
  return mean;
}

INLINE State lax_friedrichs_flux(Side left, Side right) {
  const Lanes fastest = lanes_max(lanes_abs(left.waves.speed) + left.waves.sound,
                                  lanes_abs(right.waves.speed) + right.waves.sound);
  return state_plus(state_average(left.flux, right.flux), 0.5 * fastest,
                    state_difference(left.state, right.state));
}

/* Harten (1983): rounds off a sound wave's magnitude near zero, against expansion shocks. */
INLINE Lanes entropy_fix(Lanes magnitude, Lanes width) {
  return lanes_select(magnitude < width, 0.5 * (magnitude * magnitude / width + width), magnitude);
}

INLINE State roe_flux(const Gas *gas, Side left, Side right) {
  const Waves mean = roe_average(gas, left, right);
  WaveFactors magnitudes = wave_magnitudes(mean);
  magnitudes.backward = entropy_fix(magnitudes.backward, 0.1 * mean.sound);
  magnitudes.forward = entropy_fix(magnitudes.forward, 0.1 * mean.sound);
  const State damping =
      scale_waves(gas, mean, magnitudes, state_difference(left.state, right.state));
  return state_plus(state_average(left.flux, right.flux), lanes_of(0.5), damping);
}

/* Harten, Lax and van Leer (1983) with Einfeldt's speeds. `restore` gives HLLEM (Einfeldt, Munz,
 * Roe and Sjogreen 1991), which takes back the excess damping of entropy and shear waves. */
INLINE State hll_flux(const Gas *gas, Side left, Side right, bool restore) {
  const Waves mean = roe_average(gas, left, right);
  const Lanes zero = lanes_of(0);
  const Lanes slowest =
      lanes_min(zero, lanes_min(wave_speeds(left.waves).backward, wave_speeds(mean).backward));
  const Lanes fastest =
      lanes_max(zero, lanes_max(wave_speeds(right.waves).forward, wave_speeds(mean).forward));
  State jump = state_difference(right.state, left.state);
  if (restore) {
    const Lanes kept = lanes_abs(mean.speed) / (lanes_abs(mean.speed) + mean.sound);
    jump = scale_waves(gas, mean, (WaveFactors){lanes_of(1), kept, lanes_of(1)}, jump);
  }
  State flux = state_plus(state_scaled(fastest, left.flux), -slowest, right.flux);
  flux = state_plus(flux, slowest * fastest, jump);
  return state_scaled(1.0 / (fastest - slowest), flux);
}

State riemann_flux(FluxType type, const Gas *gas, const State *left, const State *right,
                   const Vector *normal) {
  if (type == FLUX_UPWIND)
    return upwind_flux(gas, *left, *right, upwind_mean(gas, *left, *right), *normal, lanes_of(1));
  const Side inner = side_of(gas, *left, *normal);
  const Side outer = side_of(gas, *right, *normal);
  if (type == FLUX_LAX_FRIEDRICHS) return lax_friedrichs_flux(inner, outer);
  if (type == FLUX_ROE) return roe_flux(gas, inner, outer);
  return hll_flux(gas, inner, outer, type == FLUX_HLLEM);
}

State flux_made_robust(const Gas *gas, const State *left, const State *right, const Vector *normal,
                       Lanes measure, State flux) {
  const Side inner = side_of(gas, *left, *normal), outer = side_of(gas, *right, *normal);
  const State robust = state_scaled(measure, lax_friedrichs_flux(inner, outer));
  return state_plus(flux, jump_switch(inner.flow, outer.flow), state_difference(robust, flux));
}
