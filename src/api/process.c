/* The process: its version, ranks and threads. */
#include "api/api.h"

#include "base/control_group.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_THREADS = 1024 };

const char *strake_version(void) {
  return STRAKE_VERSION;
}

int strake_dimension(void) {
  return 2;
}

StrakeStatus strake_start(int *rank, int *rank_count, StrakeError *error) {
  Ranks *ranks = NULL;
  TRY(ranks_start_process(error));
  TRY(ranks_create(&ranks, error));
  if (rank) *rank = ranks_self(ranks);
  if (rank_count) *rank_count = ranks_count(ranks);
  ranks_destroy(ranks);
  return STRAKE_OK;
}

void strake_finish(void) {
  ranks_end_process();
}

StrakeStatus process_agree(StrakeStatus status, StrakeError *error) {
  Ranks *ranks = NULL;
  TRY(ranks_create(&ranks, error));
  status = ranks_agree(ranks, status, error);
  ranks_destroy(ranks);
  return status;
}

/* A container may see many processors and be allowed few; OpenMP counts only what it sees. */
static int processor_quota(void) {
  return (int)fmin(ceil(control_group_limits("").processors), MAX_THREADS);
}

static int default_threads(const Ranks *ranks) {
  const bool asked = getenv("OMP_NUM_THREADS") != NULL;
  if (!asked && ranks_count(ranks) > 1) return 1;
  const int limit = asked ? MAX_THREADS : processor_quota();
  return omp_get_max_threads() < limit ? omp_get_max_threads() : limit;
}

StrakeStatus process_options(const StrakeOptions *given, const Ranks *ranks, StrakeOptions *options,
                             StrakeError *error) {
  *options = (StrakeOptions)STRAKE_OPTIONS_INIT;
  if (given) {
    const size_t first_size = offsetof(StrakeOptions, context) + sizeof given->context;
    REQUIRE(given->size >= first_size && given->size <= sizeof *options, error, STRAKE_BAD_INPUT,
            "the options have size %zu, not %zu; start them from STRAKE_OPTIONS_INIT, and use a "
            "library as new as the header",
            given->size, sizeof *options);
    memcpy(options, given, given->size);
  }
  REQUIRE(options->threads >= 0 && options->threads <= MAX_THREADS, error, STRAKE_BAD_INPUT,
          "%d threads cannot be used; give 1 to %d", options->threads, MAX_THREADS);
  REQUIRE(options->max_dimension == 0 || options->max_dimension == 2 || options->max_dimension == 3,
          error, STRAKE_BAD_INPUT, "max_dimension is %d; give 2 or 3", options->max_dimension);
  if (options->threads == 0) options->threads = default_threads(ranks);
  return STRAKE_OK;
}
