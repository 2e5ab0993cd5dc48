/* One implicit element copied into every lane, with its surroundings frozen, so that each lane can
 * try a different change of its unknowns. It runs the same kernels as the operator. */
#ifndef STRAKE_HDG_LONE_ELEMENT_H
#define STRAKE_HDG_LONE_ELEMENT_H

#include "dg/face_points.h"

/* Its nodes, and those beyond, are in the order in which the face gathers them. */
typedef struct {
  FaceBatch face;
  int side;               /* the element's own: LEFT or RIGHT */
  const Batch *neighbour; /* NULL on boundaries and hybrid faces */
  int neighbour_side;
  int orientation, orientation_beyond; /* of space_side_orientation */
  Lanes *beyond;                       /* the trace, or the neighbour's side */
  FaceMetric *metric;
  BoundaryValues *given;
  Rotation turn;
} LoneSide;

typedef struct {
  const Space *space;
  Batch batch;
  LoneSide sides[MAX_SIDES];
  AddedViscosity added;
  Metric *metric;
  Lanes *coefficients, *inverse_mass, *sponge;
  Vector *position;
  Lanes *all_sides, *gradient; /* room for an evaluation */
} LoneElement;

StrakeStatus lone_element_create(Arena *arena, const Space *space, LoneElement *lone,
                                 StrakeError *error);
void lone_element_load(LoneElement *lone, const Lanes *state, int element);

/* Puts all of the element's sides in their faces' order, or `back` in their own. */
void lone_orient_sides(const LoneElement *lone, bool back, SideContent content, Lanes *sides);

/* What the element's equations give, less any source. */
typedef struct {
  Lanes rate[MAX_COEFFICIENTS];
  Lanes balance[MAX_SIDES][MAX_BLOCK_SIZE]; /* its share, on each hybrid side */
} LoneResidual;

/* face_terms for one side, whose data are in `nodes`. */
void lone_side_terms(const Space *space, const LoneSide *side, Lanes *nodes, Lanes *beyond,
                     Lanes *balance);

/* Where capturing is live, finds the added viscosity of the present coefficients. */
void lone_element_sense(LoneElement *lone);

void lone_element_evaluate(LoneElement *lone, LoneResidual *residual);

#endif
