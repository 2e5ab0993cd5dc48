/* Newtonian stress with Stokes' hypothesis, and Fourier heat conduction.
 * Viscous fluxes carry no mass: nothing here reads or sets their DENSITY entry. */
#ifndef STRAKE_PHYSICS_VISCOUS_H
#define STRAKE_PHYSICS_VISCOUS_H

#include "physics/state.h"

/* A change of velocity (MOMENTUM entries) and of internal energy per unit mass (ENERGY entry). */
typedef State Variation;

/* A gradient of velocity and internal energy, or a viscous flux: one entry for each axis. */
typedef struct {
  State along[DIM];
} Tensor;

typedef struct {
  Lanes viscosity;
  Lanes conduction; /* conductivity over the specific heat at constant volume */
} Transport;

/* Conduction over viscosity. */
INLINE double conduction_ratio(const Gas *gas) {
  return gas->gamma / gas->prandtl;
}

INLINE Transport transport_given(const Gas *gas, Lanes viscosity) {
  return (Transport){viscosity, viscosity * conduction_ratio(gas)};
}

/* The viscosity over that at the reference temperature. */
INLINE Lanes sutherland_factor(const Gas *gas, Primitive flow) {
  const Lanes ratio =
      flow.pressure * flow.inverse_density * (1 / (gas->gas_constant * gas->reference_temperature));
  const double offset = gas->sutherland_temperature / gas->reference_temperature;
  return ratio * lanes_sqrt(ratio) * (1 + offset) / (ratio + offset);
}

/* Both coefficients times `factor`, which lets callers fold in what their gradient lacks. */
INLINE Transport transport_of(const Gas *gas, Primitive flow, Lanes factor) {
  Lanes viscosity = gas->viscosity * factor;
  if (gas->sutherland) viscosity *= sutherland_factor(gas, flow);
  return transport_given(gas, viscosity);
}

/* Density times the Variation that a small change of the conserved variables makes. */
INLINE Variation weighted_variation(Primitive flow, State change) {
  Variation result = change;
  result.of[ENERGY] -= flow.total_energy * change.of[DENSITY];
  EACH(d, 0, DIM) {
    result.of[MOMENTUM + d] -= flow.velocity.along[d] * change.of[DENSITY];
    result.of[ENERGY] -= flow.velocity.along[d] * result.of[MOMENTUM + d];
  }
  return result;
}

/* The quantities whose gradient drives the viscous flux. */
INLINE Variation diffused_quantities(Primitive flow) {
  Variation result = {0};
  EACH(d, 0, DIM) result.of[MOMENTUM + d] = flow.velocity.along[d];
  result.of[ENERGY] = flow.total_energy - 0.5 * dot(flow.velocity, flow.velocity);
  return result;
}

INLINE State contract(Tensor tensor, Vector direction) {
  State result = state_scaled(direction.along[0], tensor.along[0]);
  EACH(d, 1, DIM) result = state_plus(result, direction.along[d], tensor.along[d]);
  return result;
}

INLINE Tensor viscous_flux(Transport transport, Vector velocity, Tensor gradient) {
  Lanes divergence = gradient.along[0].of[MOMENTUM];
  EACH(d, 1, DIM) divergence += gradient.along[d].of[MOMENTUM + d];
  Tensor flux = gradient;
  EACH(d, 0, DIM) {
    flux.along[d].of[MOMENTUM + d] = (transport.viscosity + transport.viscosity) *
                                     (gradient.along[d].of[MOMENTUM + d] - (1.0 / 3) * divergence);
    EACH(e, 0, d) {
      const Lanes shear = transport.viscosity *
                          (gradient.along[d].of[MOMENTUM + e] + gradient.along[e].of[MOMENTUM + d]);
      flux.along[d].of[MOMENTUM + e] = flux.along[e].of[MOMENTUM + d] = shear;
    }
  }
  EACH(d, 0, DIM) {
    Lanes energy = transport.conduction * gradient.along[d].of[ENERGY];
    EACH(e, 0, DIM) energy += velocity.along[e] * flux.along[d].of[MOMENTUM + e];
    flux.along[d].of[ENERGY] = energy;
  }
  return flux;
}

/* What the viscous flux needs of a gradient. */
typedef struct {
  Lanes rate[DIM][DIM]; /* the velocity's gradient, plus its transpose off the diagonal */
  Vector heating;       /* the gradient of the internal energy */
} Strain;

INLINE Strain strain_of(const State gradient[DIM]) {
  Strain strain;
  EACH(d, 0, DIM) {
    strain.rate[d][d] = gradient[d].of[MOMENTUM + d];
    EACH(e, 0, d) {
      strain.rate[d][e] = strain.rate[e][d] =
          gradient[d].of[MOMENTUM + e] + gradient[e].of[MOMENTUM + d];
    }
    strain.heating.along[d] = gradient[d].of[ENERGY];
  }
  return strain;
}

/* The convective flux less the viscous one, mass included. */
INLINE Tensor total_flux(State state, Primitive flow, Transport transport, Strain strain) {
  const Lanes *velocity = flow.velocity.along;
  const Lanes twice = transport.viscosity + transport.viscosity;
  Lanes divergence = strain.rate[0][0];
  EACH(d, 1, DIM) divergence += strain.rate[d][d];
  const Lanes pressure = flow.pressure + (1.0 / 3) * twice * divergence;
  Tensor flux;
  EACH(d, 0, DIM) {
    const Lanes momentum = flux.along[d].of[DENSITY] = state.of[MOMENTUM + d];
    flux.along[d].of[MOMENTUM + d] = pressure - twice * strain.rate[d][d] + momentum * velocity[d];
    EACH(e, 0, d) {
      flux.along[d].of[MOMENTUM + e] = flux.along[e].of[MOMENTUM + d] =
          momentum * velocity[e] - transport.viscosity * strain.rate[d][e];
    }
  }
  /* The momentum flux does the work, but carries the kinetic energy twice over. */
  const Lanes carried = state.of[ENERGY] - dot(flow.velocity, momentum_of(state));
  EACH(d, 0, DIM) {
    Lanes energy = carried * velocity[d] - transport.conduction * strain.heating.along[d];
    EACH(e, 0, DIM) energy += velocity[e] * flux.along[d].of[MOMENTUM + e];
    flux.along[d].of[ENERGY] = energy;
  }
  return flux;
}

/* The mixed method's S_d jump, with S_d = diag(0, viscosity, ..., conduction) / (density length).
 */
INLINE State mixed_stabilisation(Transport transport, Primitive flow, double length, State jump) {
  const Lanes scale = flow.inverse_density * (1 / length);
  EACH(d, 0, DIM) jump.of[MOMENTUM + d] *= scale * transport.viscosity;
  jump.of[ENERGY] *= scale * transport.conduction;
  return jump;
}

#endif
