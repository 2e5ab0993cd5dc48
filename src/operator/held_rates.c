#include "operator/held_rates.h"

#include <string.h>

StrakeStatus held_rates_create(Arena *arena, const Space *space, HeldRates **result,
                               StrakeError *error) {
  HeldRates *held;
  ALLOCATE(arena, held, 1, error);
  ALLOCATE(arena, held->rate, space->batch_count, error);
  ALLOCATE(arena, held->batches, space->batch_count, error);
  for (const FaceBatch *face = space->faces; face < space->faces + space->face_batch_count;
       face++) {
    for (int s = 0; face->kind == FACE_INTERFACE && s < face->source_count[LEFT]; s++) {
      const int b = face->sources[LEFT][s].batch;
      if (held->rate[b]) continue;
      ALLOCATE(arena, held->rate[b], batch_size(space, &space->batches[b]), error);
    }
  }
  *result = held;
  return STRAKE_OK;
}

bool held_rates_take(HeldRates *held, const Space *space, const Batch *batch, const Lanes *rate) {
  const int b = (int)(batch - space->batches);
  if (!held->rate[b] || atomic_load(&held->extra_is_ready)) return false;
  memcpy(held->rate[b], rate, batch_size(space, batch) * sizeof *rate);
  held->batches[atomic_fetch_add(&held->count, 1)] = b;
  return true;
}
