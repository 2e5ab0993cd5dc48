/* Cuts each piece of a wall by the plane of drag and lift through its centroid, and follows the
 * friction along the cut as in 2D. */
#include "base/tuples.h"
#include "mesh/geometry.h"
#include "output/walls/solid/face_loads.h"
#include "output/walls/wall_line.h"

#include <stdint.h>
#include <stdlib.h>

/* Where the cut crosses an edge of a face. */
typedef struct {
  int64_t edge; /* its two vertices */
  double along[SIDE_DIM];
} Crossing;

/* The cut across one face. */
typedef struct Stretch {
  FaceLoads face;
  Crossing from, to;
  struct Stretch *next;
  bool follows, listed;
} Stretch;

typedef struct {
  const Surface *surface;
  double level;             /* of the plane, along the side axis */
  int count, points_across; /* stretches, and the Gauss points of each */
  Stretch *stretches;
} Cut;

/* A little off the centroid, so that a symmetric mesh has no vertex in the plane. */
static double cut_level(const Surface *surface, int first, int end) {
  double area = 0, moment = 0;
  for (const SurfaceFace *face = surface->faces + first; face < surface->faces + end; face++)
    for (const WallPoint *point = face->points; point < face->points + face->count; point++) {
      area += point->area;
      moment += point->area * tuple_dot(point->position, surface->reference.side_axis);
    }
  return moment / area + 1e-6 * sqrt(area / (end - first));
}

static double height(const Cut *cut, const FaceLoads *face, const double along[SIDE_DIM]) {
  double position[DIM], normal[DIM];
  mesh_side_map(face->mesh, face->element, face->side, along, position, normal);
  return tuple_dot(position, cut->surface->reference.side_axis) - cut->level;
}

static void corner_point(int corner, double along[SIDE_DIM]) {
  for (int c = 0; c < SIDE_DIM; c++) along[c] = corner >> c & 1 ? 1 : -1;
}

/* Between a corner below the plane and one above it. */
static Crossing find_crossing(const Cut *cut, const FaceLoads *face, int below, int above) {
  const MeshElement *element = &face->mesh->elements[face->element];
  const int64_t vertex[] = {element->vertex[shape_side_vertex(element->shape, face->side, below)],
                            element->vertex[shape_side_vertex(element->shape, face->side, above)]};
  Crossing crossing = {.edge = vertex[0] << 32 | vertex[1]};
  double ends[2][SIDE_DIM];
  corner_point(below, ends[0]);
  corner_point(above, ends[1]);
  for (int halving = 0; halving < 40; halving++) {
    for (int c = 0; c < SIDE_DIM; c++) crossing.along[c] = 0.5 * (ends[0][c] + ends[1][c]);
    double *end = ends[height(cut, face, crossing.along) > 0];
    for (int c = 0; c < SIDE_DIM; c++) end[c] = crossing.along[c];
  }
  return crossing;
}

/* Straight in the face's own coordinates, so it meets the plane exactly at the edges. */
static void stretch_point(const Stretch *stretch, double share, double along[SIDE_DIM]) {
  for (int c = 0; c < SIDE_DIM; c++)
    along[c] = 0.5 * ((1 - share) * stretch->from.along[c] + (1 + share) * stretch->to.along[c]);
}

/* Returns the length for each unit of `share`. */
static double stretch_tangent(const Stretch *stretch, double share, double tangent[DIM]) {
  const FaceLoads *face = &stretch->face;
  const Shape shape = face->mesh->elements[face->element].shape;
  const SideFrame frame = shape_side_frame(shape, face->side);
  double along[SIDE_DIM], reference[DIM], jacobian[DIM][DIM], step[DIM] = {0};
  stretch_point(stretch, share, along);
  shape_side_point(shape, face->side, along, reference);
  mesh_map(face->mesh, face->element, reference, NULL, jacobian);
  for (int c = 0; c < SIDE_DIM; c++)
    for (int d = 0; d < DIM; d++)
      step[d] += 0.5 * (stretch->to.along[c] - stretch->from.along[c]) * frame.tangent[c][d];
  for (int d = 0; d < DIM; d++) tangent[d] = tuple_dot(jacobian[d], step);
  return tuple_norm(tangent);
}

/* The line runs along the side axis times the normal, as it does in 2D. */
static void cut_face(Cut *cut, const SurfaceFace *surface_face) {
  static const int rounds[FACE_SHAPES][SIDE_CORNERS + 1] = {
      [SQUARE_FACE] = {0, 1, 3, 2, 0}, [TRIANGULAR_FACE] = {0, 1, 2, 0}};
  const int *round_face = rounds[surface_face->fit->shape];
  const int corners = face_corners(surface_face->fit->shape);
  const FaceLoads face = face_loads(cut->surface->mesh, surface_face);
  bool above[SIDE_CORNERS] = {0};
  for (int corner = 0; corner < corners; corner++) {
    double along[SIDE_DIM];
    corner_point(corner, along);
    above[corner] = height(cut, &face, along) > 0;
  }
  Crossing rising[2], falling[2];
  int rises = 0, falls = 0;
  for (int edge = 0; edge < corners; edge++) {
    const int from = round_face[edge], to = round_face[edge + 1];
    if (!above[from] && above[to]) rising[rises++] = find_crossing(cut, &face, from, to);
    if (above[from] && !above[to]) falling[falls++] = find_crossing(cut, &face, to, from);
  }
  if (face.fit->degree >= cut->points_across) cut->points_across = face.fit->degree + 1;
  const bool outward = face_turns_outward(&face);
  for (int i = 0; i < rises && i < falls; i++)
    cut->stretches[cut->count++] = (Stretch){.face = face,
                                             .from = outward ? falling[i] : rising[i],
                                             .to = outward ? rising[i] : falling[i]};
}

static int compare_starts(const void *a, const void *b) {
  const int64_t first = ((const Stretch *)a)->from.edge, second = ((const Stretch *)b)->from.edge;
  return (first > second) - (first < second);
}

static void link_stretches(const Cut *cut) {
  qsort(cut->stretches, cut->count, sizeof *cut->stretches, compare_starts);
  for (Stretch *stretch = cut->stretches; stretch < cut->stretches + cut->count; stretch++) {
    const Stretch key = {.from = stretch->to};
    stretch->next = bsearch(&key, cut->stretches, cut->count, sizeof key, compare_starts);
    if (stretch->next) stretch->next->follows = true;
  }
}

/* `points` has room for all stretches. */
static void follow_line(const Cut *cut, Stretch *start, LinePoint *points, Separation *separation) {
  const int n = cut->points_across;
  double gauss[MAX_LINE_POINTS], weights[MAX_LINE_POINTS], along[SIDE_DIM];
  quadrature_gauss(n, gauss, weights);
  WallLine line = {points, n, 0, start->follows};
  for (Stretch *stretch = start; stretch && !stretch->listed; stretch = stretch->next) {
    stretch->listed = true;
    for (int p = 0; p < n; p++) {
      double tangent[DIM];
      const double measure = stretch_tangent(stretch, gauss[p], tangent);
      for (int d = 0; d < DIM && measure > 0; d++) tangent[d] /= measure;
      stretch_point(stretch, gauss[p], along);
      WallPoint load = face_load_at(&stretch->face, along);
      load.area = weights[p] * measure;
      points[line.count++] = line_point(&cut->surface->reference, &load, tangent);
    }
  }
  const LinePlace place = wall_line_separation(&line);
  if (place.stretch < 0) return;
  for (int s = 0; s < place.stretch && start->next; s++) start = start->next;
  stretch_point(start, place.along, along);
  separation_include(cut->surface, start->face.points->face, along, place.rounded, separation);
}

StrakeStatus surface_separation(Arena *arena, const Surface *surface, Separation *separation,
                                StrakeError *error) {
  *separation = (Separation){NAN, NAN};
  Cut cut = {.surface = surface};
  ALLOCATE(arena, cut.stretches, 2 * surface->face_count, error);
  for (int first = 0, end; first < surface->face_count; first = end) {
    end = surface_part_end(surface, first);
    cut.level = cut_level(surface, first, end);
    cut.count = 0;
    for (int f = first; f < end; f++) cut_face(&cut, &surface->faces[f]);
    link_stretches(&cut);
    LinePoint *points;
    ALLOCATE(arena, points, cut.count * MAX_LINE_POINTS, error);
    /* Open lines come first, since what remains after them is loops. */
    for (int loops = 0; loops < 2; loops++)
      for (Stretch *start = cut.stretches; start < cut.stretches + cut.count; start++)
        if (!start->listed && start->follows == loops) follow_line(&cut, start, points, separation);
  }
  return STRAKE_OK;
}
