#include "base/sets.h"
#include "output/walls/surface.h"

#include <stdlib.h>

static int compare_faces(const void *a, const void *b) {
  const SurfaceFace *first = a, *second = b;
  return first->part != second->part ? first->part - second->part
                                     : first->points->face - second->points->face;
}

typedef struct {
  int vertex, face;
} Corner;

static int compare_corners(const void *a, const void *b) {
  return ((const Corner *)a)->vertex - ((const Corner *)b)->vertex;
}

/* Faces that share a vertex are in one piece. */
StrakeStatus surface_arrange(Arena *arena, Surface *surface, StrakeError *error) {
  const int count = surface->face_count;
  int *sets;
  Corner *corners;
  ALLOCATE(arena, sets, count, error);
  ALLOCATE(arena, corners, count * SIDE_CORNERS, error);
  for (int c = 0; c < count * SIDE_CORNERS; c++) {
    const MeshFace *face = &surface->mesh->faces[surface->faces[c / SIDE_CORNERS].points->face];
    const MeshElement *element = &surface->mesh->elements[face->element[0]];
    const int vertex = shape_side_vertex(element->shape, face->side[0], c % SIDE_CORNERS);
    corners[c] = (Corner){element->vertex[vertex], c / SIDE_CORNERS};
  }
  qsort(corners, (size_t)count * SIDE_CORNERS, sizeof *corners, compare_corners);
  sets_separate(sets, count);
  for (int c = 1; c < count * SIDE_CORNERS; c++)
    if (corners[c].vertex == corners[c - 1].vertex)
      sets_join(sets, corners[c].face, corners[c - 1].face);
  for (int f = 0, parts = 0; f < count; f++) {
    const int least = sets_find(sets, f);
    surface->faces[f].part = least == f ? parts++ : surface->faces[least].part;
  }
  qsort(surface->faces, count, sizeof *surface->faces, compare_faces);
  return STRAKE_OK;
}
