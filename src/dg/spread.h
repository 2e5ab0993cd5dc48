/* One element's or face's data copied into every lane, so that each lane can try another change. */
#ifndef STRAKE_DG_SPREAD_H
#define STRAKE_DG_SPREAD_H

#include "dg/space.h"

/* For any array of structs that hold only Lanes. */
static inline void lanes_spread(const void *source, int lane, size_t bytes, void *target) {
  const Lanes *from = source;
  Lanes *to = target;
  for (size_t i = 0; i < bytes / sizeof(Lanes); i++) to[i] = lanes_of(from[i][lane]);
}

/* `metric` and `given` are room for a face's points, which the copy then uses, as it may `turn`. */
static inline void face_spread(const Space *space, int face, FaceBatch *copy, FaceMetric *metric,
                               BoundaryValues *given, Rotation *turn) {
  const Place place = space->face_place[face];
  const FaceBatch *home = &space->faces[place.batch];
  *copy = *home;
  copy->metric = metric;
  copy->given = given;
  lanes_spread(home->metric, place.lane, face_metric_count(home) * sizeof *metric, metric);
  lanes_spread(&home->weights, place.lane, sizeof home->weights, &copy->weights);
  if (home->turn) {
    lanes_spread(home->turn, place.lane, sizeof *turn, turn);
    copy->turn = turn;
  }
  if (home->kind != FACE_BOUNDARY) return;
  lanes_spread(home->given, place.lane, home->reference->points * sizeof *given, given);
}

#endif
