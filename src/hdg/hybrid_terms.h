/* Face terms in the HDG region, and the choice of terms for any face. */
#ifndef STRAKE_HDG_HYBRID_TERMS_H
#define STRAKE_HDG_HYBRID_TERMS_H

#include "dg/face_terms.h"
#include "physics/waves.h"

/* What both sides need to know of the trace at one point. */
typedef struct {
  State value;
  Primitive flow;
  Waves waves;
  WaveFactors magnitude;
  State flux; /* from left to right */
} TracePoint;

INLINE TracePoint trace_point(const Space *space, const FaceMetric *metric, State value) {
  const Primitive flow = primitive_of(&space->gas, value);
  const Waves waves = waves_of(&space->gas, flow, metric->normal);
  return (TracePoint){value, flow, waves, floored_wave_magnitudes(waves),
                      convective_flux(value, flow, vector_scaled(metric->measure, metric->normal))};
}

/* Replaces one side's data at the points of a hybrid face by the flux into its element, and by any
 * adjoint term. */
void hybrid_point_terms(const Space *space, const FaceBatch *face, int side,
                        const TracePoint *known, Point *points);

/* Whether the implicit side takes the explicit one for its trace. */
static inline bool face_is_dirichlet(const Space *space, const FaceBatch *face) {
  return face->kind == FACE_INTERFACE && space->in.method.coupling == COUPLING_DIRICHLET;
}

/* On a hybrid face, reads the `trace` block and sets the `balance` block to the flux out of the
 * wanted sides, tested with the trace's basis: the trace equation is that the two sides' sum is
 * zero. Other faces use neither. */
void face_terms(const Space *space, const FaceBatch *face, const FaceSides *sides,
                const Lanes *trace, Lanes *balance);

#endif
