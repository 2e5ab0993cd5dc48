#include "dg/halo.h"

#include "dg/side_view.h"
#include "mesh/neighbour.h"

#include <stdlib.h>

/* One element's data, on its way to or from a rank. */
typedef struct {
  int rank, element;
  int lane, size;
  size_t offset;
  const SideView *view; /* NULL: all coefficients */
} Parcel;

typedef struct {
  int count;
  Parcel *parcels; /* by rank, then by element, which both ends can work out alone */
  double *buffer;
} Shipment;

struct Halo {
  HaloContent content;
  SideView views[SHAPES][MAX_SIDES];
  Shipment out, in;
  RanksExchange *exchange;
  Lanes *vector;
};

static int compare_parcels(const void *first, const void *second) {
  const Parcel *a = first;
  const Parcel *b = second;
  return a->rank != b->rank ? a->rank - b->rank : a->element - b->element;
}

static int fields_of(const Halo *halo) {
  return VARIABLES * (halo->content == HALO_GRADIENT ? DIM : 1);
}

/* The one side at which an element meets a rank, if less than all of it can be seen from there. */
static const SideView *only_view(const Halo *halo, const Space *space, int element, int rank) {
  const Mesh *mesh = space->in.mesh;
  const SideView *view = NULL;
  for (int side = 0; side < element_sides(mesh, element); side++) {
    const int neighbour = neighbour_across(mesh, element, side);
    if (neighbour < 0 || space->in.owner[neighbour] != rank) continue;
    if (view) return NULL;
    view = &halo->views[mesh->elements[element].shape][side];
  }
  return view && view->rows < view->modes ? view : NULL;
}

static Parcel parcel_of(const Halo *halo, const Space *space, int rank, int element) {
  const Place place = space->element_place[element];
  const Batch *batch = &space->batches[place.batch];
  const SideView *view = only_view(halo, space, element,
                                   space_owns(space, element) ? rank : ranks_self(space->in.ranks));
  return (Parcel){rank,
                  element,
                  place.lane,
                  fields_of(halo) * (view ? view->rows : batch_reference(space, batch)->modes),
                  halo->content == HALO_STATE ? batch->offset : batch->gradient_offset,
                  view};
}

/* Lists parcels with repeats, or only counts them when `parcels` is NULL. */
static int list_parcels(const Halo *halo, const Space *space, Region region, bool outgoing,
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
    if (halo->content == HALO_GRADIENT && !space_is_mixed(space, space_region_of(space, sent)))
      continue;
    if (parcels) parcels[count] = parcel_of(halo, space, space->in.owner[theirs], sent);
    count++;
  }
  return count;
}

static StrakeStatus make_shipment(Arena *arena, const Halo *halo, const Space *space, Region region,
                                  bool outgoing, Shipment *shipment, StrakeError *error) {
  const int listed = list_parcels(halo, space, region, outgoing, NULL);
  ALLOCATE(arena, shipment->parcels, listed, error);
  Parcel *parcels = shipment->parcels;
  list_parcels(halo, space, region, outgoing, parcels);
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

static StrakeStatus make_views(Arena *arena, const Space *space, Halo *halo, StrakeError *error) {
  const int blocks = halo->content == HALO_STATE && space->viscous ? 2 : 1;
  for (int shape = 0; shape < SHAPES; shape++) {
    for (int side = 0; side < space->reference[shape].sides; side++) {
      TRY(side_view_create(arena, &space->reference[shape], side, blocks, &halo->views[shape][side],
                           error));
      TRY(side_view_orthonormalise(arena, &halo->views[shape][side], error));
    }
  }
  return STRAKE_OK;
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
  halo->content = content;
  TRY(make_views(arena, space, halo, error));
  TRY(make_shipment(arena, halo, space, region, true, &halo->out, error));
  TRY(make_shipment(arena, halo, space, region, false, &halo->in, error));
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
    const Lanes *from = vector + parcel.offset;
    if (parcel.view) side_view_read_lane(parcel.view, from, parcel.lane, fields_of(halo), buffer);
    for (int j = 0; j < parcel.size && !parcel.view; j++) buffer[j] = from[j][parcel.lane];
    buffer += parcel.size;
  }
  ranks_exchange_begin(halo->exchange);
}

void halo_end(Halo *halo) {
  if (!halo) return;
  ranks_exchange_end(halo->exchange);
  const double *buffer = halo->in.buffer;
  for (int i = 0; i < halo->in.count; i++) {
    const Parcel parcel = halo->in.parcels[i];
    Lanes *to = halo->vector + parcel.offset;
    if (parcel.view) side_view_write_lane(parcel.view, buffer, parcel.lane, fields_of(halo), to);
    for (int j = 0; j < parcel.size && !parcel.view; j++) to[j][parcel.lane] = buffer[j];
    buffer += parcel.size;
  }
}
