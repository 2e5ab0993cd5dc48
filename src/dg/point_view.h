/* Lets one loop work on an array of Point, or on nodes where they lie. The strides must be known at
 * compile time. */
#ifndef STRAKE_DG_POINT_VIEW_H
#define STRAKE_DG_POINT_VIEW_H

#include "dg/face_reference.h"

/* Where a State's first entry lies, and the distance to each next one. */
typedef struct {
  Lanes *first;
  int stride;
} StateView;

typedef struct {
  StateView value, derivative[DIM];
  int step; /* to the next point */
} PointView;

INLINE Lanes *view_entry(StateView view, int variable) {
  return view.first + variable * view.stride;
}

INLINE State view_state(StateView view) {
  State state;
  EACH(v, 0, VARIABLES) state.of[v] = *view_entry(view, v);
  return state;
}

INLINE void view_store(StateView view, State state) {
  EACH(v, 0, VARIABLES) * view_entry(view, v) = state.of[v];
}

INLINE PointView view_of(Point *point) {
  PointView view = {.value = {point->value.of, 1}, .step = POINT_STRIDE};
  EACH(d, 0, DIM) view.derivative[d] = (StateView){point->derivative[d].of, 1};
  return view;
}

INLINE PointView view_at(PointView view, ptrdiff_t point) {
  view.value.first += point * view.step;
  EACH(d, 0, DIM) view.derivative[d].first += point * view.step;
  return view;
}

#endif
