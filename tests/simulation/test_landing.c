/* Random ends, outputs, averaging starts, fixed steps and restarts, often a hair apart. */
#include "strake/strake.h"
#include "support/check.h"

#include <ftw.h>
#include <stdint.h>
#include <stdio.h>

enum { TRIALS = 60, MOST_STEPS = 400 };

static StrakeError error;

static double uniform(uint64_t *seed) {
  *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
  return (double)(*seed >> 11) * 0x1p-53;
}

/* A small multiple of `unit`: exactly, anywhere near it, or off by anything down to round-off. */
static double near_a_multiple(uint64_t *seed, double unit) {
  const double multiple = unit * (1 + floor(3 * uniform(seed)));
  const double kind = uniform(seed);
  const double sign = uniform(seed) < 0.5 ? -1 : 1;
  if (kind < 0.15) return multiple;
  return multiple *
         (1 + sign * (kind < 0.3 ? 0.4 * uniform(seed) : pow(10, -3 - 13 * uniform(seed))));
}

typedef struct {
  int count;
  double time[MOST_STEPS + 1]; /* the start, and after each step */
} Path;

static bool follow(void *context, const StrakeEvent *event) {
  Path *path = context;
  if (event->kind != STRAKE_EVENT_STEP) return true;
  const double before = path->time[path->count];
  assert_that(path->count < MOST_STEPS, "the run does not end");
  assert_that(event->step > 0 && event->time > before, "a step of %g at %.17g", event->step,
              before);
  assert_near(event->time - before, event->step, 2e-6 * event->step + 1e-15 * before);
  path->time[++path->count] = event->time;
  return true;
}

static void expect_visit(const Path *path, double time) {
  if (time > path->time[path->count]) return;
  double nearest = INFINITY;
  for (int i = 0; i <= path->count; i++) nearest = fmin(nearest, fabs(path->time[i] - time));
  assert_that(nearest <= 2e-10 * time, "the run misses %.17g by %g", time, nearest);
}

static void set_number(StrakeCase *description, const char *key, double value) {
  char assignment[96];
  snprintf(assignment, sizeof assignment, "%s=%.17g", key, value);
  assert_ok(strake_case_set(description, assignment, &error));
}

static StrakeCase *wave_case(int trial) {
  static const char *const splits[] = {"split.implicit=none", "split.where=x<0.5",
                                       "split.implicit=all"};
  const char *keys[] = {
      "mesh.generator=box", "mesh.cells=2, 2",    "mesh.periodic=x, y",
      "space.order=1",      "gas.viscosity=0.01", "initial.rho=1 + 0.1*sin(2*pi*x)",
      "initial.u=1",        "initial.p=1",        splits[trial % 3]};
  StrakeCase *description = NULL;
  assert_ok(strake_case_create(&description, &error));
  for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
    assert_ok(strake_case_set(description, keys[i], &error));
  return description;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *walk) {
  (void)facts, (void)kind, (void)walk;
  return remove(path);
}

static void run_trial(int trial, uint64_t *seed, const char *folder) {
  StrakeCase *description = wave_case(trial);
  const double every = 0.004 + 0.05 * uniform(seed);
  const double average_from =
      uniform(seed) < 0.3 ? pow(10, -300 * pow(uniform(seed), 3)) : near_a_multiple(seed, every);
  const bool fixed = uniform(seed) < 0.35;
  const double first = near_a_multiple(seed, every), second = near_a_multiple(seed, every);
  const double ends[] = {fmin(first, second), fmax(first, second)};
  set_number(description, "output.fields_every", every);
  if (average_from < ends[0]) set_number(description, "output.average_from", average_from);
  if (fixed) set_number(description, "time.step", near_a_multiple(seed, every / 12));

  Path path = {0};
  const StrakeOptions options = {
      .size = sizeof options, .threads = 1, .observer = follow, .context = &path};
  for (int leg = 0; leg < 2; leg++) {
    set_number(description, "time.end", ends[leg]);
    assert_ok(strake_run(description, &options, folder, leg ? folder : NULL, !leg, NULL, &error));
    assert_that(path.time[path.count] == ends[leg], "trial %d ends at %.17g, not %.17g", trial,
                path.time[path.count], ends[leg]);
  }
  for (int multiple = 1; multiple <= 4 && !fixed; multiple++) expect_visit(&path, multiple * every);
  if (!fixed && average_from < ends[0]) expect_visit(&path, average_from);
  strake_case_destroy(description);
}

TEST(every_run_lands_on_its_stops_with_positive_steps) {
  char folder[] = "/tmp/strake-landing-XXXXXX";
  assert_non_null(mkdtemp(folder));
  uint64_t seed = 2024;
  for (int trial = 0; trial < TRIALS; trial++) run_trial(trial, &seed, folder);
  assert_int_equal(nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
}

TEST(a_host_may_advance_by_any_amount) {
  for (int trial = 0; trial < 3; trial++) {
    StrakeCase *description = wave_case(trial);
    StrakeSimulation *simulation = NULL;
    set_number(description, "time.end", 1);
    assert_ok(strake_create(description, NULL, &simulation, &error));
    const double times[] = {1e-300, 1e-30, 1e-15, 1e-9, 0.3, 0.1 + 0.2, 0.3 + 1e-13, 0.31};
    for (size_t i = 0; i < sizeof times / sizeof *times; i++) {
      assert_ok(strake_advance(simulation, times[i], &error));
      assert_true(strake_time(simulation) == times[i]);
    }
    strake_destroy(simulation);
    strake_case_destroy(description);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_run_lands_on_its_stops_with_positive_steps),
      cmocka_unit_test(a_host_may_advance_by_any_amount)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
