#include "ranks/job.h"

enum { MOST_RANKS = 16 };

TEST(reductions_cover_all_ranks) {
  const int n = ranks_count(ranks), self = ranks_self(ranks);
  const char *expected = getenv("STRAKE_TEST_RANKS");
  assert_int_equal(n, expected ? strtol(expected, NULL, 10) : n);
  void (*const reductions[])(const Ranks *, double *, int) = {ranks_sum, ranks_max, ranks_min};
  const double results[] = {n * (n + 1) / 2.0, n, 1};
  for (int k = 0; k < 3; k++) {
    double values[2] = {self + 1, self == n / 2 ? NAN : 1};
    reductions[k](ranks, values, 2);
    assert_near(values[0], results[k], 0);
    assert_false(isfinite(values[1]));
    double alone = self;
    reductions[k](NULL, &alone, 1);
    assert_near(alone, self, 0);
  }
}

TEST(the_tests_ranks_share_one_machine) {
  assert_int_equal(ranks_machines(ranks), 1);
}

TEST(a_broadcast_comes_from_its_root) {
  int value = ranks_self(ranks);
  ranks_broadcast(ranks, ranks_count(ranks) - 1, &value, sizeof value);
  assert_int_equal(value, ranks_count(ranks) - 1);
}

TEST(a_gather_joins_unequal_and_empty_pieces_in_order) {
  const int self = ranks_self(ranks);
  char mine[2], all[2 * MOST_RANKS + 1] = "", expected[2 * MOST_RANKS + 1] = "";
  memset(mine, 'a' + self, sizeof mine);
  ranks_gather(ranks, mine, (self + 2) % 3, self == 0 ? all : NULL);
  for (int r = 0; r < ranks_count(ranks); r++)
    memset(expected + strlen(expected), 'a' + r, (r + 2) % 3);
  if (self == 0) assert_string_equal(all, expected);
}

TEST(all_ranks_get_the_error_of_the_lowest_that_failed) {
  const int self = ranks_self(ranks), first = ranks_count(ranks) / 2;
  StrakeError error = {0};
  assert_ok(ranks_agree(ranks, STRAKE_OK, &error));
  StrakeStatus status = STRAKE_OK;
  if (self == first) status = FAIL(&error, STRAKE_BAD_INPUT, "the first");
  if (self > first) status = FAIL(&error, STRAKE_FLOW_FAILED, "a later one");
  assert_int_equal(ranks_agree(ranks, status, NULL), STRAKE_BAD_INPUT);
  assert_fails(ranks_agree(ranks, status, &error), STRAKE_BAD_INPUT, "the first");
  assert_int_equal(error.status, STRAKE_BAD_INPUT);
}

TEST(an_exchange_can_be_repeated) {
  const int self = ranks_self(ranks);
  double send[MOST_RANKS][2], receive[MOST_RANKS][2] = {{0}};
  RanksMessage messages[MOST_RANKS];
  int count = 0;
  for (int r = 0; r < ranks_count(ranks); r++)
    if (r != self)
      messages[count++] = (RanksMessage){r, send[r], receive[r], 1 + self % 2, 1 + r % 2};
  RanksExchange *exchange;
  StrakeError error;
  assert_ok(ranks_exchange_create(ranks, messages, count, &exchange, &error));
  for (int round = 0; round < 3; round++) {
    for (int r = 0; r < MOST_RANKS; r++) send[r][0] = send[r][1] = 100 * round + 10 * self + r;
    ranks_exchange_begin(exchange);
    ranks_exchange_end(exchange);
    for (int r = 0; r < ranks_count(ranks); r++)
      if (r != self) assert_near(receive[r][r % 2], 100 * round + 10 * r + self, 0);
  }
  ranks_exchange_destroy(exchange);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(reductions_cover_all_ranks),
      cmocka_unit_test(the_tests_ranks_share_one_machine),
      cmocka_unit_test(a_broadcast_comes_from_its_root),
      cmocka_unit_test(a_gather_joins_unequal_and_empty_pieces_in_order),
      cmocka_unit_test(all_ranks_get_the_error_of_the_lowest_that_failed),
      cmocka_unit_test(an_exchange_can_be_repeated),
  };
  return cmocka_run_group_tests(tests, start_job, end_job);
}
