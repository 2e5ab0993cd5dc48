/* The geometry of faces. */
#include "base/tuples.h"
#include "mesh/geometry.h"

double mesh_side_map(const Mesh *mesh, int element, int side, const double along[SIDE_DIM],
                     double position[DIM], double normal[DIM]) {
  const Shape shape = mesh->elements[element].shape;
  double where[DIM], jacobian[DIM][DIM];
  shape_side_point(shape, side, along, where);
  mesh_map(mesh, element, where, position, jacobian);
  return shape_side_normal(shape, side, jacobian, normal);
}

/* Rodrigues' formula. */
void mesh_face_rotation(const MeshFace *face, double rotation[DIM][DIM]) {
  double axis[3] = {0, 0, 1};
  for (int d = 0; d < DIM && DIM == 3; d++) axis[d] = face->axis[d];
  const double cosine = cos(face->turn), sine = sin(face->turn);
  for (int i = 0; i < DIM; i++) {
    for (int j = 0; j < DIM; j++) {
      const double skew = i == j ? 0 : (j == (i + 1) % 3 ? -1 : 1) * axis[3 - i - j];
      rotation[i][j] = cosine * (i == j) + (1 - cosine) * axis[i] * axis[j] + sine * skew;
    }
  }
}
