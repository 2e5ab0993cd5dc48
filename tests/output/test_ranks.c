/* The files do not depend on the ranks, even where rank 0 owns nothing. */
#include "output/fake_run.h"
#include "ranks/job.h"

static const Probe probes[] = {{"a", {0.9, 0.6}}, {"b", {-0.7, 0.1}}, {"c", {0.1, -1.7}}};

static void spread(int order, double position[DIM]) {
  (void)order;
  for (int d = 0; d < 2; d++) position[d] = 4 * position[d] - 2;
}

static void start(FakeRun *run, const Path *folder, const Ranks *team, int ranks_used) {
  Mesh *mesh = DIM == 2 ? fake_ring(96, 2) : fake_bend(fake_square(7, 2), 2, spread);
  fake_start(run, mesh, 1, folder->text);
  fake_share(run, team, ranks_used);
  run->setup.probes = probes;
  run->setup.probe_count = 3;
  run->setup.integrals = fake_integrals;
  run->setup.integral_count = FAKE_INTEGRALS;
  run->setup.average = true;
}

/* In two legs, with a rollback in the second. */
static void run_on(const Ranks *team, int ranks_used, const Path *folder) {
  StrakeError error;
  FakeRun run;
  start(&run, folder, team, ranks_used);
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_ok(fake_advance(&run, 35, &error));
  fake_end(&run);
  start(&run, folder, team, ranks_count(team));
  assert_fails(recorder_open(&run.setup, &run.recorder, &error), STRAKE_BAD_INPUT, "earlier run");
  assert_fails(fake_restart(&run, folder->text, &error), STRAKE_BAD_INPUT, "not a Strake");
  assert_ok(fake_restart(&run, path_in(folder->text, "checkpoint.h5").text, &error));
  assert_ok(fake_advance(&run, 41, &error));
  assert_ok(recorder_rewind(run.recorder, 39, &error));
  fake_move_to(&run, 39);
  assert_ok(fake_advance(&run, 42, &error));
  assert_ok(fake_finish(&run, &error));
  fake_end(&run);
}

/* Sums over ranks differ by round-off. */
static void assert_same_sums(const Path *folder, const Path *other, const char *name,
                             double tolerance) {
  StrakeError error;
  Arena arena = {0};
  Table a, b;
  assert_ok(table_read(&arena, path_in(folder->text, name).text, &a, &error));
  assert_ok(table_read(&arena, path_in(other->text, name).text, &b, &error));
  assert_true(a.row_count == 43 && b.row_count == 43);
  for (int c = 0; c < a.column_count; c++)
    for (size_t r = 0; r < a.row_count; r++)
      assert_near(a.columns[c][r], b.columns[c][r], tolerance * fmax(1, fabs(b.columns[c][r])));
  arena_release(&arena);
}

TEST(all_ranks_write_what_one_does) {
  const bool root = ranks_self(ranks) == 0;
  Path scratch = root ? scratch_folder() : path_make("none");
  ranks_broadcast(ranks, 0, &scratch, sizeof scratch);
  const Path alone = path_in(scratch.text, "alone"), shared = path_in(scratch.text, "shared");
  run_on(ranks, ranks_count(ranks) > 2 ? ranks_count(ranks) - 2 : 1, &shared);
  if (!root) return;
  run_on(NULL, 1, &alone);
  const char *const names[] = {"history.csv", "surface-wall.csv",  "probes.csv",       "fields.pvd",
                               "average.vtu", "fields-000001.vtu", "fields-000003.vtu"};
  for (size_t n = 0; n < sizeof names / sizeof *names; n++)
    assert_same_file(shared.text, alone.text, names[n]);
  assert_same_sums(&shared, &alone, "forces-wall.csv", 1e-13);
  assert_same_sums(&shared, &alone, "integrals.csv", 1e-12);
  if (DIM == 3) assert_same_file(shared.text, alone.text, "surface-wall.vtu");
  scratch_remove(&scratch);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(all_ranks_write_what_one_does)};
  return cmocka_run_group_tests(tests, start_job, end_job);
}
