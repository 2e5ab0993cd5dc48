#include "output/walls/surface.h"

#include "mesh/geometry.h"
#include "output/files/files.h"
#include "output/files/text.h"

#include <math.h>
#include <stdlib.h>

void boundary_face_point(const Mesh *mesh, int face, double along, double position[DIM]) {
  const int element = mesh->faces[face].element[0];
  double reference[DIM];
  shape_edge_point(mesh->elements[element].shape, mesh->faces[face].side[0], along, reference);
  mesh_map(mesh, element, reference, position, NULL);
}

/* The boundary face that starts where this one ends, found by turning round their vertex;
 * -1 where the turn meets a periodic face. */
static int following_face(const Mesh *mesh, int face) {
  int element = mesh->faces[face].element[0], side = mesh->faces[face].side[0];
  for (int turn = 0; turn < mesh->face_count; turn++) {
    side = (side + 1) % shape_sides(mesh->elements[element].shape);
    const int next = mesh->elements[element].face[side];
    const MeshFace *met = &mesh->faces[next];
    if (met->element[1] < 0) return next;
    if (mesh_face_is_periodic(met)) break;
    const int other = met->element[0] == element && met->side[0] == side;
    element = met->element[other];
    side = met->side[other];
  }
  return -1;
}

typedef struct Link {
  SurfaceFace face;
  int boundary, mesh_face;
  double downstream; /* the position of its first point along the wind */
  struct Link *next;
  bool follows, listed;
} Link;

static int compare_links(const void *a, const void *b) {
  const Link *first = a, *second = b;
  return first->boundary != second->boundary ? first->boundary - second->boundary
                                             : first->mesh_face - second->mesh_face;
}

/* Open pieces come first, since what remains after them is loops. */
static Link *next_start(Link *links, int count) {
  Link *best = NULL;
  for (Link *link = links; link < links + count; link++) {
    if (link->listed) continue;
    if (!best || link->follows < best->follows ||
        (link->follows == best->follows && link->downstream < best->downstream))
      best = link;
  }
  return best;
}

static void chain_faces(Surface *surface, Link *links, int count) {
  for (Link *link = links; link < links + count; link++) {
    const Link key = {.boundary = link->boundary,
                      .mesh_face = following_face(surface->mesh, link->mesh_face)};
    link->next = bsearch(&key, links, count, sizeof *links, compare_links);
    if (link->next) link->next->follows = true;
  }
  int part = 0;
  for (Link *start; (start = next_start(links, count)); part++)
    for (Link *link = start; link && !link->listed; link = link->next) {
      link->listed = true;
      link->face.part = part;
      link->face.closed = start->follows;
      surface->faces[surface->face_count++] = link->face;
    }
}

static StrakeStatus build_surfaces(Arena *arena, const Mesh *mesh, const Problem *problem,
                                   const WallPoint *points, int point_count, Surface **surfaces,
                                   StrakeError *error) {
  const ForceScales reference = reference_values(problem);
  Link *links;
  int count = 0;
  ALLOCATE(arena, links, point_count, error);
  for (const WallPoint *point = points; point < points + point_count; point++) {
    if (count == 0 || links[count - 1].mesh_face != point->face)
      links[count++] = (Link){.face.points = point,
                              .boundary = point->boundary,
                              .mesh_face = point->face,
                              .downstream = along_axis(point->position, reference.drag_axis)};
    links[count - 1].face.count++;
  }
  qsort(links, count, sizeof *links, compare_links);
  ALLOCATE(arena, *surfaces, problem->boundary_count, error);
  for (int b = 0, first = 0; b < problem->boundary_count; b++) {
    int end = first;
    while (end < count && links[end].boundary == b) end++;
    Surface *surface = &(*surfaces)[b];
    *surface = (Surface){.mesh = mesh, .reference = reference};
    ALLOCATE(arena, surface->faces, end - first, error);
    chain_faces(surface, links + first, end - first);
    first = end;
  }
  return STRAKE_OK;
}

static StrakeStatus make_room(Arena *arena, WallPoint **points, int count, StrakeError *error) {
  ALLOCATE(arena, *points, count, error);
  return STRAKE_OK;
}

StrakeStatus surfaces_gather(Arena *arena, const Mesh *mesh, const Problem *problem,
                             const Ranks *ranks, const WallPoint *points, int point_count,
                             Surface **surfaces, StrakeError *error) {
  double total = point_count;
  ranks_sum(ranks, &total, 1);
  WallPoint *all = NULL;
  *surfaces = NULL;
  TRY(ON_ROOT(ranks, make_room(arena, &all, (int)total, error), error));
  if (total > 0) ranks_gather(ranks, points, point_count * sizeof *points, all);
  return ranks_agree(ranks,
                     all ? build_surfaces(arena, mesh, problem, all, (int)total, surfaces, error)
                         : STRAKE_OK,
                     error);
}

/* Positive downstream; on a wall square to the wind, along the lift. */
static double skin_friction(const ForceScales *reference, const WallPoint *point) {
  const double tangent[DIM] = {-point->normal[1], point->normal[0]};
  double alignment = along_axis(tangent, reference->drag_axis);
  if (fabs(alignment) < 1e-9) alignment = along_axis(tangent, reference->lift_axis);
  return copysign(1, alignment) * wall_shear(point) / reference->dynamic_pressure;
}

StrakeStatus surface_write(const Surface *surface, const char *path, StrakeError *error) {
  const ForceScales *reference = &surface->reference;
  Draft draft;
  TRY(draft_open(&draft, path, error));
  fputs(SURFACE_COLUMNS ",format,dimension\n", draft.stream);
  double arc = 0;
  for (int f = 0; f < surface->face_count; f++) {
    const SurfaceFace *face = &surface->faces[f];
    if (f > 0 && face->part != face[-1].part) arc = 0;
    for (const WallPoint *point = face->points; point < face->points + face->count; point++) {
      const double cp = (point->pressure - reference->pressure) / reference->dynamic_pressure;
      fprintf(draft.stream, "%s,%s,%s,%s,%s,%d,%d,%d\n", number_text(point->position[0]).text,
              number_text(point->position[1]).text, number_text(cp).text,
              number_text(skin_friction(reference, point)).text,
              number_text(arc + 0.5 * point->area).text, face->part, RESULT_FORMAT, DIM);
      arc += point->area;
    }
  }
  return draft_finish(&draft, STRAKE_OK, error);
}
