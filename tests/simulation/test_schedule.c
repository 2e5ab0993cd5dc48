#include "simulation/schedule.h"
#include "support/check.h"

static int count_stops(SolverSettings settings, OutputSettings output) {
  int stops = 0;
  for (double time = 0; time < settings.end; stops++) {
    const double stop = schedule_stop(&settings, &output, time);
    assert_that(stop > time + 1e-6, "a sliver of a step from %.17g to %.17g", time, stop);
    time = stop;
  }
  return stops;
}

TEST(stops_that_differ_by_round_off_are_one) {
  for (int parts = 1; parts <= 40; parts++) {
    for (int hundredths = 1; hundredths <= 30; hundredths++) {
      const SolverSettings settings = {.end = parts * hundredths / 100.0};
      OutputSettings output = {.fields_every = hundredths / 100.0, .checkpoint_every = 0.013};
      assert_int_equal(count_stops(settings, output), parts);
      output.averaging = true;
      const int half = parts / 2;
      output.average_from = half * hundredths / 100.0;
      assert_int_equal(count_stops(settings, output), parts);
      output.average_from += 0.003;
      assert_int_equal(count_stops(settings, output), parts + 1);
    }
  }
}

TEST(a_fixed_step_stops_only_at_the_end) {
  const OutputSettings output = {.fields_every = 0.1, .averaging = true, .average_from = 0.35};
  assert_int_equal(count_stops((SolverSettings){.end = 1, .step = 0.03}, output), 1);
}

TEST(a_sum_of_steps_reaches_each_multiple_on_time) {
  double time = 0;
  for (int step = 1; step <= 1000000; step++) {
    time += 1e-4;
    const int multiples = step / 1000;
    assert_near(schedule_count(time, 0.1), multiples, 0);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(stops_that_differ_by_round_off_are_one),
      cmocka_unit_test(a_fixed_step_stops_only_at_the_end),
      cmocka_unit_test(a_sum_of_steps_reaches_each_multiple_on_time),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
