#include "mesh/solid/seams.h"

#include "mesh/repeats.h"

typedef struct {
  const Mesh *mesh;
  const int *faces;
} FaceList;

static RepeatKey key_of_edge(const void *context, int item) {
  const FaceList *list = context;
  const int face = list->faces[item / FACE_EDGES], edge = item % FACE_EDGES;
  const FaceShape shape = shape_of_face(list->mesh, face);
  if (edge >= face_corners(shape)) return (RepeatKey){{-1}};
  RepeatKey key = {0};
  for (int end = 0; end < 2; end++)
    key.number[end] = face_vertex(list->mesh, face, 0, edge_corner(shape, edge, end));
  return key_sorted(key, 2);
}

StrakeStatus find_seams(Arena *arena, const Mesh *mesh, const int *faces, int count, int **across,
                        StrakeError *error) {
  const FaceList list = {mesh, faces};
  int *other;
  ALLOCATE(arena, other, FACE_EDGES * count, error);
  TRY(find_repeats((KeyedItems){FACE_EDGES * count, mesh->vertex_count, 2, key_of_edge, &list},
                   other, error));
  for (int edge = 0; edge < FACE_EDGES * count; edge++) {
    const int first = other[edge];
    other[edge] = first < edge && other[first] < 0 ? first : -1;
    if (other[edge] >= 0) other[first] = edge;
  }
  *across = other;
  return STRAKE_OK;
}

SeamView seam_view(const Mesh *mesh, int face, int edge, double share) {
  const Side side = face_side(mesh, face, 0);
  const int coordinate = edge / 2, sign = edge % 2 ? 1 : -1;
  double along[SIDE_DIM] = {0};
  const bool slanted = side.shape == TRIANGULAR_FACE && edge == 1;
  along[coordinate] = slanted ? 0 : sign * share;
  const SidePlace place = side_place(&side, along);
  const Coordinates heading = unit(times(sign, place.tangent[coordinate])),
                    rim = unit(slanted ? minus(place.tangent[1], place.tangent[0])
                                       : place.tangent[1 - coordinate]);
  const Coordinates normal = unit(cross(place.tangent[0], place.tangent[1]));
  return (SeamView){plus(side.node[0], place.offset), times(face_handedness(mesh, face, 0), normal),
                    unit(minus(heading, times(dot(heading, rim), rim))), heading};
}

double seam_angle(const Mesh *mesh, const int *faces, int edge, int across) {
  const SeamView here = seam_view(mesh, faces[edge / FACE_EDGES], edge % FACE_EDGES, 1);
  const SeamView there = seam_view(mesh, faces[across / FACE_EDGES], across % FACE_EDGES, 1);
  return atan2(dot(there.outward, here.onward), dot(there.outward, here.outward));
}
