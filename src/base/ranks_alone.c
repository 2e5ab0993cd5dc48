/* ranks.h in a build without MPI, where every `Ranks` is NULL. */
#include "base/ranks.h"

#ifndef STRAKE_MPI

#include <string.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters,readability-non-const-parameter) */

StrakeStatus ranks_start_process(StrakeError *error) {
  return STRAKE_OK;
}

void ranks_end_process(void) {
}

StrakeStatus ranks_create(Ranks **ranks, StrakeError *error) {
  *ranks = NULL;
  return STRAKE_OK;
}

void ranks_destroy(Ranks *ranks) {
}

int ranks_count(const Ranks *ranks) {
  return 1;
}

int ranks_self(const Ranks *ranks) {
  return 0;
}

int ranks_machines(const Ranks *ranks) {
  return 1;
}

void ranks_sum(const Ranks *ranks, double *values, int count) {
}
void ranks_max(const Ranks *ranks, double *values, int count) {
}
void ranks_min(const Ranks *ranks, double *values, int count) {
}
void ranks_broadcast(const Ranks *ranks, int root, void *data, size_t bytes) {
}

void ranks_gather(const Ranks *ranks, const void *mine, size_t bytes, void *all) {
  if (bytes) memmove(all, mine, bytes);
}

StrakeStatus ranks_agree(const Ranks *ranks, StrakeStatus status, StrakeError *error) {
  return status;
}

void ranks_send(const Ranks *ranks, int to, const void *data, size_t bytes) {
}

StrakeStatus ranks_receive(const Ranks *ranks, int from, Arena *arena, RanksParcel *parcel,
                           StrakeError *error) {
  *parcel = (RanksParcel){0};
  return FAIL(error, STRAKE_FAILURE, "a rank on its own has no neighbours");
}

StrakeStatus ranks_shuffle(const Ranks *ranks, Arena *arena, void *values, const int *counts,
                           RanksParcel *arrived, StrakeError *error) {
  *arrived = (RanksParcel){values, counts[0] * sizeof(double)};
  return STRAKE_OK;
}

StrakeStatus ranks_exchange_create(const Ranks *ranks, const RanksMessage *messages, int count,
                                   RanksExchange **exchange, StrakeError *error) {
  *exchange = NULL;
  REQUIRE(count == 0, error, STRAKE_FAILURE, "a rank on its own has no neighbours");
  return STRAKE_OK;
}

void ranks_exchange_begin(RanksExchange *exchange) {
}
void ranks_exchange_end(RanksExchange *exchange) {
}
void ranks_exchange_destroy(RanksExchange *exchange) {
}

/* NOLINTEND(misc-unused-parameters,readability-non-const-parameter) */
#endif
