#include "output/records.h"

#include <string.h>

/* What precedes a record on its way. */
enum { LABEL_NUMBER, LABEL_SIZE, LABEL_VALUES };

typedef struct {
  const Records *records;
  const Ranks *ranks;
  int writers;
  int *next;   /* for each writer: the first element held here that it has yet to get */
  int *counts; /* for each rank: the values that go to it in this round */
  Chunk chunk;
} Delivery;

size_t records_total(const Records *records) {
  double total = 0;
  for (int e = 0; e < records->mesh->element_count; e++)
    if (mesh_owns(records->mesh, e)) total += records->size(records->context, e);
  ranks_sum(mesh_ranks(records->mesh), &total, 1);
  return (size_t)total;
}

static int block_start(const Delivery *delivery, int writer) {
  const int64_t elements = mesh_whole_elements(delivery->records->mesh);
  return (int)(writer < delivery->writers ? elements * writer / delivery->writers : elements);
}

/* The number of the first element that a writer gets in a round or after it. */
static int round_start(const Delivery *delivery, int writer, int round) {
  const int start = block_start(delivery, writer) + round * CHUNK_ELEMENTS;
  return start < block_start(delivery, writer + 1) ? start : block_start(delivery, writer + 1);
}

/* The first element from `e` on whose number is at least `number`. */
static int skip_to(const Mesh *mesh, int e, int number) {
  while (e < mesh->element_count && mesh_element_number(mesh, e) < number) e++;
  return e;
}

static StrakeStatus find_blocks(Arena *arena, Delivery *delivery, StrakeError *error) {
  const Records *records = delivery->records;
  double *sizes;
  ALLOCATE_AGREED(delivery->ranks, arena, sizes, delivery->writers, error);
  ALLOCATE_AGREED(delivery->ranks, arena, delivery->next, delivery->writers, error);
  ALLOCATE_AGREED(delivery->ranks, arena, delivery->counts, ranks_count(delivery->ranks), error);
  for (int writer = 0, e = 0; writer < delivery->writers; writer++) {
    delivery->next[writer] = e;
    for (const int end = skip_to(records->mesh, e, block_start(delivery, writer + 1)); e < end; e++)
      if (mesh_owns(records->mesh, e)) sizes[writer] += records->size(records->context, e);
  }
  ranks_sum(delivery->ranks, sizes, delivery->writers);
  for (int writer = 0; writer < delivery->writers && writer < ranks_self(delivery->ranks); writer++)
    delivery->chunk.offset += (size_t)sizes[writer];
  return STRAKE_OK;
}

typedef struct {
  int count;
  size_t size;
  int *elements;
  double **records, *values;
} Load;

/* With no room in the load yet, it only counts. */
static void label_round(Delivery *delivery, int round, Load *load) {
  const Records *records = delivery->records;
  load->count = 0;
  load->size = 0;
  for (int writer = 0; writer < delivery->writers; writer++) {
    const size_t before = load->size;
    const int end =
        skip_to(records->mesh, delivery->next[writer], round_start(delivery, writer, round + 1));
    for (int e = delivery->next[writer]; e < end; e++) {
      const int size = mesh_owns(records->mesh, e) ? records->size(records->context, e) : 0;
      if (size == 0) continue;
      if (load->values) {
        double *label = load->values + load->size;
        label[LABEL_NUMBER] = mesh_element_number(records->mesh, e);
        label[LABEL_SIZE] = size;
        load->elements[load->count] = e;
        load->records[load->count] = label + LABEL_VALUES;
      }
      load->count++;
      load->size += LABEL_VALUES + (size_t)size;
    }
    delivery->counts[writer] = (int)(load->size - before);
    if (load->values) delivery->next[writer] = end;
  }
}

static StrakeStatus load_round(Arena *arena, Delivery *delivery, int round, Load *load,
                               StrakeError *error) {
  label_round(delivery, round, load);
  ALLOCATE(arena, load->elements, load->count, error);
  ALLOCATE(arena, load->records, load->count, error);
  ALLOCATE(arena, load->values, load->size, error);
  label_round(delivery, round, load);
  delivery->records->read(delivery->records->context, load->elements, load->count, load->records);
  return STRAKE_OK;
}

static StrakeStatus put_in_order(Arena *arena, RanksParcel arrived, Chunk *chunk,
                                 StrakeError *error) {
  const double *label = arrived.data, *end = label + arrived.bytes / sizeof *label;
  const double *labels[CHUNK_ELEMENTS] = {0};
  double *values;
  ALLOCATE(arena, values, end - label, error);
  for (; label < end; label += LABEL_VALUES + (size_t)label[LABEL_SIZE])
    labels[(int)label[LABEL_NUMBER] - chunk->first] = label;
  for (int i = 0; i < chunk->count; i++) {
    if (!labels[i]) continue;
    const size_t size = (size_t)labels[i][LABEL_SIZE];
    memcpy(values + chunk->size, labels[i] + LABEL_VALUES, size * sizeof *values);
    chunk->size += size;
  }
  chunk->values = values;
  return STRAKE_OK;
}

static StrakeStatus receive_round(Arena *arena, Delivery *delivery, int round, StrakeError *error) {
  const int self = ranks_self(delivery->ranks), first = round_start(delivery, self, round);
  delivery->chunk = (Chunk){first, round_start(delivery, self, round + 1) - first,
                            .offset = delivery->chunk.offset + delivery->chunk.size};
  Load load = {0};
  RanksParcel arrived;
  TRY(ranks_agree(delivery->ranks, load_round(arena, delivery, round, &load, error), error));
  TRY(ranks_shuffle(delivery->ranks, arena, load.values, delivery->counts, &arrived, error));
  return ranks_agree(delivery->ranks, put_in_order(arena, arrived, &delivery->chunk, error), error);
}

StrakeStatus records_deliver(const Records *records, int writers, ChunkConsumer *consume,
                             void *context, StrakeError *error) {
  Delivery delivery = {records, mesh_ranks(records->mesh), .writers = writers};
  const int longest_block = (mesh_whole_elements(records->mesh) + writers - 1) / writers;
  Arena arena = {0};
  StrakeStatus status = find_blocks(&arena, &delivery, error);
  for (int round = 0; status == STRAKE_OK && round * CHUNK_ELEMENTS < longest_block; round++) {
    Arena scratch = {0};
    status = receive_round(&scratch, &delivery, round, error);
    if (status == STRAKE_OK && delivery.chunk.count > 0)
      status = consume(context, &delivery.chunk, error);
    status = ranks_agree(delivery.ranks, status, error);
    arena_release(&scratch);
  }
  arena_release(&arena);
  return status;
}
