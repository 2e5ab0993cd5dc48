/* What a solver remembers of earlier steps, element by element, so that a restart on any number of
 * ranks takes the same steps. It matters wherever the kept Jacobian shows in the result: with
 * lines, and where Newton's method stops early. */
#include "dg/outlets.h"
#include "dg/shocks/added_viscosity.h"
#include "mesh/neighbour.h"
#include "solver/parts.h"

#include <math.h>

typedef enum { COUNT_ONLY, TO_VALUES, FROM_VALUES } Direction;

typedef struct {
  Solver *solver;
  Direction direction;
  double *values;
  int count;
} Transfer;

static void move_number(Transfer *transfer, double *number) {
  if (transfer->direction == TO_VALUES) {
    transfer->values[transfer->count] = isfinite(*number) ? *number : 0;
  }
  if (transfer->direction == FROM_VALUES) *number = transfer->values[transfer->count];
  transfer->count++;
}

static int moved_integer(Transfer *transfer, int value, int least, int most) {
  double number = value;
  move_number(transfer, &number);
  return (int)fmin(fmax(number, least), most);
}

static void move_counters(Transfer *transfer) {
  enum { MOST_STAGES = 1 << 30 };
  Stepper *stepper = &transfer->solver->stepper;
  Newton *newton = stepper->newton;
  if (stepper->lines.system) {
    move_number(transfer, &stepper->lines.step);
    move_number(transfer, &stepper->lines.made.time);
    return;
  }
  double *const numbers[] = {&newton->shift, &newton->made.time, &newton->contraction,
                             &newton->spent, &newton->lately,    &stepper->predictor.step};
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) move_number(transfer, numbers[i]);
  newton->since_seen = moved_integer(transfer, newton->since_seen, 0, MOST_STAGES);
  newton->stages = moved_integer(transfer, newton->stages, 0, MOST_STAGES);
  newton->precision = (Precision)moved_integer(transfer, (int)newton->precision, SINGLE_PRECISION,
                                               DOUBLE_PRECISION);
  stepper->predictor.known =
      moved_integer(transfer, stepper->predictor.known, -1, FIRST_STAGE_RECORDS);
  stepper->settled = moved_integer(transfer, stepper->settled, 0, 1);
}

/* One lane of a block, if this rank holds it. In a state, unused lanes repeat the first. */
static void move_block(Transfer *transfer, Lanes *block, int size, int lane, int used_lanes) {
  for (int i = 0; i < size; i++) {
    double number = block ? block[i][lane] : 0;
    move_number(transfer, &number);
    if (!block || transfer->direction != FROM_VALUES) continue;
    block[i][lane] = number;
    for (int unused = used_lanes; lane == 0 && unused < LANES; unused++) block[i][unused] = number;
  }
}

static void move_element(Transfer *transfer, int element, Lanes *vector, bool is_state) {
  const Space *space = transfer->solver->space;
  const Place place = space->element_place[element];
  const Batch *batch = place.batch >= 0 ? &space->batches[place.batch] : NULL;
  const bool held = batch && (is_state || !batch->ghost);
  move_block(transfer, held ? vector + batch->offset : NULL,
             VARIABLES *
                 shape_modes(space->in.mesh->elements[element].shape, space->in.method.order),
             place.lane, held && is_state ? batch->count : LANES);
}

static void move_traces(Transfer *transfer, int element, Lanes *vector, bool is_state) {
  const Space *space = transfer->solver->space;
  const Mesh *mesh = space->in.mesh;
  for (int side = 0; side < element_sides(mesh, element); side++) {
    if (!(transfer->solver->memory_layout[element] >> side & 1)) continue;
    const int index = mesh->elements[element].face[side];
    const Place place = index >= 0 ? space->face_place[index] : (Place){-1, 0};
    const FaceBatch *face = place.batch >= 0 ? &space->faces[place.batch] : NULL;
    move_block(
        transfer, face ? vector + face->trace_offset : NULL,
        space->face_reference[shape_side_shape(mesh->elements[element].shape, side)].block_size,
        place.lane, face && is_state ? face->count : LANES);
  }
}

/* What outlets remembered when the lines were factorised. */
static void move_outlets(Transfer *transfer, int element, Lanes *state) {
  const Space *space = transfer->solver->space;
  double *values = transfer->values ? transfer->values + transfer->count : NULL;
  transfer->count += transfer->direction == FROM_VALUES
                         ? outlets_write(space, state, element, values)
                         : outlets_read(space, state, element, values);
}

/* A layout has a bit for each side whose trace goes with the element, which is the first of that
 * face; and this one if the element enters the Jacobian. */
enum { IN_JACOBIAN = 1 << MAX_SIDES };

static uint8_t layout_of(const Space *space, int element) {
  const Mesh *mesh = space->in.mesh;
  const bool *implicit = space->in.implicit;
  const bool has_traces = implicit[element] && formulation_has_traces(space->in.method.formulation);
  unsigned layout = implicit[element] ? IN_JACOBIAN : 0;
  for (int side = 0; side < element_sides(mesh, element); side++) {
    const int neighbour = neighbour_across(mesh, element, side);
    if (neighbour < 0 || !implicit[neighbour]) continue;
    layout |= IN_JACOBIAN;
    if (has_traces && half_of_face(mesh, element, side) == 0) layout |= 1U << side;
  }
  return (uint8_t)layout;
}

StrakeStatus memory_lay_out(Solver *solver, StrakeError *error) {
  const Mesh *mesh = solver->inputs.mesh;
  ALLOCATE_AGREED(solver->inputs.ranks, &solver->parts, solver->memory_layout, mesh->element_count,
                  error);
  for (int e = 0; e < mesh->element_count; e++)
    solver->memory_layout[e] = layout_of(solver->space, e);
  mesh_update_ghosts(mesh, solver->memory_layout, sizeof *solver->memory_layout);
  return STRAKE_OK;
}

static int move_memory(Transfer transfer, int element) {
  const Space *space = transfer.solver->space;
  Stepper *stepper = &transfer.solver->stepper;
  Lanes *linearised =
      stepper->lines.system ? stepper->lines.made.state : stepper->newton->made.state;
  if (!linearised) return 0;
  if (mesh_element_number(space->in.mesh, element) == 0) move_counters(&transfer);
  if (transfer.solver->memory_layout[element] & IN_JACOBIAN)
    move_element(&transfer, element, linearised, true);
  if (stepper->lines.system && space->in.implicit[element])
    move_outlets(&transfer, element, linearised);
  if (stepper->lines.system || !space->in.implicit[element]) return transfer.count;
  move_traces(&transfer, element, linearised, true);
  move_traces(&transfer, element, stepper_state(stepper), true);
  for (int stage = 1; stage < stepper->tableau->stages; stage++) {
    Lanes **records = stepper->predictor.record[stage];
    for (int age = 0; age < FIRST_STAGE_RECORDS && records[age]; age++) {
      move_element(&transfer, element, records[age], false);
      move_traces(&transfer, element, records[age], false);
    }
  }
  return transfer.count;
}

int solver_memory_size(const Solver *solver, int element) {
  return move_memory((Transfer){.solver = (Solver *)solver, .direction = COUNT_ONLY}, element);
}

void solver_read_memory(const Solver *solver, int element, double *values) {
  move_memory((Transfer){(Solver *)solver, TO_VALUES, values, 0}, element);
}

void solver_write_memory(Solver *solver, int element, const double *values) {
  move_memory((Transfer){solver, FROM_VALUES, (double *)values, 0}, element);
}

/* They are in the first element's record, which most ranks do not hold. */
static void spread_counters(Solver *solver) {
  enum { MOST_COUNTERS = 16 };
  const Mesh *mesh = solver->inputs.mesh;
  const int first = mesh_find_element(mesh, 0);
  double values[MOST_COUNTERS] = {0};
  if (first >= 0 && mesh_owns(mesh, first))
    move_counters(&(Transfer){solver, TO_VALUES, values, 0});
  ranks_sum(solver->inputs.ranks, values, MOST_COUNTERS);
  move_counters(&(Transfer){solver, FROM_VALUES, values, 0});
}

StrakeStatus solver_recall(Solver *solver, StrakeError *error) {
  if (solver->stepper.lines.system || solver->newton.made.state) spread_counters(solver);
  const Effort effort = solver->effort;
  Stepper *stepper = &solver->stepper;
  StrakeStatus status = STRAKE_OK;
  if (stepper->lines.step > 0) {
    outlets_prepare(solver->space, stepper->lines.step, stepper->lines.made.state);
    added_viscosity_hold(solver->space, stepper->lines.made.state);
    status = stepper_factor_lines(stepper, stepper->lines.step, error);
    added_viscosity_hold(solver->space, stepper_state(stepper));
  }
  outlets_prepare(solver->space, solver->progress.step, stepper_state(stepper));
  if (solver->newton.shift > 0) status = newton_recall(&solver->newton, error);
  solver->effort = effort;
  /* With no Jacobian kept, the next step makes one. */
  return status == STRAKE_FLOW_FAILED ? STRAKE_OK : status;
}
