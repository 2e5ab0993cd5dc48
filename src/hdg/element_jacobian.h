/* The derivatives of one implicit element's equations, by central differences across lanes, so
 * that every flux and boundary has them in every formulation. Only the smallest part that is not
 * linear is differenced: the fluxes at the points, or else one face, or in HDG-MX, whose gradient
 * joins all parts, the element. */
#ifndef STRAKE_HDG_ELEMENT_JACOBIAN_H
#define STRAKE_HDG_ELEMENT_JACOBIAN_H

#include "hdg/point_slopes.h"

/* The unknowns beyond an element's sides. */
typedef enum {
  LINKS_TO_TRACES,
  LINKS_TO_ELEMENTS,
  LINKS_TO_SIDES, /* all that a DG face sees of a neighbour, as [variable][block][node] */
} LinkKind;

typedef struct {
  LinkKind kind;
  int count, size; /* of links, and of all their unknowns */
  struct {
    int side, start, size;
  } link[MAX_SIDES];
} Links;

static inline LinkKind formulation_links(Formulation formulation) {
  return formulation_has_traces(formulation) ? LINKS_TO_TRACES : LINKS_TO_ELEMENTS;
}

/* Through every side that has an implicit neighbour, as the formulation has them. */
Links element_links(const Space *space, int element);
void links_add(Links *links, int side, int size);

/* Stored by columns. Variable v of every unknown and equation is in units of scale[v]. */
typedef struct {
  int size;
  Links links;
  double *rate_by_own, *rate_by_link;       /* size rows */
  double *balance_by_own, *balance_by_link; /* links.size rows; set only with traces */

  LoneElement lone;
  Lanes step_share; /* of the usual step, in each lane */
  const double *scale;
  BasisSamples basis;
  State step;   /* of the variables that are being moved */
  Lanes *sides; /* the element's own, unmoved */
  LoneResidual change, behind;
  PointSlopes inside, on_side[MAX_SIDES];
} ElementJacobian;

StrakeStatus element_jacobian_create(Arena *arena, const Space *space, LinkKind kind,
                                     ElementJacobian *jacobian, StrakeError *error);

/* Within a parallel region, for space_scratch. */
void element_jacobian_compute(ElementJacobian *jacobian, const Lanes *state,
                              const double scale[VARIABLES], int element, const Links *links);

#endif
