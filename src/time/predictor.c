#include "time/predictor.h"

#include <math.h>
#include <string.h>

/* Below this many Lanes, starting threads costs more than it saves. */
enum { THREADED_SIZE = 1024 };

StrakeStatus predictor_create(Arena *arena, size_t size, int stages, int threads,
                              Predictor *predictor, StrakeError *error) {
  *predictor =
      (Predictor){.size = size, .stages = stages, .threads = size < THREADED_SIZE ? 1 : threads};
  for (int step = 0; step < PREDICTOR_STEPS; step++) {
    for (int stage = 1; stage < stages; stage++) {
      ALLOCATE(arena, predictor->increment[step][stage], size, error);
    }
  }
  return STRAKE_OK;
}

void predictor_forget(Predictor *predictor) {
  predictor->known = 0;
}

static bool same_step(const Predictor *predictor, double step) {
  return fabs(step - predictor->step) <= 1e-9 * step;
}

void predictor_guess(const Predictor *predictor, double step, Lanes *const *stages, int stage) {
  Lanes *guess = stages[stage];
  if (predictor->known == 0) {
    memcpy(guess, stages[stage - 1], predictor->size * sizeof *guess);
    return;
  }
  /* Polynomial extrapolation has binomial weights. After a change of step, only scale the last. */
  const int used = same_step(predictor, step) ? predictor->known : 1;
  const Lanes *record[PREDICTOR_STEPS];
  double weight[PREDICTOR_STEPS];
  for (int age = 0; age < PREDICTOR_STEPS; age++) {
    record[age] =
        predictor->increment[(predictor->newest + PREDICTOR_STEPS - age) % PREDICTOR_STEPS][stage];
    weight[age] = age == 0 ? used : -weight[age - 1] * (used - age) / (age + 1);
  }
  if (!same_step(predictor, step)) weight[0] = step / predictor->step;
  const Lanes *old = stages[0];
#pragma omp parallel for num_threads(predictor->threads)
  for (size_t i = 0; i < predictor->size; i++) {
    Lanes increment = weight[0] * record[0][i];
    EACH(age, 1, PREDICTOR_STEPS) increment += weight[age] * record[age][i];
    guess[i] = old[i] + increment;
  }
}

void predictor_learn(Predictor *predictor, double step, Lanes *const *stages) {
  if (!same_step(predictor, step)) predictor->known = 0;
  if (predictor->known < PREDICTOR_STEPS) predictor->known++;
  predictor->newest = (predictor->newest + 1) % PREDICTOR_STEPS;
  predictor->step = step;
  Lanes *const *record = predictor->increment[predictor->newest];
#pragma omp parallel for num_threads(predictor->threads)
  for (size_t i = 0; i < predictor->size; i++) {
    for (int stage = 1; stage < predictor->stages; stage++) {
      record[stage][i] = stages[stage][i] - stages[0][i];
    }
  }
}
