#include "dg/collocated.h"
#include "dg/interior_flux.h"
#include "dg/shocks/added_viscosity.h"
#include "physics/jump_switch.h"

INLINE FaceRun run_of(FaceWork *work, const Gas *gas, int first, int count, Point *left,
                      Point *right, Carried *known) {
  FaceRun run = {work, gas, first, count, {view_of(left), view_of(right)}, known};
  if (RIGHT_RUNS_BACKWARDS) {
    run.side[RIGHT] = view_at(run.side[RIGHT], count - 1);
    run.side[RIGHT].step = -POINT_STRIDE;
  }
  return run;
}

/* Guards against strong jumps, and penalises all by the added viscosity. */
static void capture_shocks(FaceRun run) {
  const FaceBatch *face = run.work->face;
  const Lanes penalty = added_penalty(face);
  for (int p = 0; p < run.count; p++) {
    const FaceMetric *metric = face_metric_at(face, run.first + p);
    const State left = value_at(run, LEFT, p), right = value_at(run, RIGHT, p);
    const Lanes jump = jump_squared(primitive_at(run, LEFT, p), primitive_at(run, RIGHT, p));
    State *flux = &run.known[p].flux;
    if (lanes_positive(jump - MILD_JUMP * MILD_JUMP))
      *flux = flux_made_robust(run.gas, &left, &right, &metric->normal, metric->measure, *flux);
    if (lanes_positive(penalty))
      *flux = state_plus(*flux, penalty * metric->measure, state_difference(left, right));
  }
}

/* As find_strains, for a right side that holds the mixed method's gradient. */
static void find_mixed_strains(FaceRun run) {
  for (int p = 0; p < run.count; p++) {
    const PointView point = view_at(run.side[RIGHT], p);
    const Lanes density = value_at(run, RIGHT, p).of[DENSITY];
    Tensor gradient;
    EACH(d, 0, DIM) gradient.along[d] = view_state(point.derivative[d]);
    run.known[p].strain[RIGHT] =
        contract(viscous_flux((Transport){density, density}, (Vector){0}, gradient),
                 face_metric_at(run.work->face, run.first + p)->normal);
  }
}

INLINE void fluxes_at_points(FaceWork *work, FluxType type, bool viscous, bool mixed, int first,
                             int count, Point *restrict left, Point *restrict right) {
  const Gas gas = work->space->gas;
  Carried known[count];
  const FaceRun run = run_of(work, &gas, first, count, left, right, known);
  find_means(run);
  find_convection(run, type, viscous, NULL);
  if (work->space->capturing)
    capture_shocks(run_of(work, &work->space->gas, first, count, left, right, known));
  if (!viscous) {
    for (int p = 0; p < count; p++) leave_flux(run, p, known[p].flux);
    return;
  }
  if (mixed) {
    find_strains(run, 1);
    find_mixed_strains(run);
    leave_viscous_terms(run, 1);
  } else {
    find_strains(run, 2);
    leave_viscous_terms(run, 2);
  }
}

static void face_fluxes(void *context, int first, int count, Point *left, Point *right) {
  FaceWork *work = context;
  const FluxType type = work->space->in.method.flux;
  const bool mixed = space_is_mixed(work->space, work->face->region[RIGHT]);
  if (type == FLUX_UPWIND && !work->space->viscous) {
    fluxes_at_points(work, FLUX_UPWIND, false, false, first, count, left, right);
  } else if (type == FLUX_UPWIND && !mixed) {
    fluxes_at_points(work, FLUX_UPWIND, true, false, first, count, left, right);
  } else {
    fluxes_at_points(work, type, work->space->viscous, mixed, first, count, left, right);
  }
}

/* All the points of a solid's face would overflow the first-level cache. */
enum { RUN_OF_POINTS = DIM == 2 ? MAX_SIDE_POINTS : 5 };

static void fluxes_in_runs(FaceWork *work, Point *left, Point *right) {
  const int points = work->face->reference->points;
  for (int first = 0; first < points; first += RUN_OF_POINTS) {
    const int count = points - first < RUN_OF_POINTS ? points - first : RUN_OF_POINTS;
    face_fluxes(work, first, count, left + first, right + first);
  }
}

void dg_point_terms(const Space *space, const FaceBatch *face, Point *left, Point *right) {
  FaceWork work = face_work(space, face, &(FaceLookahead){0});
  fluxes_in_runs(&work, left, right);
}

void dg_face_terms(const Space *space, const FaceBatch *face, const FaceSides *sides) {
  const FaceReference *reference = face->reference;
  FaceWork work = face_work(space, face, &sides->upcoming);
  const bool usual = space->viscous && !space->mixed && sides->wanted[LEFT] && sides->wanted[RIGHT];
  if (usual && !face->turn && reference->kernels.test_fluxes) {
    if (collocated_face_terms(&work, sides->nodes)) return;
    reference->kernels.test_fluxes(reference, sides->nodes, face_fluxes, &work);
    return;
  }
  Point points[2][reference->points];
  EACH(side, 0, 2) {
    face_to_points(space, face, side, side_input(space, face->region[side]), sides->nodes[side],
                   points[side]);
  }
  fluxes_in_runs(&work, points[LEFT], points[RIGHT]);
  EACH(side, 0, 2) {
    if (!sides->wanted[side]) continue;
    face_from_points(space, face, side, side_output(space, face->region[side]), points[side],
                     sides->nodes[side]);
  }
}
