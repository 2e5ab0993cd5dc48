/* Integrals of functions of the flow, over the mesh or over some of its faces. */
#ifndef STRAKE_OUTPUT_HISTORIES_INTEGRALS_H
#define STRAKE_OUTPUT_HISTORIES_INTEGRALS_H

#include "output/solution.h"

/* A block of points. Each array has `count` entries, a multiple of LANES, and is aligned for them.
 */
typedef struct {
  int count;
  double time; /* 0 in a steady run */
  const double *position[DIM];
  const double *density, *velocity[DIM], *pressure, *temperature, *mach;
  const double *vorticity;   /* signed in 2D, its magnitude in 3D; NULL unless it is needed */
  const double *normal[DIM]; /* out of the face's first element; NULL over the mesh */
} IntegrandPoints;

typedef struct {
  const char *name;
  const int *faces; /* NULL: over the whole mesh */
  int face_count;
  bool needs_vorticity;
  /* Gives a value for each point. Several threads call it at once. */
  void (*evaluate)(const void *context, const IntegrandPoints *points, double *values);
  const void *context;
} Integral;

typedef struct Integrator Integrator;

/* The solution and the integrals must outlive it. Local. */
StrakeStatus integrator_create(Arena *arena, const Solution *solution, const Integral *integrals,
                               int count, int threads, Integrator **integrator, StrakeError *error);

/* Every rank gets each integral's value, which does not depend on the threads. Collective. */
void integrator_evaluate(const Integrator *integrator, double time, double *values);

#endif
