/* summary.json. */
#include "output/files/text.h"
#include "output/recorder_state.h"

#include <cJSON.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* cJSON's own printing of numbers can lose the last bit. */
static void add_number(cJSON *object, const char *key, double value) {
  if (isfinite(value)) cJSON_AddRawToObject(object, key, number_text(value).text);
}

static void add_numbers(cJSON *object, const char *key, const double *values, int count) {
  cJSON *array = cJSON_AddArrayToObject(object, key);
  for (int i = 0; array && i < count; i++)
    cJSON_AddItemToArray(
        array, cJSON_CreateRaw(isfinite(values[i]) ? number_text(values[i]).text : "null"));
}

static void add_text(cJSON *object, const char *key, const char *text) {
  const cJSON *item = text && *text ? cJSON_AddStringToObject(object, key, text) : NULL;
  for (char *line = item ? item->valuestring : NULL; line;) {
    char *end = strchr(line, '\n');
    if (end) *end = '\0';
    text_clean(line);
    if (end) *end++ = '\n';
    line = end;
  }
}

static void add_notes(cJSON *root, const Notes *notes) {
  cJSON *array = cJSON_AddArrayToObject(root, "notes");
  if (!array) return;
  Note note;
  for (const char *rest = notes_lines(notes); notes_next(&rest, &note);) {
    text_clean(note.text);
    cJSON_AddItemToArray(array, cJSON_CreateString(note.text));
  }
  if (notes && notes->incomplete)
    cJSON_AddItemToArray(array, cJSON_CreateString("Memory ran out, so some notes are missing."));
}

static void add_method(cJSON *root, const Recorder *recorder) {
  static const char *const fluxes[] = {FLUX_NAMES};
  static const char *const couplings[] = {COUPLING_NAMES};
  const RecorderSetup *setup = &recorder->setup;
  const SpaceMethod *space = &setup->settings->space;
  add_number(root, "order", setup->solution->order);
  add_number(root, "quadrature",
             setup->plan->quadrature ? setup->plan->quadrature : space->quadrature);
  add_text(root, "flux", fluxes[space->flux]);
  add_text(root, "formulation", formulation_name(setup->plan->chosen.formulation));
  add_text(root, "interface", couplings[space->coupling]);
  add_text(root, "scheme", setup->plan->scheme);
  add_number(root, "elements", mesh_whole_elements(setup->solution->mesh));
  add_number(root, "implicit_elements", recorder->implicit_elements);
  add_number(root, "volume", recorder->volume);
  add_number(root, "threads", setup->threads);
  add_number(root, "ranks", ranks_count(recorder->ranks));

  cJSON *plan = cJSON_AddObjectToObject(root, "plan");
  const SplitOption *chosen = &setup->plan->chosen;
  add_number(plan, "implicit_elements", chosen->implicit_elements);
  add_number(plan, "step", chosen->step);
  add_number(plan, "explicit_step", setup->plan->explicit_step);
  add_number(plan, "predicted_speedup", chosen->speedup);
  add_number(plan, "efficiency", chosen->efficiency);
  add_number(plan, "memory_bytes", chosen->memory_bytes);
}

static void add_effort(cJSON *root, const Recorder *recorder, const Effort *effort) {
  const double wall = recorder_wall_seconds(recorder);
  add_number(root, "wall_seconds", wall);
  add_number(root, "stepping_seconds", effort->stepping_seconds);
  add_number(root, "explicit_evaluations", effort->explicit_evaluations);
  add_number(root, "implicit_stages", effort->implicit_stages);
  add_number(root, "linear_solves", effort->linear_solves);
  add_number(root, "linear_iterations", effort->linear_iterations);
  add_number(root, "factorizations", effort->factorizations);
  add_number(root, "rejected_steps", effort->rejected_steps);

  const double operators = effort->explicit_seconds + effort->residual_seconds +
                           effort->assembly_seconds + effort->factoring_seconds +
                           effort->solve_seconds;
  const double known =
      recorder->setup_seconds + effort->stepping_seconds + recorder->output_seconds;
  cJSON *timers = cJSON_AddObjectToObject(root, "timers");
  add_number(timers, "setup", recorder->setup_seconds);
  add_number(timers, "explicit", effort->explicit_seconds);
  add_number(timers, "implicit_residual", effort->residual_seconds);
  add_number(timers, "assembly", effort->assembly_seconds);
  add_number(timers, "factoring", effort->factoring_seconds);
  add_number(timers, "solve", effort->solve_seconds);
  add_number(timers, "step_control", fmax(0, effort->stepping_seconds - operators));
  add_number(timers, "output", recorder->output_seconds);
  add_number(timers, "other", fmax(0, wall - known));
}

static void add_outcome(cJSON *root, const SolverProgress *progress, const RunOutcome *outcome) {
  static const char *const names[] = {"rho", "momentum_x", "momentum_y", "momentum_z"};
  cJSON *totals = cJSON_AddObjectToObject(root, "totals");
  add_numbers(totals, "initial", progress->initial_totals, VARIABLES);
  add_numbers(totals, "final", outcome->totals, VARIABLES);
  if (!outcome->has_errors) return;
  cJSON *errors = cJSON_AddObjectToObject(root, "error_l2");
  double all = 0;
  for (int v = 0; v < VARIABLES; v++) {
    add_number(errors, v == ENERGY ? "energy" : names[v], outcome->errors[v]);
    all = hypot(all, outcome->errors[v]);
  }
  add_number(errors, "all", all);
}

static void add_reference(cJSON *root, const RecorderSetup *setup, const ForceScales *reference) {
  const double *lift = reference->lift_axis;
  cJSON *object = cJSON_AddObjectToObject(root, "reference");
  cJSON_AddBoolToObject(object, "from_freestream", reference->from_freestream);
  add_number(object, "density", reference->density);
  add_number(object, "speed", reference->speed);
  add_number(object, "pressure", reference->pressure);
  add_number(object, "length", reference->length);
  add_number(object, "dynamic_pressure", reference->dynamic_pressure);
  add_number(object, "angle", atan2(-lift[0], lift[1]) * 180 / M_PI);
  if (DIM == 3) {
    const double *wind = reference->drag_axis;
    add_number(object, "sideslip", atan2(wind[2], hypot(wind[0], wind[1])) * 180 / M_PI);
    add_number(object, "area", reference->area);
  }
  add_numbers(object, "moment_centre", setup->moment_centre, DIM);
  if (!reference->from_freestream) return;
  const Gas *gas = &setup->problem->gas;
  add_number(object, "mach",
             reference->speed / sqrt(gas->gamma * reference->pressure / reference->density));
  if (!(gas->viscosity > 0)) return;
  double viscosity = gas->viscosity;
  if (gas->sutherland) {
    const double temperature = reference->pressure / (gas->gas_constant * reference->density);
    viscosity *= pow(temperature / gas->reference_temperature, 1.5) *
                 (gas->reference_temperature + gas->sutherland_temperature) /
                 (temperature + gas->sutherland_temperature);
  }
  add_number(object, "reynolds",
             reference->density * reference->speed * reference->length / viscosity);
}

static void add_wall(cJSON *object, const Recorder *recorder, int w, const ForceScales *reference) {
  const RecordedWall *wall = &recorder->walls[w];
  const WallStatistics *statistics = &wall->statistics;
  double values[WALL_COLUMNS];
  memcpy(values, &recorder->forces[wall->boundary], sizeof values);
  for (int c = 0; c < WALL_COLUMNS; c++) add_number(object, force_names[c], values[c]);
  if (statistics->lift.periods) {
    add_number(object, "cd_mean", statistics->cd_mean);
    add_number(object, "cl_mean", statistics->cl_mean);
    add_number(object, "cl_amplitude", statistics->lift.amplitude);
    add_number(object, "strouhal",
               statistics->lift.frequency * reference->length / reference->speed);
    add_number(object, "periods", statistics->lift.periods);
    add_number(object, "periods_from", statistics->lift.from);
    add_number(object, "periods_to", statistics->lift.to);
  }
  add_number(object, "cd_average", statistics->cd_average);
  add_number(object, "cl_average", statistics->cl_average);
  add_number(object, "separation", wall->separation.position);
  add_number(object, "separation_angle", wall->separation.angle);
  const char *stem = recorder->histories.wall_stems[w];
  add_text(object, "forces_file", path_make("forces-%s.csv", stem).text);
  add_text(object, "surface_file", path_make("surface-%s.csv", stem).text);
  if (DIM == 3) add_text(object, "surface_vtu_file", path_make("surface-%s.vtu", stem).text);
}

static void add_total_forces(cJSON *root, const Recorder *recorder) {
  cJSON *object = cJSON_AddObjectToObject(root, "total_forces");
  for (int c = 0; c < WALL_COLUMNS; c++) {
    double sum = 0;
    for (int w = 0; w < recorder->wall_count; w++)
      sum += ((const double *)&recorder->forces[recorder->walls[w].boundary])[c];
    add_number(object, force_names[c], sum);
  }
  if (recorder->histories.columns.walls.count > 1)
    add_text(object, "forces_file", TOTAL_FORCES_FILE);
}

static void add_records(cJSON *root, const Recorder *recorder, bool with_values) {
  const RecorderSetup *setup = &recorder->setup;
  const ForceScales reference = reference_values(setup->problem);
  add_reference(root, setup, &reference);
  cJSON *forces = cJSON_AddObjectToObject(root, "forces");
  for (int w = 0; with_values && w < recorder->wall_count; w++)
    add_wall(cJSON_AddObjectToObject(forces, recorder->walls[w].key), recorder, w, &reference);
  if (with_values && recorder->wall_count > 0) add_total_forces(root, recorder);
  cJSON *probes = cJSON_AddObjectToObject(root, "probes");
  for (int p = 0; p < setup->probe_count; p++) {
    cJSON *probe = cJSON_AddObjectToObject(probes, recorder->probe_keys[p]);
    for (int d = 0; d < DIM; d++)
      add_number(probe, (char[]){(char)('x' + d), 0}, setup->probes[p].position[d]);
  }
  cJSON *integrals = cJSON_AddObjectToObject(root, "integrals");
  for (int i = 0; with_values && i < setup->integral_count; i++)
    add_number(integrals, recorder->integral_keys[i], recorder->integrals[i]);
  if (recorder->average && average_span(recorder->average).begun) {
    cJSON *average = cJSON_AddObjectToObject(root, "average");
    add_number(average, "from", average_span(recorder->average).from);
    add_number(average, "to", average_span(recorder->average).to);
    add_text(average, "file", "average.vtu");
  }
  add_number(root, "fields", series_file_count(&recorder->series));
}

static cJSON *build(const Recorder *recorder, const RunState *state, const RunOutcome *outcome) {
  static const char *const statuses[] = {"running", "finished", "interrupted", "failed"};
  const SolverSettings *settings = recorder->setup.settings;
  cJSON *root = cJSON_CreateObject();
  add_number(root, "format", RESULT_FORMAT);
  add_number(root, "dimension", DIM);
  add_text(root, "version", STRAKE_VERSION);
  add_text(root, "run_id", path_make("%014lx", recorder->run_id).text);
  add_text(root, "status", statuses[outcome ? outcome->status : RUN_RUNNING]);
  add_text(root, "message", outcome ? outcome->message : NULL);
  add_text(root, "case", recorder->setup.case_name);
  add_notes(root, recorder->setup.notes);
  add_number(root, "time", state->progress->time);
  if (!settings->steady) add_number(root, "end", settings->end);
  add_number(root, "steps", state->progress->steps);
  cJSON_AddBoolToObject(root, "shock_capturing", state->progress->capturing);
  add_number(root, "step", state->progress->step);
  cJSON_AddBoolToObject(root, "steady", settings->steady);
  if (settings->steady) add_number(root, "residual", relative_residual(state->progress));
  add_method(root, recorder);
  add_effort(root, recorder, state->effort);
  if (outcome) add_outcome(root, state->progress, outcome);
  add_records(root, recorder, outcome != NULL);
  return root;
}

StrakeStatus summary_write(Recorder *recorder, const RunState *state, const RunOutcome *outcome,
                           StrakeError *error) {
  cJSON *root = build(recorder, state, outcome);
  cJSON_free(recorder->summary);
  recorder->summary = cJSON_Print(root);
  cJSON_Delete(root);
  REQUIRE(recorder->summary, error, STRAKE_FAILURE, "out of memory for the summary");
  Draft draft;
  TRY(draft_open(&draft, path_in(recorder->setup.folder, "summary.json").text, error));
  fprintf(draft.stream, "%s\n", recorder->summary);
  return draft_finish(&draft, STRAKE_OK, error);
}
