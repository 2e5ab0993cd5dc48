/* Collects pairs of boundary faces, then joins them all at once: a mismatch changes nothing. */
#ifndef STRAKE_MESH_PERIODIC_PAIRING_H
#define STRAKE_MESH_PERIODIC_PAIRING_H

#include "mesh/outline.h"

/* A boundary face. */
typedef struct Rim {
  int face, corners;
  FaceShape shape;
  int64_t tag; /* of its element */
  Coordinates corner[MAX_FACE_CORNERS], middle;
  Coordinates outward; /* a unit vector */
  double length, width, area;
  double key;          /* orders rims for searching */
  struct Rim *partner; /* NULL while unpaired */
  int orientation;     /* from this rim to the partner */
  Motion motion;       /* carries the partner onto this rim */
} Rim;

typedef struct {
  Rim **rims;
  int count;
} RimSet;

typedef struct {
  Arena scratch;
  Mesh *mesh;
  RimSet open; /* every boundary face, by key */
  double extent;
} Pairing;

/* How badly two sets fail to coincide. */
typedef struct {
  double gap; /* 0: they coincide */
  Coordinates at;
  int64_t tag; /* of the element there */
} Mismatch;

StrakeStatus pairing_begin(Pairing *pairing, Mesh *mesh, StrakeError *error);

/* Joins the pairs if `status` is STRAKE_OK, and releases the pairing either way. */
StrakeStatus pairing_end(Pairing *pairing, StrakeStatus status, StrakeError *error);

/* An empty set with room for `capacity` rims. Sets that are searched must stay in order of key. */
StrakeStatus rim_set_create(Pairing *pairing, int capacity, RimSet *set, StrakeError *error);

/* Pairs each unpaired rim of `first` with the rim of `second` that `motion` carries onto it.
 * Returns the worst miss; unless `all` is set, only of rims that have another close by. */
Mismatch pair_by_motion(const Pairing *pairing, RimSet first, RimSet second, Motion motion,
                        bool all);

/* The same for all of `first`, or else for none of it. */
Mismatch pair_wholly(const Pairing *pairing, RimSet first, RimSet second, Motion motion);

/* The motion with this turn that lays the second set on the first, if any does. */
Motion motion_for_sets(RimSet first, RimSet second, Motion turn);

/* How far a rim and its partner may miss each other. */
double allowed_gap(const Pairing *pairing, const Rim *rim);

/* Pairs two whole sets by the shift or turn between them, or none of their rims. */
Mismatch pair_sets(const Pairing *pairing, RimSet first, RimSet second, bool may_turn);

/* Pairs the rims that face each other along an axis; `found` says whether any do, or did before. */
Mismatch pair_along_axis(const Pairing *pairing, RimSet set, int axis, bool *found);

/* Pairs what the mesh's $Periodic lists; see mesh_join_as_filed. */
StrakeStatus pair_links(Pairing *pairing, const bool *keep_open, StrakeError *error);

void unpair(RimSet set);
StrakeStatus refuse_mismatch(Mismatch mismatch, StrakeError *error);

/* Makes the pairs faces, and moves their nodes to match. */
StrakeStatus join_pairs(Pairing *pairing, StrakeError *error);

#endif
