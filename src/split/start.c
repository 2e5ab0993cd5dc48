#include "split/start.h"

#include "mesh/geometry.h"

#include <math.h>

static const double NOTICEABLE = 0.01;

/* Off the middle, where a symmetric flow could hide. */
static const double SAMPLED_AT = -0.6;

static void sample_side(const Mesh *mesh, const MeshFace *face, double position[DIM],
                        double normal[DIM]) {
  const Shape shape = mesh->elements[face->element[0]].shape;
  double where[DIM], ahead[DIM], jacobian[DIM][DIM], tangent[DIM] = {0};
  shape_edge_point(shape, face->side[0], SAMPLED_AT, where);
  shape_edge_point(shape, face->side[0], 1, ahead);
  mesh_map(mesh, face->element[0], where, position, jacobian);
  for (int d = 0; d < DIM; d++) {
    for (int j = 0; j < DIM; j++) tangent[d] += jacobian[d][j] * (ahead[j] - where[j]);
  }
  normal[0] = tangent[1] / hypot(tangent[0], tangent[1]);
  normal[1] = -tangent[0] / hypot(tangent[0], tangent[1]);
}

static double mismatch_at(const Mesh *mesh, const Problem *problem, int face, double sound) {
  const Boundary *wall = &problem->boundaries[problem->face_boundary[face]];
  double position[DIM], normal[DIM], flow[FLOW_VALUES], given[BOUNDARY_VALUES] = {0};
  sample_side(mesh, &mesh->faces[face], position, normal);
  problem->initial.evaluate(problem->initial.context, position, 0, flow);
  if (wall->values.evaluate) wall->values.evaluate(wall->values.context, position, 0, given);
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

double start_impulse(const Mesh *mesh, const Problem *problem, const FlowScales *scales) {
  const double sound = scales->conserved[MOMENTUM] / scales->conserved[DENSITY];
  double worst = 0;
  for (int f = 0; f < mesh->face_count; f++) {
    if (mesh->faces[f].element[1] >= 0) continue;
    if (!boundary_is_wall(problem->boundaries[problem->face_boundary[f]].type)) continue;
    worst = fmax(worst, mismatch_at(mesh, problem, f, sound));
  }
  return worst > NOTICEABLE * fmin(1, scales->speed / sound) ? worst : 0;
}
