/* Guesses an implicit stage by extrapolating that stage's increment from earlier steps. */
#ifndef STRAKE_TIME_PREDICTOR_H
#define STRAKE_TIME_PREDICTOR_H

#include "base/arena.h"
#include "base/simd.h"
#include "time/tableau.h"

enum { PREDICTOR_STEPS = 3 };

typedef struct {
  size_t size;
  int stages, threads;
  int known;   /* steps on record */
  int newest;  /* in the ring of records */
  double step; /* of those on record */
  Lanes *increment[PREDICTOR_STEPS][MAX_STAGES];
} Predictor;

StrakeStatus predictor_create(Arena *arena, size_t size, int stages, int threads,
                              Predictor *predictor, StrakeError *error);
void predictor_forget(Predictor *predictor);

/* `stages[0]` is the old state; sets `stages[stage]` from it and the stages before. */
void predictor_guess(const Predictor *predictor, double step, Lanes *const *stages, int stage);

/* Records an accepted step. */
void predictor_learn(Predictor *predictor, double step, Lanes *const *stages);

#endif
