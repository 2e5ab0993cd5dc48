/* One value for each ghost, from its owner. */
#include "mesh/share/packet.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  int rank, element;
} Link;

/* By rank and then by element, which both ends can work out alone. */
typedef struct {
  int count;
  Link *links;
  double *buffer;
} Direction;

enum { OUT, IN };

struct GhostLinks {
  Direction way[2];
  RanksExchange *exchange;
};

static int compare_links(const void *first, const void *second) {
  const Link *a = first, *b = second;
  return a->rank != b->rank ? a->rank - b->rank : a->element - b->element;
}

static bool is_cut(const Mesh *mesh, const MeshFace *face) {
  return face->element[1] >= 0 &&
         mesh_owns(mesh, face->element[0]) != mesh_owns(mesh, face->element[1]);
}

static StrakeStatus list_links(Mesh *mesh, int way, Direction *direction, StrakeError *error) {
  const MeshFace *end = mesh->faces + mesh->face_count;
  int count = 0;
  for (const MeshFace *face = mesh->faces; face < end; face++) count += is_cut(mesh, face);
  ALLOCATE(&mesh->arena, direction->links, count, error);
  Link *links = direction->links, *next = links;
  for (const MeshFace *face = mesh->faces; face < end; face++) {
    if (!is_cut(mesh, face)) continue;
    const int theirs = mesh_owns(mesh, face->element[0]);
    *next++ = (Link){mesh_owner(mesh, face->element[theirs]),
                     face->element[way == IN ? theirs : !theirs]};
  }
  qsort(links, (size_t)count, sizeof *links, compare_links);
  for (int i = 0; i < count; i++) {
    if (direction->count == 0 || compare_links(&links[i], &links[direction->count - 1]) != 0)
      links[direction->count++] = links[i];
  }
  ALLOCATE(&mesh->arena, direction->buffer, direction->count, error);
  return STRAKE_OK;
}

static int run_length(const Direction *direction, int first) {
  int end = first;
  while (end < direction->count && direction->links[end].rank == direction->links[first].rank)
    end++;
  return end - first;
}

StrakeStatus ghost_links_create(Mesh *mesh, StrakeError *error) {
  ALLOCATE(&mesh->arena, mesh->share->ghosts, 1, error);
  struct GhostLinks *ghosts = mesh->share->ghosts;
  const Direction *out = &ghosts->way[OUT], *in = &ghosts->way[IN];
  for (int way = OUT; way <= IN; way++) TRY(list_links(mesh, way, &ghosts->way[way], error));
  Arena scratch = {0};
  RanksMessage *messages;
  int count = 0;
  ALLOCATE(&scratch, messages, out->count, error);
  for (int sent = 0, received = 0; sent < out->count; count++) {
    messages[count] =
        (RanksMessage){out->links[sent].rank, out->buffer + sent, in->buffer + received,
                       run_length(out, sent), run_length(in, received)};
    sent += messages[count].send_count;
    received += messages[count].receive_count;
  }
  const StrakeStatus status =
      ranks_exchange_create(mesh->share->ranks, messages, count, &ghosts->exchange, error);
  arena_release(&scratch);
  return status;
}

void ghost_links_destroy(struct GhostLinks *links) {
  if (links) ranks_exchange_destroy(links->exchange);
}

void mesh_update_ghosts(const Mesh *mesh, void *values, size_t size) {
  const struct GhostLinks *ghosts = mesh->share ? mesh->share->ghosts : NULL;
  if (!ghosts) return;
  const Direction *out = &ghosts->way[OUT], *in = &ghosts->way[IN];
  for (int i = 0; i < out->count; i++)
    memcpy(&out->buffer[i], (char *)values + out->links[i].element * size, size);
  ranks_exchange_begin(ghosts->exchange);
  ranks_exchange_end(ghosts->exchange);
  for (int i = 0; i < in->count; i++)
    memcpy((char *)values + in->links[i].element * size, &in->buffer[i], size);
}
