/* The loops over a run of points between two elements. All they find is times the face's measure.
 *
 * Each loop is short, with few steps that wait for each other, and has its slow divisions done by
 * an earlier one. The processor then overlaps several points, and the registers suffice. */
#ifndef STRAKE_DG_INTERIOR_FLUX_H
#define STRAKE_DG_INTERIOR_FLUX_H

#include "base/prefetch.h"
#include "dg/face_terms.h"
#include "dg/penalty_flux.h"
#include "physics/riemann.h"

/* A face in hand, and what its loops fetch on the side. */
typedef struct {
  const Space *space;
  const FaceBatch *face, *next;
  Trickle blocks;
} FaceWork;

enum { FETCHING_LOOPS = 3 };

INLINE FaceWork face_work(const Space *space, const FaceBatch *face,
                          const FaceLookahead *upcoming) {
  FaceWork work = {.space = space, .face = face, .next = upcoming->face ? upcoming->face : face};
  if (upcoming->block_count == 0) return work;
  work.blocks.later = upcoming->blocks + 1;
  work.blocks.later_count = upcoming->block_count - 1;
  work.blocks.later_bytes = face->reference->block_size * (int)sizeof(Lanes);
  work.blocks.next = (const char *)upcoming->blocks[0];
  work.blocks.end = work.blocks.next + work.blocks.later_bytes;
  trickle_pace(&work.blocks, FETCHING_LOOPS * face->reference->points);
  return work;
}

/* Each loop fetches its part, since a burst of prefetches would stall. */
INLINE void fetch_part(const FaceMetric *metric, int loop, Trickle *blocks) {
  enum { LINES = (sizeof *metric + CACHE_LINE - 1) / CACHE_LINE };
  const int first = loop * LINES / FETCHING_LOOPS, end = (loop + 1) * LINES / FETCHING_LOOPS;
  fetch_bytes((const char *)metric + first * CACHE_LINE, (end - first) * CACHE_LINE,
              DIM == 2 ? NEAR_CACHE : FAR_CACHE);
  if (DIM == 3) trickle_on(blocks);
}

/* What a point carries from loop to loop. */
typedef struct {
  UpwindMean mean;
  SideFlow flow[2];
  State flux, strain[2];
} Carried;

typedef struct {
  FaceWork *work;
  const Gas *gas;
  int first, count;
  PointView side[2];
  Carried *known;
} FaceRun;

/* The metrics of the next run, which may be on the next face, and the step between them. */
INLINE const FaceMetric *metrics_ahead(FaceRun run, int *step) {
  const int end = run.first + run.count;
  const bool last = end == run.work->face->reference->points;
  const FaceBatch *face = last ? run.work->next : run.work->face;
  *step = !face->affine;
  return face_metric_at(face, last ? 0 : end);
}

INLINE State value_at(FaceRun run, int side, int p) {
  return view_state(view_at(run.side[side], p).value);
}

INLINE Primitive primitive_at(FaceRun run, int side, int p) {
  const Lanes other = value_at(run, 1 - side, p).of[DENSITY];
  return primitive_given(run.gas, value_at(run, side, p),
                         run.known[p].mean.inverse_product * other);
}

/* Member by member, since GCC would copy the whole through memory. */
INLINE void find_means(FaceRun run) {
  for (int p = 0; p < run.count; p++) {
    const UpwindMean mean = upwind_mean(run.gas, value_at(run, LEFT, p), value_at(run, RIGHT, p));
    UpwindMean *kept = &run.known[p].mean;
    kept->inverse_density = mean.inverse_density;
    kept->kinetic = mean.kinetic;
    kept->impedance = mean.impedance;
    kept->inverse_impedance = mean.inverse_impedance;
    kept->inverse_product = mean.inverse_product;
  }
}

/* `weights` is NULL, or multiplies the measure of each of the face's points. */
INLINE void find_convection(FaceRun run, FluxType type, bool viscous, const double *weights) {
  const FaceBatch *face = run.work->face;
  const FaceMetric *metric = face_metric_at(face, run.first);
  const int step = !face->affine;
  int ahead_step;
  const FaceMetric *ahead = metrics_ahead(run, &ahead_step);
  const Lanes viscosity[2] = {run.gas->viscosity * face->weights.share[LEFT],
                              run.gas->viscosity * face->weights.share[RIGHT]};
  for (int p = 0; p < run.count; p++, metric += step, ahead += ahead_step) {
    fetch_part(ahead, 0, &run.work->blocks);
    Carried *known = &run.known[p];
    const State left = value_at(run, LEFT, p), right = value_at(run, RIGHT, p);
    const Lanes measure = weights ? weights[run.first + p] * metric->measure : metric->measure;
    Primitive flow[2];
    EACH(side, 0, 2) flow[side] = primitive_at(run, side, p);
    EACH(side, 0, 2) {
      if (!viscous) break;
      EACH(d, 0, DIM) known->flow[side].velocity.along[d] = flow[side].velocity.along[d];
      known->flow[side].total_energy = flow[side].total_energy;
      known->flow[side].viscosity = viscosity[side] * measure * flow[side].inverse_density;
    }
    const State flux =
        type == FLUX_UPWIND
            ? upwind_flux(run.gas, left, right, known->mean, metric->normal, measure)
            : state_scaled(measure, riemann_flux(type, run.gas, &left, &right, &metric->normal));
    EACH(v, 0, VARIABLES) known->flux.of[v] = flux.of[v];
  }
  for (int p = 0; viscous && run.gas->sutherland && p < run.count; p++) {
    EACH(side, 0, 2)
    run.known[p].flow[side].viscosity *= sutherland_factor(run.gas, primitive_at(run, side, p));
  }
}

INLINE void find_strains(FaceRun run, int primal_sides) {
  const FaceBatch *face = run.work->face;
  const FaceMetric *metric = face_metric_at(face, run.first);
  const int step = !face->affine;
  int ahead_step;
  const FaceMetric *ahead = metrics_ahead(run, &ahead_step);
  for (int p = 0; p < run.count; p++, metric += step, ahead += ahead_step) {
    fetch_part(ahead, 1, &run.work->blocks);
    Carried *known = &run.known[p];
    EACH(side, 0, primal_sides) {
      const State strain =
          face_strain(metric, side, &known->flow[side], view_at(run.side[side], p));
      EACH(v, MOMENTUM, VARIABLES) known->strain[side].of[v] = strain.of[v];
      reload_from_memory();
    }
  }
}

INLINE void leave_flux(FaceRun run, int p, State flux) {
  view_store(view_at(run.side[LEFT], p).value, state_scaled(lanes_of(-1), flux));
  view_store(view_at(run.side[RIGHT], p).value, flux);
}

/* Leaves the whole flux, and the adjoint term on the first `primal_sides`. A side's share of the
 * jump is the other's density times the jump in velocity, so its stresses serve both. */
INLINE void leave_viscous_terms(FaceRun run, int primal_sides) {
  const FaceBatch *face = run.work->face;
  const FaceMetric *metric = face_metric_at(face, run.first);
  const int metric_step = !face->affine;
  int ahead_step;
  const FaceMetric *ahead = metrics_ahead(run, &ahead_step);
  const Lanes penalty = run.work->space->in.method.dg_penalty * face->weights.penalty;
  const double conduction = conduction_ratio(run.gas);
  for (int p = 0; p < run.count; p++, metric += metric_step, ahead += ahead_step) {
    fetch_part(ahead, 2, &run.work->blocks);
    if (DIM == 3 && LANES > 4)
      fetch_bytes(metric + run.count * metric_step, sizeof *metric, NEAR_CACHE);
    const Carried *known = &run.known[p];
    const SideFlow *flow = known->flow;
    const Vector step = vector_plus(flow[LEFT].velocity, lanes_of(-1), flow[RIGHT].velocity);
    const JumpStrain jump = jump_strain(metric, step);
    const Lanes heat = conduction * (flow[LEFT].total_energy - flow[RIGHT].total_energy);
    const Vector worked = vector_plus(jump.stress, lanes_of(-conduction), step);
    JumpResponse response[2];
    State flux = known->flux;
    EACH(side, 0, 2) {
      response[side].viscosity = flow[side].viscosity * value_at(run, 1 - side, p).of[DENSITY];
      response[side].energy = heat;
      EACH(d, 0, DIM) response[side].energy += flow[side].velocity.along[d] * worked.along[d];
      flux = less_viscous_flux(flux, &flow[side], conduction, known->strain[side], penalty, jump,
                               response[side]);
      reload_from_memory();
    }
    leave_flux(run, p, flux);
    reload_from_memory();
    EACH(side, 0, primal_sides)
    leave_adjoint_across(metric, side, jump, response[side], view_at(run.side[side], p));
    EACH(a, 0, SIDE_DIM) {
      const Vector stress = jump_stress_along(face, metric, a, step, jump);
      EACH(side, 0, primal_sides) {
        leave_adjoint_along(metric, side, a, flow[side].velocity, jump, stress, response[side],
                            view_at(run.side[side], p));
      }
    }
  }
}

#endif
