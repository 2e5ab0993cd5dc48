/* A wall in order along its length. */
#include "output/walls/surface.h"

#include "base/tuples.h"
#include "output/files/files.h"
#include "output/files/text.h"

#include <stdlib.h>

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
  int mesh_face;
  double downstream; /* the position of its first point along the wind */
  struct Link *next;
  bool follows, listed;
} Link;

static int compare_links(const void *a, const void *b) {
  return ((const Link *)a)->mesh_face - ((const Link *)b)->mesh_face;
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

StrakeStatus surface_arrange(Arena *arena, Surface *surface, StrakeError *error) {
  const int count = surface->face_count;
  Link *links;
  ALLOCATE(arena, links, count, error);
  for (int f = 0; f < count; f++) {
    const WallPoint *first = surface->faces[f].points;
    links[f] = (Link){.face = surface->faces[f],
                      .mesh_face = first->face,
                      .downstream = tuple_dot(first->position, surface->reference.drag_axis)};
  }
  for (Link *link = links; link < links + count; link++) {
    const Link key = {.mesh_face = following_face(surface->mesh, link->mesh_face)};
    link->next = bsearch(&key, links, count, sizeof *links, compare_links);
    if (link->next) link->next->follows = true;
  }
  int part = 0, listed = 0;
  for (Link *start; (start = next_start(links, count)); part++)
    for (Link *link = start; link && !link->listed; link = link->next) {
      link->listed = true;
      link->face.part = part;
      link->face.closed = start->follows;
      surface->faces[listed++] = link->face;
    }
  return STRAKE_OK;
}

StrakeStatus surface_write(const Surface *surface, const char *stem, double time,
                           StrakeError *error) {
  (void)time;
  const ForceScales *reference = &surface->reference;
  Draft draft;
  TRY(draft_open(&draft, path_make("%s.csv", stem).text, error));
  fputs(PLANE_SURFACE_COLUMNS ",heat_flux,format,dimension\n", draft.stream);
  double arc = 0;
  for (int f = 0; f < surface->face_count; f++) {
    const SurfaceFace *face = &surface->faces[f];
    if (f > 0 && face->part != face[-1].part) arc = 0;
    for (const WallPoint *point = face->points; point < face->points + face->count; point++) {
      const double cp = pressure_coefficient(reference, point);
      fprintf(draft.stream, "%s,%s,%s,%s,%s,%d,%s,%d,%d\n", number_text(point->position[0]).text,
              number_text(point->position[1]).text, number_text(cp).text,
              number_text(friction_coefficient(reference, point)).text,
              number_text(arc + 0.5 * point->area).text, face->part,
              number_text(point->heat_flux).text, RESULT_FORMAT, DIM);
      arc += point->area;
    }
  }
  return draft_finish(&draft, STRAKE_OK, error);
}
