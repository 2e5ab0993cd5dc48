/* Some elements with their faces and neighbours, as one block of memory that can be sent. */
#ifndef STRAKE_MESH_SHARE_PACKET_H
#define STRAKE_MESH_SHARE_PACKET_H

#include "mesh/share.h"

/* Indices in these are numbers in the whole. */
typedef struct {
  int number, value;
  Course course;
  MeshElement element;
} PackedElement;

typedef struct {
  int number, value;
  MeshFace face;
} PackedFace;

typedef struct {
  int group, member;
} Membership;

typedef struct {
  int number, dimension;
  size_t name; /* among the letters */
} PackedGroup;

/* Followed by its arrays, in this order. */
typedef struct {
  size_t elements, faces, nodes, groups, memberships, letters;
  MeshTotals whole;
  int geometric_order;
  bool extruded;
} Packet;

typedef struct {
  PackedElement *elements;
  PackedFace *faces;
  double (*nodes)[DIM];
  PackedGroup *groups;
  Membership *memberships;
  char *letters;
} PacketArrays;

size_t packet_bytes(const Packet *packet);
PacketArrays packet_arrays(Packet *packet);

/* The groups of item i are group[first[i]] up to group[first[i + 1]]. */
typedef struct {
  size_t *first;
  int *group;
} GroupIndex;

/* What packing needs of a mesh, found once for all its packets. */
typedef struct {
  const Mesh *mesh;
  MeshCargo cargo; /* its faces' may be NULL */
  Course *courses;
  MeshTotals whole;
  int group_count;
  GroupIndex groups[2]; /* for MeshItems */
} Packer;

StrakeStatus packer_create(Arena *arena, const Mesh *mesh, bool with_groups, Packer *packer,
                           StrakeError *error);
StrakeStatus packet_make(Arena *arena, const Packer *packer, const int *elements, int count,
                         Packet **packet, StrakeError *error);

/* Joins packets, which may overlap. The groups are the first one's. The share has no ranks yet, and
 * without `cargo` takes the elements' values for their owners. */
StrakeStatus packets_join(Packet *const *packets, int count, Mesh **mesh, MeshCargo *cargo,
                          StrakeError *error);

/* Returns how many different ones there are. */
size_t numbers_sort(int *numbers, size_t count);
/* In such a list; -1 if it is absent. */
int numbers_find(const int *numbers, int count, int number);

/* Local. */
StrakeStatus ghost_links_create(Mesh *mesh, StrakeError *error);
void ghost_links_destroy(struct GhostLinks *links);

#endif
