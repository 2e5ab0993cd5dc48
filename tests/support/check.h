/* cmocka, and the assertions that it lacks. */
#ifndef STRAKE_TESTS_CHECK_H
#define STRAKE_TESTS_CHECK_H

#include "strake/status.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **test_state __attribute__((unused)))

/* fail_msg does not return; abort() tells the static analyser so. */
#define assert_that(condition, ...)                                                                \
  do {                                                                                             \
    if (!(condition)) {                                                                            \
      fail_msg(__VA_ARGS__);                                                                       \
      abort();                                                                                     \
    }                                                                                              \
  } while (0)

#define assert_near(actual, expected, tolerance)                                                   \
  do {                                                                                             \
    const double actual_ = (actual), expected_ = (expected);                                       \
    assert_that(fabs(actual_ - expected_) <= (tolerance), "%s is %.17g, not %.17g within %g",      \
                #actual, actual_, expected_, (double)(tolerance));                                 \
  } while (0)

/* These two read a StrakeError named `error`. */
#define assert_ok(call) assert_that((call) == STRAKE_OK, "%s", error.message)
#define assert_fails(call, expected_status, words)                                                 \
  do {                                                                                             \
    assert_int_equal(call, expected_status);                                                       \
    assert_that(strstr(error.message, words), "\"%s\" lacks \"%s\"", error.message, words);        \
  } while (0)

/* Seeded and the same everywhere: uniform in [-1, 1). */
static inline double random_signed(uint64_t *seed) {
  *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
  return (double)(*seed >> 11) * 0x1p-52 - 1;
}

#endif
