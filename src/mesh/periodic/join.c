#include "element/lattice.h"
#include "mesh/assembly/stages.h"
#include "mesh/periodic/pairing.h"

#include <float.h>

/* Two motions this close, as a share of the extent, are one motion measured twice. */
static const double SAME_MOTION = 1e-5;

static bool motions_agree(const Pairing *pairing, const Rim *rim, Motion motion) {
  return fabs(remainder(motion.turn - rim->motion.turn, 2 * M_PI)) < SAME_MOTION &&
         distance(moved(motion, rim->partner->middle), rim->middle) <
             fmin(SAME_MOTION * pairing->extent, 0.1 * rim->length);
}

enum { MAX_MOTIONS = 16 };

typedef struct {
  Motion motion[MAX_MOTIONS];
  int count;
} Motions;

static void remember(Motions *known, Motion motion) {
  for (int m = 0; m < known->count; m++)
    if (known->motion[m].turn == motion.turn && distance(known->motion[m].shift, motion.shift) == 0)
      return;
  if (known->count + 2 > MAX_MOTIONS) return;
  known->motion[known->count++] = motion;
  known->motion[known->count++] = motion_inverse(motion);
}

/* Pieces of one periodic side must share one motion exactly, or they pull their common vertex two
 * ways; and a vertex that is its own partner must be the very centre of the turn. */
static void unify_motions(const Pairing *pairing) {
  const Mesh *mesh = pairing->mesh;
  Motions known = {0};
  for (int f = 0; f < mesh->face_count; f++)
    if (mesh_face_is_periodic(&mesh->faces[f])) remember(&known, face_motion(&mesh->faces[f]));
  for (int i = 0; i < pairing->open.count; i++) {
    const Rim *rim = pairing->open.rims[i];
    if (rim->partner && distance(rim->start, rim->partner->end) == 0)
      remember(&known, motion_between(rim->motion.turn, rim->start, rim->start));
  }
  for (int i = 0; i < pairing->open.count; i++) {
    Rim *rim = pairing->open.rims[i];
    if (!rim->partner) continue;
    int m = 0;
    while (m < known.count && !motions_agree(pairing, rim, known.motion[m])) m++;
    if (m < known.count)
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
  const Coordinates slack = times(2 * DBL_EPSILON, motion.shift);
  return (Coordinates){fabs(image.x - old.x) <= fabs(slack.x) ? old.x : image.x,
                       fabs(image.y - old.y) <= fabs(slack.y) ? old.y : image.y};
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
  for (int f = 0; f < mesh->face_count; f++) count += 4 * mesh_face_is_periodic(&mesh->faces[f]);
  ALLOCATE(scratch, snapping->ties, count, error);
  ALLOCATE(scratch, snapping->stack, count + 1, error);
  ALLOCATE(scratch, snapping->first_tie, mesh->vertex_count + 1, error);
  for (int f = 0, next = 0; f < mesh->face_count; f++)
    for (int n = 0; n < 4 && mesh_face_is_periodic(&mesh->faces[f]); n++) {
      const int half = n / 2, end = n % 2, vertex = face_vertex(mesh, f, 1 - half, 1 - end);
      snapping->ties[next++] = (Entry){vertex, face_vertex(mesh, f, half, end), 2 * f + half};
      snapping->first_tie[vertex + 1]++;
    }
  for (int v = 0; v < mesh->vertex_count; v++) snapping->first_tie[v + 1] += snapping->first_tie[v];
  return entries_sort(snapping->ties, count, mesh->vertex_count, error);
}

/* The root stays, and places all its images: two along a side, four where two pairs meet. */
static void place_images(const Mesh *mesh, Snapping *snapping, int root) {
  int count = 1;
  snapping->stack[0] = root;
  snapping->placed[root] = true;
  while (count > 0) {
    const int vertex = snapping->stack[--count];
    for (int t = snapping->first_tie[vertex]; t < snapping->first_tie[vertex + 1]; t++) {
      const Entry tie = snapping->ties[t];
      if (snapping->placed[tie.minor]) continue;
      const Motion motion = face_motion(&mesh->faces[tie.item / 2]);
      snapping->position[tie.minor] =
          snapped(snapping->position[tie.minor], tie.item % 2 ? motion_inverse(motion) : motion,
                  snapping->position[vertex]);
      snapping->placed[tie.minor] = true;
      snapping->stack[count++] = tie.minor;
    }
  }
}

/* Moves the corners to their vertices, and the other nodes along with them. */
static bool follow_vertices(Mesh *mesh, int e, const Coordinates *position) {
  const MeshElement *element = &mesh->elements[e];
  const int sides = shape_sides(element->shape);
  Coordinates move[MAX_SIDES] = {0};
  bool any = false;
  for (int s = 0; s < sides; s++) {
    const Coordinates step = minus(position[element->vertex[s]], element_corner(mesh, e, s));
    move[lattice_side_node(element->shape, 1, s, 0)] = step;
    any = any || step.x != 0 || step.y != 0;
  }
  if (!any) return false;
  double(*nodes)[DIM] = mesh->nodes + element->first_node;
  for (int n = 0; n < shape_modes(element->shape, element->order); n++) {
    double reference[DIM], weights[MAX_SIDES];
    lattice_point(element->shape, element->order, n, reference);
    lattice_evaluate(element->shape, 1, reference, weights, NULL);
    Coordinates step = {0, 0};
    for (int s = 0; s < sides; s++) step = plus(step, times(weights[s], move[s]));
    vector_store(plus(vector_load(nodes[n]), step), nodes[n]);
  }
  for (int s = 0; s < sides; s++)
    vector_store(position[element->vertex[s]],
                 nodes[lattice_side_node(element->shape, element->order, s, 0)]);
  return true;
}

static StrakeStatus snap_nodes(Arena *scratch, Mesh *mesh, StrakeError *error) {
  Snapping snapping;
  bool *changed;
  ALLOCATE(scratch, snapping.position, mesh->vertex_count, error);
  ALLOCATE(scratch, snapping.placed, mesh->vertex_count, error);
  ALLOCATE(scratch, changed, mesh->element_count, error);
  TRY(list_ties(scratch, mesh, &snapping, error));
  for (int e = 0; e < mesh->element_count; e++)
    for (int s = 0; s < shape_sides(mesh->elements[e].shape); s++)
      snapping.position[mesh->elements[e].vertex[s]] = element_corner(mesh, e, s);
  for (int v = 0; v < mesh->vertex_count; v++)
    if (!snapping.placed[v]) place_images(mesh, &snapping, v);
  for (int e = 0; e < mesh->element_count; e++)
    changed[e] = follow_vertices(mesh, e, snapping.position);
  for (int f = 0; f < mesh->face_count; f++) {
    const MeshFace *face = &mesh->faces[f];
    if (mesh_face_is_periodic(face)) changed[face->element[0]] = changed[face->element[1]] = true;
    if (changed[face->element[0]]) mesh_conform_face(mesh, f);
  }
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
