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

static inline FaceShape shape_of_face(const Mesh *mesh, int face) {
  const MeshFace *joint = &mesh->faces[face];
  return shape_side_shape(mesh->elements[joint->element[0]].shape, joint->side[0]);
}

/* The mean of the corners, in the face's own coordinates. */
static inline void face_centre(FaceShape face, double along[SIDE_DIM]) {
  for (int c = 0; c < SIDE_DIM; c++) along[c] = face == PRODUCT_FACE ? 0 : -1.0 / 3;
}

/* The matrix of a face's turn. */
void mesh_face_rotation(const MeshFace *face, double rotation[DIM][DIM]);

void mesh_element_centre(const Mesh *mesh, int element, double position[DIM]);
double mesh_element_volume(const Mesh *mesh, int element);
double mesh_side_area(const Mesh *mesh, int element, int side);
double mesh_volume(const Mesh *mesh);

#endif
