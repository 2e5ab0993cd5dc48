/* Guesses a boundary's type from its name and from where it lies. */
#ifndef STRAKE_CASE_STARTER_GUESS_H
#define STRAKE_CASE_STARTER_GUESS_H

#include "mesh/mesh.h"

typedef struct {
  double low[DIM], high[DIM];
} Limits;

/* Of the corners of all open faces. */
Limits guess_mesh_limits(const Mesh *mesh);

bool guess_sounds_periodic(const char *name);

/* The keyword of a type. */
const char *guess_type(const Mesh *mesh, const Limits *limits, const char *name);

/* The axis along which a 3D mesh is a thin slab, if the group lies on its two ends; else -1. */
int guess_span_axis(const Mesh *mesh, const Limits *limits, const char *name);

/* The extent along an axis of the walls that end within the mesh; 0 if there are none. `types` has
 * each face's. */
double guess_body_length(const Mesh *mesh, const Limits *limits, const char *const *types,
                         int axis);

#endif
