#include "output/walls/forces.h"

#include "base/tuples.h"

#include <string.h>

ForceScales reference_values(const Problem *problem) {
  ForceScales reference = {
      .density = 1, .speed = 1, .length = 1, .drag_axis = {1, 0, 0}, .lift_axis = {0, 1, 0}};
  if (problem->length > 0) reference.length = problem->length;
  reference.area = problem->area > 0 ? problem->area : ON_SIDE(reference.length);
  if (problem->has_freestream) {
    double velocity[3] = {0};
    memcpy(velocity, problem->freestream + FLOW_VELOCITY, DIM * sizeof *velocity);
    const double in_plane = hypot(velocity[0], velocity[1]), speed = hypot(in_plane, velocity[2]);
    reference.pressure = problem->freestream[FLOW_PRESSURE];
    if (speed > 0) {
      reference.from_freestream = true;
      reference.density = problem->freestream[FLOW_DENSITY];
      reference.speed = speed;
      for (int d = 0; d < DIM; d++) reference.drag_axis[d] = velocity[d] / speed;
    }
    /* A stream along z keeps its lift along y. */
    if (in_plane > 1e-12 * speed) {
      reference.lift_axis[0] = -velocity[1] / in_plane;
      reference.lift_axis[1] = velocity[0] / in_plane;
    }
  }
  tuple_cross(reference.drag_axis, reference.lift_axis, reference.side_axis);
  reference.dynamic_pressure = 0.5 * reference.density * reference.speed * reference.speed;
  return reference;
}

static void add_point(const ForceScales *reference, const WallPoint *point, Forces *sum) {
  const double scale = 1 / (reference->dynamic_pressure * reference->area);
  double load[DIM], moment[3];
  for (int d = 0; d < DIM; d++) {
    const double push = point->area * (point->pressure - reference->pressure) * point->normal[d];
    const double pull = point->area * point->friction[d];
    sum->cd_pressure += scale * push * reference->drag_axis[d];
    sum->cl_pressure += scale * push * reference->lift_axis[d];
    sum->cd_friction += scale * pull * reference->drag_axis[d];
    sum->cl_friction += scale * pull * reference->lift_axis[d];
    if (DIM == 3) {
      sum->cs_pressure += scale * push * reference->side_axis[d];
      sum->cs_friction += scale * pull * reference->side_axis[d];
    }
    load[d] = push + pull;
    sum->force[d] += load[d];
  }
  sum->heat += point->area * point->heat_flux;
  tuple_cross(point->position, load, moment);
  for (int d = DIM == 2 ? 2 : 0; d < 3; d++) sum->moment_about[d] += moment[d];
}

static void derive_moments(const ForceScales *reference, Forces *forces) {
  const double scale = reference->dynamic_pressure * reference->area * reference->length;
  for (int d = 0; d < 3; d++) forces->cm_about[d] = forces->moment_about[d] / scale;
  forces->moment = -forces->moment_about[2];
  forces->cm = -forces->cm_about[2];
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
    f->cs = f->cs_pressure + f->cs_friction;
    derive_moments(&reference, f);
  }
}

void forces_move_centre(const Problem *problem, const double centre[DIM], Forces *forces) {
  const ForceScales reference = reference_values(problem);
  for (Forces *f = forces; f < forces + problem->boundary_count; f++) {
    double moment[3];
    tuple_cross(centre, f->force, moment);
    for (int d = 0; d < 3; d++) f->moment_about[d] -= moment[d];
    derive_moments(&reference, f);
  }
}
