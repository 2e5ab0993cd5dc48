/* One rank's part of a mesh: the elements that it owns, their faces, and as ghosts the elements
 * across those. All keep the order that they have in the whole. A ghost's other sides have face -1.
 *
 * A mesh without a share is whole, and everything here works on it too. Calls that are not inline
 * are collective and agreed, unless marked local. */
#ifndef STRAKE_MESH_SHARE_H
#define STRAKE_MESH_SHARE_H

#include "base/ranks.h"
#include "mesh/courses.h"

/* What only the whole can tell. */
typedef struct {
  int elements, faces, vertices, of_shape[SHAPES];
  size_t nodes;
  double volume, span[DIM];
} MeshTotals;

typedef struct MeshShare {
  const Ranks *ranks;
  MeshTotals whole;
  int *owner;                                        /* the rank of each element */
  int *element_number, *face_number, *vertex_number; /* in the whole, ascending */
  Course *courses;
  struct GhostLinks *ghosts;
  int *precedence; /* of mesh/locate.h; this and the next come from mesh_prepare_output */
  Mesh *rim;       /* on rank 0: a piece with every element that touches a wall */
} MeshShare;

static inline const Ranks *mesh_ranks(const Mesh *mesh) {
  return mesh->share ? mesh->share->ranks : NULL;
}

static inline int mesh_owner(const Mesh *mesh, int element) {
  return mesh->share ? mesh->share->owner[element] : 0;
}

static inline bool mesh_owns(const Mesh *mesh, int element) {
  return !mesh->share || mesh->share->owner[element] == ranks_self(mesh->share->ranks);
}

static inline int mesh_element_number(const Mesh *mesh, int element) {
  return mesh->share ? mesh->share->element_number[element] : element;
}

static inline int mesh_face_number(const Mesh *mesh, int face) {
  return mesh->share ? mesh->share->face_number[face] : face;
}

static inline int mesh_whole_elements(const Mesh *mesh) {
  return mesh->share ? mesh->share->whole.elements : mesh->element_count;
}

static inline int mesh_whole_faces(const Mesh *mesh) {
  return mesh->share ? mesh->share->whole.faces : mesh->face_count;
}

/* Local. On a whole mesh this visits every element. */
MeshTotals mesh_totals(const Mesh *mesh);

/* The element with a number, or -1 if it is not held. Local. */
int mesh_find_element(const Mesh *mesh, int number);

/* The same for a face. */
int mesh_find_face(const Mesh *mesh, int number);

/* Rank 0 gives the whole mesh and each element's rank; the others give NULL. Every share has all
 * the groups, with the members that it holds. `ranks` must outlive it. */
StrakeStatus mesh_deal(const Ranks *ranks, const Mesh *whole, const int *owner, Mesh **share,
                       StrakeError *error);

/* Gives a share what locating points and describing walls need of the whole, which rank 0 has
 * with a flag for each face that is a wall. */
StrakeStatus mesh_prepare_output(Mesh *share, const Mesh *whole, const bool *walls,
                                 StrakeError *error);

/* Between an array for the whole on rank 0 and one for what each rank holds, with `size` bytes for
 * each item. An element's owner is the one that gives its value. */
typedef enum { OF_ELEMENTS, OF_FACES } MeshItems;
StrakeStatus mesh_deal_values(const Mesh *mesh, MeshItems items, const void *whole, size_t size,
                              void *held, StrakeError *error);
StrakeStatus mesh_collect_values(const Mesh *mesh, const void *held, size_t size, void *whole,
                                 StrakeError *error);

/* Gives each ghost its owner's value, of at most eight bytes. */
void mesh_update_ghosts(const Mesh *mesh, void *values, size_t size);

/* Brings the wanted elements to rank 0, as a share without groups that owns all it holds; other
 * ranks get NULL. There `cargo` is replaced by the piece's, which lasts as long as the piece. */
typedef struct {
  const int *of_elements, *of_faces;
} MeshCargo;
StrakeStatus mesh_gather(const Mesh *mesh, const bool *wanted, MeshCargo *cargo, Mesh **piece,
                         StrakeError *error);

#endif
