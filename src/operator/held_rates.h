/* The rates of explicit batches at the interface, kept until their update's `extra` is there. */
#ifndef STRAKE_OPERATOR_HELD_RATES_H
#define STRAKE_OPERATOR_HELD_RATES_H

#include "dg/space.h"

#include <stdatomic.h>

typedef struct {
  Lanes **rate; /* for each batch; NULL away from the interface */
  int *batches; /* those that wait */
  atomic_int count;
  atomic_bool extra_is_ready;
} HeldRates;

StrakeStatus held_rates_create(Arena *arena, const Space *space, HeldRates **result,
                               StrakeError *error);

/* Keeps a batch's rate if it has to wait, and returns whether it does. */
bool held_rates_take(HeldRates *held, const Space *space, const Batch *batch, const Lanes *rate);

#endif
