/* The state of an ideal gas at LANES points, and its convective flux. */
#ifndef STRAKE_PHYSICS_STATE_H
#define STRAKE_PHYSICS_STATE_H

#include "base/simd.h"
#include "physics/problem.h"

/* Conserved variables, or anything with one entry for each: a flux, a jump, a derivative. */
typedef struct {
  Lanes of[VARIABLES];
} State;

typedef struct {
  Lanes along[DIM];
} Vector;

typedef struct {
  Lanes density, inverse_density;
  Vector velocity;
  Lanes total_energy; /* per unit mass */
  Lanes pressure;
} Primitive;

/* Adds a product to a sum, or with term 0 begins it. Adding to zero would cost a step. */
INLINE void accumulate(Lanes *sum, int term, Lanes a, Lanes b) {
  *sum = term == 0 ? a * b : *sum + a * b;
}

INLINE Lanes dot(Vector a, Vector b) {
  Lanes sum = a.along[0] * b.along[0];
  EACH(d, 1, DIM) sum += a.along[d] * b.along[d];
  return sum;
}

INLINE Vector vector_scaled(Lanes factor, Vector a) {
  EACH(d, 0, DIM) a.along[d] *= factor;
  return a;
}

INLINE Vector vector_plus(Vector a, Lanes factor, Vector b) {
  EACH(d, 0, DIM) a.along[d] += factor * b.along[d];
  return a;
}

INLINE Vector momentum_of(State state) {
  Vector momentum;
  EACH(d, 0, DIM) momentum.along[d] = state.of[MOMENTUM + d];
  return momentum;
}

INLINE State state_scaled(Lanes factor, State a) {
  EACH(v, 0, VARIABLES) a.of[v] *= factor;
  return a;
}

INLINE State state_plus(State a, Lanes factor, State b) {
  EACH(v, 0, VARIABLES) a.of[v] += factor * b.of[v];
  return a;
}

INLINE State state_difference(State a, State b) {
  EACH(v, 0, VARIABLES) a.of[v] -= b.of[v];
  return a;
}

INLINE State state_average(State a, State b) {
  EACH(v, 0, VARIABLES) a.of[v] = 0.5 * (a.of[v] + b.of[v]);
  return a;
}

INLINE Lanes pressure_given(const Gas *gas, State state, Vector velocity) {
  return (gas->gamma - 1) * (state.of[ENERGY] - 0.5 * dot(velocity, momentum_of(state)));
}

/* For callers that have found 1 / density more cheaply. */
INLINE Primitive primitive_given(const Gas *gas, State state, Lanes inverse_density) {
  Primitive flow;
  flow.density = state.of[DENSITY];
  flow.inverse_density = inverse_density;
  flow.velocity = vector_scaled(inverse_density, momentum_of(state));
  flow.total_energy = state.of[ENERGY] * inverse_density;
  flow.pressure = pressure_given(gas, state, flow.velocity);
  return flow;
}

INLINE Primitive primitive_of(const Gas *gas, State state) {
  return primitive_given(gas, state, lanes_reciprocal(state.of[DENSITY]));
}

INLINE State state_of(const Gas *gas, Lanes density, Vector velocity, Lanes pressure) {
  State state;
  state.of[DENSITY] = density;
  EACH(d, 0, DIM) state.of[MOMENTUM + d] = density * velocity.along[d];
  state.of[ENERGY] = pressure * (1 / (gas->gamma - 1)) + 0.5 * density * dot(velocity, velocity);
  return state;
}

INLINE Lanes sound_speed(const Gas *gas, Primitive flow) {
  return lanes_sqrt(gas->gamma * flow.pressure * flow.inverse_density);
}

/* A bit for each lane with positive density and pressure. */
INLINE unsigned physical_lanes(Primitive flow) {
  return lanes_positive(lanes_min(flow.density, flow.pressure));
}

/* Through a surface with the given normal, of any length. */
INLINE State convective_flux(State state, Primitive flow, Vector normal) {
  const Lanes speed = dot(flow.velocity, normal);
  State flux;
  flux.of[DENSITY] = speed * state.of[DENSITY];
  EACH(d, 0, DIM) {
    flux.of[MOMENTUM + d] = speed * state.of[MOMENTUM + d] + flow.pressure * normal.along[d];
  }
  flux.of[ENERGY] = speed * (state.of[ENERGY] + flow.pressure);
  return flux;
}

#endif
