#include "mesh/assembly/cells.h"
#include "mesh/assembly/stages.h"
#include "mesh/periodic/motions.h"

#include <float.h>

/* Two motions this close, as a share of the extent, are one motion measured twice. */
static const double SAME_MOTION = 1e-5;

static bool motions_agree(const Pairing *pairing, const Rim *rim, Motion motion) {
  return turns_apart(motion, rim->motion) < SAME_MOTION &&
         distance(moved(motion, rim->partner->middle), rim->middle) <
             fmin(SAME_MOTION * pairing->extent, 0.1 * rim->width);
}

enum { MAX_MOTIONS = 16 };

typedef struct {
  Motion motion[MAX_MOTIONS];
  int count;
} Motions;

static void remember(Motions *known, Motion motion) {
  for (int m = 0; m < known->count; m++)
    if (known->motion[m].turn == motion.turn &&
        distance(known->motion[m].shift, motion.shift) ==
            0 IN_3D(&&distance(known->motion[m].axis, motion.axis) == 0))
      return;
  if (known->count + 2 > MAX_MOTIONS) return;
  known->motion[known->count++] = motion;
  known->motion[known->count++] = motion_inverse(motion);
}

/* The first that fits a paired rim, or -1. */
static int known_motion(const Pairing *pairing, const Motions *known, const Rim *rim) {
  for (int m = 0; m < known->count; m++)
    if (motions_agree(pairing, rim, known->motion[m])) return m;
  return -1;
}

/* Pieces of one periodic side must share one motion exactly, or they pull their common vertex two
 * ways; and a vertex that is its own partner must lie on the very axis of the turn. */
static void unify_motions(const Pairing *pairing) {
  const Mesh *mesh = pairing->mesh;
  Motions known = {0};
  for (int f = 0; f < mesh->face_count; f++)
    if (mesh_face_is_periodic(&mesh->faces[f])) remember(&known, face_motion(&mesh->faces[f]));
  for (int i = 0; i < pairing->open.count; i++) {
    const Rim *rim = pairing->open.rims[i];
    for (int c = 0; rim->partner && c < rim->corners - 1; c++) {
      const Coordinates at = rim->corner[c];
      if (distance(at, rim->partner->corner[orient_index(rim->shape, rim->orientation, 2, c)]) ==
              0 &&
          known_motion(pairing, &known, rim) < 0)
        remember(&known, motion_between(rim->motion, at, at));
    }
  }
  for (int i = 0; i < pairing->open.count; i++) {
    Rim *rim = pairing->open.rims[i];
    if (!rim->partner) continue;
    const int m = known_motion(pairing, &known, rim);
    if (m >= 0)
      rim->motion = known.motion[m];
    else
      remember(&known, rim->motion);
  }
}

static void renumber_group(MeshGroup *group, const int *renumbered, bool *listed) {
  int kept = 0;
  for (int m = 0; m < group->count; m++) {
    const int face = renumbered[group->members[m]];
    if (!listed[face]) group->members[kept++] = face;
    listed[face] = true;
  }
  group->count = kept;
  for (int m = 0; m < kept; m++) listed[group->members[m]] = false;
}

/* Of each pair, the face with the lower number takes in the other. */
static StrakeStatus merge_faces(Pairing *pairing, StrakeError *error) {
  Mesh *mesh = pairing->mesh;
  int *renumbered;
  bool *listed;
  ALLOCATE(&pairing->scratch, renumbered, mesh->face_count, error);
  ALLOCATE(&pairing->scratch, listed, mesh->face_count, error);
  for (int f = 0; f < mesh->face_count; f++) renumbered[f] = f;
  for (int i = 0; i < pairing->open.count; i++) {
    const Rim *rim = pairing->open.rims[i];
    if (!rim->partner || rim->partner->face < rim->face) continue;
    MeshFace *face = &mesh->faces[rim->face];
    face->element[1] = mesh->faces[rim->partner->face].element[0];
    face->side[1] = mesh->faces[rim->partner->face].side[0];
    face->turn = rim->motion.turn;
    face->orientation = rim->orientation;
    IN_3D(vector_store(rim->motion.axis, face->axis);)
    vector_store(rim->motion.shift, face->shift);
    renumbered[rim->partner->face] = rim->face;
  }
  int count = 0;
  for (int f = 0; f < mesh->face_count; f++) {
    const bool kept = renumbered[f] == f;
    renumbered[f] = kept ? count : renumbered[renumbered[f]];
    if (kept) mesh->faces[count++] = mesh->faces[f];
  }
  mesh->face_count = count;
  for (int e = 0; e < mesh->element_count; e++)
    for (int s = 0; s < shape_sides(mesh->elements[e].shape); s++)
      mesh->elements[e].face[s] = renumbered[mesh->elements[e].face[s]];
  for (int g = 0; g < mesh->group_count; g++)
    if (mesh->groups[g].dimension == DIM - 1) renumber_group(&mesh->groups[g], renumbered, listed);
  return STRAKE_OK;
}

/* Leaves alone a coordinate that is right to round-off, so that parallelograms stay exact. */
static Coordinates snapped(Coordinates old, Motion motion, Coordinates from) {
  const Coordinates image = moved(motion, from);
  double at[DIM];
  for (int d = 0; d < DIM; d++) {
    const double slack = 2 * DBL_EPSILON * fabs(component(motion.shift, d));
    at[d] = component(fabs(component(minus(image, old), d)) <= slack ? old : image, d);
  }
  return vector_load(at);
}

typedef struct {
  Coordinates *position; /* by vertex */
  bool *placed;
  Entry *ties; /* (vertex, its image, 2 face + the image's half) */
  int *first_tie, *stack;
} Snapping;

static StrakeStatus list_ties(Arena *scratch, const Mesh *mesh, Snapping *snapping,
                              StrakeError *error) {
  int count = 0;
  for (int f = 0; f < mesh->face_count; f++)
    count += 2 * face_corner_count(mesh, f) * mesh_face_is_periodic(&mesh->faces[f]);
  ALLOCATE(scratch, snapping->ties, count, error);
  ALLOCATE(scratch, snapping->stack, count + 1, error);
  ALLOCATE(scratch, snapping->first_tie, mesh->vertex_count + 1, error);
  for (int f = 0, next = 0; f < mesh->face_count; f++)
    for (int n = 0; mesh_face_is_periodic(&mesh->faces[f]) && n < 2 * face_corner_count(mesh, f);
         n++) {
      const int half = n % 2, corner = n / 2;
      const int across = orient_index(shape_of_face(mesh, f),
                                      mesh_face_orientation(&mesh->faces[f], half), 2, corner);
      const int vertex = face_vertex(mesh, f, 1 - half, across);
      snapping->ties[next++] = (Entry){vertex, face_vertex(mesh, f, half, corner), 2 * f + half};
      snapping->first_tie[vertex + 1]++;
    }
  for (int v = 0; v < mesh->vertex_count; v++) snapping->first_tie[v + 1] += snapping->first_tie[v];
  return entries_sort(snapping->ties, count, mesh->vertex_count, error);
}

#if STRAKE_DIM == 3
/* The axis was laid through one of the vertices that are their own images; the others follow. */
static void put_on_axis(const Mesh *mesh, Snapping *snapping, int vertex) {
  for (int t = snapping->first_tie[vertex]; t < snapping->first_tie[vertex + 1]; t++) {
    const Entry tie = snapping->ties[t];
    if (tie.minor == vertex)
      snapping->position[vertex] =
          point_on_axis(face_motion(&mesh->faces[tie.item / 2]), snapping->position[vertex]);
  }
}
#endif

/* The root stays, and places all its images: two along a side, more where pairs meet. */
static void place_images(const Mesh *mesh, Snapping *snapping, int root) {
  int count = 1;
  snapping->stack[0] = root;
  snapping->placed[root] = true;
  IN_3D(put_on_axis(mesh, snapping, root);)
  while (count > 0) {
    const int vertex = snapping->stack[--count];
    for (int t = snapping->first_tie[vertex]; t < snapping->first_tie[vertex + 1]; t++) {
      const Entry tie = snapping->ties[t];
      if (snapping->placed[tie.minor]) continue;
      const Motion motion = face_motion_from(&mesh->faces[tie.item / 2], 1 - tie.item % 2);
      snapping->position[tie.minor] =
          snapped(snapping->position[tie.minor], motion, snapping->position[vertex]);
      snapping->placed[tie.minor] = true;
      snapping->stack[count++] = tie.minor;
    }
  }
}

/* Moves the corners to their vertices, and the other nodes along with them. */
static bool follow_vertices(Mesh *mesh, int e, const Coordinates *position) {
  const MeshElement *element = &mesh->elements[e];
  const int vertices = shape_vertices(element->shape);
  Coordinates move[MAX_VERTICES] = {0};
  bool any = false;
  for (int v = 0; v < vertices; v++) {
    const Coordinates step = minus(position[element->vertex[v]], element_corner(mesh, e, v));
    move[node_of_vertex(element->shape, 1, v)] = step;
    any = any || norm(step) != 0;
  }
  if (!any) return false;
  double(*nodes)[DIM] = mesh->nodes + element->first_node;
  for (int n = 0; n < shape_modes(element->shape, element->order); n++) {
    double reference[DIM], weights[MAX_VERTICES];
    lattice_point(element->shape, element->order, n, reference);
    lattice_evaluate(element->shape, 1, reference, weights, NULL);
    Coordinates step = {0};
    for (int v = 0; v < vertices; v++) step = plus(step, times(weights[v], move[v]));
    vector_store(plus(vector_load(nodes[n]), step), nodes[n]);
  }
  for (int v = 0; v < vertices; v++)
    vector_store(position[element->vertex[v]],
                 nodes[node_of_vertex(element->shape, element->order, v)]);
  return true;
}

/* In 3D an element with no periodic face may still have an edge of one. */
static bool touches_join(const Mesh *mesh, const Snapping *snapping, int e) {
  const MeshElement *element = &mesh->elements[e];
  for (int v = 0; v < shape_vertices(element->shape); v++)
    if (snapping->first_tie[element->vertex[v] + 1] > snapping->first_tie[element->vertex[v]])
      return true;
  return false;
}

static StrakeStatus snap_nodes(Arena *scratch, Mesh *mesh, StrakeError *error) {
  Snapping snapping;
  bool *changed;
  ALLOCATE(scratch, snapping.position, mesh->vertex_count, error);
  ALLOCATE(scratch, snapping.placed, mesh->vertex_count, error);
  ALLOCATE(scratch, changed, mesh->element_count, error);
  TRY(list_ties(scratch, mesh, &snapping, error));
  for (int e = 0; e < mesh->element_count; e++)
    for (int v = 0; v < shape_vertices(mesh->elements[e].shape); v++)
      snapping.position[mesh->elements[e].vertex[v]] = element_corner(mesh, e, v);
  for (int v = 0; v < mesh->vertex_count; v++)
    if (!snapping.placed[v]) place_images(mesh, &snapping, v);
  for (int e = 0; e < mesh->element_count; e++)
    changed[e] = follow_vertices(mesh, e, snapping.position) ||
                 (DIM == 3 && touches_join(mesh, &snapping, e));
  for (int f = 0; f < mesh->face_count; f++) {
    const MeshFace *face = &mesh->faces[f];
    if (mesh_face_is_periodic(face)) changed[face->element[0]] = changed[face->element[1]] = true;
  }
  TRY(mesh_conform(mesh, changed, error));
  for (int e = 0; e < mesh->element_count; e++) {
    if (!changed[e]) continue;
    mesh_mark_affine(mesh, e);
    TRY(mesh_check_element(mesh, e, error));
  }
  return STRAKE_OK;
}

StrakeStatus join_pairs(Pairing *pairing, StrakeError *error) {
  bool any = false;
  for (int i = 0; i < pairing->open.count; i++) any = any || pairing->open.rims[i]->partner;
  if (!any) return STRAKE_OK;
  unify_motions(pairing);
  TRY(merge_faces(pairing, error));
  return snap_nodes(&pairing->scratch, pairing->mesh, error);
}
