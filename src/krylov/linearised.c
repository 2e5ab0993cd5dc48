#include "krylov/linearised.h"

#include <math.h>

/* The largest entry of a difference's move, in units of the flow's scales. The differences are
 * central, since thin cells magnify the round-off of a shorter move. */
static const double MOVE = 1e-6;

StrakeStatus linearised_create(Arena *arena, Operator *spatial, Equations equations,
                               Linearised *matrix, StrakeError *error) {
  *matrix = (Linearised){.spatial = spatial, .equations = equations};
  ALLOCATE(arena, matrix->state, spatial->space->state_size, error);
  ALLOCATE(arena, matrix->moved, spatial->space->state_size, error);
  ALLOCATE(arena, matrix->rate, spatial->space->implicit_size, error);
  return STRAKE_OK;
}

static bool find_rate(const Linearised *matrix, Lanes *state, Lanes *rate) {
  const Update update = {.base = state, .drop_base = true, .rate_weight = 1, .out = rate};
  return operator_evaluate(matrix->spatial, IMPLICIT, 0, state, &update);
}

bool linearised_settle(Linearised *matrix) {
  return find_rate(matrix, matrix->state, matrix->rate);
}

static double raised(double number, int power) {
  if (power == 0) return 1;
  return power > 0 ? number : 1 / number;
}

void linearised_convert(const Linearised *matrix, Powers powers, const Lanes *from, Lanes *to) {
  const Space *space = matrix->spatial->space;
#pragma omp parallel for num_threads(space->in.threads)
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    const int modes = batch_reference(space, batch)->modes;
    Lanes of_step = lanes_of(0);
    for (int lane = 0; lane < batch->count; lane++)
      of_step[lane] = raised(matrix->equations.step[batch->element[lane]], powers.of_step);
    for (int v = 0; v < VARIABLES; v++) {
      const Lanes factor = of_step * raised(matrix->equations.scale[v], powers.of_scale);
      const size_t first = batch->offset + v * modes;
      for (size_t i = first; i < first + modes; i++) to[i] = factor * from[i];
    }
  }
}

double linearised_largest(const Linearised *matrix, const Lanes *vector) {
  const Space *space = matrix->spatial->space;
  double largest = 0;
#pragma omp parallel for num_threads(space->in.threads) reduction(max : largest)
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    const int modes = batch_reference(space, batch)->modes;
    for (int v = 0; v < VARIABLES; v++) {
      Lanes most = lanes_of(0);
      for (int m = 0; m < modes; m++)
        most = lanes_max(most, lanes_abs(vector[batch->offset + v * modes + m]));
      for (int lane = 0; lane < batch->count; lane++)
        largest = fmax(largest, most[lane] / matrix->equations.scale[v]);
    }
  }
  ranks_max(space->in.ranks, &largest, 1);
  return largest;
}

void linearised_apply(Linearised *matrix, const Lanes *direction, Lanes *product) {
  const Space *space = matrix->spatial->space;
  const double largest = linearised_largest(matrix, direction);
  const double distance = largest > 0 ? MOVE / largest : 1;
  for (int sign = -1; sign <= 1; sign += 2) {
#pragma omp parallel for num_threads(space->in.threads)
    for (size_t i = 0; i < space->implicit_size; i++)
      matrix->moved[i] = matrix->state[i] + sign * distance * direction[i];
    matrix->physical &= find_rate(matrix, matrix->moved, sign < 0 ? product : matrix->rate);
  }
#pragma omp parallel for num_threads(space->in.threads)
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    Lanes shift;
    EACH(lane, 0, LANES) shift[lane] = matrix->equations.shift[batch->element[lane]];
    for (size_t i = batch->offset; i < batch->offset + batch_size(space, batch); i++) {
      product[i] = shift * direction[i] + (product[i] - matrix->rate[i]) * (0.5 / distance);
    }
  }
}
