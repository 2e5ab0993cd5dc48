/* Which parts of the domain the pictures show. */
#ifndef STRAKE_REPORT_VIEWS_H
#define STRAKE_REPORT_VIEWS_H

#include "report/raster.h"
#include "report/results.h"

enum { SLICES = DIM == 2 ? 1 : 3 };

/* In 3D all lie in the first slice of the flow. */
typedef struct {
  View domain;
  View flow[SLICES];       /* the body with its wake, or else the domain */
  View body, wall;         /* square; the second shows the cells at one place on a wall */
  bool has_body, has_wall; /* a body is the walls that are small beside the domain */
} Views;

/* Needs the checkpoint. */
StrakeStatus views_choose(const Results *results, Views *views, StrakeError *error);

double view_size(View view);
void view_include(View *view, View other);
View square_about(double x, double y, double size);

/* `bounds` itself if they share nothing. It gives its slice too. */
View view_within(View view, View bounds);

/* The velocity is the free stream's, to the right and up. */
View body_and_wake(const CheckpointInfo *info, View body, const double velocity[2]);

#endif
