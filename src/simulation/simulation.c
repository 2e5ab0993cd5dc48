/* Creates and advances a flow. */
#include "simulation/simulation.h"

#include "simulation/plane_services.h"
#include "simulation/sharing.h"
#include "simulation/shock_notes.h"

#include <malloc.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void read_element(const void *solver, int element, double *coefficients) {
  solver_read_element(solver, element, coefficients);
}

static int memory_size(const void *solver, int element) {
  return solver_memory_size(solver, element);
}

static void read_memory(const void *solver, int element, double *values) {
  solver_read_memory(solver, element, values);
}

static int read_outlets(const void *solver, int element, double *values) {
  return solver_read_outlets(solver, element, values);
}

static bool is_capturing(const void *solver) {
  return solver_progress(solver)->capturing;
}

static double added_viscosity(const void *solver, int element) {
  return solver_added_viscosity(solver, element);
}

static StrakeStatus build(Simulation *simulation, const Job *job, StrakeError *error) {
  const Ranks *ranks = job->ranks;
  *simulation = (Simulation){.options = job->options,
                             .ranks = ranks,
                             .plane = job->plane,
                             .callback_fault = job->callback_fault};
  TRY(job_make_setup(job, FOR_RUN, &simulation->setup, error));
  const Setup *setup = simulation->setup;
  TRY(solver_create(setup->mesh, &setup->problem, &setup->settings, ranks,
                    simulation->options.threads, &simulation->solver, error));
  TRY(simulation_check_callbacks(simulation, STRAKE_OK, error));
  malloc_trim(0); /* the solver maps its own pages, so the heap would only keep what set-up freed */
  simulation->captured_before = solver_progress(simulation->solver)->capturing;
  simulation->solution = (Solution){
      .mesh = setup->mesh,
      .gas = setup->problem.gas,
      .order = setup->settings.space.order,
      .implicit = solver_implicit_flags(simulation->solver),
      .ranks = ranks,
      .read = read_element,
      .memory_size = memory_size,
      .read_memory = read_memory,
      .read_outlets = read_outlets,
      .is_capturing = is_capturing,
      .added_viscosity = added_viscosity,
      .context = simulation->solver,
      .omitted_fields = setup->output.omitted_fields,
  };
  Note note;
  for (const char *rest = notes_lines(&setup->notes); notes_next(&rest, &note);)
    simulation_announce(simulation, STRAKE_EVENT_NOTE, note.text, setup->settings.end);
  return STRAKE_OK;
}

StrakeStatus simulation_create(const Job *job, Simulation **simulation, StrakeError *error) {
  Simulation *made = calloc(1, sizeof *made);
  REQUIRE(made, error, STRAKE_FAILURE, "out of memory for a simulation");
  const StrakeStatus status = build(made, job, error);
  if (status == STRAKE_OK) *simulation = made;
  if (status != STRAKE_OK) simulation_destroy(made);
  return status;
}

void simulation_destroy(Simulation *simulation) {
  if (!simulation) return;
  if (simulation->solver) solver_destroy(simulation->solver);
  setup_destroy(simulation->setup);
  arena_release(&simulation->arena);
  free(simulation);
}

double simulation_time(const Simulation *simulation) {
  return solver_progress(simulation->solver)->time;
}

double simulation_end_time(const Simulation *simulation) {
  const SolverSettings *settings = &simulation->setup->settings;
  return settings->steady ? NAN : settings->end;
}

static double relative_residual(const SolverProgress *progress) {
  return progress->first_residual > 0 ? progress->residual / progress->first_residual : 1;
}

bool simulation_arrived(const Simulation *simulation, double end) {
  if (simulation->setup->settings.steady) return solver_converged(simulation->solver);
  return simulation_time(simulation) >= end;
}

StrakeStatus simulation_check_callbacks(Simulation *simulation, StrakeStatus status,
                                        StrakeError *error) {
  if (!simulation->callback_fault) return status;
  StrakeError fault = *simulation->callback_fault;
  if (ranks_agree(simulation->ranks, fault.status, &fault) == STRAKE_OK) return status;
  simulation->misled = true;
  return FAIL(error, STRAKE_FLOW_FAILED, "%s", fault.message);
}

const SolverProgress *simulation_progress(Simulation *simulation) {
  if (!simulation->misled) return solver_progress(simulation->solver);
  simulation->corrected = *solver_progress(simulation->solver);
  simulation->corrected.target = 0;
  simulation->corrected.capturing = simulation->captured_before;
  return &simulation->corrected;
}

static StrakeStatus restart_step_control(Simulation *simulation, StrakeError *error) {
  const SolverProgress *progress = simulation_progress(simulation);
  const Effort effort = *solver_effort(simulation->solver);
  simulation->misled = false;
  return solver_resume(simulation->solver, progress, &effort, error);
}

StrakeStatus simulation_step(Simulation *simulation, double stop, long began_at,
                             StrakeError *error) {
  const SolverSettings *settings = &simulation->setup->settings;
  const SolverProgress *progress = solver_progress(simulation->solver);
  REQUIRE(!settings->steady || progress->steps - began_at < settings->steady_iterations, error,
          STRAKE_FLOW_FAILED,
          "the steady residual is %.3g of its first value after %ld iterations, and the tolerance "
          "is %.3g; raise [time] steady_iterations, or run the case as unsteady",
          relative_residual(progress), progress->steps, settings->steady_tolerance);
  const StrakeStatus ready =
      simulation->misled ? restart_step_control(simulation, error) : STRAKE_OK;
  TRY(simulation_check_callbacks(simulation, ready, error));
  const SolverProgress before = *progress;
  const StrakeStatus status = solver_step(simulation->solver, stop, error);
  simulation->captured_before = before.capturing;
  const StrakeStatus checked = simulation_check_callbacks(simulation, status, error);
  if (!simulation->misled) simulation_note_shocks(simulation);
  TRY(checked);
  if (progress->primal_until != before.primal_until)
    simulation_note(simulation,
                    "At time %g HDG-MX found no physical solution, as happens at a jump on thin "
                    "triangles. HDG-IP takes its place up to step %ld.",
                    before.time, progress->primal_until);
  if (progress->explicit_until != before.explicit_until)
    simulation_note(simulation,
                    "At time %g Newton's method could not follow a shock, so all elements are "
                    "explicit up to step %ld at least.",
                    before.time, progress->explicit_until);
  else if (progress->planned_for != before.planned_for && progress->planned_for > 0)
    simulation_note(simulation,
                    "At time %g the flow allows a step of about %.3g, so the split was planned "
                    "again, with %d implicit elements.",
                    progress->time, progress->planned_for,
                    solver_get_plan(simulation->solver)->chosen.implicit_elements);
  return STRAKE_OK;
}

bool simulation_announce(const Simulation *simulation, StrakeEventKind kind, const char *text,
                         double end) {
  if (!simulation->options.observer) return true;
  const SolverSettings *settings = &simulation->setup->settings;
  const SolverProgress *progress = solver_progress(simulation->solver);
  StrakeEvent event = {.kind = kind,
                       .text = text,
                       .time = progress->time,
                       .steps = progress->steps,
                       .step = progress->step};
  if (settings->steady) event.residual = relative_residual(progress);
  const double fraction = settings->steady ? log(event.residual) / log(settings->steady_tolerance)
                                           : progress->time / end;
  event.fraction = simulation_arrived(simulation, end) ? 1 : fmin(fmax(fraction, 0), 1);
  return simulation->options.observer(simulation->options.context, &event);
}

void simulation_note(const Simulation *simulation, const char *format, ...) {
  char text[NOTE_ROOM];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  notes_add(&simulation->setup->notes, "%s", text);
  simulation_announce(simulation, STRAKE_EVENT_NOTE, text, simulation->setup->settings.end);
}

StrakeStatus simulation_advance(Simulation *simulation, double time, StrakeError *error) {
  const double now = simulation_time(simulation);
  REQUIRE(simulation->setup->settings.steady || (isfinite(time) && time >= now - 1e-14 * now),
          error, STRAKE_BAD_INPUT,
          "cannot advance from time %.17g to %.17g; give a finite time that is not earlier", now,
          time);
  const long began_at = solver_progress(simulation->solver)->steps;
  double stop_asked = 0;
  while (stop_asked == 0 && !simulation_arrived(simulation, time)) {
    TRY(simulation_step(simulation, time, began_at, error));
    stop_asked = !simulation_announce(simulation, STRAKE_EVENT_STEP, NULL, time);
    ranks_max(simulation->ranks, &stop_asked, 1);
  }
  return STRAKE_OK;
}

StrakeStatus simulation_stable_step(Simulation *simulation, double *step, StrakeError *error) {
  return solver_stable_step(simulation->solver, step, error);
}
