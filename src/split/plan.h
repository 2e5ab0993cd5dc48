#ifndef STRAKE_SPLIT_PLAN_H
#define STRAKE_SPLIT_PLAN_H

#include <stdbool.h>

/* One way to split the mesh, as the cost model sees it. */
typedef struct {
  int implicit_elements;
  double step;
  double efficiency; /* eta: the cost of an all-explicit step over the cost of this one */
  double speedup;    /* S = (step / explicit_step) * efficiency */
  double memory_bytes;
  bool fits; /* in the memory available */
} SplitOption;

enum { MAX_PLAN_OPTIONS = 12 };

typedef struct {
  SplitOption chosen;
  double explicit_step; /* the automatic step with no implicit element */
  double stable_limit;  /* estimated for the chosen split at the start; infinite if all implicit */
  double step_limit;    /* from max_step and the accuracy limit */
  int quadrature;       /* the degree in use, raised where curved elements need more */
  int option_count;
  SplitOption options[MAX_PLAN_OPTIONS]; /* a sample of those weighed, the chosen one among them */
} Plan;

#endif
