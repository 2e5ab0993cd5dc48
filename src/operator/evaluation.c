#include "operator/evaluation.h"

#include "dg/element_terms.h"
#include "dg/shocks/positivity.h"
#include "hdg/hybrid_terms.h"

unsigned evaluation_update(const Evaluation *run, const Batch *batch, Lanes *rate) {
  const Update *update = run->update;
  Lanes *out = update->out + batch->offset;
  update_batch(run->space, batch, update, rate);
  if (update->keep_positive) positivity_restore_batch(run->space, batch, out);
  return update->check_out ? element_physical_lanes(run->space, batch, out) : ALL_LANES;
}

static void begin_rate(const void *context, const Batch *batch, Lanes *sides) {
  const Evaluation *run = context;
  element_trace(run->space, batch, run->state + batch->offset,
                run->gradient + batch->gradient_offset, sides);
}

static void rate_face(const void *context, const FaceBatch *face, FaceSides *sides, bool first) {
  const Evaluation *run = context;
  sides->equalise = run->update->equalise;
  face_terms(run->space, face, sides, run->state + face->trace_offset,
             first ? run->update->out + face->trace_offset : NULL);
}

static unsigned finish_rate(const void *context, const Batch *batch, const Lanes *sides,
                            Upcoming upcoming) {
  const Evaluation *run = context;
  const Update *update = run->update;
  Lookahead ahead; /* to zero all its streams would show in a small batch's time */
  ahead.count = 0;
  ahead.to_metric = (const char *)upcoming.finish->metric - (const char *)batch->metric;
  bool replaces_term = false;
  for (int t = 0; t <= update->count; t++) {
    const Lanes *vector = t < update->count ? update->term[t] : update->base;
    if (vector != run->state) ahead.stream[ahead.count++] = vector + batch->offset;
    replaces_term = replaces_term || vector == update->out;
  }
  if (!replaces_term) ahead.stream[ahead.count++] = update->out + batch->offset;
  /* In 3D the faces fetch the states. */
  if (DIM == 2) ahead.stream[ahead.count++] = run->state + upcoming.begin->offset;

  Lanes rate[batch_size(run->space, batch)];
  const unsigned physical =
      element_rate(run->space, batch, run->state + batch->offset,
                   run->gradient + batch->gradient_offset, sides, &ahead, rate);
  if (run->held && held_rates_take(run->held, run->space, batch, rate)) return physical;
  return physical & evaluation_update(run, batch, rate);
}

Pass evaluation_pass(const Evaluation *run, Region region) {
  const Space *space = run->space;
  return (Pass){.context = run,
                .state = run->state,
                .begin = begin_rate,
                .face = rate_face,
                .finish = finish_rate,
                .input = {side_input(space, EXPLICIT), side_input(space, IMPLICIT)},
                .output = side_output(space, region)};
}
