#include "split/start.h"

#include "mesh/geometry.h"

#include <math.h>

static const double NOTICEABLE = 0.01;

/* Off the middle, where a symmetric flow could hide. */
static const double SAMPLED_AT[] = {-0.6, -0.35};

static double mismatch_at(const Mesh *mesh, const Problem *problem, int face, double sound) {
  const Boundary *wall = &problem->boundaries[problem->face_boundary[face]];
  double position[DIM], normal[DIM], flow[FLOW_VALUES], given[BOUNDARY_VALUES] = {0};
  mesh_side_map(mesh, mesh->faces[face].element[0], mesh->faces[face].side[0], SAMPLED_AT, position,
                normal);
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
  ranks_max(mesh_ranks(mesh), &worst, 1);
  return worst > NOTICEABLE * fmin(1, scales->speed / sound) ? worst : 0;
}
