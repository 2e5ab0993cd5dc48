#include "physics/boundary.h"

#include "physics/riemann.h"

#include <math.h>

/* The least cosine between a total inflow's direction and the inward normal. */
static const double LEAST_COSINE = 0.01;

INLINE Vector given_velocity(const BoundaryValues *given) {
  Vector velocity;
  EACH(d, 0, DIM) velocity.along[d] = given->of[FLOW_VELOCITY + d];
  return velocity;
}

INLINE State given_state(const Gas *gas, const BoundaryValues *given) {
  return state_of(gas, given->of[FLOW_DENSITY], given_velocity(given), given->of[FLOW_PRESSURE]);
}

INLINE Vector along_wall(Vector velocity, Vector normal) {
  return vector_plus(velocity, -dot(velocity, normal), normal);
}

/* Outgoing waves from inside and incoming ones from afar. The switch between the two is smooth,
 * so the state has a derivative where the flow runs along the boundary. */
INLINE State farfield_state(const Gas *gas, State inner, State far, Vector normal) {
  const Waves waves = waves_of(gas, primitive_of(gas, inner), normal);
  const WaveFactors speed = wave_speeds(waves);
  const WaveFactors magnitude = floored_wave_magnitudes(waves);
  const WaveFactors outgoing = {0.5 + 0.5 * speed.backward / magnitude.backward,
                                0.5 + 0.5 * speed.carried / magnitude.carried,
                                0.5 + 0.5 * speed.forward / magnitude.forward};
  return state_plus(far, lanes_of(1),
                    scale_waves(gas, waves, outgoing, state_difference(inner, far)));
}

INLINE State inflow_state(const Gas *gas, Primitive inner, const BoundaryValues *given,
                          Vector normal) {
  const Lanes density = given->of[FLOW_DENSITY];
  const Lanes pressure = given->of[FLOW_PRESSURE];
  const Vector velocity = given_velocity(given);
  const LaneMask supersonic = -dot(velocity, normal) > lanes_sqrt(gas->gamma * pressure / density);
  return state_of(gas, density, velocity, lanes_select(supersonic, pressure, inner.pressure));
}

/* The negative part of `speed`, rounded off near zero so that it has two derivatives. */
INLINE Lanes inward_part(Lanes speed, Lanes sound) {
  const Lanes inward = lanes_min(speed, lanes_of(0));
  const Lanes width = 1e-4 * sound;
  return inward * inward * inward / (inward * inward + width * width);
}

/* Gas that is drawn in pays for its speed with pressure, as by Bernoulli's law. At the full
 * pressure it would bring kinetic energy from nowhere, and feed on it. */
INLINE State outflow_state(const Gas *gas, Primitive inner, const BoundaryValues *given,
                           Vector normal) {
  const Lanes speed = dot(inner.velocity, normal);
  const Lanes sound = sound_speed(gas, inner);
  const Lanes ambient_speed = lanes_min(dot(given_velocity(given), normal), lanes_of(0));
  const Lanes drawn = inward_part(speed - ambient_speed, sound);
  const Lanes wave = given->yielding * inner.density * sound * (speed - given->outlet_speed);
  const Lanes ambient = given->of[FLOW_PRESSURE] + lanes_max(wave, -0.9 * given->of[FLOW_PRESSURE]);
  const Lanes dynamic = 0.5 * inner.density * drawn * drawn;
  const Lanes pressure = ambient - dynamic * ambient / (ambient + dynamic);
  return state_of(gas, inner.density, inner.velocity,
                  lanes_select(speed > sound, inner.pressure, pressure));
}

/* Gas from a reservoir, at the speed with which it is drawn in, up to that of sound. Gas that
 * leaves meets the reservoir's pressure. A speed found from the pressure would have no slope at
 * rest. */
static State total_inflow_state(const Gas *gas, Primitive inner, const BoundaryValues *given,
                                Vector normal) {
  const Lanes total_work = gas->gas_constant * given->of[TOTAL_TEMPERATURE];
  const Lanes sonic = lanes_sqrt(2 * gas->gamma / (gas->gamma + 1) * total_work);
  const Vector direction = given_velocity(given);
  const Lanes length = lanes_sqrt(dot(direction, direction));
  const Lanes facing = lanes_max(-dot(direction, normal), LEAST_COSINE * length);
  const Vector slant = vector_scaled(lanes_select(length > 0, 1 / facing, lanes_of(0)),
                                     along_wall(direction, normal));
  const Lanes secant_squared = 1 + dot(slant, slant);
  const Lanes speed = lanes_max(dot(inner.velocity, normal), -sonic / lanes_sqrt(secant_squared));
  const Lanes drawn = -inward_part(speed, sonic);
  const double exponent = gas->gamma / (gas->gamma - 1);
  const Lanes work = total_work - 0.5 / exponent * secant_squared * drawn * drawn;
  Lanes pressure = given->of[FLOW_PRESSURE];
  for (int lane = 0; lane < LANES; lane++)
    pressure[lane] *= pow(work[lane] / total_work[lane], exponent);
  return state_of(gas, pressure / work, vector_plus(vector_scaled(speed, normal), drawn, slant),
                  pressure);
}

State boundary_state(BoundaryType type, const Gas *gas, const State *inner,
                     const BoundaryValues *given, const Vector *normal) {
  const Primitive flow = primitive_of(gas, *inner);
  switch (type) {
  case FARFIELD:
    return farfield_state(gas, *inner, given_state(gas, given), *normal);
  case ADIABATIC_WALL:
  case HEAT_FLUX_WALL:
    return state_of(gas, flow.density, along_wall(given_velocity(given), *normal), flow.pressure);
  case ISOTHERMAL_WALL:
    return state_of(gas, flow.density, along_wall(given_velocity(given), *normal),
                    flow.density * gas->gas_constant * given->of[WALL_TEMPERATURE]);
  case SLIP_WALL:
    return state_of(gas, flow.density, along_wall(flow.velocity, *normal), flow.pressure);
  case INFLOW:
    return inflow_state(gas, flow, given, *normal);
  case TOTAL_INFLOW:
    return total_inflow_state(gas, flow, given, *normal);
  case OUTFLOW:
  case NONREFLECTING:
    return outflow_state(gas, flow, given, *normal);
  default:
    break;
  }
  return given_state(gas, given);
}

/* Pressure alone, raised by the sound wave that stops the flow into the wall. Where gas leaves so
 * fast that this would pull, a hyperbola takes over from the line. */
INLINE State wall_flux(const Gas *gas, Primitive inner, Vector normal) {
  const Lanes linear =
      inner.pressure + inner.density * sound_speed(gas, inner) * dot(inner.velocity, normal);
  const Lanes knee = 0.1 * inner.pressure;
  const Lanes pressure = lanes_select(linear < knee, knee * knee / (2 * knee - linear), linear);
  State flux = {0};
  EACH(d, 0, DIM) flux.of[MOMENTUM + d] = pressure * normal.along[d];
  return flux;
}

/* The entropy and shear waves that enter are upwinded from outside. This is no part of the boundary
 * state, where viscous terms and the cruder fluxes would impose it however slow the gas. */
State boundary_backflow_flux(const Gas *gas, const State *inner, const BoundaryValues *given,
                             const Vector *normal) {
  const Primitive flow = primitive_of(gas, *inner);
  const Lanes speed = dot(flow.velocity, *normal);
  const Vector velocity = vector_plus(along_wall(given_velocity(given), *normal), speed, *normal);
  const State outer = state_of(gas, given->of[FLOW_DENSITY], velocity, flow.pressure);
  return state_scaled(inward_part(speed, sound_speed(gas, flow)), state_difference(outer, *inner));
}

Lanes wall_heat_flux(BoundaryType type, const State *viscous, const BoundaryValues *given,
                     const Vector *normal) {
  if (type == HEAT_FLUX_WALL) return given->of[WALL_HEAT_FLUX];
  if (type != ISOTHERMAL_WALL) return lanes_of(0);
  return viscous->of[ENERGY] -
         dot(momentum_of(*viscous), along_wall(given_velocity(given), *normal));
}

State boundary_convective_flux(BoundaryType type, FluxType flux, const Gas *gas, const State *inner,
                               const State *outer, const Vector *normal) {
  if (boundary_is_wall(type)) return wall_flux(gas, primitive_of(gas, *inner), *normal);
  if (type == FARFIELD) return convective_flux(*outer, primitive_of(gas, *outer), *normal);
  return riemann_flux(flux, gas, inner, outer, normal);
}
