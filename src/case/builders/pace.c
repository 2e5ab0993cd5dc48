#include "case/builders/pace.h"

#include "case/builders/groups.h"
#include "mesh/field_reader.h"

#include <math.h>
#include <string.h>

static double square_speed(const double *flow) {
  double sum = 0;
  for (int d = 0; d < DIM; d++) sum += flow[FLOW_VELOCITY + d] * flow[FLOW_VELOCITY + d];
  return sum;
}

double flow_mach(const Gas *gas, const double *flow) {
  return sqrt(square_speed(flow) * flow[FLOW_DENSITY] / (gas->gamma * flow[FLOW_PRESSURE]));
}

void field_on_face(const Mesh *mesh, const Field *field, int face, double time, double *values) {
  double middle[DIM];
  face_middle(mesh, face, 0, middle);
  field->evaluate(field->context, middle, time, values);
}

/* Zero for a flow that is mostly sound, whose pressure varies far more than its speed explains. */
static double initial_mach(const Setup *setup) {
  const Problem *problem = &setup->problem;
  double mach = 0, dynamic = 0, least = INFINITY, most = 0;
  FieldReader initial;
  field_reader_start(&initial, &problem->initial, FLOW_VALUES, 0, items_at_centres(setup->mesh));
  for (int e = 0; e < setup->mesh->element_count; e++) {
    const double *flow = field_reader_next(&initial).values;
    mach = fmax(mach, flow_mach(&problem->gas, flow));
    dynamic = fmax(dynamic, flow[FLOW_DENSITY] * square_speed(flow));
    least = fmin(least, flow[FLOW_PRESSURE]);
    most = fmax(most, flow[FLOW_PRESSURE]);
  }
  return most - least < 4 * dynamic ? mach : 0;
}

/* Of a boundary's velocity in the initial gas. */
static double boundary_mach(const Setup *setup, int boundary) {
  const Problem *problem = &setup->problem;
  const ChosenFaces faces = {setup->mesh, problem->face_boundary, boundary, NULL};
  FieldReader values, initial;
  field_reader_start(&values, &problem->boundaries[boundary].values, BOUNDARY_VALUES, 0,
                     items_on_faces(&faces));
  field_reader_start(&initial, &problem->initial, FLOW_VALUES, 0, items_on_faces(&faces));
  double mach = 0;
  for (int face = 0; face < setup->mesh->face_count; face++) {
    const FieldPoints given = field_reader_next(&values), gas = field_reader_next(&initial);
    if (given.count == 0) continue;
    double flow[FLOW_VALUES];
    memcpy(flow, gas.values, sizeof flow);
    for (int d = 0; d < DIM; d++) flow[FLOW_VELOCITY + d] = given.values[FLOW_VELOCITY + d];
    mach = fmax(mach, flow_mach(&problem->gas, flow));
  }
  return mach;
}

double pace_given_mach(const Setup *setup) {
  double mach = initial_mach(setup);
  for (int b = 0; b < setup->problem.boundary_count; b++) {
    const BoundaryType type = setup->problem.boundaries[b].type;
    if (type == SLIP_WALL || type == TOTAL_INFLOW || boundary_is_outlet(type)) continue;
    mach = fmax(mach, boundary_mach(setup, b));
  }
  return mach;
}

static bool is_shut_in(const Problem *problem) {
  for (const Boundary *boundary = problem->boundaries;
       boundary < problem->boundaries + problem->boundary_count; boundary++)
    if (!boundary_is_wall(boundary->type) || boundary->values.unsteady) return false;
  return !problem_has_sources(problem);
}

double pace_rest_mach(const Setup *setup) {
  const double given = pace_given_mach(setup);
  if (given > NO_MACH) return 1e-4 * given;
  /* With nothing to stir it, a gas that is warmed or squeezed only sways as it settles. */
  return is_shut_in(&setup->problem) ? 1e-2 : 1e-6;
}
