#include "time/linearisation.h"

#include <math.h>
#include <string.h>

void linearisation_note(Linearisation *made, const Space *space, const Lanes *state, double time) {
  if (made->state) memcpy(made->state, state, space->state_size * sizeof *state);
  made->time = time;
}

INLINE Lanes drift_squared(State then, State now) {
  const State change = state_difference(now, then);
  const Lanes density = then.of[DENSITY], energy = then.of[ENERGY];
  const Lanes motion = dot(momentum_of(change), momentum_of(change)) * density * energy;
  const Lanes of_density = change.of[DENSITY] * energy, of_energy = change.of[ENERGY] * density;
  return lanes_max(motion, lanes_max(of_density * of_density, of_energy * of_energy)) *
         lanes_reciprocal(density * density * energy * energy);
}

static Lanes drift_at_nodes(const Reference *reference, const Lanes *then, const Lanes *now) {
  Lanes most = lanes_of(0);
  for (int m = 0; m < reference->modes; m++) {
    State before, after;
    EACH(v, 0, VARIABLES) {
      before.of[v] = then[v * reference->modes + m];
      after.of[v] = now[v * reference->modes + m];
    }
    most = lanes_max(most, drift_squared(before, after));
  }
  return most;
}

static Lanes drift_of_prisms(const Reference *reference, const Lanes *then, const Lanes *now) {
  Lanes at_nodes[2][VARIABLES * reference->modes];
  for (int i = 0; i < 2; i++) {
    memcpy(at_nodes[i], i == 0 ? then : now, sizeof at_nodes[i]);
    reference_convert_sections(reference, AT_NODES, at_nodes[i]);
  }
  return drift_at_nodes(reference, at_nodes[0], at_nodes[1]);
}

double linearisation_drift(const Linearisation *made, const Space *space, const Lanes *state) {
  const int start = space->region_start[IMPLICIT], end = space->region_end[IMPLICIT];
  double most = 0;
#pragma omp parallel for num_threads(space_threads_for(space, end - start)) reduction(max : most)
  for (int b = start; b < end; b++) {
    const Batch *batch = &space->batches[b];
    const Reference *reference = batch_reference(space, batch);
    const Lanes drift = (reference->layers > 1 ? drift_of_prisms : drift_at_nodes)(
        reference, made->state + batch->offset, state + batch->offset);
    for (int lane = 0; lane < batch->count; lane++) most = drift[lane] > most ? drift[lane] : most;
  }
  ranks_max(space->in.ranks, &most, 1);
  return sqrt(most);
}
