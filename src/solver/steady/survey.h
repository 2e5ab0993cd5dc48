/* Samples one connected region of a mesh: its boundary, and the sources inside it. */
#ifndef STRAKE_SOLVER_STEADY_SURVEY_H
#define STRAKE_SOLVER_STEADY_SURVEY_H

#include "solver/steady/regions.h"

typedef struct {
  const Boundary *boundary;
  double position[DIM], normal[DIM]; /* out of the fluid */
  double area;
  double given[BOUNDARY_VALUES];
} RimPoint;

typedef struct {
  const Mesh *mesh;
  const Problem *problem;
  const int *elements;
  int element_count;
  RimPoint *rim;
  int rim_count;
  const MeshFace **periodic; /* each face once */
  int periodic_count;
} Survey;

/* Fills the members from `rim` on. */
StrakeStatus survey_rim(Arena *arena, Survey *survey, StrakeError *error);

bool survey_finds_sponge(const Survey *survey);

/* An integral, and that of its integrand's magnitude. */
typedef struct {
  double net, gross;
} Supply;

/* The rate at which the source changes an invariant. */
Supply survey_source(const Survey *survey, const Invariant *invariant);

#endif
