/* The viscosity that shock capturing adds: a Laplacian of the conserved variables inside each
 * element, and a penalty on their jumps between elements. With no slopes on the faces, it leaves an
 * inviscid scheme's stencil and data as they are. */
#ifndef STRAKE_DG_SHOCKS_ADDED_VISCOSITY_H
#define STRAKE_DG_SHOCKS_ADDED_VISCOSITY_H

#include "dg/space.h"

enum { ALL_AXES = -1 };

/* Makes all batches and faces hold what a state asks for. Collective; nothing unless shocks are
 * captured. */
void added_viscosity_hold(const Space *space, const Lanes *state);

INLINE bool added_viscosity_acts(const AddedViscosity *added) {
  return lanes_positive(added->kinematic) != 0;
}

/* Adds the integrals of the held flux along one reference axis, or ALL_AXES. */
void added_viscosity_terms(const Space *space, const Batch *batch, const Lanes *coefficients,
                           int axis, Lanes *integrals);

/* The flux for each unit of jump between one side and the middle of the face. */
INLINE Lanes added_side_penalty(const FaceBatch *face, int side) {
  return 2 * face->weights.added_viscosity[side] * face->weights.own_penalty[side];
}

/* The same between the two sides, which act in series. */
INLINE Lanes added_penalty(const FaceBatch *face) {
  const Lanes left = added_side_penalty(face, LEFT), right = added_side_penalty(face, RIGHT);
  return lanes_select(left + right > 0, left * right / (left + right), lanes_of(0));
}

#endif
