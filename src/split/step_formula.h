/* A formula for the step at which each element alone would limit the explicit scheme. */
#ifndef STRAKE_SPLIT_STEP_FORMULA_H
#define STRAKE_SPLIT_STEP_FORMULA_H

#include "split/element_flow.h"
#include "time/tableau.h"

/* A pair of opposite sides has one direction, and every other side its own. */
enum { MAX_DIRECTIONS = DIM == 2 ? 3 : 5 };

/* Beside the implicit terms of lines, by bisection: the share of the explicit step that is stable.
 */
static const double LINE_SHARE = 0.95;

/* The part that does not depend on the flow. */
typedef struct {
  Shape shape;
  double direction[MAX_DIRECTIONS][DIM]; /* normal over thickness */
  double evenness[MAX_DIRECTIONS]; /* its least length at a corner over that, which is the most */
  double running, standing;        /* the inverse thickness that such sound waves see */
  double convective, viscous;      /* from speed / thickness, and from diffusivity, to 1 / step */
  double viscous_part[MAX_DIRECTIONS];
  double turning[DIM]; /* of the normals along a pair of opposite sides, in radians */
  double relaxation;   /* the sponge's part of 1 / step */
  double of_sources;   /* from their rate to 1 / step */
} ElementStiffness;

StrakeStatus element_stiffnesses(const Mesh *mesh, const Problem *problem,
                                 const SpaceMethod *method, const Tableau *tableau,
                                 ElementStiffness *stiffness, StrakeError *error);

double element_stable_step(const ElementStiffness *stiffness, const ElementFlow *flow);

/* The same for an element whose lines run through `side`, from what stays explicit. */
double element_line_step(const ElementStiffness *stiffness, int side, const ElementFlow *flow);

/* As if the element were everywhere as thick as where it is thickest. */
ElementStiffness element_stiffness_at_best(const ElementStiffness *stiffness);

/* The time in which the fastest signal crosses the element. */
double element_crossing_time(const ElementStiffness *stiffness, const ElementFlow *flow);

#endif
