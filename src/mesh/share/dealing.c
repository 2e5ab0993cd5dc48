/* Moves parts of a mesh, and values on them, to and from rank 0. It serves one rank at a time, and
 * goes on after a failure so that none is left waiting. */
#include "mesh/geometry.h"
#include "mesh/share/packet.h"
#include "mesh/span.h"

#include <string.h>

MeshTotals mesh_totals(const Mesh *mesh) {
  if (mesh->share) return mesh->share->whole;
  MeshTotals totals = {.elements = mesh->element_count,
                       .faces = mesh->face_count,
                       .vertices = mesh->vertex_count,
                       .nodes = mesh->node_count,
                       .volume = mesh_volume(mesh)};
  for (int e = 0; e < mesh->element_count; e++) totals.of_shape[mesh->elements[e].shape]++;
  mesh_find_span(mesh, totals.span);
  return totals;
}

int mesh_find_element(const Mesh *mesh, int number) {
  if (!mesh->share) return number;
  return numbers_find(mesh->share->element_number, mesh->element_count, number);
}

int mesh_find_face(const Mesh *mesh, int number) {
  if (!mesh->share) return number;
  return numbers_find(mesh->share->face_number, mesh->face_count, number);
}

static StrakeStatus first_failure(StrakeStatus first, StrakeStatus second) {
  return first != STRAKE_OK ? first : second;
}

/* Rank r's elements are elements[first[r]] up to elements[first[r + 1]]. */
typedef struct {
  Packer packer;
  int *first, *elements;
} Dealer;

static StrakeStatus prepare_dealer(Arena *arena, const Mesh *whole, const int *owner, int ranks,
                                   Dealer *dealer, StrakeError *error) {
  TRY(packer_create(arena, whole, true, &dealer->packer, error));
  dealer->packer.cargo.of_elements = owner;
  ALLOCATE(arena, dealer->first, ranks + 2, error);
  ALLOCATE(arena, dealer->elements, whole->element_count, error);
  for (int e = 0; e < whole->element_count; e++) dealer->first[owner[e] + 2]++;
  for (int r = 0; r < ranks; r++) dealer->first[r + 2] += dealer->first[r + 1];
  for (int e = 0; e < whole->element_count; e++)
    dealer->elements[dealer->first[owner[e] + 1]++] = e;
  return STRAKE_OK;
}

static StrakeStatus deal_packets(const Ranks *ranks, const Mesh *whole, const int *owner,
                                 Mesh **share, StrakeError *error) {
  Arena lasting = {0};
  Dealer dealer = {0};
  StrakeStatus status = prepare_dealer(&lasting, whole, owner, ranks_count(ranks), &dealer, error);
  for (int rank = ranks_count(ranks) - 1; rank >= 0; rank--) {
    Arena scratch = {0};
    Packet *packet = NULL;
    if (status == STRAKE_OK) {
      status = packet_make(&scratch, &dealer.packer, dealer.elements + dealer.first[rank],
                           dealer.first[rank + 1] - dealer.first[rank], &packet, error);
    }
    if (rank > 0) ranks_send(ranks, rank, packet, packet ? packet_bytes(packet) : 0);
    if (rank == 0) arena_release(&lasting);
    if (rank == 0 && packet) status = packets_join(&packet, 1, share, NULL, error);
    arena_release(&scratch);
  }
  return status;
}

static StrakeStatus take_packet(const Ranks *ranks, Mesh **share, StrakeError *error) {
  Arena scratch = {0};
  RanksParcel parcel;
  StrakeStatus status = ranks_receive(ranks, 0, &scratch, &parcel, error);
  if (parcel.bytes > 0) status = packets_join((Packet *[]){parcel.data}, 1, share, NULL, error);
  arena_release(&scratch);
  return status;
}

StrakeStatus mesh_deal(const Ranks *ranks, const Mesh *whole, const int *owner, Mesh **share,
                       StrakeError *error) {
  *share = NULL;
  StrakeStatus status = ranks_self(ranks) == 0 ? deal_packets(ranks, whole, owner, share, error)
                                               : take_packet(ranks, share, error);
  if (*share) {
    (*share)->share->ranks = ranks;
    status = ghost_links_create(*share, error);
  }
  status = ranks_agree(ranks, status, error);
  if (status == STRAKE_OK) return status;
  mesh_destroy(*share);
  *share = NULL;
  return status;
}

static void pick(const char *whole, const int *numbers, size_t count, size_t size, char *picked) {
  for (size_t i = 0; i < count; i++) memcpy(picked + i * size, whole + numbers[i] * size, size);
}

static StrakeStatus answer(Arena *scratch, const Ranks *ranks, int rank, const void *whole,
                           size_t size, RanksParcel *reply, StrakeError *error) {
  RanksParcel numbers;
  char *picked;
  TRY(ranks_receive(ranks, rank, scratch, &numbers, error));
  const size_t count = numbers.bytes / sizeof(int);
  ALLOCATE(scratch, picked, count * size, error);
  pick(whole, numbers.data, count, size, picked);
  *reply = (RanksParcel){picked, count * size};
  return STRAKE_OK;
}

StrakeStatus mesh_deal_values(const Mesh *mesh, MeshItems items, const void *whole, size_t size,
                              void *held, StrakeError *error) {
  const size_t count = items == OF_FACES ? mesh->face_count : mesh->element_count;
  const MeshShare *share = mesh->share;
  if (!share) {
    memmove(held, whole, count * size);
    return STRAKE_OK;
  }
  const int *numbers = items == OF_FACES ? share->face_number : share->element_number;
  Arena scratch = {0};
  StrakeStatus status = STRAKE_OK;
  if (ranks_self(share->ranks) > 0) {
    RanksParcel reply;
    ranks_send(share->ranks, 0, numbers, count * sizeof *numbers);
    status = ranks_receive(share->ranks, 0, &scratch, &reply, error);
    if (reply.bytes > 0) memcpy(held, reply.data, reply.bytes);
    arena_release(&scratch);
    return ranks_agree(share->ranks, status, error);
  }
  pick(whole, numbers, count, size, held);
  for (int rank = 1; rank < ranks_count(share->ranks); rank++) {
    RanksParcel reply = {0};
    status =
        first_failure(status, answer(&scratch, share->ranks, rank, whole, size, &reply, error));
    ranks_send(share->ranks, rank, reply.data, reply.bytes);
    arena_release(&scratch);
  }
  return ranks_agree(share->ranks, status, error);
}

/* Each owned element's number, and then its value. */
static StrakeStatus label_values(Arena *scratch, const Mesh *mesh, const char *held, size_t size,
                                 RanksParcel *parcel, StrakeError *error) {
  char *records;
  ALLOCATE(scratch, records, mesh->element_count * (sizeof(int) + size), error);
  parcel->data = records;
  for (int e = 0; e < mesh->element_count; e++) {
    if (!mesh_owns(mesh, e)) continue;
    const int number = mesh_element_number(mesh, e);
    memcpy(records + parcel->bytes, &number, sizeof number);
    memcpy(records + parcel->bytes + sizeof number, held + e * size, size);
    parcel->bytes += sizeof number + size;
  }
  return STRAKE_OK;
}

StrakeStatus mesh_collect_values(const Mesh *mesh, const void *held, size_t size, void *whole,
                                 StrakeError *error) {
  const Ranks *ranks = mesh_ranks(mesh);
  Arena scratch = {0};
  RanksParcel parcel = {0};
  StrakeStatus status = label_values(&scratch, mesh, held, size, &parcel, error);
  if (ranks_self(ranks) > 0) ranks_send(ranks, 0, parcel.data, parcel.bytes);
  for (int rank = 0; ranks_self(ranks) == 0 && rank < ranks_count(ranks); rank++) {
    if (rank > 0)
      status = first_failure(status, ranks_receive(ranks, rank, &scratch, &parcel, error));
    for (size_t at = 0; at < parcel.bytes; at += sizeof(int) + size) {
      int number;
      memcpy(&number, (char *)parcel.data + at, sizeof number);
      memcpy((char *)whole + number * size, (char *)parcel.data + at + sizeof number, size);
    }
    arena_release(&scratch);
  }
  arena_release(&scratch);
  return ranks_agree(ranks, status, error);
}

static StrakeStatus pack_wanted(Arena *scratch, const Mesh *mesh, const bool *wanted,
                                MeshCargo cargo, Packet **packet, StrakeError *error) {
  Packer packer;
  int *elements, count = 0;
  TRY(packer_create(scratch, mesh, false, &packer, error));
  packer.cargo = cargo;
  ALLOCATE(scratch, elements, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) {
    if (wanted[e] && mesh_owns(mesh, e)) elements[count++] = e;
  }
  return packet_make(scratch, &packer, elements, count, packet, error);
}

static StrakeStatus join_all(Arena *scratch, const Ranks *ranks, Packet **packets, Mesh **piece,
                             MeshCargo *cargo, StrakeError *error) {
  StrakeStatus status = STRAKE_OK;
  for (int rank = 1; rank < ranks_count(ranks); rank++) {
    RanksParcel parcel;
    status = first_failure(status, ranks_receive(ranks, rank, scratch, &parcel, error));
    packets[rank] = parcel.data;
  }
  TRY(status);
  return packets_join(packets, ranks_count(ranks), piece, cargo, error);
}

StrakeStatus mesh_gather(const Mesh *mesh, const bool *wanted, MeshCargo *cargo, Mesh **piece,
                         StrakeError *error) {
  const Ranks *ranks = mesh_ranks(mesh);
  Arena scratch = {0};
  Packet **packets = arena_take(&scratch, ranks_count(ranks), sizeof(Packet *));
  *piece = NULL;
  StrakeStatus status = packets ? pack_wanted(&scratch, mesh, wanted, *cargo, packets, error)
                                : FAIL(error, STRAKE_FAILURE, "out of memory");
  status = ranks_agree(ranks, status, error);
  if (status == STRAKE_OK && packets && *packets) {
    if (ranks_self(ranks) > 0) ranks_send(ranks, 0, *packets, packet_bytes(*packets));
    if (ranks_self(ranks) == 0) status = join_all(&scratch, ranks, packets, piece, cargo, error);
    status = ranks_agree(ranks, status, error);
  }
  arena_release(&scratch);
  return status;
}
