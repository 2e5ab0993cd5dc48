#include "dg/collocated.h"
#include "dg/interior_flux.h"
#include "dg/shocks/added_viscosity.h"
#include "physics/jump_switch.h"

INLINE void store_flux(State flux, Point *left, Point *right) {
  EACH(v, 0, VARIABLES) {
    left->value.of[v] = -flux.of[v];
    right->value.of[v] = flux.of[v];
  }
}

/* Some consecutive points of a face. */
typedef struct {
  int first, count;
  Point *left, *right;
} Run;

static void guard_strong_jumps(const Gas *gas, const FaceBatch *face, Run run, Carried *known) {
  for (int p = 0; p < run.count; p++) {
    const State *inner = &run.left[p].value;
    const State *outer = &run.right[side_point(RIGHT, run.count, p)].value;
    const Lanes *inverse = known[p].inverse.of_side;
    const Lanes jump = jump_squared(primitive_given(gas, *inner, inverse[LEFT]),
                                    primitive_given(gas, *outer, inverse[RIGHT]));
    if (!lanes_positive(jump - MILD_JUMP * MILD_JUMP)) continue;
    const FaceMetric *metric = face_metric_at(face, run.first + p);
    known[p].flux =
        flux_made_robust(gas, inner, outer, &metric->normal, metric->measure, known[p].flux);
  }
}

static void penalise_jumps(const FaceBatch *face, Run run, Carried *known) {
  const Lanes penalty = added_penalty(face);
  for (int p = 0; p < run.count && lanes_positive(penalty); p++) {
    const Lanes measure = face_metric_at(face, run.first + p)->measure;
    known[p].flux = state_plus(known[p].flux, penalty * measure, known[p].jump);
  }
}

INLINE void fluxes_at_points(FaceWork *work, FluxType type, bool mixed, int first, int count,
                             Point *restrict left, Point *restrict right) {
  const Space *space = work->space;
  const FaceBatch *face = work->face;
  const Gas gas = space->gas;
  const int metric_step = !face->affine, ahead_step = !work->next->affine;
  const FaceMetric *const start = face_metric_at(face, first);
  const FaceMetric *const ahead = face_metric_at(work->next, first);
  Carried known[count];
  for (int p = 0; p < count; p++)
    carry_inverses(&gas, left[p].value, right[side_point(RIGHT, count, p)].value, &known[p]);
  const FaceMetric *metric = start;
  for (int p = 0; p < count; p++, metric += metric_step) {
    const State *outer = &right[side_point(RIGHT, count, p)].value;
    fetch_part(ahead + p * ahead_step, 0, &work->blocks);
    carry_convection(&gas, type, metric, metric->measure, &left[p].value, outer, &known[p]);
  }
  if (space->capturing) {
    const Run run = {first, count, left, right};
    guard_strong_jumps(&space->gas, face, run, known);
    penalise_jumps(face, run, known);
  }
  if (!space->viscous) {
    for (int p = 0; p < count; p++)
      store_flux(known[p].flux, &left[p], &right[side_point(RIGHT, count, p)]);
    return;
  }
  const Lanes penalty = space->in.method.dg_penalty * face->weights.penalty;
  metric = start;
  for (int p = 0; p < count; p++, metric += metric_step) {
    fetch_part(ahead + p * ahead_step, 1, &work->blocks);
    if (DIM == 3) fetch_half(metric + count * metric_step, LEFT);
    const State flux = with_viscous_side(&gas, face, metric, metric->measure, LEFT, false, penalty,
                                         &known[p], &left[p]);
    EACH(v, MOMENTUM, VARIABLES) known[p].flux.of[v] = flux.of[v];
  }
  metric = start;
  for (int p = 0; p < count; p++, metric += metric_step) {
    Point *other = &right[side_point(RIGHT, count, p)];
    fetch_part(ahead + p * ahead_step, 2, &work->blocks);
    if (DIM == 3) fetch_half(metric + count * metric_step, RIGHT);
    store_flux(with_viscous_side(&gas, face, metric, metric->measure, RIGHT, mixed, penalty,
                                 &known[p], other),
               &left[p], other);
  }
}

static void face_fluxes(void *context, int first, int count, Point *left, Point *right) {
  FaceWork *work = context;
  const FluxType type = work->space->in.method.flux;
  const bool mixed = space_is_mixed(work->space, work->face->region[RIGHT]);
  if (type == FLUX_UPWIND && !mixed) {
    fluxes_at_points(work, FLUX_UPWIND, false, first, count, left, right);
  } else {
    fluxes_at_points(work, type, mixed, first, count, left, right);
  }
}

void dg_point_terms(const Space *space, const FaceBatch *face, Point *left, Point *right) {
  FaceWork work = face_work(space, face, (FaceLookahead){0});
  face_fluxes(&work, 0, face->reference->points, left, right);
}

void dg_face_terms(const Space *space, const FaceBatch *face, FaceSides sides) {
  const FaceReference *reference = face->reference;
  FaceWork work = face_work(space, face, sides.upcoming);
  const bool usual = space->viscous && !space->mixed && sides.wanted[LEFT] && sides.wanted[RIGHT];
  if (usual && !face->turn && reference->kernels.test_fluxes) {
    if (collocated_face_terms(&work, sides.nodes)) return;
    reference->kernels.test_fluxes(reference, sides.nodes, face_fluxes, &work);
    return;
  }
  Point points[2][reference->points];
  EACH(side, 0, 2) {
    face_to_points(space, face, side, side_input(space, face->region[side]), sides.nodes[side],
                   points[side]);
  }
  face_fluxes(&work, 0, reference->points, points[LEFT], points[RIGHT]);
  EACH(side, 0, 2) {
    if (!sides.wanted[side]) continue;
    face_from_points(space, face, side, side_output(space, face->region[side]), points[side],
                     sides.nodes[side]);
  }
}
