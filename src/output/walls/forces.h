/* Loads on walls, summed from the scheme's wall points. */
#ifndef STRAKE_OUTPUT_WALLS_FORCES_H
#define STRAKE_OUTPUT_WALLS_FORCES_H

#include "base/ranks.h"
#include "dg/wall_point.h"
#include "physics/problem.h"

/* The scales of the coefficients. Without a moving free stream, density and speed are 1 and the
 * axes are x and y; without any free stream, the pressure is 0. */
typedef struct {
  bool from_freestream;
  double density, speed, pressure, length;
  double dynamic_pressure;
  double drag_axis[DIM], lift_axis[DIM];
} ForceScales;

ForceScales reference_values(const Problem *problem);

/* For unit span, with pressure taken relative to the reference. Holds doubles only. */
typedef struct {
  double cd, cl;
  double cd_pressure, cd_friction, cl_pressure, cl_friction;
  double cm;
  double force[DIM]; /* along x and y */
  double moment;     /* about the origin, clockwise: nose up in a flow along x */
} Forces;

/* Fills one entry for each of the problem's boundaries, with zeros off walls. Collective. */
void forces_on_boundaries(const Problem *problem, const Ranks *ranks, const WallPoint *points,
                          int point_count, Forces *forces);

/* Takes the moments from forces_on_boundaries about `centre` instead. Local. */
void forces_move_centre(const Problem *problem, const double centre[DIM], Forces *forces);

#endif
