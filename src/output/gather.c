#include "output/gather.h"

#include <string.h>

size_t modes_in_range(const Mesh *mesh, int order, int first, int count) {
  size_t modes = 0;
  for (int e = first; e < first + count; e++) modes += shape_modes(mesh->elements[e].shape, order);
  return modes;
}

size_t values_in_range(const Solution *solution, const ElementData *data, int first, int count) {
  if (!data->size)
    return data->quantities * modes_in_range(solution->mesh, solution->order, first, count);
  size_t size = 0;
  for (int e = first; e < first + count; e++) size += data->size(data->context, e);
  return size;
}

typedef struct {
  Arena arena;
  double *mine;    /* this rank's elements of a chunk; on rank 0, the whole chunk afterwards */
  double *by_rank; /* on rank 0 of several: all that they sent */
  size_t *next;    /* likewise: where each rank's next element lies in that */
} Buffers;

static StrakeStatus make_buffers(const Solution *solution, const ElementData *data,
                                 Buffers *buffers, StrakeError *error) {
  size_t largest = 0;
  for (int e = 0; e < solution->mesh->element_count; e++) {
    const size_t size = values_in_range(solution, data, e, 1);
    if (size > largest) largest = size;
  }
  const int ranks = ranks_count(solution->ranks);
  ALLOCATE(&buffers->arena, buffers->mine, CHUNK_ELEMENTS * largest, error);
  if (ranks == 1 || ranks_self(solution->ranks) != 0) return STRAKE_OK;
  ALLOCATE(&buffers->arena, buffers->by_rank, CHUNK_ELEMENTS * largest, error);
  ALLOCATE(&buffers->arena, buffers->next, ranks + 1, error);
  return STRAKE_OK;
}

static void sort_by_element(const Solution *solution, const ElementData *data, const Chunk *chunk,
                            const Buffers *buffers) {
  const int ranks = ranks_count(solution->ranks), end = chunk->first + chunk->count;
  memset(buffers->next, 0, (ranks + 1) * sizeof *buffers->next);
  for (int e = chunk->first; e < end; e++)
    buffers->next[solution->owner[e] + 1] += values_in_range(solution, data, e, 1);
  for (int rank = 0; rank < ranks; rank++) buffers->next[rank + 1] += buffers->next[rank];
  double *to = buffers->mine;
  for (int e = chunk->first; e < end; e++) {
    const size_t count = values_in_range(solution, data, e, 1);
    memcpy(to, buffers->by_rank + buffers->next[solution->owner[e]], count * sizeof *to);
    buffers->next[solution->owner[e]] += count;
    to += count;
  }
}

/* Each rank sends its own elements, and to rank 0 alone. */
static void fill_chunk(const Solution *solution, const ElementData *data, const Chunk *chunk,
                       const Buffers *buffers) {
  size_t size = 0;
  for (int e = chunk->first; e < chunk->first + chunk->count; e++) {
    if (!solution_owns(solution, e)) continue;
    data->read(data->context, e, buffers->mine + size);
    size += values_in_range(solution, data, e, 1);
  }
  if (ranks_count(solution->ranks) == 1) return;
  ranks_gather(solution->ranks, buffers->mine, size * sizeof(double), buffers->by_rank);
  if (buffers->by_rank) sort_by_element(solution, data, chunk, buffers);
}

StrakeStatus gather_elements(const Solution *solution, const ElementData *data,
                             ChunkConsumer *consume, void *context, StrakeError *error) {
  const int elements = solution->mesh->element_count;
  Buffers buffers = {0};
  const StrakeStatus made = make_buffers(solution, data, &buffers, error);
  StrakeStatus status = ranks_agree(solution->ranks, made, error);
  const bool ready = made == STRAKE_OK && status == STRAKE_OK;
  for (Chunk chunk = {.values = buffers.mine}; ready && chunk.first < elements;) {
    chunk.count = elements - chunk.first < CHUNK_ELEMENTS ? elements - chunk.first : CHUNK_ELEMENTS;
    chunk.size = values_in_range(solution, data, chunk.first, chunk.count);
    fill_chunk(solution, data, &chunk, &buffers);
    if (ranks_self(solution->ranks) == 0 && status == STRAKE_OK)
      status = consume(context, &chunk, error);
    chunk.first += chunk.count;
    chunk.offset += chunk.size;
  }
  arena_release(&buffers.arena);
  return ranks_agree(solution->ranks, status, error);
}
