#include "output/walls/forces.h"

#include <math.h>
#include <string.h>

ForceScales reference_values(const Problem *problem) {
  ForceScales reference = {.density = 1, .speed = 1, .length = 1, .drag_axis = {1, 0}};
  if (problem->length > 0) reference.length = problem->length;
  if (problem->has_freestream) {
    const double *velocity = problem->freestream + FLOW_VELOCITY;
    const double speed = hypot(velocity[0], velocity[1]);
    reference.pressure = problem->freestream[FLOW_PRESSURE];
    if (speed > 0) {
      reference.from_freestream = true;
      reference.density = problem->freestream[FLOW_DENSITY];
      reference.speed = speed;
      for (int d = 0; d < DIM; d++) reference.drag_axis[d] = velocity[d] / speed;
    }
  }
  reference.lift_axis[0] = -reference.drag_axis[1];
  reference.lift_axis[1] = reference.drag_axis[0];
  reference.dynamic_pressure = 0.5 * reference.density * reference.speed * reference.speed;
  return reference;
}

static void add_point(const ForceScales *reference, const WallPoint *point, Forces *sum) {
  const double scale = 1 / (reference->dynamic_pressure * reference->length);
  double load[DIM];
  for (int d = 0; d < DIM; d++) {
    const double push = point->area * (point->pressure - reference->pressure) * point->normal[d];
    const double pull = point->area * point->friction[d];
    sum->cd_pressure += scale * push * reference->drag_axis[d];
    sum->cl_pressure += scale * push * reference->lift_axis[d];
    sum->cd_friction += scale * pull * reference->drag_axis[d];
    sum->cl_friction += scale * pull * reference->lift_axis[d];
    load[d] = push + pull;
    sum->force[d] += load[d];
  }
  sum->moment += point->position[1] * load[0] - point->position[0] * load[1];
}

static double moment_coefficient(const ForceScales *reference, double moment) {
  return moment / (reference->dynamic_pressure * reference->length * reference->length);
}

void forces_on_boundaries(const Problem *problem, const Ranks *ranks, const WallPoint *points,
                          int point_count, Forces *forces) {
  if (problem->boundary_count == 0) return;
  const ForceScales reference = reference_values(problem);
  memset(forces, 0, problem->boundary_count * sizeof *forces);
  for (int p = 0; p < point_count; p++)
    add_point(&reference, &points[p], &forces[points[p].boundary]);
  ranks_sum(ranks, (double *)forces, problem->boundary_count * (sizeof *forces / sizeof(double)));
  for (Forces *f = forces; f < forces + problem->boundary_count; f++) {
    f->cd = f->cd_pressure + f->cd_friction;
    f->cl = f->cl_pressure + f->cl_friction;
    f->cm = moment_coefficient(&reference, f->moment);
  }
}

void forces_move_centre(const Problem *problem, const double centre[DIM], Forces *forces) {
  const ForceScales reference = reference_values(problem);
  for (Forces *f = forces; f < forces + problem->boundary_count; f++) {
    f->moment -= centre[1] * f->force[0] - centre[0] * f->force[1];
    f->cm = moment_coefficient(&reference, f->moment);
  }
}
