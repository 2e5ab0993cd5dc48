#include "operator/both_regions.h"

#include "base/clock.h"
#include "linear/subnormals.h"
#include "operator/evaluation.h"

/* One of two threads takes the sequel alone if it finds this share of the explicit batches still
 * unclaimed. The other then has work for longer than the sequel lasts. */
static const double ENOUGH_LEFT = 0.4;

typedef struct {
  Operator *spatial;
  const Sequel *sequel;
  Evaluation runs[REGIONS];
  Pass passes[REGIONS];
  bool goes_on; /* the sequel's verdict */
  BothRegions result;
} Overlap;

static BothRegions one_after_another(Operator *spatial, double time, Lanes *state,
                                     const Update *const updates[REGIONS], const Sequel *sequel) {
  BothRegions result = {.physical = {true, true}};
  const double start = clock_seconds();
  result.physical[IMPLICIT] = operator_evaluate(spatial, IMPLICIT, time, state, updates[IMPLICIT]);
  const double first = clock_seconds();
  const bool goes_on =
      result.physical[IMPLICIT] && sequel->run(sequel->context, spatial->space->in.threads);
  const double second = clock_seconds();
  if (goes_on && spatial->space->region_elements[EXPLICIT] > 0)
    result.physical[EXPLICIT] =
        operator_evaluate(spatial, EXPLICIT, time, state, updates[EXPLICIT]);
  result.seconds[IMPLICIT] = first - start;
  result.sequel_seconds = second - first;
  result.seconds[EXPLICIT] = clock_seconds() - second;
  return result;
}

static void run_sequel(Overlap *overlap, int threads) {
  const double start = clock_seconds();
  overlap->goes_on = overlap->sequel->run(overlap->sequel->context, threads);
  atomic_store(&overlap->spatial->held->extra_is_ready, true);
  overlap->result.sequel_seconds =
      (clock_seconds() - start) * threads / overlap->spatial->space->in.threads;
}

static bool sweep_share_of(const Overlap *overlap, Region region, int thread) {
  return sweep_share(&overlap->spatial->sweep[region], &overlap->passes[region], thread);
}

/* Two threads share each range of batches. They start on different regions, and whichever is done
 * first joins the other from the far end. So only one region gets a border between them. */
static void sweep_side_by_side(Overlap *overlap) {
  const Sweep *explicit_sweep = &overlap->spatial->sweep[EXPLICIT];
  const int threads = explicit_sweep->threads;
  bool explicit_physical = true, implicit_physical = true;
  double implicit_seconds = 0;
#pragma omp parallel for num_threads(threads) schedule(static, 1)                                  \
    reduction(& : explicit_physical, implicit_physical) reduction(+ : implicit_seconds)
  for (int thread = 0; thread < threads; thread++) {
    const bool leads = thread % 2 == 0;
    if (!leads) explicit_physical &= sweep_share_of(overlap, EXPLICIT, thread);
    const double start = clock_seconds();
    implicit_physical &= sweep_share_of(overlap, IMPLICIT, thread);
    implicit_seconds += clock_seconds() - start;
    if (!leads) continue;
    if (threads == 2 && overlap->sequel->light && implicit_physical &&
        sweep_unclaimed(explicit_sweep) >= ENOUGH_LEFT) {
      run_sequel(overlap, 1);
    }
    explicit_physical &= sweep_share_of(overlap, EXPLICIT, thread);
  }
  overlap->result.physical[EXPLICIT] = explicit_physical;
  overlap->result.physical[IMPLICIT] = implicit_physical;
  overlap->result.seconds[IMPLICIT] = implicit_seconds / threads;
}

static bool update_held_batches(const Evaluation *run) {
  const Space *space = run->space;
  const HeldRates *held = run->held;
  const int count = atomic_load(&held->count);
  unsigned physical = ALL_LANES;
#pragma omp parallel num_threads(space_threads_for(space, count)) reduction(& : physical)
  {
    const unsigned mode = subnormals_flush();
#pragma omp for nowait
    for (int i = 0; i < count; i++) {
      const Batch *batch = &space->batches[held->batches[i]];
      physical &=
          evaluation_update(run, batch, held->rate[held->batches[i]]) | (~0U << batch->count);
    }
    subnormals_restore(mode);
  }
  return physical == ALL_LANES;
}

BothRegions operator_evaluate_both(Operator *spatial, double time, Lanes *state,
                                   const Update *const updates[REGIONS], const Sequel *sequel) {
  Space *space = spatial->space;
  HeldRates *held = spatial->held;
  if (!held || space->capturing == CAPTURING_LIVE)
    return one_after_another(spatial, time, state, updates, sequel);

  const double start = clock_seconds();
  Overlap overlap = {.spatial = spatial, .sequel = sequel};
  atomic_store(&held->extra_is_ready, false);
  atomic_store(&held->count, 0);
  for (Region region = 0; region < (Region)REGIONS; region++) {
    overlap.runs[region] = (Evaluation){space, state, spatial->gradient, updates[region],
                                        region == EXPLICIT ? held : NULL};
    overlap.passes[region] = evaluation_pass(&overlap.runs[region], region);
    space_set_time(space, region, time);
    sweep_begin(&spatial->sweep[region]);
  }
  sweep_side_by_side(&overlap);
  BothRegions *result = &overlap.result;
  if (result->physical[IMPLICIT] && !atomic_load(&held->extra_is_ready))
    run_sequel(&overlap, space->in.threads);
  result->physical[EXPLICIT] = !overlap.goes_on || (update_held_batches(&overlap.runs[EXPLICIT]) &&
                                                    result->physical[EXPLICIT]);
  result->seconds[EXPLICIT] =
      clock_seconds() - start - result->seconds[IMPLICIT] - result->sequel_seconds;
  return *result;
}
