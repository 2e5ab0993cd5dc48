/* Which parts of the domain the pictures show. */
#ifndef STRAKE_REPORT_VIEWS_H
#define STRAKE_REPORT_VIEWS_H

#include "report/raster.h"
#include "report/results.h"

typedef struct {
  View domain;
  View flow;               /* the body with its wake, or else the domain */
  View body, wall;         /* square; the second shows the cells at one place on a wall */
  bool has_body, has_wall; /* a body is the walls that are small beside the domain */
} Views;

/* Needs the checkpoint. */
StrakeStatus views_choose(const Results *results, Views *views, StrakeError *error);

#endif
