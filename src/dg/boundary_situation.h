/* Words for a failure's message: the boundaries at an element, and what the flow does there. */
#ifndef STRAKE_DG_BOUNDARY_SITUATION_H
#define STRAKE_DG_BOUNDARY_SITUATION_H

#include "dg/space.h"

/* Empty away from boundaries. Otherwise it continues a sentence that has named a place:
 * ", at the outflow 'exit', where the flow re-enters (...)". */
typedef struct {
  char text[400];
} Situation;

/* For an owned element, whose state need not be physical. Local. */
Situation boundary_situation(const Space *space, const Lanes *state, int element);

/* "element 7 at position (1, 2)" and its situation, for the element that one rank names; the others
 * give -1. Collective. */
typedef struct {
  char text[sizeof(Situation) + 120];
} Whereabouts;
Whereabouts element_whereabouts(const Space *space, const Lanes *state, int element);

#endif
