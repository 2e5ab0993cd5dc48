#include "operator/evaluation.h"

#include "dg/element_terms.h"
#include "dg/shocks/added_viscosity.h"
#include "hdg/hybrid_terms.h"
#include "hdg/mixed_gradient.h"

/* Lines alone have a sequel, and a pass over ghosts would have to wait for messages. */
static bool regions_can_overlap(const Operator *spatial) {
  const SpaceInputs *in = &spatial->space->in;
  const Sweep *sweep = &spatial->sweep[EXPLICIT];
  return in->above && ranks_count(in->ranks) == 1 && sweep->meetings &&
         sweep->threads == in->threads;
}

StrakeStatus operator_create(Arena *arena, Space *space, Operator *spatial, StrakeError *error) {
  spatial->space = space;
  ALLOCATE(arena, spatial->gradient, space->gradient_size, error);
  for (Region region = 0; region < (Region)REGIONS; region++) {
    TRY(sweep_create(arena, space, region, &spatial->sweep[region], error));
    TRY(halo_create(arena, space, region, HALO_STATE, &spatial->state_halo[region], error));
    if (!space->mixed) continue;
    TRY(halo_create(arena, space, region, HALO_GRADIENT, &spatial->gradient_halo[region], error));
  }
  if (regions_can_overlap(spatial)) TRY(held_rates_create(arena, space, &spatial->held, error));
  return STRAKE_OK;
}

void operator_destroy(Operator *spatial) {
  for (int region = 0; region < REGIONS; region++) {
    halo_destroy(spatial->state_halo[region]);
    halo_destroy(spatial->gradient_halo[region]);
  }
}

static bool on_every_rank(const Space *space, bool holds) {
  double all = holds;
  ranks_min(space->in.ranks, &all, 1);
  return all > 0;
}

static void begin_with_values(const void *context, const Batch *batch, Lanes *sides) {
  const Evaluation *run = context;
  const Reference *reference = batch_reference(run->space, batch);
  reference->kernels.trace(reference, run->state + batch->offset, false, sides);
}

static void gradient_face(const void *context, const FaceBatch *face, FaceSides *sides,
                          bool first) {
  (void)first;
  const Evaluation *run = context;
  gradient_face_terms(run->space, face, sides, run->state + face->trace_offset);
}

static unsigned finish_gradient(const void *context, const Batch *batch, const Lanes *sides,
                                Upcoming upcoming) {
  (void)upcoming;
  const Evaluation *run = context;
  element_gradient(run->space, batch, run->state + batch->offset, sides,
                   run->gradient + batch->gradient_offset);
  return ALL_LANES;
}

void operator_update_gradient(Operator *spatial, double time, Lanes *state) {
  if (!spatial->space->mixed) return;
  const Evaluation run = {.space = spatial->space, .state = state, .gradient = spatial->gradient};
  const Pass pass = {.context = &run,
                     .begin = begin_with_values,
                     .face = gradient_face,
                     .finish = finish_gradient,
                     .input = {SIDE_VALUES, SIDE_VALUES},
                     .output = SIDE_TENSOR};
  space_set_time(spatial->space, IMPLICIT, time);
  halo_begin(spatial->state_halo[IMPLICIT], state);
  sweep_run(&spatial->sweep[IMPLICIT], &pass, spatial->state_halo[IMPLICIT]);
}

bool operator_evaluate(Operator *spatial, Region region, double time, Lanes *state,
                       const Update *update) {
  Space *space = spatial->space;
  const Evaluation run = {space, state, spatial->gradient, update, NULL};
  const Pass pass = evaluation_pass(&run, region);
  if (space->capturing == CAPTURING_LIVE) added_viscosity_hold(space, state);
  operator_update_gradient(spatial, time, state);
  space_set_time(space, region, time);
  Halo *pending = spatial->state_halo[region];
  if (!space_is_mixed(space, region)) halo_begin(pending, state);
  if (space->mixed) {
    if (region == EXPLICIT) halo_end(pending);
    pending = spatial->gradient_halo[region];
    halo_begin(pending, spatial->gradient);
  }
  return on_every_rank(space, sweep_run(&spatial->sweep[region], &pass, pending));
}

bool operator_is_physical(const Operator *spatial, Region region, const Lanes *state) {
  const Space *space = spatial->space;
  const int threads = spatial->sweep[region].threads;
  unsigned physical = ALL_LANES;
#pragma omp parallel for num_threads(threads) if (threads > 1) reduction(& : physical)
  for (int b = space->region_start[region]; b < space->region_end[region]; b++) {
    const Batch *batch = &space->batches[b];
    physical &= element_physical_lanes(space, batch, state + batch->offset);
  }
  return on_every_rank(space, physical == ALL_LANES);
}

bool operator_traces_are_physical(const Operator *spatial, const Lanes *state) {
  const Space *space = spatial->space;
  unsigned physical = ALL_LANES;
  for (int f = 0; f < space->face_batch_count; f++) {
    const FaceBatch *face = &space->faces[f];
    if (face->kind != FACE_HYBRID) continue;
    Point points[face->reference->points];
    face_to_points(space, face, LEFT, SIDE_VALUES, state + face->trace_offset, points);
    for (int p = 0; p < face->reference->points; p++) {
      physical &= physical_lanes(primitive_of(&space->gas, points[p].value)) | (~0U << face->count);
    }
  }
  return on_every_rank(space, physical == ALL_LANES);
}

static void guess_face(const void *context, const FaceBatch *face, FaceSides *sides, bool first) {
  const Evaluation *run = context;
  if (face->kind != FACE_HYBRID || !first) return;
  const int nodes = face->reference->nodes;
  Lanes *trace = run->state + face->trace_offset;
  for (int n = 0; n < nodes && face->turn; n++)
    face_turn(face->turn, false, sides->nodes[RIGHT] + MOMENTUM * nodes + n, nodes);
  for (int i = 0; i < face->reference->block_size; i++) {
    trace[i] = 0.5 * (sides->nodes[LEFT][i] +
                      sides->nodes[RIGHT][i - i % nodes + side_point(RIGHT, nodes, i % nodes)]);
  }
}

static unsigned finish_nothing(const void *context, const Batch *batch, const Lanes *sides,
                               Upcoming upcoming) {
  (void)context, (void)batch, (void)sides, (void)upcoming;
  return ALL_LANES;
}

void operator_guess_traces(Operator *spatial, Lanes *state) {
  const Evaluation run = {.space = spatial->space, .state = state};
  const Pass pass = {.context = &run,
                     .begin = begin_with_values,
                     .face = guess_face,
                     .finish = finish_nothing,
                     .input = {SIDE_VALUES, SIDE_VALUES},
                     .output = SIDE_VALUES};
  halo_begin(spatial->state_halo[IMPLICIT], state);
  sweep_run(&spatial->sweep[IMPLICIT], &pass, spatial->state_halo[IMPLICIT]);
}
