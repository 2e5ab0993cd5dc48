/* The map from reference to physical coordinates. */
#ifndef STRAKE_MESH_GEOMETRY_H
#define STRAKE_MESH_GEOMETRY_H

#include "mesh/mesh.h"

/* jacobian[i][j] = d position[i] / d reference[j]. Either output may be NULL. */
void mesh_map(const Mesh *mesh, int element, const double reference[DIM], double position[DIM],
              double jacobian[DIM][DIM]);

/* At a point of a side: its position, which may be NULL, and the outward unit normal. Returns the
 * area for each unit of the side's own coordinates. */
double mesh_side_map(const Mesh *mesh, int element, int side, const double along[SIDE_DIM],
                     double position[DIM], double normal[DIM]);

/* The matrix of a face's turn. */
void mesh_face_rotation(const MeshFace *face, double rotation[DIM][DIM]);

void mesh_element_centre(const Mesh *mesh, int element, double position[DIM]);
double mesh_element_volume(const Mesh *mesh, int element);
double mesh_side_area(const Mesh *mesh, int element, int side);
double mesh_volume(const Mesh *mesh);

#endif
