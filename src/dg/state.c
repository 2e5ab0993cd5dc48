#include "dg/state.h"

#include "dg/boundary_situation.h"
#include "dg/integrals.h"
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

/* A rule finer than the scheme's own, with the basis at its points. */
typedef struct {
  Quadrature rule;
  double basis[MAX_POINTS * MAX_MODES];
} Sampling;

static void make_sampling(const Reference *reference, int degree, Sampling *sampling) {
  quadrature_for_shape(reference->shape, degree, &sampling->rule);
  for (int p = 0; p < sampling->rule.count; p++) {
    basis_evaluate(&reference->basis, sampling->rule.point[p],
                   sampling->basis + p * reference->modes, NULL);
  }
}

static void combine(int modes, const double *basis, const double *coefficients, double *values) {
  for (int v = 0; v < VARIABLES; v++) {
    values[v] = 0;
    for (int m = 0; m < modes; m++) values[v] += basis[m] * coefficients[v * modes + m];
  }
}

static bool owned_with_shape(const Space *space, int element, int shape) {
  return space->in.mesh->elements[element].shape == (Shape)shape && space_owns(space, element);
}

void state_project(const Space *space, const Field *conserved, Lanes *state) {
  for (int shape = 0; shape < SHAPES; shape++) {
    const Reference *reference = &space->reference[shape];
    const int modes = reference->modes;
    Sampling sampling;
    make_sampling(reference, 2 * space->in.method.order + 2, &sampling);
    for (int e = 0; e < space->in.mesh->element_count; e++) {
      const int batch = space->element_place[e].batch;
      if (batch < 0 || space->batches[batch].shape != (Shape)shape) continue;
      double coefficients[MAX_COEFFICIENTS] = {0};
      for (int p = 0; p < sampling.rule.count; p++) {
        double position[DIM];
        double values[VARIABLES];
        mesh_map(space->in.mesh, e, sampling.rule.point[p], position, NULL);
        conserved->evaluate(conserved->context, position, 0, values);
        for (int m = 0; m < modes; m++) {
          const double weight =
              sampling.rule.weight[p] * sampling.basis[p * modes + m] * reference->inverse_mass[m];
          for (int v = 0; v < VARIABLES; v++) coefficients[v * modes + m] += weight * values[v];
        }
      }
      state_write(space, state, e, coefficients);
    }
  }
}

static void initial_conserved(void *context, const double position[DIM], double time,
                              double *conserved) {
  const Problem *problem = context;
  double flow[FLOW_VALUES];
  problem->initial.evaluate(problem->initial.context, position, time, flow);
  flow_to_conserved(&problem->gas, flow, conserved);
}

void state_project_initial(const Space *space, Lanes *state) {
  const Field conserved = {.evaluate = initial_conserved, .context = (void *)space->in.problem};
  state_project(space, &conserved, state);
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

void state_errors(const Space *space, const Lanes *state, const Field *flow, double time,
                  double errors[VARIABLES]) {
  memset(errors, 0, VARIABLES * sizeof *errors);
  for (int shape = 0; shape < SHAPES; shape++) {
    const int modes = space->reference[shape].modes;
    Sampling sampling;
    make_sampling(&space->reference[shape], 2 * space->in.method.order + 6, &sampling);
    for (int e = 0; e < space->in.mesh->element_count; e++) {
      if (!owned_with_shape(space, e, shape)) continue;
      double coefficients[MAX_COEFFICIENTS] = {0};
      state_read(space, state, e, coefficients);
      for (int p = 0; p < sampling.rule.count; p++) {
        double position[DIM];
        double jacobian[DIM][DIM];
        double given[FLOW_VALUES];
        double exact[VARIABLES];
        double values[VARIABLES];
        mesh_map(space->in.mesh, e, sampling.rule.point[p], position, jacobian);
        flow->evaluate(flow->context, position, time, given);
        flow_to_conserved(&space->gas, given, exact);
        combine(modes, sampling.basis + p * modes, coefficients, values);
        const double measure = sampling.rule.weight[p] *
                               (jacobian[0][0] * jacobian[1][1] - jacobian[0][1] * jacobian[1][0]);
        for (int v = 0; v < VARIABLES; v++) errors[v] += measure * pow(values[v] - exact[v], 2);
      }
    }
  }
  ranks_sum(space->in.ranks, errors, VARIABLES);
  for (int v = 0; v < VARIABLES; v++) errors[v] = sqrt(errors[v]);
}

static StrakeStatus check_point(const Space *space, const Lanes *state, int element,
                                const double *coefficients, int modes, const double *basis,
                                const double where[DIM], StrakeError *error) {
  double values[VARIABLES];
  double flow[FLOW_VALUES];
  combine(modes, basis, coefficients, values);
  conserved_to_flow(&space->gas, values, flow);
  if (flow[FLOW_DENSITY] > 0 && flow[FLOW_PRESSURE] > 0 && isfinite(flow[FLOW_PRESSURE])) {
    return STRAKE_OK;
  }
  double position[DIM];
  mesh_map(space->in.mesh, element, where, position, NULL);
  return FAIL(error, STRAKE_FLOW_FAILED,
              "the flow is non-physical in %s element %lld at position (%.6g, %.6g): "
              "density %.4g, pressure %.4g%s",
              space->in.implicit[element] ? "implicit" : "explicit",
              (long long)space->in.mesh->elements[element].tag, position[0], position[1],
              flow[FLOW_DENSITY], flow[FLOW_PRESSURE],
              boundary_situation(space, state, element).text);
}

static StrakeStatus check_shape(const Space *space, const Lanes *state, const Reference *reference,
                                StrakeError *error) {
  enum { MOST = MAX_SIDES * MAX_LINE_POINTS };
  const int modes = reference->modes;
  const int on_sides = reference->sides * reference->line.points;
  double where[MOST][DIM];
  double basis[MOST][MAX_MODES];
  for (int p = 0; p < on_sides; p++) {
    shape_edge_point(reference->shape, p % reference->sides,
                     reference->line.point[p / reference->sides], where[p]);
    basis_evaluate(&reference->basis, where[p], basis[p], NULL);
  }
  for (int e = 0; e < space->in.mesh->element_count; e++) {
    if (!owned_with_shape(space, e, reference->shape)) continue;
    double coefficients[MAX_COEFFICIENTS] = {0};
    state_read(space, state, e, coefficients);
    for (int p = 0; p < reference->points; p++) {
      TRY(check_point(space, state, e, coefficients, modes, reference->at_points + p * modes,
                      reference->rule.point[p], error));
    }
    for (int p = 0; p < on_sides; p++) {
      TRY(check_point(space, state, e, coefficients, modes, basis[p], where[p], error));
    }
  }
  return STRAKE_OK;
}

StrakeStatus state_check(const Space *space, const Lanes *state, StrakeError *error) {
  StrakeStatus status = STRAKE_OK;
  for (int shape = 0; shape < SHAPES && status == STRAKE_OK; shape++) {
    status = check_shape(space, state, &space->reference[shape], error);
  }
  return ranks_agree(space->in.ranks, status, error);
}
