/* The flux along each reference axis at a point inside an element. */
#ifndef STRAKE_DG_VOLUME_FLUX_H
#define STRAKE_DG_VOLUME_FLUX_H

#include "base/prefetch.h"
#include "dg/point_view.h"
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

/* In bytes, from a run's metrics to those of the next, which may be in the next batch. */
INLINE ptrdiff_t to_metrics_ahead(const Volume *volume, int first, int count) {
  const ptrdiff_t size = volume->batch->affine ? 0 : sizeof(Metric);
  const bool last = first + count == batch_reference(volume->space, volume->batch)->points;
  return last || size == 0 ? volume->to_next_metric - first * size : count * size;
}

/* The derivatives of a Point are those of the state along the reference axes, or the mixed method's
 * gradient, or are not read. */
typedef enum { INVISCID, PRIMAL, MIXED } Viscosity;

/* Density times the determinant times the gradient. One component at a time, and summed as it
 * comes, so that sixteen registers hold it. */
INLINE Strain primal_strain(const Lanes *inverse_density, const Metric *metric, PointView point) {
  const StateView *slope = point.derivative;
  Strain strain;
  Lanes heating[DIM];
  const Lanes energy = *view_entry(point.value, ENERGY) * *inverse_density;
  EACH(j, 0, DIM)
  heating[j] = *view_entry(slope[j], ENERGY) - energy * *view_entry(slope[j], DENSITY);
  EACH(i, 0, DIM) {
    const Lanes velocity = *view_entry(point.value, MOMENTUM + i) * *inverse_density;
    Lanes change[DIM];
    EACH(j, 0, DIM) {
      change[j] = *view_entry(slope[j], MOMENTUM + i) - velocity * *view_entry(slope[j], DENSITY);
      heating[j] -= velocity * change[j];
    }
    if (DIM == 3) reload_from_memory();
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

/* Of `count` points from the given one on. `weights` is NULL, or has a factor for each viscosity.
 */
INLINE void find_quotients(const Gas *gas, Viscosity viscosity, const Metric *metric,
                           int metric_step, PointView points, int count, const double *weights,
                           Quotients *found) {
  for (int p = 0; p < count; p++, metric += metric_step) {
    const Lanes determinant = viscosity == PRIMAL ? metric_determinant(metric) : lanes_of(1);
    const Lanes factor =
        lanes_reciprocal(*view_entry(view_at(points, p).value, DENSITY) * determinant);
    found[p].inverse_density = factor * determinant;
    if (viscosity == INVISCID) continue;
    const double scale = weights ? weights[p] * gas->viscosity : gas->viscosity;
    found[p].viscosity = viscosity == PRIMAL ? scale * factor : lanes_of(scale);
  }
  if (viscosity == INVISCID || !gas->sutherland) return;
  for (int p = 0; p < count; p++) {
    const State state = view_state(view_at(points, p).value);
    found[p].viscosity *=
        sutherland_factor(gas, primitive_given(gas, state, found[p].inverse_density));
  }
}

/* Replaces the derivatives by the fluxes times `weight`, which the viscosity must have already.
 * Returns a bit for each lane that is physical. */
INLINE unsigned volume_flux(const Gas *gas, Viscosity viscosity, const Metric *metric,
                            const Quotients *known, double weight, PointView point) {
  Strain strain;
  if (viscosity == PRIMAL) strain = primal_strain(&known->inverse_density, metric, point);
  if (viscosity == MIXED) {
    State gradient[DIM];
    EACH(d, 0, DIM) gradient[d] = view_state(point.derivative[d]);
    strain = strain_of(gradient);
  }
  if (DIM == 3) reload_from_memory();
  /* A heavier gas of the same speed and temperature has the weighted flux. */
  const State state = state_scaled(lanes_of(weight), view_state(point.value));
  Primitive flow = primitive_given(gas, view_state(point.value), known->inverse_density);
  flow.pressure = pressure_given(gas, state, flow.velocity);
  const unsigned physical = physical_lanes(flow);
  if (viscosity == INVISCID) {
    EACH(j, 0, DIM)
    view_store(point.derivative[j], convective_flux(state, flow, metric->cofactor[j]));
    return physical;
  }
  const Tensor flux = total_flux(state, flow, transport_given(gas, known->viscosity), strain);
  EACH(j, 0, DIM) {
    Vector cofactor;
    EACH(d, 0, DIM) cofactor.along[d] = lanes_held(metric->cofactor[j].along[d]);
    EACH(v, 0, VARIABLES) * view_entry(point.derivative[j], v) = contract(flux, cofactor).of[v];
  }
  return physical;
}

#endif
