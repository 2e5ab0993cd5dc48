#include "dg/halo.h"

#include "dg/neighbour.h"

#include <stdlib.h>

/* One element's coefficients, on their way to or from a rank. */
typedef struct {
  int rank, element;
  int lane, size;
  size_t offset;
} Parcel;

typedef struct {
  int count;
  Parcel *parcels; /* by rank, then by element, which both ends can work out alone */
  double *buffer;
} Shipment;

struct Halo {
  Shipment out, in;
  RanksExchange *exchange;
  Lanes *vector;
};

static int compare_parcels(const void *first, const void *second) {
  const Parcel *a = first;
  const Parcel *b = second;
  return a->rank != b->rank ? a->rank - b->rank : a->element - b->element;
}

static Parcel parcel_of(const Space *space, HaloContent content, int rank, int element) {
  const Place place = space->element_place[element];
  const Batch *batch = &space->batches[place.batch];
  if (content == HALO_STATE) {
    return (Parcel){rank, element, place.lane, batch_size(space, batch), batch->offset};
  }
  return (Parcel){rank, element, place.lane, DIM * batch_size(space, batch),
                  batch->gradient_offset};
}

/* Lists parcels with repeats, or only counts them when `parcels` is NULL. */
static int list_parcels(const Space *space, Region region, HaloContent content, bool outgoing,
                        Parcel *parcels) {
  const Mesh *mesh = space->in.mesh;
  int count = 0;
  for (int f = 0; f < mesh->face_count; f++) {
    const int *pair = mesh->faces[f].element;
    if (pair[1] < 0 || space_owns(space, pair[0]) == space_owns(space, pair[1])) continue;
    const int mine = pair[space_owns(space, pair[1])];
    const int theirs = pair[space_owns(space, pair[0])];
    const int sent = outgoing ? mine : theirs;
    if (space_region_of(space, outgoing ? theirs : mine) != region) continue;
    if (content == HALO_GRADIENT && !space_is_mixed(space, space_region_of(space, sent))) continue;
    if (parcels) parcels[count] = parcel_of(space, content, space->in.owner[theirs], sent);
    count++;
  }
  return count;
}

static StrakeStatus make_shipment(Arena *arena, const Space *space, Region region,
                                  HaloContent content, bool outgoing, Shipment *shipment,
                                  StrakeError *error) {
  const int listed = list_parcels(space, region, content, outgoing, NULL);
  ALLOCATE(arena, shipment->parcels, listed, error);
  Parcel *parcels = shipment->parcels;
  list_parcels(space, region, content, outgoing, parcels);
  qsort(parcels, (size_t)listed, sizeof *parcels, compare_parcels);
  size_t size = 0;
  for (int i = 0; i < listed; i++) {
    if (shipment->count && !compare_parcels(&parcels[i], &parcels[shipment->count - 1])) continue;
    parcels[shipment->count++] = parcels[i];
    size += (size_t)parcels[i].size;
  }
  ALLOCATE(arena, shipment->buffer, size, error);
  return STRAKE_OK;
}

/* Finds a rank's share of the buffer. */
static double *share_of(const Shipment *shipment, int rank, int *size) {
  double *start = shipment->buffer;
  *size = 0;
  for (int i = 0; i < shipment->count; i++) {
    if (shipment->parcels[i].rank < rank) start += shipment->parcels[i].size;
    if (shipment->parcels[i].rank == rank) *size += shipment->parcels[i].size;
  }
  return start;
}

StrakeStatus halo_create(Arena *arena, const Space *space, Region region, HaloContent content,
                         Halo **result, StrakeError *error) {
  const int ranks = ranks_count(space->in.ranks);
  *result = NULL;
  if (ranks == 1) return STRAKE_OK;
  Halo *halo;
  RanksMessage *messages;
  ALLOCATE(arena, halo, 1, error);
  ALLOCATE(arena, messages, ranks, error);
  TRY(make_shipment(arena, space, region, content, true, &halo->out, error));
  TRY(make_shipment(arena, space, region, content, false, &halo->in, error));
  int count = 0;
  for (int rank = 0; rank < ranks; rank++) {
    RanksMessage message = {.rank = rank};
    message.send = share_of(&halo->out, rank, &message.send_count);
    message.receive = share_of(&halo->in, rank, &message.receive_count);
    if (message.send_count || message.receive_count) messages[count++] = message;
  }
  TRY(ranks_exchange_create(space->in.ranks, messages, count, &halo->exchange, error));
  *result = halo;
  return STRAKE_OK;
}

void halo_destroy(Halo *halo) {
  if (halo) ranks_exchange_destroy(halo->exchange);
}

void halo_begin(Halo *halo, Lanes *vector) {
  if (!halo) return;
  halo->vector = vector;
  double *buffer = halo->out.buffer;
  for (int i = 0; i < halo->out.count; i++) {
    const Parcel parcel = halo->out.parcels[i];
    for (int j = 0; j < parcel.size; j++) *buffer++ = vector[parcel.offset + j][parcel.lane];
  }
  ranks_exchange_begin(halo->exchange);
}

void halo_end(Halo *halo) {
  if (!halo) return;
  ranks_exchange_end(halo->exchange);
  const double *buffer = halo->in.buffer;
  for (int i = 0; i < halo->in.count; i++) {
    const Parcel parcel = halo->in.parcels[i];
    for (int j = 0; j < parcel.size; j++) halo->vector[parcel.offset + j][parcel.lane] = *buffer++;
  }
}
