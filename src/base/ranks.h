/* Communication between ranks. A NULL `Ranks` is one rank on its own, in any build.
 * Calls are collective unless said otherwise, and come from the main thread. */
#ifndef STRAKE_BASE_RANKS_H
#define STRAKE_BASE_RANKS_H

#include "base/arena.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct Ranks Ranks;

/* Start and end MPI (and PETSc) for a process, unless its host did. Nothing without MPI. */
StrakeStatus ranks_start_process(StrakeError *error);
void ranks_end_process(void);

/* All ranks of the job on a private communicator; NULL where MPI is not built in or started. */
StrakeStatus ranks_create(Ranks **ranks, StrakeError *error);
void ranks_destroy(Ranks *ranks);
int ranks_count(const Ranks *ranks); /* not collective */
int ranks_self(const Ranks *ranks);  /* not collective */

/* How many groups of ranks share a memory. */
int ranks_machines(const Ranks *ranks);

/* In place; every rank gets the same result. A NaN on any rank gives one that is not finite. */
void ranks_sum(const Ranks *ranks, double *values, int count);
void ranks_max(const Ranks *ranks, double *values, int count);
void ranks_min(const Ranks *ranks, double *values, int count);
void ranks_broadcast(const Ranks *ranks, int root, void *data, size_t bytes);

/* Joins each rank's bytes in rank order into `all` on rank 0, which must have room. */
void ranks_gather(const Ranks *ranks, const void *mine, size_t bytes, void *all);

/* Gives every rank the status and message of the lowest rank that failed. */
StrakeStatus ranks_agree(const Ranks *ranks, StrakeStatus status, StrakeError *error);

/* ALLOCATE, with a failure that every rank shares. */
#define ALLOCATE_AGREED(ranks, arena, pointer, count, error)                                       \
  do {                                                                                             \
    (pointer) = arena_take(arena, (size_t)(count), sizeof(__typeof__(*(pointer))));                \
    TRY(ranks_agree(ranks,                                                                         \
                    (pointer) ? STRAKE_OK                                                          \
                              : FAIL(error, STRAKE_FAILURE,                                        \
                                     "out of memory; use a smaller mesh or more machines"),        \
                    error));                                                                       \
    if (!(pointer)) return STRAKE_FAILURE;                                                         \
  } while (0)

/* Between two different ranks; not collective. A receiver that has no room gets nothing, and fails.
 */
typedef struct {
  void *data;
  size_t bytes;
} RanksParcel;
void ranks_send(const Ranks *ranks, int to, const void *data, size_t bytes);
StrakeStatus ranks_receive(const Ranks *ranks, int from, Arena *arena, RanksParcel *parcel,
                           StrakeError *error);

/* Sends each rank `counts[rank]` of the doubles in `values`, which lie in rank order, and joins
 * those that arrive likewise. A rank on its own gets `values` itself. Agreed. */
StrakeStatus ranks_shuffle(const Ranks *ranks, Arena *arena, void *values, const int *counts,
                           RanksParcel *arrived, StrakeError *error);

/* A repeated exchange with a few neighbours. Not collective; the buffers stay the caller's.
 * Neighbours list their messages to each other, and begin their exchanges, in the same order. */
typedef struct {
  int rank;
  double *send, *receive;
  int send_count, receive_count;
} RanksMessage;
typedef struct RanksExchange RanksExchange;

StrakeStatus ranks_exchange_create(const Ranks *ranks, const RanksMessage *messages, int count,
                                   RanksExchange **exchange, StrakeError *error);
void ranks_exchange_begin(RanksExchange *exchange);
void ranks_exchange_end(RanksExchange *exchange);
void ranks_exchange_destroy(RanksExchange *exchange);

#endif
