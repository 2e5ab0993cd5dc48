/* The steps to the flux at a point between two elements. All they find is times `measure`. */
#ifndef STRAKE_DG_INTERIOR_FLUX_H
#define STRAKE_DG_INTERIOR_FLUX_H

#include "base/prefetch.h"
#include "dg/face_terms.h"
#include "dg/penalty_flux.h"
#include "physics/riemann.h"

/* Each loop over the points is short, and has the slow divisions done by an earlier one. The
 * processor then overlaps several points, and the registers suffice. */
typedef struct {
  UpwindInverses inverse;
  State flux, jump;
} Carried;

INLINE void carry_inverses(const Gas *gas, State left, State right, Carried *known) {
  const UpwindInverses inverse = upwind_inverses(gas, left, right);
  EACH(side, 0, 2) known->inverse.of_side[side] = inverse.of_side[side];
  known->inverse.of_sum = inverse.of_sum;
  known->inverse.of_sound = inverse.of_sound;
}

INLINE void carry_convection(const Gas *gas, FluxType type, const FaceMetric *metric, Lanes measure,
                             const State *left, const State *right, Carried *known) {
  EACH(v, 0, VARIABLES) known->jump.of[v] = left->of[v] - right->of[v];
  const State flux =
      type == FLUX_UPWIND
          ? state_scaled(0.5 * measure,
                         twice_upwind_flux(gas, *left, *right, known->inverse, metric->normal))
          : state_scaled(measure, riemann_flux(type, gas, left, right, &metric->normal));
  EACH(v, 0, VARIABLES) known->flux.of[v] = flux.of[v];
}

/* Takes one side's share of the viscous flux and penalty from the flux so far, and leaves its
 * adjoint term. */
INLINE State with_viscous_side(const Gas *gas, const FaceBatch *face, const FaceMetric *metric,
                               Lanes measure, int side, bool mixed, Lanes penalty,
                               const Carried *known, Point *point) {
  Primitive flow = primitive_given(gas, point->value, known->inverse.of_side[side]);
  const Transport transport =
      transport_of(gas, flow, face->weights.share[side] * measure * flow.inverse_density);
  State viscous, flux = known->flux;
  if (mixed) {
    viscous =
        state_plus(state_scaled(flow.density, mixed_flux(metric, transport, flow, point)), -penalty,
                   viscous_flux_along(transport, flow.velocity,
                                      weighted_variation(flow, known->jump), metric->normal));
  } else {
    viscous = penalty_flux(face, metric, side, transport, flow, penalty, known->jump, point);
  }
  EACH(v, MOMENTUM, VARIABLES) flux.of[v] -= viscous.of[v];
  return flux;
}

/* A face in hand, and what its loops fetch on the side. */
typedef struct {
  const Space *space;
  const FaceBatch *face, *next;
  Trickle blocks;
} FaceWork;

enum { FETCHING_LOOPS = 3 };

INLINE FaceWork face_work(const Space *space, const FaceBatch *face, FaceLookahead upcoming) {
  FaceWork work = {.space = space, .face = face, .next = upcoming.face ? upcoming.face : face};
  if (upcoming.block_count == 0) return work;
  work.blocks.later = upcoming.blocks + 1;
  work.blocks.later_count = upcoming.block_count - 1;
  work.blocks.later_bytes = face->reference->block_size * (int)sizeof(Lanes);
  work.blocks.next = (const char *)upcoming.blocks[0];
  work.blocks.end = work.blocks.next + work.blocks.later_bytes;
  trickle_pace(&work.blocks, FETCHING_LOOPS * face->reference->points);
  return work;
}

/* Each loop fetches its part, since a burst of prefetches would stall. */
INLINE void fetch_part(const FaceMetric *metric, int loop, Trickle *blocks) {
  enum { LINES = (sizeof *metric + CACHE_LINE - 1) / CACHE_LINE };
  const int first = loop * LINES / FETCHING_LOOPS, end = (loop + 1) * LINES / FETCHING_LOOPS;
  fetch_bytes((const char *)metric + first * CACHE_LINE, (end - first) * CACHE_LINE, FAR_CACHE);
  if (DIM == 3) trickle_on(blocks);
}

/* Brings a metric of the next row into the first-level cache, half with each side. */
INLINE void fetch_half(const FaceMetric *metric, int side) {
  fetch_bytes((const char *)metric + side * sizeof *metric / 2, sizeof *metric / 2, NEAR_CACHE);
}

#endif
