#include "output/histories/statistics.h"
#include "support/check.h"

enum { MOST = 20000 };

typedef struct {
  double time[MOST], value[MOST];
} Samples;

/* Steps vary by a factor of four about `step`, and a few are tiny, as before a stop. */
static Signal sample(Samples *samples, double (*formula)(double), double from, double to,
                     double step) {
  uint64_t seed = 7;
  size_t count = 0;
  for (double time = from; count == 0 || samples->time[count - 1] < to; count++) {
    samples->time[count] = fmin(time, to);
    samples->value[count] = formula(samples->time[count]);
    time += count % 37 == 36 ? 1e-9 : step * (1 + 0.6 * random_signed(&seed));
  }
  return (Signal){count, samples->time, samples->value};
}

static double wave(double t) {
  return 0.3 + 0.5 * sin(2 * M_PI * 0.2 * t);
}

/* The amplitude of Stuart and Landau's equation, after an impulsive start. */
static double shedding(double t) {
  return 5 * exp(-t) + 0.5 * sin(2 * M_PI * 0.2 * t) / sqrt(1 + 1e4 * exp(-0.25 * t));
}

static double rippled(double t) {
  return wave(t) + 0.02 * sin(2 * M_PI * 3.2 * t);
}

static double beating(double t) {
  return (0.5 + 0.05 * sin(2 * M_PI * 0.04 * t)) * sin(2 * M_PI * 0.2 * t);
}

static double decaying(double t) {
  return exp(-0.01 * t) * sin(2 * M_PI * 0.2 * t);
}

static double growing(double t) {
  return 1e-3 * exp(0.05 * t) * sin(2 * M_PI * 0.2 * t);
}

static double faint(double t) {
  return 1e-9 * wave(t);
}

static double stopping(double t) {
  return wave(fmin(t, 80));
}

static double noise(double t) {
  uint64_t seed = (uint64_t)(t * 1e12);
  seed = (uint64_t)(random_signed(&seed) * 1e15 + 1e15);
  return random_signed(&seed);
}

static Samples samples;

TEST(three_periods_are_enough_at_any_phase) {
  for (int shift = 0; shift < 40; shift++) {
    const Signal signal = sample(&samples, wave, shift / 8.0, shift / 8.0 + 15, 0.1);
    const Oscillation found[] = {signal_settled_oscillation(signal, 1e-5),
                                 signal_oscillation_from(signal, 0, 1e-5)};
    for (int i = 0; i < 2; i++) {
      assert_true(found[i].periods >= 2);
      assert_near(found[i].frequency, 0.2, 1e-6);
      assert_near(found[i].amplitude, 0.5, 5e-5);
      assert_near(signal_mean(signal, found[i].from, found[i].to), 0.3, 1e-5);
    }
  }
}

TEST(a_transient_is_left_out) {
  const Oscillation found =
      signal_settled_oscillation(sample(&samples, shedding, 0, 100, 0.05), 1e-5);
  assert_true(found.from > 45 && found.periods >= 4);
  assert_near(found.frequency, 0.2, 1e-5);
  assert_near(found.amplitude, 0.5, 1e-3);
}

TEST(ripples_and_beats_keep_the_frequency) {
  Oscillation found = signal_settled_oscillation(sample(&samples, rippled, 0, 100, 0.02), 1e-5);
  assert_near(found.frequency, 0.2, 1e-5);
  found = signal_settled_oscillation(sample(&samples, beating, 0, 200, 0.05), 1e-5);
  assert_near(found.frequency, 0.2, 1e-3);
  assert_near(found.amplitude, 0.5, 0.01);
}

TEST(what_is_not_periodic_has_no_period) {
  double (*const formulas[])(double) = {decaying, growing, faint, stopping, noise, sqrt};
  for (size_t f = 0; f < sizeof formulas / sizeof *formulas; f++) {
    const Signal signal = sample(&samples, formulas[f], 0, 100, 0.05);
    assert_that(!signal_settled_oscillation(signal, 1e-5).periods, "signal %zu has a period", f);
    assert_that(!signal_oscillation_from(signal, 0, 1e-5).periods, "signal %zu has one from 0", f);
  }
  assert_int_equal(signal_settled_oscillation((Signal){0}, 0).periods, 0);
  assert_int_equal(signal_settled_oscillation(sample(&samples, wave, 0, 8, 0.1), 0).periods, 0);
}

TEST(the_mean_is_weighted_by_time) {
  const Signal signal = sample(&samples, exp, 0, 2, 0.01);
  assert_near(signal_mean(signal, 0.5, 9), (exp(2) - exp(0.5)) / 1.5, 1e-7);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(three_periods_are_enough_at_any_phase),
      cmocka_unit_test(a_transient_is_left_out),
      cmocka_unit_test(ripples_and_beats_keep_the_frequency),
      cmocka_unit_test(what_is_not_periodic_has_no_period),
      cmocka_unit_test(the_mean_is_weighted_by_time),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
