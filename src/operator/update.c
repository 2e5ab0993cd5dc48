#include "operator/update.h"

INLINE void update_with_terms(int count, const Update *update, size_t offset, int size,
                              const Lanes *rate) {
  const Update local = *update;
  const double kept = local.drop_base ? 0 : 1;
#pragma GCC unroll 4
  for (size_t i = offset; i < offset + size; i++) {
    const Lanes base = local.base[i];
    Lanes change = local.rate_weight * *rate++;
    EACH(t, 0, count) change += local.weight[t] * (local.term[t][i] - base);
    local.out[i] = kept * base + change;
  }
}

void update_run(const Update *update, size_t offset, int size, const Lanes *rate) {
  EACH(count, 0, MAX_UPDATE_TERMS + 1) {
    if (update->count == count) update_with_terms(count, update, offset, size, rate);
  }
}

INLINE void measure_side_sum(int count, const Space *space, const Batch *batch,
                             const Update *update, const Lanes *rate) {
  const Reference *reference = batch_reference(space, batch);
  const SideSum sum = *update->side_sum;
  State squares = {0};
  for (int m = 0; m < reference->modes; m++) {
    EACH(v, 0, VARIABLES) {
      const size_t i = batch->offset + v * reference->modes + m;
      Lanes value = sum.rate_weight * rate[v * reference->modes + m];
      EACH(t, 0, count) value += sum.weight[t] * (update->term[t][i] - update->base[i]);
      squares.of[v] += reference->mean_square[m] * value * value;
    }
  }
  sum.squares[batch - space->batches] = squares;
}

void update_batch(const Space *space, const Batch *batch, const Update *update, Lanes *rate) {
  const Lanes *extra = update->extra ? update->extra[batch - space->batches] : NULL;
  for (int i = 0; extra && i < batch_size(space, batch); i++) {
    rate[i] += update->extra_weight * extra[i];
  }
  EACH(count, 0, MAX_UPDATE_TERMS + 1) {
    if (!update->side_sum || update->count != count) continue;
    measure_side_sum(count, space, batch, update, rate);
  }
  update_run(update, batch->offset, batch_size(space, batch), rate);
}
