/* Runs a case to its end and fills a result folder. */
#include "base/clock.h"
#include "output/files/files.h"
#include "output/recorder.h"
#include "simulation/restart.h"
#include "simulation/schedule.h"
#include "simulation/shock_notes.h"
#include "simulation/watched.h"

#include <stdlib.h>
#include <string.h>

static const double SECONDS_BETWEEN_SUMMARIES = 2;
static const double SUMMARY_SHARE_OF_TIME = 0.01;

/* A file that is written whenever the time reaches a multiple of `every`. */
typedef struct {
  StrakeStatus (*write)(Recorder *recorder, const RunState *state, StrakeError *error);
  double every;
  double count;         /* of the multiples dealt with */
  long written_at;      /* the step count of the newest; -1: none in this run */
  double written_count; /* and its multiple */
} Series;

enum { FIELDS, CHECKPOINTS, SERIES }; /* in the order of writing */

typedef struct {
  Simulation *simulation;
  const char *folder;
  Recorder *recorder;
  RunState state;
  long recorded_steps;
  Series series[SERIES];
  double summary_due; /* by the wall clock */
} Run;

static void look_at_flow(Run *run) {
  Solver *solver = run->simulation->solver;
  run->state.progress = simulation_progress(run->simulation);
  run->state.effort = solver_effort(solver);
  run->state.wall_points = solver_wall_points(solver, &run->state.wall_point_count);
}

static StrakeStatus write_series(Run *run, Series *series, StrakeError *error) {
  TRY(series->write(run->recorder, &run->state, error));
  series->written_at = run->state.progress->steps;
  series->written_count = schedule_count(run->state.progress->time, series->every);
  return STRAKE_OK;
}

static StrakeStatus write_summary(Run *run, RunStatus status, const char *message,
                                  StrakeError *error) {
  const double began = clock_seconds();
  const Simulation *simulation = run->simulation;
  RunOutcome outcome = {.status = status,
                        .message = message,
                        .has_errors = simulation->setup->problem.exact.evaluate != NULL};
  solver_totals(simulation->solver, outcome.totals);
  if (outcome.has_errors) solver_errors(simulation->solver, outcome.errors);
  TRY(recorder_write_summary(run->recorder, &run->state, &outcome, error));
  const double now = clock_seconds();
  run->summary_due = now + fmax(SECONDS_BETWEEN_SUMMARIES, (now - began) / SUMMARY_SHARE_OF_TIME);
  return STRAKE_OK;
}

/* A recovery has abandoned the states from this step count on, and any file written of them. */
static StrakeStatus rewind_to(Run *run, long steps, StrakeError *error) {
  TRY(recorder_rewind(run->recorder, steps, error));
  Series *fields = &run->series[FIELDS], *checkpoints = &run->series[CHECKPOINTS];
  if (fields->written_at >= steps) {
    fields->written_at = -1;
    fields->count = fields->written_count - 1; /* due again at its multiple */
  }
  if (checkpoints->written_at >= steps) checkpoints->count = -1; /* due again now */
  return STRAKE_OK;
}

static StrakeStatus record_step(Run *run, StrakeError *error) {
  look_at_flow(run);
  const SolverProgress *progress = run->state.progress;
  if (progress->steps <= run->recorded_steps) {
    simulation_note(run->simulation, "Recovered by going back to time %g with a step of %.3g.",
                    progress->time, progress->step);
    TRY(rewind_to(run, progress->steps, error));
  }
  run->recorded_steps = progress->steps;
  TRY(recorder_step(run->recorder, &run->state, error));
  for (Series *series = run->series; series < run->series + SERIES; series++) {
    const double count = schedule_count(progress->time, series->every);
    if (count > series->count) TRY(write_series(run, series, error));
    series->count = count;
  }
  return STRAKE_OK;
}

static StrakeStatus record_first_state(Run *run, StrakeError *error) {
  const OutputSettings *output = &run->simulation->setup->output;
  run->series[FIELDS] = (Series){.write = recorder_write_fields, .every = output->fields_every};
  run->series[CHECKPOINTS] =
      (Series){.write = recorder_write_checkpoint, .every = output->checkpoint_every};
  look_at_flow(run);
  run->recorded_steps = run->state.progress->steps;
  run->summary_due = clock_seconds() + SECONDS_BETWEEN_SUMMARIES;
  TRY(recorder_step(run->recorder, &run->state, error));
  for (int s = 0; s < SERIES; s++) {
    Series *series = &run->series[s];
    series->written_at = -1;
    series->count = schedule_count(run->state.progress->time, series->every);
    if (series->every > 0 && (s == CHECKPOINTS || run->recorded_steps == 0))
      TRY(write_series(run, series, error));
  }
  return STRAKE_OK;
}

/* Returns at the end, on a failure, or when the observer asks. */
static StrakeStatus take_steps(Run *run, StrakeError *error) {
  Simulation *simulation = run->simulation;
  const Setup *setup = simulation->setup;
  const double end = setup->settings.end;
  const long began_at = run->recorded_steps;
  while (!simulation_arrived(simulation, end)) {
    const double stop =
        schedule_stop(&setup->settings, &setup->output, simulation_time(simulation));
    TRY(simulation_step(simulation, stop, began_at, error));
    TRY(record_step(run, error));
    enum { STOP, SUMMARISE, WISHES };
    double wishes[WISHES] = {
        [STOP] = !simulation_announce(simulation, STRAKE_EVENT_STEP, NULL, end),
        [SUMMARISE] = clock_seconds() >= run->summary_due,
    };
    ranks_max(simulation->ranks, wishes, WISHES);
    if (wishes[STOP] > 0) break;
    if (wishes[SUMMARISE] > 0) TRY(write_summary(run, RUN_RUNNING, NULL, error));
  }
  return STRAKE_OK;
}

/* A flow that failed in time was on its way to ruin, so its last state replaces no checkpoint. */
static StrakeStatus record_last_state(Run *run, bool flow_failed, StrakeError *error) {
  if (flow_failed) {
    look_at_flow(run);
    const long steps = run->state.progress->steps;
    if (steps < run->recorded_steps) TRY(rewind_to(run, steps, error));
    TRY(recorder_step(run->recorder, &run->state, error));
  }
  /* Where the fields find no room, the checkpoint still may, and it matters more. */
  const StrakeStatus fields = write_series(run, &run->series[FIELDS], error);
  const bool ruined = flow_failed && !run->simulation->setup->settings.steady;
  if (!ruined || !restart_available(run->simulation->ranks, run->folder))
    TRY(write_series(run, &run->series[CHECKPOINTS], error));
  return fields;
}

/* The first failure is the one to return; the user hears of later ones too. */
static StrakeStatus first_failure(const Run *run, StrakeStatus first, StrakeError *error,
                                  StrakeStatus second, const StrakeError *second_error) {
  if (second == STRAKE_OK) return first;
  if (first == STRAKE_OK) {
    *error = *second_error;
    return second;
  }
  if (strcmp(error->message, second_error->message) != 0)
    simulation_note(run->simulation, "Also: %s", second_error->message);
  return first;
}

/* Gives every rank its own copy of the newest summary, or NULL. */
static char *copy_summary(const Run *run) {
  const Ranks *ranks = run->simulation->ranks;
  const char *text = recorder_summary_text(run->recorder);
  size_t size = text ? strlen(text) + 1 : 0;
  ranks_broadcast(ranks, 0, &size, sizeof size);
  if (size == 0) return NULL;
  char *copy = text ? strdup(text) : malloc(size);
  double missing = !copy;
  ranks_max(ranks, &missing, 1);
  if (missing > 0) {
    free(copy);
    return NULL;
  }
  ranks_broadcast(ranks, 0, copy, size);
  return copy;
}

static StrakeStatus record_run(Run *run, StrakeError *error) {
  const Simulation *simulation = run->simulation;
  const SolverSettings *settings = &simulation->setup->settings;
  char *opening = copy_summary(run);
  if (opening) simulation_announce(simulation, STRAKE_EVENT_START, opening, settings->end);
  free(opening);
  if (simulation_arrived(simulation, settings->end))
    simulation_note(simulation,
                    "At time %g the flow is already at or past [time] end, so no step is taken.",
                    simulation_time(simulation));
  const double limit = solver_get_plan(simulation->solver)->stable_limit;
  if (settings->step > limit)
    simulation_note(simulation,
                    "Warning: [time] step is past the estimated stability limit of %.3g, so errors "
                    "may grow unseen; shorten it or set it to auto.",
                    limit);

  const Plan *plan = solver_get_plan(simulation->solver);
  if (plan->hdg_speedup > 3 * plan->chosen.speedup)
    simulation_note(
        simulation,
        "Lines gain little here, since the cells that limit the step are small in every "
        "direction or lie in no stack. With [space] implicit = auto, the run should be "
        "about %.0f times as fast.",
        plan->hdg_speedup / plan->chosen.speedup);

  simulation_note_shocks(simulation);

  StrakeError later = {0};
  StrakeStatus status = record_first_state(run, error);
  if (status == STRAKE_OK) status = take_steps(run, error);
  if (status == STRAKE_OK) status = simulation_check_lift(run->simulation, error);
  status = simulation_check_callbacks(run->simulation, status, error);
  const StrakeStatus last = record_last_state(run, status == STRAKE_FLOW_FAILED, &later);
  status = first_failure(run, status, error, last, &later);

  StrakeStatus written = STRAKE_OK;
  if (status != STRAKE_OK)
    written = write_summary(run, RUN_FAILED, error->message, &later);
  else if (simulation_arrived(simulation, settings->end))
    written = write_summary(run, RUN_FINISHED, NULL, &later);
  else
    written = write_summary(run, RUN_INTERRUPTED, "asked to stop before the end", &later);
  return first_failure(run, status, error, written, &later);
}

/* The recorder's own refusal would advise the restart that is being tried. */
static StrakeStatus spare_plane_results(const RunRequest *request, StrakeError *error) {
  const bool own =
      paths_are_same_file(request->folder, request->restart) ||
      paths_are_same_file(path_in(request->folder, CHECKPOINT_NAME).text, request->restart);
  REQUIRE(!own || request->overwrite, error, STRAKE_BAD_INPUT,
          "%s holds the 2D results, which a 3D run cannot add to; choose another folder with "
          "--output",
          request->folder);
  return STRAKE_OK;
}

/* The recorder comes last, since it is the first to touch the folder. */
static StrakeStatus open_results(Run *run, const RunRequest *request, StrakeError *error) {
  Simulation *simulation = run->simulation;
  const Setup *setup = simulation->setup;
  Watched watched = {0};
  TRY(ranks_agree(simulation->ranks,
                  watched_list(&simulation->arena, &setup->output, &watched, error), error));
  Checkpoint *checkpoint = NULL;
  bool touched;
  StrakeStatus status = request->restart ? restart_simulation(simulation, request->restart,
                                                              &checkpoint, &touched, error)
                                         : STRAKE_OK;
  if (status == STRAKE_OK && request->restart && !checkpoint)
    status = ON_ROOT(simulation->ranks, spare_plane_results(request, error), error);
  if (status == STRAKE_OK) {
    if (checkpoint) restart_carry_notes(simulation, checkpoint);
    RecorderSetup wanted = {
        .folder = run->folder,
        .overwrite = request->overwrite,
        .restart = checkpoint,
        .restart_afresh = checkpoint && restart_is_afresh(simulation, checkpoint),
        .solution = &simulation->solution,
        .problem = &setup->problem,
        .settings = &setup->settings,
        .plan = solver_get_plan(simulation->solver),
        .case_name = setup->path,
        .case_text = setup->text,
        .notes = &setup->notes,
        .threads = simulation->options.threads,
        .started = request->started,
        .history_every = setup->output.history_every,
        .rest_mach = setup->output.rest_mach,
        .probe_count = setup->output.probe_count,
        .probes = watched.probes,
        .integral_count = setup->output.integral_count,
        .integrals = watched.integrals,
        .average = setup->output.averaging,
        .average_from = setup->output.average_from,
    };
    memcpy(wanted.moment_centre, setup->output.moment_centre, sizeof wanted.moment_centre);
    status = recorder_open(&wanted, &run->recorder, error);
  }
  checkpoint_close(checkpoint);
  return status;
}

StrakeStatus simulation_run(const Job *job, const RunRequest *request, char **summary,
                            StrakeError *error) {
  StrakeError own = {0};
  if (!error) error = &own;
  Run run = {.folder = request->folder};
  TRY(simulation_create(job, &run.simulation, error));
  StrakeStatus status = open_results(&run, request, error);
  const bool opened = status == STRAKE_OK;
  if (opened) status = record_run(&run, error);
  if (opened && summary) *summary = copy_summary(&run);
  recorder_close(run.recorder);
  simulation_destroy(run.simulation); /* the report then has the solver's memory */
  if (!opened) return status;

  StrakeError drawing = {0};
  if (tool_report(job->ranks, run.folder, &drawing) != STRAKE_OK && status == STRAKE_OK)
    return FAIL(error, STRAKE_FAILURE, "the results are safe, but the report is missing: %s",
                drawing.message);
  return status;
}
