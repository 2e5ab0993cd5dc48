#include "output/gather.h"

#include <stdlib.h>
#include <string.h>

size_t modes_in_range(const Mesh *mesh, int order, int first, int count) {
  size_t modes = 0;
  for (int e = first; e < first + count; e++) modes += shape_modes(mesh->elements[e].shape, order);
  return modes;
}

static size_t fill_chunk(const Solution *solution, const ElementData *data, const Chunk *chunk,
                         double *values) {
  size_t size = 0;
  for (int e = chunk->first; e < chunk->first + chunk->count; e++) {
    const size_t count = data->quantities * modes_in_range(solution->mesh, solution->order, e, 1);
    if (solution_owns(solution, e))
      data->read(data->context, e, values + size);
    else
      memset(values + size, 0, count * sizeof *values);
    size += count;
  }
  ranks_sum(solution->ranks, values, (int)size);
  return size;
}

StrakeStatus gather_elements(const Solution *solution, const ElementData *data,
                             ChunkConsumer *consume, void *context, StrakeError *error) {
  const int elements = solution->mesh->element_count;
  double *values = malloc(sizeof *values * CHUNK_ELEMENTS * data->quantities *
                          shape_modes(QUADRILATERAL, solution->order));
  StrakeStatus status =
      values ? STRAKE_OK : FAIL(error, STRAKE_FAILURE, "out of memory for output");
  status = ranks_agree(solution->ranks, status, error);
  const bool ready = values && status == STRAKE_OK;
  for (Chunk chunk = {.values = values}; ready && chunk.first < elements;) {
    chunk.count = elements - chunk.first < CHUNK_ELEMENTS ? elements - chunk.first : CHUNK_ELEMENTS;
    chunk.size = fill_chunk(solution, data, &chunk, values);
    if (ranks_self(solution->ranks) == 0 && status == STRAKE_OK)
      status = consume(context, &chunk, error);
    chunk.first += chunk.count;
    chunk.offset += chunk.size;
  }
  free(values);
  return ranks_agree(solution->ranks, status, error);
}
