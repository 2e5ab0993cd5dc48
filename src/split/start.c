#include "split/start.h"

#include "mesh/field_reader.h"
#include "mesh/geometry.h"

#include <math.h>

static const double NOTICEABLE = 0.01;

/* Off the middle, where a symmetric flow could hide. */
static const double SAMPLED_AT[] = {-0.6, -0.35};

static double mismatch_at(const Mesh *mesh, const Problem *problem, int face, const double *flow,
                          const double *given, double sound) {
  const Boundary *wall = &problem->boundaries[problem->face_boundary[face]];
  double normal[DIM];
  mesh_side_map(mesh, mesh->faces[face].element[0], mesh->faces[face].side[0], SAMPLED_AT, NULL,
                normal);
  double into = 0;
  double slip = 0;
  for (int d = 0; d < DIM; d++) {
    into += flow[FLOW_VELOCITY + d] * normal[d];
    slip = hypot(slip, flow[FLOW_VELOCITY + d] - given[FLOW_VELOCITY + d]);
  }
  if (wall->type == SLIP_WALL) return fabs(into) / sound;
  if (wall->type != ISOTHERMAL_WALL) return slip / sound;
  const double temperature = flow[FLOW_PRESSURE] / (problem->gas.gas_constant * flow[FLOW_DENSITY]);
  return fmax(slip / sound, fabs(given[WALL_TEMPERATURE] / temperature - 1));
}

static double mismatch_on(const Mesh *mesh, const Problem *problem, int wall, double sound) {
  static const double NOTHING[BOUNDARY_VALUES] = {0};
  const Field *field = &problem->boundaries[wall].values;
  const ChosenFaces faces = {mesh, problem->face_boundary, wall, SAMPLED_AT};
  FieldReader initial, values;
  field_reader_start(&initial, &problem->initial, FLOW_VALUES, 0, items_on_faces(&faces));
  field_reader_start(&values, field, BOUNDARY_VALUES, 0, items_on_faces(&faces));
  double worst = 0;
  for (int f = 0; f < mesh->face_count; f++) {
    const FieldPoints flow = field_reader_next(&initial);
    const double *given = field->evaluate ? field_reader_next(&values).values : NOTHING;
    if (flow.count > 0)
      worst = fmax(worst, mismatch_at(mesh, problem, f, flow.values, given, sound));
  }
  return worst;
}

double start_impulse(const Mesh *mesh, const Problem *problem, const FlowScales *scales) {
  const double sound = scales->conserved[MOMENTUM] / scales->conserved[DENSITY];
  double worst = 0;
  for (int b = 0; b < problem->boundary_count; b++) {
    if (boundary_is_wall(problem->boundaries[b].type))
      worst = fmax(worst, mismatch_on(mesh, problem, b, sound));
  }
  ranks_max(mesh_ranks(mesh), &worst, 1);
  return worst > NOTICEABLE * fmin(1, scales->speed / sound) ? worst : 0;
}
