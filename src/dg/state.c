#include "dg/state.h"

#include "base/tuples.h"
#include "dg/integrals.h"
#include "mesh/field_reader.h"
#include "mesh/geometry.h"

#include <math.h>
#include <string.h>

void state_read(const Space *space, const Lanes *state, int element, double *coefficients) {
  const Place place = space->element_place[element];
  const Batch *batch = &space->batches[place.batch];
  for (int i = 0; i < batch_size(space, batch); i++) {
    coefficients[i] = state[batch->offset + i][place.lane];
  }
}

void state_write(const Space *space, Lanes *state, int element, const double *coefficients) {
  const Batch *batch = &space->batches[space->element_place[element].batch];
  for (int lane = 0; lane < LANES; lane++) {
    if (batch->element[lane] != element) continue;
    for (int i = 0; i < batch_size(space, batch); i++) {
      state[batch->offset + i][lane] = coefficients[i];
    }
  }
}

/* The values of a field at one reference point of each element of a batch, and the Jacobian
 * determinant there. */
static State sample_batch(const Space *space, const Batch *batch, const Field *field,
                          const double where[DIM], double time, Lanes *determinant) {
  State state = {0};
  for (int lane = 0; lane < LANES; lane++) {
    double position[DIM], jacobian[DIM][DIM], values[VARIABLES];
    mesh_map(space->in.mesh, batch->element[lane], where, position, jacobian);
    field->evaluate(field->context, position, time, values);
    for (int v = 0; v < VARIABLES; v++) state.of[v][lane] = values[v];
    (*determinant)[lane] = matrix_determinant(jacobian);
  }
  return state;
}

/* `flow_gas` is NULL where the field gives conserved variables. */
static void read_batch(FieldReader *reader, const Gas *flow_gas, State *values) {
  for (int lane = 0; lane < LANES; lane++) {
    const FieldPoints points = field_reader_next(reader);
    for (int p = 0; p < points.count; p++) {
      double conserved[VARIABLES];
      memcpy(conserved, points.values + p * VARIABLES, sizeof conserved);
      if (flow_gas) flow_to_conserved(flow_gas, points.values + p * VARIABLES, conserved);
      for (int v = 0; v < VARIABLES; v++) {
        if (lane == 0) values[p].of[v] = lanes_of(conserved[v]); /* for the spare lanes */
        values[p].of[v][lane] = conserved[v];
      }
    }
  }
}

static void project_batch(const Space *space, const Batch *batch, const Quadrature *rule,
                          const State *values, Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  const int modes = reference->modes;
  memset(coefficients, 0, batch_size(space, batch) * sizeof *coefficients);
  for (int p = 0; p < rule->count; p++) {
    double basis[MAX_MODES];
    basis_evaluate(&reference->basis, rule->point[p], basis, NULL);
    const State value = values[p];
    for (int m = 0; m < modes; m++) {
      const double weight = rule->weight[p] * basis[m] * reference->inverse_mass[m];
      EACH(v, 0, VARIABLES) coefficients[v * modes + m] += weight * value.of[v];
    }
  }
}

typedef struct {
  const Space *space;
  ElementRules elements;
  FieldItems of_elements;
} BatchRules;

/* A spare lane has no points, so that a field which counts its points sees each once. */
static int place_lane(const void *context, int item, double (*positions)[DIM]) {
  const BatchRules *rules = context;
  const Batch *batch = &rules->space->batches[item / LANES];
  const int lane = item % LANES;
  if (lane >= batch->count) return 0;
  return rules->of_elements.place(rules->of_elements.context, batch->element[lane], positions);
}

static void project(const Space *space, const Field *field, const Gas *flow_gas, Lanes *state) {
  BatchRules rules;
  rules.space = space;
  rules.of_elements =
      items_at_quadrature(&rules.elements, space->in.mesh, 2 * space->in.method.order + 2);
  FieldReader reader;
  field_reader_start(&reader, field, VARIABLES, 0,
                     (FieldItems){space->batch_count * LANES, place_lane, &rules});
  for (const Batch *batch = space->batches; batch < space->batches + space->batch_count; batch++) {
    const Quadrature *rule = &rules.elements.rules[batch->shape];
    State values[rule->count];
    memset(values, 0, sizeof values);
    read_batch(&reader, flow_gas, values);
    project_batch(space, batch, rule, values, state + batch->offset);
  }
}

void state_project(const Space *space, const Field *conserved, Lanes *state) {
  project(space, conserved, NULL, state);
}

void state_project_initial(const Space *space, Lanes *state) {
  project(space, &space->in.problem->initial, &space->gas, state);
}

typedef struct {
  const Gas *gas;
  const Field *flow;
} Converted;

static void conserved_of_flow(void *context, const double *position, double time,
                              double *conserved) {
  const Converted *converted = context;
  double flow[FLOW_VALUES];
  converted->flow->evaluate(converted->flow->context, position, time, flow);
  flow_to_conserved(converted->gas, flow, conserved);
}

void state_totals(const Space *space, const Lanes *state, double totals[VARIABLES]) {
  long double sum[VARIABLES] = {0};
  for (int b = 0; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    const int modes = batch_reference(space, batch)->modes;
    for (int m = 0; m < modes; m++) {
      const Lanes weight = basis_integral(space, batch, m);
      for (int lane = 0; lane < batch->count; lane++) {
        for (int v = 0; v < VARIABLES; v++) {
          sum[v] += weight[lane] * state[batch->offset + v * modes + m][lane];
        }
      }
    }
  }
  for (int v = 0; v < VARIABLES; v++) totals[v] = (double)sum[v];
  ranks_sum(space->in.ranks, totals, VARIABLES);
}

static State squared_errors(const Space *space, const Batch *batch, const Quadrature *rule,
                            const Field *exact, double time, const Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  State sum = {0};
  for (int p = 0; p < rule->count; p++) {
    double basis[MAX_MODES];
    Lanes determinant = {0};
    basis_evaluate(&reference->basis, rule->point[p], basis, NULL);
    const State wanted = sample_batch(space, batch, exact, rule->point[p], time, &determinant);
    for (int v = 0; v < VARIABLES; v++) {
      Lanes value = lanes_of(0);
      for (int m = 0; m < reference->modes; m++)
        value += basis[m] * coefficients[v * reference->modes + m];
      sum.of[v] += rule->weight[p] * determinant * (value - wanted.of[v]) * (value - wanted.of[v]);
    }
  }
  return sum;
}

void state_errors(const Space *space, const Lanes *state, const Field *flow, double time,
                  double errors[VARIABLES]) {
  const Field exact = {.evaluate = conserved_of_flow, .context = &(Converted){&space->gas, flow}};
  memset(errors, 0, VARIABLES * sizeof *errors);
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++) {
    Quadrature rule;
    quadrature_for_shape(shape, 2 * space->in.method.order + 6, &rule);
    for (const Batch *batch = space->batches; batch < space->batches + space->region_end[IMPLICIT];
         batch++) {
      if (batch->shape != shape) continue;
      const State squares =
          squared_errors(space, batch, &rule, &exact, time, state + batch->offset);
      for (int lane = 0; lane < batch->count; lane++) {
        for (int v = 0; v < VARIABLES; v++) errors[v] += squares.of[v][lane];
      }
    }
  }
  ranks_sum(space->in.ranks, errors, VARIABLES);
  for (int v = 0; v < VARIABLES; v++) errors[v] = sqrt(errors[v]);
}

int state_largest_element(const Space *space, const Lanes *vector, const double scale[VARIABLES]) {
  double largest = -1;
  int worst = -1;
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    const int modes = batch_reference(space, batch)->modes;
    for (int lane = 0; lane < batch->count; lane++) {
      for (int i = 0; i < VARIABLES * modes; i++) {
        const double value = vector[batch->offset + i][lane] / scale[i / modes];
        const double size = isfinite(value) ? fabs(value) : INFINITY;
        if (size > largest) worst = batch->element[lane];
        largest = fmax(largest, size);
      }
    }
  }
  double everywhere = largest;
  ranks_max(space->in.ranks, &everywhere, 1);
  const double own =
      worst < 0 || largest < everywhere ? -1 : mesh_element_number(space->in.mesh, worst);
  double chosen = own;
  ranks_max(space->in.ranks, &chosen, 1);
  return own == chosen ? worst : -1;
}
