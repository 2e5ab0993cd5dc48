/* What periodic joins need to know of turns and of neighbouring faces. Each dimension has its own
 * motions.c. */
#ifndef STRAKE_MESH_PERIODIC_MOTIONS_H
#define STRAKE_MESH_PERIODIC_MOTIONS_H

#include "mesh/assembly/draft.h"
#include "mesh/periodic/pairing.h"

/* A lesser turn is a shift that was measured with noise. */
static const double LEAST_TURN = 1e-6;

/* Pairs two whole sets by a turn, or none of their rims. Says which turn it tried best. */
Mismatch pair_by_turn(const Pairing *pairing, RimSet first, RimSet second, double *turn);

/* Carries the second vertex of each tie to the first. `position` is by vertex. */
Motion motion_of_ties(const Coordinates *position, const PeriodicTie *ties, int count);

/* The angle of the turn from one motion's turn to the other's. */
double turns_apart(Motion a, Motion b);

/* Whether the line through a point along an axis meets the rim. */
bool rim_covers(const Rim *rim, Coordinates point, int axis);

/* Joins in `parent` (base/sets.h) the rims that adjoin and bend by no more than `sharpest`. */
StrakeStatus link_rims(Pairing *pairing, RimSet set, double sharpest, int *parent,
                       StrakeError *error);

#endif
