/* The solution as the writers see it. */
#ifndef STRAKE_OUTPUT_SOLUTION_H
#define STRAKE_OUTPUT_SOLUTION_H

#include "base/ranks.h"
#include "mesh/share.h"
#include "physics/problem.h"

typedef struct {
  const Mesh *mesh; /* on several ranks, a share that is prepared for output */
  Gas gas;
  int order;
  const bool *implicit; /* for each element */
  const Ranks *ranks;
  /* An owned element's conserved variables, as [variable][mode] in the basis of element/basis.h. */
  void (*read)(const void *context, int element, double *coefficients);
  /* What else the solver needs to go on: a record for each element. Both may be NULL. */
  int (*memory_size)(const void *context, int element);
  void (*read_memory)(const void *context, int element, double *values);
  /* The same for what outlets remember. It returns the length, and `values` may be NULL. */
  int (*read_outlets)(const void *context, int element, double *values);
  /* What shock capturing adds in an owned element, where that is on. Both may be NULL. */
  bool (*is_capturing)(const void *context);
  double (*added_viscosity)(const void *context, int element);
  const void *context;
  unsigned omitted_fields; /* a bit for each of FIELD_NAMES that field files leave out */
} Solution;

static inline bool solution_is_captured(const Solution *solution) {
  return solution->is_capturing && solution->is_capturing(solution->context);
}

/* Polynomials on the elements that this rank owns, as [quantity][mode] at the solution's order. */
typedef struct {
  int quantities;
  void (*read)(const void *context, int element, double *coefficients);
  const void *context;
} ElementData;

static inline ElementData conserved_data(const Solution *solution) {
  return (ElementData){VARIABLES, solution->read, solution->context};
}

#endif
