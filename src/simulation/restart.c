#include "simulation/restart.h"

#include "output/result_dimension.h"
#include "simulation/transfer.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bool differs(double a, double b) {
  return fabs(a - b) > 1e-12 * fmax(fabs(a), fabs(b));
}

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

/* Walks the lines of an effective case that bear on the step. The mesh is compared apart. */
typedef struct {
  const char *rest;
  bool passing_over;
} MethodLines;

static size_t next_method_line(MethodLines *lines, const char **line) {
  while (*lines->rest) {
    *line = lines->rest;
    const size_t length = strcspn(*line, "\n");
    lines->rest += length + ((*line)[length] != '\0');
    if (**line == '[')
      lines->passing_over = starts_with(*line, "[mesh") || starts_with(*line, "[output") ||
                            starts_with(*line, "[probe") || starts_with(*line, "[integral");
    if (length > 0 && !lines->passing_over && !starts_with(*line, "end =")) return length;
  }
  return 0;
}

static bool same_method(const char *first_case, const char *second_case) {
  MethodLines first = {.rest = first_case}, second = {.rest = second_case};
  for (;;) {
    const char *a = NULL, *b = NULL;
    const size_t length = next_method_line(&first, &a);
    if (length != next_method_line(&second, &b)) return false;
    if (length == 0) return true;
    if (memcmp(a, b, length) != 0) return false;
  }
}

/* The conserved variables are taken as they are, so they must mean much the same flow. */
static StrakeStatus compare_physics(const Simulation *simulation, const CheckpointInfo *old,
                                    StrakeError *error) {
  const Problem *problem = &simulation->setup->problem;
  const Gas *gas = &problem->gas;
  REQUIRE(!differs(old->gas.gamma, gas->gamma), error, STRAKE_BAD_INPUT,
          "it has gamma = %.15g and the case has %.15g, which would change the pressure "
          "everywhere; use the same gamma, or start a new run",
          old->gas.gamma, gas->gamma);
  bool other_stream = old->has_freestream != problem->has_freestream;
  if (old->has_freestream && problem->has_freestream) {
    const double *was = old->freestream, *is = problem->freestream;
    REQUIRE(fabs(log2(was[FLOW_DENSITY] / is[FLOW_DENSITY])) <= 1 &&
                fabs(log2(was[FLOW_PRESSURE] / is[FLOW_PRESSURE])) <= 1,
            error, STRAKE_BAD_INPUT,
            "its free stream has density %g and pressure %g, and the case's has %g and %g, more "
            "than a factor of 2 away; use the same units and a nearer Mach number, or start a new "
            "run",
            was[FLOW_DENSITY], was[FLOW_PRESSURE], is[FLOW_DENSITY], is[FLOW_PRESSURE]);
    for (int v = 0; v < FLOW_VALUES; v++) other_stream |= differs(was[v], is[v]);
  }
  if (other_stream || differs(old->length, problem->length))
    simulation_note(simulation,
                    "The checkpoint has another free stream. Its flow is not rescaled, so expect a "
                    "transient; earlier force coefficients keep their own reference values.");
  else if (differs(old->gas.viscosity, gas->viscosity) || old->gas.sutherland != gas->sutherland ||
           differs(old->gas.prandtl, gas->prandtl) ||
           differs(old->gas.gas_constant, gas->gas_constant))
    simulation_note(simulation, "The checkpoint has another viscosity, Prandtl number or gas "
                                "constant; the run goes on with the case's.");
  return STRAKE_OK;
}

static StrakeStatus note_coverage(const Simulation *simulation, Coverage coverage,
                                  const char *origin, int elements, int order, StrakeError *error) {
  REQUIRE(coverage.outside < coverage.points, error, STRAKE_BAD_INPUT,
          "its mesh and the case's do not overlap; check [mesh] and its scale");
  char outside[96] = "";
  if (coverage.outside > 0)
    snprintf(outside, sizeof outside, ", by up to %.3g, and took the nearest value",
             coverage.farthest);
  simulation_note(simulation,
                  "Interpolated the checkpoint from %s (%d elements at order %d); %.0f of %.0f "
                  "points lay outside it%s.",
                  origin, elements, order, coverage.outside, coverage.points, outside);
  return STRAKE_OK;
}

static StrakeStatus project_flow(Simulation *simulation, Checkpoint *checkpoint, bool same_mesh,
                                 StrakeError *error) {
  const CheckpointInfo *old = checkpoint_info(checkpoint);
  Coverage coverage;
  TRY(transfer_project(simulation, checkpoint, &coverage, error));
  if (!same_mesh)
    return note_coverage(simulation, coverage, "another mesh", old->element_count, old->order,
                         error);
  simulation_note(simulation, "Projected the checkpoint from order %d to order %d.", old->order,
                  simulation->solution.order);
  return STRAKE_OK;
}

static StrakeStatus resume_afresh(Simulation *simulation, StrakeError *error) {
  SolverProgress progress = {0};
  solver_totals(simulation->solver, progress.initial_totals);
  simulation_note(simulation,
                  "The checkpoint is of %s run, so this one starts from its flow at zero, with new "
                  "histories.",
                  simulation->setup->settings.steady ? "an unsteady" : "a steady");
  return solver_resume(simulation->solver, &progress, &(Effort){0}, error);
}

static StrakeStatus take_flow(Simulation *simulation, Checkpoint *checkpoint, StrakeError *error) {
  const CheckpointInfo *old = checkpoint_info(checkpoint);
  const Solution *solution = &simulation->solution;
  TRY(compare_physics(simulation, old, error));
  const bool same_mesh = checkpoint_has_mesh(checkpoint, solution->mesh);
  const bool same_space = same_mesh && old->order == solution->order;
  TRY(same_space ? transfer_copy(simulation, checkpoint, error)
                 : project_flow(simulation, checkpoint, same_mesh, error));
  if (restart_is_afresh(simulation, checkpoint)) return resume_afresh(simulation, error);

  SolverProgress progress = old->progress;
  bool taken = false;
  if (same_space) TRY(transfer_memory(simulation, checkpoint, OUTLET_MEMORY, &taken, error));
  if (same_space && same_method(old->case_text, simulation->setup->text)) {
    TRY(solver_resume(simulation->solver, &progress, &old->effort, error));
    if (checkpoint_has_split(checkpoint, solution->mesh, solution->implicit)) {
      TRY(transfer_memory(simulation, checkpoint, STEP_MEMORY, &taken, error));
      if (taken) return STRAKE_OK;
    }
  }
  progress.target = 0;
  return solver_resume(simulation->solver, &progress, &old->effort, error);
}

static StrakeStatus take_plane_flow(Simulation *simulation, const PlaneFlow *flow,
                                    StrakeError *error) {
  CheckpointInfo old = {
      .gas = flow->gas, .has_freestream = flow->has_freestream, .length = flow->length};
  transfer_widen(flow->freestream, old.freestream);
  TRY(compare_physics(simulation, &old, error));
  if (!transfer_copy_plane(simulation, flow))
    TRY(note_coverage(simulation, transfer_project_plane(simulation, flow), "its 2D mesh",
                      flow->element_count, flow->order, error));
  simulation_note(simulation,
                  "The checkpoint is 2D, so the flow starts the same at every z, with w = 0, and "
                  "the histories are new. Only a disturbance makes it 3D, such as a short pulse "
                  "of [source] momentum_z.");
  if (flow->steady != simulation->setup->settings.steady) return resume_afresh(simulation, error);
  SolverProgress progress = {.time = flow->time,
                             .steps = flow->steps,
                             .step = flow->step,
                             .first_residual = flow->first_residual,
                             .residual = flow->residual};
  solver_totals(simulation->solver, progress.initial_totals);
  return solver_resume(simulation->solver, &progress, &(Effort){0}, error);
}

static StrakeStatus change_dimension(Simulation *simulation, const char *path, bool *touched,
                                     StrakeError *error) {
  REQUIRE(DIM == 3, error, STRAKE_BAD_INPUT,
          "it holds a 3D flow, and the case is 2D; give the case its 3D mesh, or start a new run");
  REQUIRE(simulation->setup->span > 0, error, STRAKE_BAD_INPUT,
          "it holds a 2D flow, which can start a 3D case only if that has [mesh] extrude; extrude "
          "a 2D mesh, or start a new run");
  Arena arena = {0};
  PlaneFlow flow = {0};
  StrakeStatus status = simulation->plane->read_flow(&arena, simulation->ranks, path, &flow, error);
  *touched = status == STRAKE_OK;
  if (*touched) status = take_plane_flow(simulation, &flow, error);
  simulation->plane->close_flow(&flow);
  arena_release(&arena);
  return status;
}

StrakeStatus restart_simulation(Simulation *simulation, const char *path, Checkpoint **checkpoint,
                                bool *touched, StrakeError *error) {
  char file[PATH_MAX + sizeof CHECKPOINT_NAME];
  struct stat facts;
  if (stat(path, &facts) == 0 && S_ISDIR(facts.st_mode)) {
    snprintf(file, sizeof file, "%s/%s", path, CHECKPOINT_NAME);
    path = file;
  }
  int dimension = DIM;
  *touched = false;
  TRY(checkpoint_dimension(path, simulation->ranks, &dimension, error));
  if (dimension == DIM) TRY(checkpoint_open(path, simulation->ranks, checkpoint, error));
  *touched = dimension == DIM;
  StrakeStatus status = dimension == DIM ? take_flow(simulation, *checkpoint, error)
                                         : change_dimension(simulation, path, touched, error);
  if (status == STRAKE_FLOW_FAILED) status = STRAKE_BAD_INPUT; /* no step was tried */
  if (status != STRAKE_OK && error) {
    error->status = status;
    error_prefix(error, "cannot go on from %s", path);
  }
  return status;
}

bool restart_is_afresh(const Simulation *simulation, const Checkpoint *checkpoint) {
  return checkpoint_info(checkpoint)->steady != simulation->setup->settings.steady;
}

void restart_carry_notes(Simulation *simulation, Checkpoint *checkpoint) {
  static const char LABEL[] = "Before the restart";
  if (restart_is_afresh(simulation, checkpoint)) return;
  const CheckpointInfo *old = checkpoint_info(checkpoint);
  Setup *setup = simulation->setup;
  /* A changed case may have mended what a note spoke of. */
  const bool changed =
      !checkpoint_has_mesh(checkpoint, setup->mesh) || !same_method(old->case_text, setup->text);
  Notes all = {.incomplete = setup->notes.incomplete};
  Note note;
  for (const char *rest = old->notes; notes_next(&rest, &note);) {
    if (changed && !starts_with(note.text, LABEL) && !notes_hold(&setup->notes, note.text))
      notes_add(&all, "%s at step %ld: %s", LABEL, old->progress.steps, note.text);
    else
      notes_add(&all, "%s", note.text);
  }
  for (const char *rest = notes_lines(&setup->notes); notes_next(&rest, &note);)
    notes_add(&all, "%s", note.text);
  notes_release(&setup->notes);
  setup->notes = all;
}

bool restart_available(const Ranks *ranks, const char *folder) {
  char file[PATH_MAX + sizeof CHECKPOINT_NAME];
  struct stat facts;
  snprintf(file, sizeof file, "%s/%s", folder, CHECKPOINT_NAME);
  bool exists = stat(file, &facts) == 0;
  ranks_broadcast(ranks, 0, &exists, sizeof exists);
  return exists;
}
