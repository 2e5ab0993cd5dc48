#include "base/sets.h"
#include "output/walls/solid/face_fit.h"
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

/* Faces of one shape and rule share their fit. */
static StrakeStatus fit_faces(Arena *arena, const Surface *surface, StrakeError *error) {
  FaceFit *latest[FACE_SHAPES] = {0};
  for (SurfaceFace *face = surface->faces; face < surface->faces + surface->face_count; face++) {
    const MeshFace *place = &surface->mesh->faces[face->points->face];
    const MeshElement *element = &surface->mesh->elements[place->element[0]];
    const FaceShape shape = shape_side_shape(element->shape, place->side[0]);
    if (!latest[shape] || latest[shape]->count != face->count) {
      ALLOCATE(arena, latest[shape], 1, error);
      REQUIRE(face_fit_make(shape, face->count, latest[shape]), error, STRAKE_FAILURE,
              "a wall face of element %lld has %d points, which no quadrature rule has",
              (long long)element->tag, face->count);
    }
    face->fit = latest[shape];
  }
  return STRAKE_OK;
}

/* Faces that share a vertex are in one piece. */
StrakeStatus surface_arrange(Arena *arena, Surface *surface, StrakeError *error) {
  const int count = surface->face_count;
  int *sets;
  Corner *corners;
  TRY(fit_faces(arena, surface, error));
  ALLOCATE(arena, sets, count, error);
  ALLOCATE(arena, corners, count * SIDE_CORNERS, error);
  for (int c = 0; c < count * SIDE_CORNERS; c++) {
    const MeshFace *face = &surface->mesh->faces[surface->faces[c / SIDE_CORNERS].points->face];
    const MeshElement *element = &surface->mesh->elements[face->element[0]];
    /* A triangle gives its first corner twice. */
    const int corner = c % SIDE_CORNERS % face_corners(surface->faces[c / SIDE_CORNERS].fit->shape);
    const int vertex = shape_side_vertex(element->shape, face->side[0], corner);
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
