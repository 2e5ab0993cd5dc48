/* The flux along each reference axis at a point inside an element. */
#ifndef STRAKE_DG_VOLUME_FLUX_H
#define STRAKE_DG_VOLUME_FLUX_H

#include "base/prefetch.h"
#include "dg/space.h"
#include "physics/viscous.h"

/* A batch in hand, what its loop fetches on the side, and a bit for each lane that is physical. */
typedef struct {
  const Space *space;
  const Batch *batch;
  Trickle ahead;
  ptrdiff_t to_next_metric;
  unsigned physical;
} Volume;

/* The derivatives of a Point are those of the state along the reference axes, or the mixed method's
 * gradient, or are not read. */
typedef enum { INVISCID, PRIMAL, MIXED } Viscosity;

/* Density times the determinant times the gradient. One component at a time, and summed as it
 * comes, so that sixteen registers hold it. */
INLINE Strain primal_strain(Primitive flow, const Metric *metric, const Point *point) {
  const State *slope = point->derivative;
  Strain strain;
  Lanes heating[DIM];
  EACH(j, 0, DIM) heating[j] = slope[j].of[ENERGY] - flow.total_energy * slope[j].of[DENSITY];
  EACH(i, 0, DIM) {
    Lanes change[DIM];
    EACH(j, 0, DIM) {
      change[j] = slope[j].of[MOMENTUM + i] - flow.velocity.along[i] * slope[j].of[DENSITY];
      heating[j] -= flow.velocity.along[i] * change[j];
    }
    EACH(d, 0, DIM) {
      Lanes sum = change[0] * metric->cofactor[0].along[d];
      if (d < i) sum += strain.rate[d][i];
      EACH(j, 1, DIM) sum += change[j] * metric->cofactor[j].along[d];
      strain.rate[i][d] = strain.rate[d][i] = sum;
    }
  }
  strain.heating = vector_scaled(heating[0], metric->cofactor[0]);
  EACH(j, 1, DIM) strain.heating = vector_plus(strain.heating, heating[j], metric->cofactor[j]);
  return strain;
}

/* The slow part, which a loop can find ahead of the rest. A primal gradient lacks a factor
 * 1 / (density * determinant), which the viscosity has, and one division serves both members. */
typedef struct {
  Lanes inverse_density, viscosity;
} Quotients;

INLINE Quotients point_quotients(const Gas *gas, Viscosity viscosity, const Metric *metric,
                                 const State *state) {
  const Lanes determinant = viscosity == PRIMAL ? metric_determinant(metric) : lanes_of(1);
  const Lanes factor = lanes_reciprocal(state->of[DENSITY] * determinant);
  Quotients found = {.inverse_density = factor * determinant};
  if (viscosity == INVISCID) return found;
  const Primitive flow = primitive_given(gas, *state, found.inverse_density);
  found.viscosity = transport_of(gas, flow, viscosity == PRIMAL ? factor : lanes_of(1)).viscosity;
  return found;
}

/* Replaces the derivatives by the fluxes. Returns a bit for each lane that is physical. */
INLINE unsigned volume_flux(const Gas *gas, Viscosity viscosity, const Metric *restrict metric,
                            Quotients known, Point *restrict point) {
  const State state = point->value;
  const Primitive flow = primitive_given(gas, state, known.inverse_density);
  const unsigned physical = physical_lanes(flow);
  if (viscosity == INVISCID) {
    EACH(j, 0, DIM) point->derivative[j] = convective_flux(state, flow, metric->cofactor[j]);
    return physical;
  }
  const Strain strain =
      viscosity == PRIMAL ? primal_strain(flow, metric, point) : strain_of(point->derivative);
  const Tensor flux = total_flux(state, flow, transport_given(gas, known.viscosity), strain);
  EACH(j, 0, DIM) {
    const State along = contract(flux, metric->cofactor[j]);
    EACH(v, 0, VARIABLES) point->derivative[j].of[v] = along.of[v];
  }
  return physical;
}

#endif
