#ifndef STRAKE_MESH_SPAN_H
#define STRAKE_MESH_SPAN_H

#include "mesh/mesh.h"

/* The unit direction along which a 3D mesh is a 2D one swept straight; zero if there is none. A box
 * of hexahedra has three such directions and so no span, unless it was extruded. */
void mesh_find_span(const Mesh *mesh, double span[DIM]);

#endif
