/* Starts and ends a recorder. */
#include "base/clock.h"
#include "output/files/folder.h"
#include "output/files/text.h"
#include "output/recorder_state.h"

#include <cJSON.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static StrakeStatus list_walls(Recorder *recorder, StrakeError *error) {
  const Problem *problem = recorder->setup.problem;
  Arena *arena = &recorder->arena;
  NameList *list = &recorder->columns.walls;
  ALLOCATE(arena, recorder->forces, problem->boundary_count, error);
  ALLOCATE(arena, recorder->walls, problem->boundary_count, error);
  ALLOCATE(arena, list->names, problem->boundary_count, error);
  for (int b = 0; b < problem->boundary_count; b++) {
    if (!boundary_is_wall(problem->boundaries[b].type)) continue;
    recorder->walls[list->count] =
        (RecordedWall){.boundary = b, .statistics = {.cd_average = NAN, .cl_average = NAN}};
    list->names[list->count++] = problem->boundaries[b].name;
  }
  recorder->wall_count = list->count;
  const char **keys;
  TRY(names_for_use(arena, list->names, list->count, NAME_IN_TEXT, &keys, error));
  for (int w = 0; w < list->count; w++) recorder->walls[w].key = keys[w];
  return STRAKE_OK;
}

static StrakeStatus locate_probes(Recorder *recorder, Arena *scratch, StrakeError *error) {
  const RecorderSetup *setup = &recorder->setup;
  if (setup->probe_count == 0) return STRAKE_OK;
  MeshLocator *locator = NULL;
  TRY(ranks_agree(recorder->ranks,
                  mesh_locator_create(scratch, setup->solution->mesh, &locator, error), error));
  for (int p = 0; p < setup->probe_count; p++) {
    const StrakeStatus status = sample_locate(
        setup->solution->mesh, locator, setup->probes[p].position, &recorder->places[p], error);
    if (status != STRAKE_OK) error_prefix(error, "[probe %s]", recorder->probe_keys[p]);
    TRY(status);
  }
  return STRAKE_OK;
}

static StrakeStatus list_probes(Recorder *recorder, StrakeError *error) {
  Arena *arena = &recorder->arena;
  NameList *list = &recorder->columns.probes;
  list->count = recorder->setup.probe_count;
  if (list->count == 0) return STRAKE_OK;
  ALLOCATE(arena, list->names, list->count, error);
  ALLOCATE(arena, recorder->places, list->count, error);
  ALLOCATE(arena, recorder->samples, list->count, error);
  for (int p = 0; p < list->count; p++) list->names[p] = recorder->setup.probes[p].name;
  return names_for_use(arena, list->names, list->count, NAME_IN_TEXT, &recorder->probe_keys, error);
}

static StrakeStatus list_integrals(Recorder *recorder, StrakeError *error) {
  const RecorderSetup *setup = &recorder->setup;
  Arena *arena = &recorder->arena;
  NameList *list = &recorder->columns.integrals;
  list->count = setup->integral_count;
  if (list->count == 0) return STRAKE_OK;
  ALLOCATE(arena, list->names, list->count, error);
  ALLOCATE(arena, recorder->integrals, list->count, error);
  for (int i = 0; i < list->count; i++) list->names[i] = setup->integrals[i].name;
  TRY(names_for_use(arena, list->names, list->count, NAME_IN_TEXT, &recorder->integral_keys,
                    error));
  return integrator_create(arena, setup->solution, setup->integrals, list->count, setup->threads,
                           &recorder->integrator, error);
}

/* The checkpoint whose records go on; NULL for a run that starts its own. */
static Checkpoint *continued(const RecorderSetup *setup) {
  return setup->restart_afresh ? NULL : setup->restart;
}

static StrakeStatus create(const RecorderSetup *setup, Recorder **made, StrakeError *error) {
  Recorder *recorder = *made = malloc(sizeof *recorder);
  REQUIRE(recorder, error, STRAKE_FAILURE, "out of memory for the recorder");
  *recorder = (Recorder){.setup = *setup,
                         .ranks = setup->solution->ranks,
                         .run_id = new_run_id(),
                         .last_steps = -1,
                         .volume = mesh_totals(setup->solution->mesh).volume,
                         .lock = -1,
                         .series.folder = setup->folder};
  recorder->setup.restart = NULL;
  TRY(list_walls(recorder, error));
  TRY(list_probes(recorder, error));
  TRY(list_integrals(recorder, error));
  if (!setup->average || setup->settings->steady) return STRAKE_OK;
  return average_create(&recorder->arena, setup->solution, setup->average_from, setup->threads,
                        &recorder->average, error);
}

/* Whether a folder's results are those of the checkpoint's run. */
static bool holds_run(const char *folder, const Checkpoint *checkpoint) {
  const long run_id = folder_run_id(folder);
  if (run_id) return run_id == checkpoint->head.run_id;
  return paths_are_same_file(folder, path_folder(checkpoint->path).text);
}

static StrakeStatus claim_folder(Recorder *recorder, const RecorderSetup *setup,
                                 StrakeError *error) {
  const char *folder = setup->folder, *spared = setup->restart ? setup->restart->path : NULL;
  TRY(folder_lock(folder, &recorder->lock, error));
  if (continued(setup) && holds_run(folder, setup->restart)) return STRAKE_OK;
  if (!folder_has_results(folder, spared)) return STRAKE_OK;
  REQUIRE(setup->overwrite, error, STRAKE_BAD_INPUT,
          "%s holds the results of %s run; choose another folder with --output, %sor replace them "
          "with --overwrite",
          folder, continued(setup) ? "a different" : "an earlier",
          setup->restart ? "" : "continue that run with --restart, ");
  return folder_remove_results(folder, spared, error);
}

static StrakeStatus continue_files(Recorder *recorder, const Checkpoint *checkpoint,
                                   StrakeError *error) {
  const RunRecords *records = &checkpoint->records;
  const char *folder = recorder->setup.folder;
  const Path source = path_folder(checkpoint->path);
  TRY(series_continue(&recorder->series, records->fields, records->field_count,
                      holds_run(source.text, checkpoint) ? source.text : NULL, error));
  TRY(folder_remove_leftovers(folder, records->field_count, error));
  if (recorder->average && !average_span(recorder->average).begun)
    unlink(path_in(folder, "average.vtu").text);
  TRY(histories_open(&recorder->histories, &recorder->arena, folder, &recorder->columns,
                     &records->columns, &records->history, error));
  recorder->last_steps = histories_last_steps(&recorder->histories);
  return STRAKE_OK;
}

static StrakeStatus start_files(Recorder *recorder, const RecorderSetup *setup,
                                StrakeError *error) {
  const Checkpoint *checkpoint = continued(setup);
  const CheckpointInfo blank = {0}, *info = checkpoint ? &checkpoint->head.info : &blank;
  TRY(claim_folder(recorder, setup, error));
  /* The summary comes first, so that the folder says whose it is if the run is killed here. */
  const RunState state = {.progress = &info->progress, .effort = &info->effort};
  TRY(summary_write(recorder, &state, NULL, error));
  if (checkpoint) return continue_files(recorder, checkpoint, error);
  TRY(folder_remove_leftovers(setup->folder, 0, error));
  return histories_open(&recorder->histories, &recorder->arena, setup->folder, &recorder->columns,
                        NULL, NULL, error);
}

static StrakeStatus start(Recorder *recorder, const RecorderSetup *setup, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus located = locate_probes(recorder, &scratch, error);
  arena_release(&scratch);
  TRY(located);
  recorder_count_implicit(recorder);
  Checkpoint *checkpoint = continued(setup);
  if (checkpoint) {
    recorder->run_id = checkpoint->head.run_id;
    recorder->earlier_seconds = checkpoint->head.info.wall_seconds;
    if (recorder->average) TRY(average_continue(recorder->average, checkpoint, error));
  }
  TRY(ON_ROOT(recorder->ranks, start_files(recorder, setup, error), error));
  ranks_broadcast(recorder->ranks, 0, &recorder->last_steps, sizeof recorder->last_steps);
  recorder->flushed_at = clock_seconds();
  recorder->setup_seconds = recorder->flushed_at - setup->started;
  return STRAKE_OK;
}

StrakeStatus recorder_open(const RecorderSetup *setup, Recorder **recorder, StrakeError *error) {
  StrakeStatus status = ranks_agree(setup->solution->ranks, create(setup, recorder, error), error);
  if (status == STRAKE_OK && *recorder) status = start(*recorder, setup, error);
  if (status != STRAKE_OK) {
    recorder_close(*recorder);
    *recorder = NULL;
  }
  return status;
}

void recorder_close(Recorder *recorder) {
  if (!recorder) return;
  if (recorder->histories.folder)
    relay_close(&recorder->relay, path_in(recorder->setup.folder, "checkpoint.h5").text);
  histories_close(&recorder->histories);
  if (recorder->lock >= 0) close(recorder->lock);
  series_release(&recorder->series);
  cJSON_free(recorder->summary);
  arena_release(&recorder->arena);
  free(recorder);
}
