/* Face terms without a trace. Each replaces a side's data by what is to be lifted into its element.
 */
#ifndef STRAKE_DG_FACE_TERMS_H
#define STRAKE_DG_FACE_TERMS_H

#include "dg/face_points.h"

/* What is to be fetched while a face is worked out. */
typedef struct {
  const FaceBatch *face; /* NULL, or one whose metrics are wanted */
  const Lanes *const *blocks;
  int block_count;
} FaceLookahead;

/* The nodes of a face batch's two sides, and which of them want a result. */
typedef struct {
  Lanes *nodes[2];
  bool wanted[2];
  FaceLookahead upcoming;
  bool equalise; /* on a hybrid face, give both sides the mean of their two fluxes */
} FaceSides;

/* The Riemann flux and the penalty flux, one value for both sides. */
void dg_face_terms(const Space *space, const FaceBatch *face, const FaceSides *sides);

/* The same at the quadrature points, in place. */
void dg_point_terms(const Space *space, const FaceBatch *face, Point *left, Point *right);

void boundary_face_terms(const Space *space, const FaceBatch *face, const FaceSides *sides);
void boundary_point_terms(const Space *space, const FaceBatch *face, Point *points);

/* The two parts of the flux out through one boundary point, per unit area. Also leaves the
 * adjoint term in `point`. */
typedef struct {
  State convective, viscous;
} BoundaryFlux;
BoundaryFlux boundary_point_flux(const Space *space, const FaceBatch *face, int index,
                                 Point *point);

#endif
