#include "dg/sweep.h"

#include "dg/face_transfer.h"

/* With fewer batches each, threads would spend more on their borders than they save. */
enum { FEWEST_BATCHES_PER_THREAD = 4 };

StrakeStatus sweep_create(Arena *arena, const Space *space, Region region, Sweep *sweep,
                          StrakeError *error) {
  const int useful =
      (space->region_end[region] - space->region_start[region]) / FEWEST_BATCHES_PER_THREAD;
  *sweep = (Sweep){.space = space, .region = region, .count = space->in.threads};
  if (useful < sweep->count) sweep->count = useful > 0 ? useful : 1;
  ALLOCATE(arena, sweep->schedules, sweep->count, error);
  return schedules_create(arena, space, region, sweep->count, sweep->schedules, error);
}

static Lanes *slot_sides(const Space *space, const Schedule *schedule, int slot) {
  return schedule->storage + (size_t)slot * MAX_SIDES * space->reference[QUADRILATERAL].side_size;
}

static void run_face(const Sweep *sweep, const Schedule *schedule, const Pass *pass, Task task) {
  const Space *space = sweep->space;
  const FaceBatch *face = &space->faces[task.index];
  const int *slots[2] = {schedule->slots + task.slot,
                         schedule->slots + task.slot + face->source_count[LEFT]};
  Lanes nodes[2][MAX_SIDE_SIZE];
  FaceSides sides = {.nodes = {nodes[LEFT], nodes[RIGHT]}};
  for (int side = 0; side < face_sides(face); side++) {
    sides.wanted[side] = face->region[side] == sweep->region;
    for (int s = 0; s < face->source_count[side]; s++) {
      face_gather(space, &face->sources[side][s], s == 0, side,
                  side_blocks(pass->input[face->region[side]]),
                  slot_sides(space, schedule, slots[side][s]), nodes[side]);
    }
  }
  pass->face(pass->context, face, sides, task.first);
  for (int side = 0; side < face_sides(face); side++) {
    for (int s = 0; sides.wanted[side] && s < face->source_count[side]; s++) {
      face_scatter(space, &face->sources[side][s], side, side_blocks(pass->output), nodes[side],
                   slot_sides(space, schedule, slots[side][s]));
    }
  }
}

static bool run_tasks(const Sweep *sweep, const Schedule *schedule, const Pass *pass, int start,
                      int end) {
  const Space *space = sweep->space;
  unsigned physical = ALL_LANES;
  for (int t = start; t < end; t++) {
    const Task task = schedule->tasks[t];
    if (task.kind == TASK_FACE) {
      run_face(sweep, schedule, pass, task);
      continue;
    }
    const Batch *batch = &space->batches[task.index];
    Lanes *sides = slot_sides(space, schedule, task.slot);
    if (task.kind == TASK_BEGIN) {
      pass->begin(pass->context, batch, sides);
    } else {
      physical &= pass->finish(pass->context, batch, sides) | (~0U << batch->count);
    }
  }
  return physical == ALL_LANES;
}

static bool run_schedules(const Sweep *sweep, const Pass *pass, bool local) {
  bool physical = true;
#pragma omp parallel for num_threads(sweep->count) if (sweep->count > 1) reduction(& : physical)
  for (int s = 0; s < sweep->count; s++) {
    const Schedule *schedule = &sweep->schedules[s];
    physical &= run_tasks(sweep, schedule, pass, local ? 0 : schedule->local_count,
                          local ? schedule->local_count : schedule->count);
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
