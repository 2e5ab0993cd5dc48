#include "base/ranks_mpi.h"

#ifdef STRAKE_MPI

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { GATHER_TAG = 1, EXCHANGE_TAG, PARCEL_TAG, LARGEST_MESSAGE = 1 << 30 };

struct Ranks {
  MPI_Comm communicator;
  int count, self;
};

struct RanksExchange {
  Arena arena;
  MPI_Comm communicator;
  int count;
  RanksMessage *messages;
  MPI_Request *requests; /* receives, then sends */
};

/* MPI belongs to the process, so these facts about it do too. */
static bool mpi_is_ours;
static void (*end_library)(void);

static bool mpi_is_running(void) {
  int started, ended;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  return started && !ended;
}

StrakeStatus ranks_start_process(StrakeError *error) {
  if (mpi_is_running()) return STRAKE_OK;
  int ended, threading;
  MPI_Finalized(&ended);
  REQUIRE(!ended, error, STRAKE_FAILURE, "MPI has ended in this process and cannot start again");
  REQUIRE(MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading) == MPI_SUCCESS, error,
          STRAKE_FAILURE, "MPI did not start; check that mpirun belongs to the MPI of this build");
  mpi_is_ours = true;
  REQUIRE(threading >= MPI_THREAD_FUNNELED, error, STRAKE_FAILURE,
          "this MPI does not allow threads; build with one that has MPI_THREAD_FUNNELED");
  return STRAKE_OK;
}

void ranks_end_process(void) {
  if (!mpi_is_running()) return;
  if (end_library) end_library();
  end_library = NULL;
  if (mpi_is_ours) MPI_Finalize();
}

StrakeStatus ranks_host_library(void (*end)(void), StrakeError *error) {
  if (!mpi_is_running()) {
    TRY(ranks_start_process(error));
    atexit(ranks_end_process);
  }
  end_library = end;
  return STRAKE_OK;
}

StrakeStatus ranks_create(Ranks **ranks, StrakeError *error) {
  *ranks = NULL;
  if (!mpi_is_running()) return STRAKE_OK;
  Ranks job;
  MPI_Comm_dup(MPI_COMM_WORLD, &job.communicator);
  /* A lost message cannot be mended, whatever the host chose for its own. */
  MPI_Comm_set_errhandler(job.communicator, MPI_ERRORS_ARE_FATAL);
  MPI_Comm_size(job.communicator, &job.count);
  MPI_Comm_rank(job.communicator, &job.self);
  Ranks *kept = malloc(sizeof *kept);
  const StrakeStatus mine = kept ? STRAKE_OK : FAIL(error, STRAKE_FAILURE, "out of memory");
  if (ranks_agree(&job, mine, error) != STRAKE_OK || !kept) {
    MPI_Comm_free(&job.communicator);
    free(kept);
    return STRAKE_FAILURE;
  }
  *kept = job;
  *ranks = kept;
  return STRAKE_OK;
}

void ranks_destroy(Ranks *ranks) {
  if (ranks && mpi_is_running()) MPI_Comm_free(&ranks->communicator);
  free(ranks);
}

int ranks_count(const Ranks *ranks) {
  return ranks ? ranks->count : 1;
}

int ranks_self(const Ranks *ranks) {
  return ranks ? ranks->self : 0;
}

int ranks_machines(const Ranks *ranks) {
  if (ranks_count(ranks) == 1) return 1;
  MPI_Comm machine;
  int place;
  MPI_Comm_split_type(ranks->communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_rank(machine, &place);
  MPI_Comm_free(&machine);
  double firsts = place == 0;
  ranks_sum(ranks, &firsts, 1);
  return (int)firsts;
}

MPI_Comm ranks_communicator(const Ranks *ranks) {
  return ranks ? ranks->communicator : MPI_COMM_SELF;
}

/* MPI's comparisons may drop a NaN, so `for_nan` travels in its place. */
static void reduce(const Ranks *ranks, double *values, int count, MPI_Op operation,
                   double for_nan) {
  if (ranks_count(ranks) == 1) return;
  for (int i = 0; i < count; i++)
    if (isnan(values[i])) values[i] = for_nan;
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, operation, ranks->communicator);
}

void ranks_sum(const Ranks *ranks, double *values, int count) {
  reduce(ranks, values, count, MPI_SUM, NAN);
}

void ranks_max(const Ranks *ranks, double *values, int count) {
  reduce(ranks, values, count, MPI_MAX, INFINITY);
}

void ranks_min(const Ranks *ranks, double *values, int count) {
  reduce(ranks, values, count, MPI_MIN, -INFINITY);
}

/* MPI counts are ints, so long data goes in pieces. */
static int piece(size_t bytes_left) {
  return bytes_left < LARGEST_MESSAGE ? (int)bytes_left : LARGEST_MESSAGE;
}

void ranks_broadcast(const Ranks *ranks, int root, void *data, size_t bytes) {
  if (ranks_count(ranks) == 1) return;
  for (size_t done = 0; done < bytes; done += LARGEST_MESSAGE)
    MPI_Bcast((char *)data + done, piece(bytes - done), MPI_BYTE, root, ranks->communicator);
}

static void send_to_first(MPI_Comm communicator, const char *data, uint64_t bytes) {
  MPI_Send(&bytes, 1, MPI_UINT64_T, 0, GATHER_TAG, communicator);
  for (size_t done = 0; done < bytes; done += LARGEST_MESSAGE)
    MPI_Send(data + done, piece(bytes - done), MPI_BYTE, 0, GATHER_TAG, communicator);
}

static size_t receive_from(MPI_Comm communicator, int rank, char *all, size_t offset) {
  uint64_t bytes;
  MPI_Recv(&bytes, 1, MPI_UINT64_T, rank, GATHER_TAG, communicator, MPI_STATUS_IGNORE);
  for (size_t done = 0; done < bytes; done += LARGEST_MESSAGE)
    MPI_Recv(all + offset + done, piece(bytes - done), MPI_BYTE, rank, GATHER_TAG, communicator,
             MPI_STATUS_IGNORE);
  return bytes;
}

void ranks_gather(const Ranks *ranks, const void *mine, size_t bytes, void *all) {
  if (ranks_self(ranks) != 0) {
    send_to_first(ranks->communicator, mine, bytes);
    return;
  }
  if (bytes) memmove(all, mine, bytes);
  for (int rank = 1; rank < ranks_count(ranks); rank++)
    bytes += receive_from(ranks->communicator, rank, all, bytes);
}

void ranks_send(const Ranks *ranks, int to, const void *data, size_t bytes) {
  uint64_t size = bytes;
  MPI_Send(&size, 1, MPI_UINT64_T, to, PARCEL_TAG, ranks->communicator);
  MPI_Recv(&size, 1, MPI_UINT64_T, to, PARCEL_TAG, ranks->communicator, MPI_STATUS_IGNORE);
  for (size_t done = 0; done < size; done += LARGEST_MESSAGE)
    MPI_Send((const char *)data + done, piece(size - done), MPI_BYTE, to, PARCEL_TAG,
             ranks->communicator);
}

StrakeStatus ranks_receive(const Ranks *ranks, int from, Arena *arena, RanksParcel *parcel,
                           StrakeError *error) {
  uint64_t offered;
  MPI_Recv(&offered, 1, MPI_UINT64_T, from, PARCEL_TAG, ranks->communicator, MPI_STATUS_IGNORE);
  char *data = arena_take(arena, offered, 1);
  const uint64_t taken = data ? offered : 0;
  MPI_Send(&taken, 1, MPI_UINT64_T, from, PARCEL_TAG, ranks->communicator);
  for (size_t done = 0; done < taken; done += LARGEST_MESSAGE)
    MPI_Recv(data + done, piece(taken - done), MPI_BYTE, from, PARCEL_TAG, ranks->communicator,
             MPI_STATUS_IGNORE);
  *parcel = (RanksParcel){data, taken};
  REQUIRE(data, error, STRAKE_FAILURE, "out of memory for a message of %.3g GB; use more machines",
          offered / 1e9);
  return STRAKE_OK;
}

StrakeStatus ranks_shuffle(const Ranks *ranks, Arena *arena, void *values, const int *counts,
                           RanksParcel *arrived, StrakeError *error) {
  const size_t count = ranks_count(ranks);
  *arrived = (RanksParcel){values, counts[0] * sizeof(double)};
  if (count == 1) return STRAKE_OK;
  int *coming;
  ALLOCATE_AGREED(ranks, arena, coming, 3 * count + 2, error);
  int *sent_before = coming + count, *come_before = sent_before + count + 1;
  MPI_Alltoall(counts, 1, MPI_INT, coming, 1, MPI_INT, ranks->communicator);
  for (size_t rank = 0; rank < count; rank++) {
    sent_before[rank + 1] = sent_before[rank] + counts[rank];
    come_before[rank + 1] = come_before[rank] + coming[rank];
  }
  double *room;
  ALLOCATE_AGREED(ranks, arena, room, come_before[count], error);
  MPI_Alltoallv(values, counts, sent_before, MPI_DOUBLE, room, coming, come_before, MPI_DOUBLE,
                ranks->communicator);
  *arrived = (RanksParcel){room, come_before[count] * sizeof *room};
  return STRAKE_OK;
}

StrakeStatus ranks_agree(const Ranks *ranks, StrakeStatus status, StrakeError *error) {
  if (ranks_count(ranks) == 1) return status;
  int first = status == STRAKE_OK ? ranks->count : ranks->self;
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, ranks->communicator);
  if (first == ranks->count) return STRAKE_OK;
  StrakeError shared = {0};
  if (first == ranks->self && error) shared = *error;
  shared.status = status;
  ranks_broadcast(ranks, first, &shared, sizeof shared);
  if (error) *error = shared;
  return shared.status;
}

static StrakeStatus keep_messages(Arena *arena, const RanksMessage *messages, int count,
                                  RanksExchange **exchange, StrakeError *error) {
  RanksExchange *made;
  ALLOCATE(arena, made, 1, error);
  ALLOCATE(arena, made->messages, count, error);
  ALLOCATE(arena, made->requests, 2 * count, error);
  memcpy(made->messages, messages, count * sizeof *messages);
  made->count = count;
  made->arena = *arena;
  *exchange = made;
  return STRAKE_OK;
}

StrakeStatus ranks_exchange_create(const Ranks *ranks, const RanksMessage *messages, int count,
                                   RanksExchange **exchange, StrakeError *error) {
  *exchange = NULL;
  if (count == 0) return STRAKE_OK;
  REQUIRE(ranks, error, STRAKE_FAILURE, "a rank on its own has no neighbours");
  Arena arena = {0};
  const StrakeStatus status = keep_messages(&arena, messages, count, exchange, error);
  if (status == STRAKE_OK)
    (*exchange)->communicator = ranks->communicator;
  else
    arena_release(&arena);
  return status;
}

void ranks_exchange_begin(RanksExchange *exchange) {
  if (!exchange) return;
  const RanksMessage *list = exchange->messages;
  for (int i = 0; i < exchange->count; i++)
    MPI_Irecv(list[i].receive, list[i].receive_count, MPI_DOUBLE, list[i].rank, EXCHANGE_TAG,
              exchange->communicator, &exchange->requests[i]);
  for (int i = 0; i < exchange->count; i++)
    MPI_Isend(list[i].send, list[i].send_count, MPI_DOUBLE, list[i].rank, EXCHANGE_TAG,
              exchange->communicator, &exchange->requests[exchange->count + i]);
}

void ranks_exchange_end(RanksExchange *exchange) {
  if (exchange) MPI_Waitall(2 * exchange->count, exchange->requests, MPI_STATUSES_IGNORE);
}

void ranks_exchange_destroy(RanksExchange *exchange) {
  if (exchange) arena_release(&exchange->arena);
}

#endif
