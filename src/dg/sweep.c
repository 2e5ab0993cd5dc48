#include "dg/sweep.h"

#include "base/prefetch.h"
#include "dg/face_transfer.h"
#include "linear/subnormals.h"

/* With fewer batches each, threads would spend more on their borders than they save. */
enum { FEWEST_BATCHES_PER_THREAD = 4 };

static bool has_ghosts(const Space *space) {
  return space->state_size > space->owned_size;
}

/* Threads can meet only in a single pass, and work on ghosts makes a second. */
StrakeStatus sweep_create(Arena *arena, const Space *space, Region region, Sweep *sweep,
                          StrakeError *error) {
  const int start = space->region_start[region];
  const int batches = space->region_end[region] - start;
  const int useful = batches / FEWEST_BATCHES_PER_THREAD;
  int threads = space->in.threads;
  if (useful < threads) threads = useful > 0 ? useful : 1;
  *sweep = (Sweep){.space = space, .region = region, .threads = threads};
  const int group = threads > 1 && !has_ghosts(space) ? 2 : 1;
  if (group == 2) ALLOCATE(arena, sweep->meetings, meeting_count(threads), error);
  if (region == IMPLICIT && formulation_has_traces(space->in.method.formulation))
    ALLOCATE(arena, sweep->face_met, space->face_batch_count, error);
  ALLOCATE(arena, sweep->schedules, threads, error);
  for (int t = 0; t < threads; t++) {
    const Approach own = approach_of(batches, threads, group, t);
    sweep->schedules[t].batches = (Approach){start + own.first, start + own.end, own.backwards};
  }
  return schedules_fill(arena, space, threads, sweep->schedules, error);
}

enum { MOST_BLOCKS_AHEAD = 48 };

/* What the tasks up to the next one that fetches will read from afar: cold sides, and states. */
static int blocks_ahead(const Space *space, const Schedule *schedule, const Lanes *state,
                        const Task *task, const Lanes **blocks) {
  if (!task_fetches(space, task)) return 0;
  const int length = space->faces[task->index].reference->block_size;
  int count = 0;
  for (; count < task->cold_count && count < MOST_BLOCKS_AHEAD; count++)
    blocks[count] = schedule->cold[task->first_cold + count];
  const Task *end = schedule->tasks + schedule->count;
  while (state && ++task < end && !task_fetches(space, task)) {
    if (task->kind == TASK_FACE) continue;
    const Batch *batch = &space->batches[task->index];
    for (int at = 0; at < batch_size(space, batch) && count < MOST_BLOCKS_AHEAD; at += length)
      blocks[count++] = state + batch->offset + at;
  }
  return count;
}

static void run_face(const Sweep *sweep, const Schedule *schedule, const Pass *pass,
                     const Task *task) {
  const Space *space = sweep->space;
  const Lanes *blocks[MOST_BLOCKS_AHEAD];
  const FaceBatch *face = &space->faces[task->index];
  const size_t side_size = space_side_size(space);
  const int *place = schedule->sides + task->slot;
  __builtin_prefetch(place + CACHE_LINE / sizeof *place);
  Lanes *held[2][LANES];
  Lanes nodes[2][side_size];
  FaceSides sides = {.upcoming = {.face = &space->faces[task->next_alike], .blocks = blocks}};
  sides.upcoming.block_count = blocks_ahead(space, schedule, pass->state, task, blocks);
  for (int side = 0; side < face_sides(face); side++) {
    held[side][0] = schedule->storage + *place++ * side_size;
    for (int s = 1; s < face->source_count[side]; s++)
      held[side][s] = schedule->storage + *place++ * side_size;
    sides.wanted[side] = face->region[side] == sweep->region;
    sides.nodes[side] = face->aligned[side] ? held[side][0] : nodes[side];
    if (face->aligned[side]) continue;
    face_gather(space, face, side, held[side], side_blocks(pass->input[face->region[side]]),
                nodes[side]);
  }
  const bool first =
      face->kind == FACE_HYBRID && !atomic_exchange(&sweep->face_met[task->index], true);
  pass->face(pass->context, face, &sides, first);
  for (int side = 0; side < face_sides(face); side++) {
    if (!sides.wanted[side] || face->aligned[side]) continue;
    face_scatter(space, face, side, nodes[side], side_blocks(pass->output), held[side]);
  }
}

/* Starts fetching what the next tasks look at first. GCC would drop a call that does only that. */
INLINE void announce(const Space *space, const Task *next) {
  __builtin_prefetch(next + 8);
  if (next->kind == TASK_FACE) {
    fetch_bytes(&space->faces[next->next_alike], sizeof(FaceBatch), NEAR_CACHE);
    if (LANES > 4) EACH(side, 0, 2) __builtin_prefetch(space->faces[next->index].sources[side]);
  } else if (next->kind == TASK_FINISH) {
    fetch_bytes(&space->batches[next->next_alike], sizeof(Batch), NEAR_CACHE);
    fetch_bytes(&space->batches[next->next_begin], sizeof(Batch), NEAR_CACHE);
  }
}

static bool run_tasks(const Sweep *sweep, int thread, const Pass *pass, bool local) {
  const Space *space = sweep->space;
  const Schedule *schedule = &sweep->schedules[thread];
  const size_t slot_size = (size_t)MAX_SIDES * space_side_size(space);
  const int end = local ? schedule->local_count : schedule->count;
  int claimed = sweep->meetings ? 0 : end;
  unsigned physical = ALL_LANES;
  for (int t = local ? 0 : schedule->local_count; t < end; t++) {
    if (claimed == 0) claimed = meeting_claim(sweep->meetings, thread);
    if (claimed == 0) break;
    const Task task = schedule->tasks[t];
    if (t + 1 < end) announce(space, &schedule->tasks[t + 1]);
    if (task.kind == TASK_FACE) {
      run_face(sweep, schedule, pass, &schedule->tasks[t]);
      continue;
    }
    const Batch *batch = &space->batches[task.index];
    Lanes *sides = schedule->storage + task.slot * slot_size;
    if (task.kind == TASK_BEGIN) {
      pass->begin(pass->context, batch, sides);
      continue;
    }
    const Upcoming upcoming = {&space->batches[task.next_begin], &space->batches[task.next_alike]};
    physical &= pass->finish(pass->context, batch, sides, upcoming) | (~0U << batch->count);
    claimed--;
  }
  return physical == ALL_LANES;
}

static bool run_schedule(const Sweep *sweep, int thread, const Pass *pass, bool local) {
  /* The tail of a pulse that underflows would slow its batches more than tenfold. */
  const unsigned mode = subnormals_flush();
  const bool physical = run_tasks(sweep, thread, pass, local);
  subnormals_restore(mode);
  return physical;
}

static bool run_schedules(const Sweep *sweep, const Pass *pass, bool local) {
  bool physical = true;
#pragma omp parallel for num_threads(sweep->threads) schedule(static, 1) reduction(& : physical)
  for (int thread = 0; thread < sweep->threads; thread++)
    physical &= run_schedule(sweep, thread, pass, local);
  return physical;
}

static int batches_of(const Sweep *sweep) {
  return sweep->space->region_end[sweep->region] - sweep->space->region_start[sweep->region];
}

void sweep_begin(const Sweep *sweep) {
  if (sweep->meetings) meetings_begin(sweep->meetings, batches_of(sweep), sweep->threads);
  for (int f = 0; sweep->face_met && f < sweep->space->face_batch_count; f++)
    atomic_init(&sweep->face_met[f], false);
}

bool sweep_share(const Sweep *sweep, const Pass *pass, int thread) {
  return thread >= sweep->threads || run_schedule(sweep, thread, pass, true);
}

double sweep_unclaimed(const Sweep *sweep) {
  return atomic_load(&sweep->meetings->unclaimed) / (double)batches_of(sweep);
}

bool sweep_run(const Sweep *sweep, const Pass *pass, Halo *pending) {
  sweep_begin(sweep);
  bool physical = run_schedules(sweep, pass, true);
  halo_end(pending);
  if (has_ghosts(sweep->space)) physical &= run_schedules(sweep, pass, false);
  return physical;
}
