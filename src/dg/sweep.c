#include "dg/sweep.h"

#include "dg/face_transfer.h"
#include "linear/subnormals.h"

#include <math.h>

/* With fewer batches each, threads would spend more on their borders than they save. */
enum { FEWEST_BATCHES_PER_THREAD = 4 };

/* Cores seldom run equally fast, so on a large region each thread takes a big share first and then
 * competes for small ones. The rounds of shares lie between these bounds. In 3D the borders of
 * small shares cost far more. */
enum { ROUNDS = 3, FEWEST_BATCHES_FOR_ROUNDS = DIM == 2 ? 64 : 4096 };
static const double ROUND_BOUND[ROUNDS + 1] = {0, 0.68, 0.9, 1};

StrakeStatus sweep_create(Arena *arena, const Space *space, Region region, Sweep *sweep,
                          StrakeError *error) {
  const int batches = space->region_end[region] - space->region_start[region];
  const int useful = batches / FEWEST_BATCHES_PER_THREAD;
  int threads = space->in.threads;
  if (useful < threads) threads = useful > 0 ? useful : 1;
  const bool rounds = threads > 1 && batches >= FEWEST_BATCHES_FOR_ROUNDS * threads;
  *sweep = (Sweep){.space = space,
                   .region = region,
                   .threads = threads,
                   .count = rounds ? ROUNDS * threads : threads};
  ALLOCATE(arena, sweep->schedules, sweep->count, error);
  for (int s = 0, done = 0; s < sweep->count; s++) {
    const double from = ROUND_BOUND[s / threads % ROUNDS];
    const double to = rounds ? ROUND_BOUND[s / threads % ROUNDS + 1] : 1;
    Schedule *schedule = &sweep->schedules[s];
    schedule->first_batch = space->region_start[region] + done;
    done = (int)lround(batches * (from + (to - from) * (s % threads + 1) / threads));
    schedule->end_batch = space->region_start[region] + done;
  }
  return schedules_fill(arena, space, sweep->count, sweep->schedules, error);
}

static Lanes *slot_sides(const Space *space, const Schedule *schedule, int slot) {
  return schedule->storage + (size_t)slot * MAX_SIDES * space_side_size(space);
}

static void run_face(const Sweep *sweep, const Schedule *schedule, const Pass *pass, Task task) {
  const Space *space = sweep->space;
  const FaceBatch *face = &space->faces[task.index];
  const int side_size = space_side_size(space);
  const int *slot = schedule->slots + task.slot;
  Lanes *held[2][LANES] = {0};
  Lanes nodes[2][side_size];
  FaceSides sides = {0};
  for (int side = 0; side < face_sides(face); side++) {
    for (int s = 0; s < face->source_count[side]; s++) {
      held[side][s] =
          slot_sides(space, schedule, *slot++) + face->sources[side][s].side * side_size;
    }
    sides.wanted[side] = face->region[side] == sweep->region;
    sides.nodes[side] = face->aligned[side] ? held[side][0] : nodes[side];
    if (face->aligned[side]) continue;
    face_gather(space, face, side, held[side], side_blocks(pass->input[face->region[side]]),
                nodes[side]);
  }
  pass->face(pass->context, face, sides, task.first);
  for (int side = 0; side < face_sides(face); side++) {
    if (!sides.wanted[side] || face->aligned[side]) continue;
    face_scatter(space, face, side, nodes[side], side_blocks(pass->output), held[side]);
  }
}

/* Starts fetching the description of a face batch that is soon due. */
static void announce(const Space *space, Task task) {
  if (task.kind != TASK_FACE) return;
  const char *face = (const char *)&space->faces[task.index];
  for (size_t at = 0; at < sizeof(FaceBatch); at += CACHE_LINE) __builtin_prefetch(face + at);
}

static bool run_tasks(const Sweep *sweep, const Schedule *schedule, const Pass *pass, int start,
                      int end) {
  const Space *space = sweep->space;
  unsigned physical = ALL_LANES;
  for (int t = start; t < end; t++) {
    const Task task = schedule->tasks[t];
    if (t + 2 < end) announce(space, schedule->tasks[t + 2]);
    if (task.kind == TASK_FACE) {
      run_face(sweep, schedule, pass, task);
      continue;
    }
    const Batch *batch = &space->batches[task.index];
    Lanes *sides = slot_sides(space, schedule, task.slot);
    if (task.kind == TASK_BEGIN) {
      pass->begin(pass->context, batch, sides);
    } else {
      physical &= pass->finish(pass->context, batch, sides, &space->batches[task.upcoming]) |
                  (~0U << batch->count);
    }
  }
  return physical == ALL_LANES;
}

static bool run_schedules(const Sweep *sweep, const Pass *pass, bool local) {
  bool physical = true;
#pragma omp parallel for num_threads(sweep->threads) schedule(dynamic) reduction(& : physical)
  for (int s = 0; s < sweep->count; s++) {
    const Schedule *schedule = &sweep->schedules[s];
    /* The tail of a pulse that underflows would slow its batches more than tenfold. */
    const unsigned mode = subnormals_flush();
    physical &= run_tasks(sweep, schedule, pass, local ? 0 : schedule->local_count,
                          local ? schedule->local_count : schedule->count);
    subnormals_restore(mode);
  }
  return physical;
}

bool sweep_run(const Sweep *sweep, const Pass *pass, Halo *pending) {
  bool physical = run_schedules(sweep, pass, true);
  halo_end(pending);
  const bool has_ghosts = sweep->space->state_size > sweep->space->owned_size;
  if (has_ghosts) physical &= run_schedules(sweep, pass, false);
  return physical;
}
