#include "dg/sources.h"

#include "physics/flow_source.h"

static void sources_at_run(const Space *space, const Batch *batch, int first, int count,
                           Point *points) {
  State states[MOST_SOURCE_POINTS], rates[MOST_SOURCE_POINTS];
  for (int i = 0, p = first; i < count; i++, p++) {
    states[i] = points[i].value;
    rates[i] = batch->source ? batch->source[p] : (State){0};
    if (!batch->sponge) continue;
    const State target = batch->target ? batch->target[p] : space->freestream;
    rates[i] = state_plus(rates[i], batch->sponge[p], state_difference(target, states[i]));
  }
  const Vector *positions = batch->position ? batch->position + first : NULL;
  flow_source_add(space->in.problem,
                  (SourceSample){count, space->field_time[batch->region], positions, states},
                  rates);
  for (int i = 0; i < count; i++) {
    points[i].value =
        state_scaled(metric_determinant(&batch->metric[batch->affine ? 0 : first + i]), rates[i]);
  }
}

void sources_at_points(const Space *space, const Batch *batch, int first, int count,
                       Point *points) {
  for (int done = 0; done < count; done += MOST_SOURCE_POINTS) {
    const int run = count - done < MOST_SOURCE_POINTS ? count - done : MOST_SOURCE_POINTS;
    sources_at_run(space, batch, first + done, run, points + done);
  }
}

void sources_add(const Space *space, const Batch *batch, const Lanes *coefficients, Lanes *rate) {
  const Reference *reference = batch_reference(space, batch);
  Point *points = space_scratch(space);
  if (sources_vary(space, batch))
    reference->kernels.values(reference, coefficients, &points->value);
  sources_at_points(space, batch, 0, reference->points, points);
  reference->kernels.test_values(reference, &points->value, rate);
}
