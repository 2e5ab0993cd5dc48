/* The rigid motions of a region's gas that cross no wall and suit its periodic sides. */
#ifndef STRAKE_SOLVER_STEADY_MOTIONS_H
#define STRAKE_SOLVER_STEADY_MOTIONS_H

#include "solver/steady/survey.h"

/* How far, in radians, a wall may be from straight or round. Curved elements only near a circle. */
static const double STRAIGHT = 1e-8;
static const double ROUND = 1e-3;

/* Gives each as the momentum that belongs to it, all about one centre, and returns how many. */
int find_free_motions(const Survey *survey, Invariant motions[DIM]);

#endif
