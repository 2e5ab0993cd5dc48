/* Loads on walls, summed from the scheme's wall points. */
#ifndef STRAKE_OUTPUT_WALLS_FORCES_H
#define STRAKE_OUTPUT_WALLS_FORCES_H

#include "base/ranks.h"
#include "dg/wall_point.h"
#include "physics/problem.h"

/* The scales of the coefficients. Without a moving free stream, density and speed are 1 and the
 * axes are x, y and z; without any free stream, the pressure is 0. */
typedef struct {
  bool from_freestream;
  double density, speed, pressure, length, area;
  double dynamic_pressure;
  double drag_axis[3], lift_axis[3], side_axis[3]; /* right-handed; lift lies in the x-y plane */
} ForceScales;

ForceScales reference_values(const Problem *problem);

/* In 2D for unit span, with pressure taken relative to the reference. Holds doubles only. */
typedef struct {
  double cd, cl;
  double cd_pressure, cd_friction, cl_pressure, cl_friction;
  double cm;
  double force[DIM]; /* along the mesh's axes */
  double moment;     /* about the origin, clockwise round z: nose up in a flow along x */
#if STRAKE_DIM == 2
  double heat; /* into the fluid; the last of a wall's columns in either dimension */
#endif
  double cs, cs_pressure, cs_friction; /* zero in 2D */
  double moment_about[3], cm_about[3]; /* anticlockwise round x, y and z */
#if STRAKE_DIM == 3
  double heat;
#endif
} Forces;

/* Fills one entry for each of the problem's boundaries, with zeros off walls. Collective. */
void forces_on_boundaries(const Problem *problem, const Ranks *ranks, const WallPoint *points,
                          int point_count, Forces *forces);

/* Takes the moments from forces_on_boundaries about `centre` instead. Local. */
void forces_move_centre(const Problem *problem, const double centre[DIM], Forces *forces);

#endif
