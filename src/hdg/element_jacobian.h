/* The derivatives of one implicit element's equations, by central differences across lanes.
 * They come from the residual's own kernels, so every flux and boundary has them in every
 * formulation. */
#ifndef STRAKE_HDG_ELEMENT_JACOBIAN_H
#define STRAKE_HDG_ELEMENT_JACOBIAN_H

#include "hdg/lone_element.h"

/* The unknowns beyond an element's sides: traces in HDG, implicit neighbours in DG. */
typedef struct {
  int count, size; /* of links, and of all their unknowns */
  struct {
    int side, start, size;
  } link[MAX_SIDES];
} Links;

Links element_links(const Space *space, int element);

/* Stored by columns. Variable v of every unknown and equation is in units of scale[v]. */
typedef struct {
  int size;
  Links links;
  double *rate_by_own, *rate_by_link;       /* size rows */
  double *balance_by_own, *balance_by_link; /* links.size rows; not set in DG */
  LoneElement lone;
} ElementJacobian;

StrakeStatus element_jacobian_create(Arena *arena, const Space *space, ElementJacobian *jacobian,
                                     StrakeError *error);
void element_jacobian_compute(ElementJacobian *jacobian, const Space *space, const Lanes *state,
                              const double scale[VARIABLES], int element);

#endif
