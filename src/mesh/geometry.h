/* The map from reference to physical coordinates. */
#ifndef STRAKE_MESH_GEOMETRY_H
#define STRAKE_MESH_GEOMETRY_H

#include "mesh/mesh.h"

/* jacobian[i][j] = d position[i] / d reference[j]. Either output may be NULL. */
void mesh_map(const Mesh *mesh, int element, const double reference[DIM], double position[DIM],
              double jacobian[DIM][DIM]);

void mesh_element_centre(const Mesh *mesh, int element, double position[DIM]);
double mesh_element_volume(const Mesh *mesh, int element);
double mesh_side_area(const Mesh *mesh, int element, int side);
double mesh_volume(const Mesh *mesh);

#endif
