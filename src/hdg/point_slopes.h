/* Central differences of a lone element's fluxes at its quadrature points. All points move at once,
 * so a few evaluations serve every column; a column's change is then a sum of these. */
#ifndef STRAKE_HDG_POINT_SLOPES_H
#define STRAKE_HDG_POINT_SLOPES_H

#include "hdg/basis_samples.h"
#include "hdg/lone_element.h"

/* The change of the terms at each point, from a step behind to a step ahead in one input. */
typedef struct {
  Point *by_part[POINT_PARTS];
  Point *by_trace; /* on hybrid sides */
} PointSlopes;

StrakeStatus point_slopes_create(Arena *arena, int points, PointSlopes *slopes, StrakeError *error);

void slopes_find_inside(PointSlopes *slopes, const LoneElement *lone, State step);

/* Sets `rate` to the integrals of the change that some modes make. */
void slopes_apply_inside(const PointSlopes *slopes, const LoneElement *lone, const Sample *modes,
                         Lanes *rate);

/* For a face that is not turned. `nodes` are the element's own on that side. */
void slopes_find_on_side(PointSlopes *slopes, const Space *space, const LoneSide *side,
                         const Lanes *nodes, State step);

/* Sets what face_terms leaves in `nodes` and `balance`, to the change that some modes of the
 * element, or some nodes of the trace, make. */
void slopes_apply_on_side(const PointSlopes *slopes, const Space *space, const LoneSide *side,
                          bool of_trace, const Sample *samples, Lanes *nodes, Lanes *balance);

#endif
