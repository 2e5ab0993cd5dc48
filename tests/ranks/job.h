/* Runs a group of tests on all ranks of the job, or on one in a build without MPI. */
#ifndef STRAKE_TESTS_RANKS_JOB_H
#define STRAKE_TESTS_RANKS_JOB_H

#include "base/ranks.h"
#include "support/check.h"

static Ranks *ranks;

static int start_job(void **state __attribute__((unused))) {
  /* A rank that went on after a failed check would leave the others waiting. */
  setenv("CMOCKA_TEST_ABORT", "1", 1);
  return ranks_start_process(NULL) != STRAKE_OK || ranks_create(&ranks, NULL) != STRAKE_OK;
}

static int end_job(void **state __attribute__((unused))) {
  ranks_destroy(ranks);
  ranks_end_process();
  return 0;
}

#endif
