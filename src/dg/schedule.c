#include "dg/schedule.h"

#include "mesh/neighbour.h"

typedef struct {
  const Space *space;
  Schedule *schedule;
  int stamp;       /* of the schedule in the making; marks what it has done */
  int *batch_seen; /* for each batch */
  int *face_seen;  /* for each face batch */
  int *last_use;   /* for each batch, a task */
  int *slot_of;    /* for each batch */
  int *free_slots;
  Task *tasks;
} Builder;

static const FaceBatch *face_at(const Space *space, const Batch *batch, int lane, int side) {
  const int face = space->in.mesh->elements[batch->element[lane]].face[side];
  return &space->faces[space->face_place[face].batch];
}

/* The batches that a task reads, in the order of Schedule.sides. */
static int batches_used(const Space *space, Task task, int *batches) {
  if (task.kind != TASK_FACE) {
    batches[0] = task.index;
    return 1;
  }
  const FaceBatch *face = &space->faces[task.index];
  int count = 0;
  for (int side = 0; side < face_sides(face); side++) {
    for (int s = 0; s < face->source_count[side]; s++) {
      batches[count++] = face->sources[side][s].batch;
    }
  }
  return count;
}

static Task face_task(const Space *space, const FaceBatch *face) {
  return (Task){.kind = TASK_FACE, .index = (int)(face - space->faces)};
}

static bool needs_ghosts(const Space *space, const Batch *batch) {
  for (int lane = 0; lane < batch->count; lane++) {
    for (int side = 0; side < shape_sides(batch->shape); side++) {
      int used[2 * LANES];
      const int count =
          batches_used(space, face_task(space, face_at(space, batch, lane, side)), used);
      for (int i = 0; i < count; i++) {
        if (space->batches[used[i]].ghost) return true;
      }
    }
  }
  return false;
}

static void add_task(Builder *builder, Task task) {
  int used[2 * LANES];
  const int count = batches_used(builder->space, task, used);
  for (int i = 0; i < count; i++) {
    if (builder->batch_seen[used[i]] == builder->stamp) continue;
    builder->batch_seen[used[i]] = builder->stamp;
    builder->tasks[builder->schedule->count++] = (Task){.kind = TASK_BEGIN, .index = used[i]};
  }
  for (int i = 0; i < count; i++) builder->last_use[used[i]] = builder->schedule->count;
  builder->tasks[builder->schedule->count++] = task;
}

static void add_batch(Builder *builder, int index) {
  const Batch *batch = &builder->space->batches[index];
  for (int side = 0; side < shape_sides(batch->shape); side++) {
    for (int lane = 0; lane < batch->count; lane++) {
      const Task task = face_task(builder->space, face_at(builder->space, batch, lane, side));
      if (builder->face_seen[task.index] == builder->stamp) continue;
      builder->face_seen[task.index] = builder->stamp;
      add_task(builder, task);
    }
  }
  add_task(builder, (Task){.kind = TASK_FINISH, .index = index});
}

static int list_sides(const Builder *builder, Task task, int *sides) {
  const FaceBatch *face = &builder->space->faces[task.index];
  int count = 0;
  for (int side = 0; side < face_sides(face); side++) {
    for (int s = 0; s < face->source_count[side]; s++) {
      const FaceSource source = face->sources[side][s];
      sides[count++] = builder->slot_of[source.batch] * MAX_SIDES + source.side;
    }
  }
  return count;
}

/* Adds the schedule's batches that need ghosts, or those that do not. */
static void add_batches(Builder *builder, bool with_ghosts) {
  const Approach batches = builder->schedule->batches;
  for (int i = 0; i < batches.end - batches.first; i++) {
    const int b = approach_item(batches, i);
    if (needs_ghosts(builder->space, &builder->space->batches[b]) == with_ghosts)
      add_batch(builder, b);
  }
}

/* Copies the tasks into the schedule, giving each batch the slot that was freed last. */
static StrakeStatus assign_slots(Arena *arena, Builder *builder, StrakeError *error) {
  Schedule *schedule = builder->schedule;
  int used[2 * LANES];
  int uses = 0;
  for (int t = 0; t < schedule->count; t++) {
    uses += batches_used(builder->space, builder->tasks[t], used);
  }
  ALLOCATE(arena, schedule->tasks, schedule->count, error);
  ALLOCATE(arena, schedule->sides, uses, error);
  int slots = 0;
  int free_count = 0;
  int listed = 0;
  for (int t = 0; t < schedule->count; t++) {
    Task task = builder->tasks[t];
    if (task.kind == TASK_BEGIN) {
      builder->slot_of[task.index] = free_count ? builder->free_slots[--free_count] : slots++;
    }
    task.slot = task.kind == TASK_FACE ? listed : builder->slot_of[task.index];
    schedule->tasks[t] = task;
    if (task.kind == TASK_FACE) listed += list_sides(builder, task, schedule->sides + listed);
    const int count = batches_used(builder->space, task, used);
    for (int i = 0; i < count; i++) {
      if (builder->last_use[used[i]] != t) continue;
      builder->last_use[used[i]] = -1;
      builder->free_slots[free_count++] = builder->slot_of[used[i]];
    }
  }
  int next[TASK_FINISH + 1] = {0};
  for (Task *task = schedule->tasks + schedule->count; task-- > schedule->tasks;) {
    task->next_begin = next[TASK_BEGIN];
    task->next_alike = next[task->kind];
    next[task->kind] = task->index;
  }
  const size_t slot_size = (size_t)MAX_SIDES * space_side_size(builder->space);
  ALLOCATE(arena, schedule->storage, slots * slot_size, error);
  return STRAKE_OK;
}

/* By the time that this much of other batches' sides has been used, several times as much in all
 * has passed through the cache. */
enum { COLD_BYTES = 128 << 10 };

/* The places in the storage that a task uses. */
static int places_used(const Space *space, const Schedule *schedule, Task task, int *places) {
  if (task.kind != TASK_FACE) {
    const int count = shape_sides(space->batches[task.index].shape);
    for (int side = 0; side < count; side++) places[side] = task.slot * MAX_SIDES + side;
    return count;
  }
  const int count = batches_used(space, task, places);
  for (int i = 0; i < count; i++) places[i] = schedule->sides[task.slot + i];
  return count;
}

/* Returns the number of cold blocks, and lists them if the schedule has room for that. */
static int find_cold(const Space *space, Schedule *schedule, int *last_met) {
  const size_t side_size = space_side_size(space);
  const int patience = COLD_BYTES / (int)(MAX_SIDES * side_size * sizeof(Lanes)) + 1;
  int count = 0, finished = 0;
  Task *fetcher = NULL;
  for (Task *task = schedule->tasks; task < schedule->tasks + schedule->count; task++) {
    int places[2 * LANES + MAX_SIDES];
    const int used = places_used(space, schedule, *task, places);
    for (int i = 0; i < used; i++) {
      const bool cold = task->kind != TASK_BEGIN && finished - last_met[places[i]] > patience;
      last_met[places[i]] = finished;
      for (size_t at = 0; cold && fetcher && at < side_size; at += space_block_room(space)) {
        if (schedule->cold) schedule->cold[count] = schedule->storage + places[i] * side_size + at;
        fetcher->cold_count = ++count - fetcher->first_cold;
      }
    }
    finished += task->kind == TASK_FINISH;
    if (!task_fetches(space, task)) continue;
    fetcher = task;
    fetcher->first_cold = count;
  }
  return count;
}

static StrakeStatus build(Arena *arena, Arena *scratch, const Space *space, int count,
                          Schedule *schedules, StrakeError *error) {
  Builder builder = {.space = space};
  ALLOCATE(scratch, builder.batch_seen, space->batch_count, error);
  ALLOCATE(scratch, builder.face_seen, space->face_batch_count, error);
  ALLOCATE(scratch, builder.last_use, space->batch_count, error);
  ALLOCATE(scratch, builder.slot_of, space->batch_count, error);
  ALLOCATE(scratch, builder.free_slots, space->batch_count, error);
  ALLOCATE(scratch, builder.tasks, 2 * space->batch_count + space->face_batch_count, error);
  int *last_met; /* for each place in the storage, how many batches were finished by then */
  ALLOCATE(scratch, last_met, space->batch_count * MAX_SIDES, error);
  for (int s = 0; s < count; s++) {
    builder.schedule = &schedules[s];
    builder.stamp = s + 1;
    add_batches(&builder, false);
    schedules[s].local_count = schedules[s].count;
    add_batches(&builder, true);
    TRY(assign_slots(arena, &builder, error));
    const int cold_count = find_cold(space, &schedules[s], last_met);
    ALLOCATE(arena, schedules[s].cold, cold_count, error);
    find_cold(space, &schedules[s], last_met);
  }
  return STRAKE_OK;
}

StrakeStatus schedules_fill(Arena *arena, const Space *space, int count, Schedule *schedules,
                            StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = build(arena, &scratch, space, count, schedules, error);
  arena_release(&scratch);
  return status;
}
