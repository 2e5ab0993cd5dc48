/* A run that is broken off and continued leaves the files of an unbroken one. */
#include "output/checkpoint/contents.h"
#include "output/fake_run.h"
#include "output/files/folder.h"
#include "output/stencil.h"
#include "support/check.h"

#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LAST_STEP = 120, FIELDS = LAST_STEP / 20 + 1 };

static const Probe probes[] = {{"a", {0.3, 0.6}}, {"b", {0.7, 0.1}}};

/* The average covers steps 20 to 120, which are two periods. */
static void start(FakeRun *run, const Path *folder, int cells, int order) {
  fake_start(run, fake_square(cells, 2), order, folder->text);
  run->setup.probes = probes;
  run->setup.probe_count = 2;
  run->setup.integrals = fake_integrals;
  run->setup.integral_count = FAKE_INTEGRALS;
  run->setup.average = true;
  run->setup.average_from = fake_time(20);
}

static void finish(FakeRun *run) {
  StrakeError error;
  assert_ok(fake_advance(run, LAST_STEP, &error));
  assert_ok(fake_finish(run, &error));
  fake_end(run);
}

/* Leaves a checkpoint at the last multiple of 30, and rows and fields after it. */
static void run_until(const Path *folder, long steps) {
  StrakeError error;
  FakeRun run;
  start(&run, folder, 2, 2);
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_ok(fake_advance(&run, steps, &error));
  fake_end(&run);
}

static void continue_in(const Path *folder, const Path *source, int cells, int order) {
  StrakeError error;
  FakeRun run;
  start(&run, folder, cells, order);
  assert_ok(fake_restart(&run, path_in(source->text, "checkpoint.h5").text, &error));
  finish(&run);
}

/* The averaged conserved variables would give another pressure. */
static void assert_average(const Path *folder, double velocity_tolerance) {
  StrakeError error;
  Checkpoint *checkpoint;
  assert_ok(
      checkpoint_open(path_in(folder->text, "checkpoint.h5").text, NULL, &checkpoint, &error));
  assert_near(checkpoint->head.average.from, fake_time(20), 0);
  assert_near(checkpoint->head.average.to, fake_time(LAST_STEP), 0);
  for (int e = 0; e < checkpoint->mesh.element_count; e++) {
    double coefficients[MEAN_QUANTITIES * MAX_MODES], exact[FLOW_VALUES];
    Stencil stencil;
    assert_ok(checkpoint_read_field(checkpoint, STORED_AVERAGE, e, 1, coefficients, &error));
    stencil_make(&checkpoint->mesh.elements[e], checkpoint->head.info.order,
                 (double[DIM]){-0.4, 0.1}, &stencil);
    const PointGeometry geometry = stencil_geometry(&stencil, &checkpoint->mesh, e);
    double mean[FLOW_VALUES] = {0};
    for (int i = 0; i < FLOW_VALUES * stencil.modes; i++)
      mean[i / stencil.modes] += coefficients[i] * stencil.value[i % stencil.modes];
    fake_pulsing_flow(geometry.position, 0, exact);
    assert_near(mean[FLOW_DENSITY], exact[FLOW_DENSITY], 1e-10);
    assert_near(mean[FLOW_PRESSURE], exact[FLOW_PRESSURE], 1e-10);
    assert_near(mean[FLOW_VELOCITY], 1, velocity_tolerance);
    assert_near(mean[FLOW_VELOCITY + DIM - 1], exact[FLOW_VELOCITY + DIM - 1], 1e-10);
  }
  checkpoint_close(checkpoint);
}

static void assert_same_histories(const Path *folder, const Path *unbroken) {
  assert_same_file(folder->text, unbroken->text, "history.csv");
  assert_same_file(folder->text, unbroken->text, "forces-wall.csv");
  assert_same_file(folder->text, unbroken->text, "probes.csv");
  assert_same_file(folder->text, unbroken->text, "integrals.csv");
}

static void assert_same_fields(const Path *folder, const Path *unbroken) {
  assert_same_file(folder->text, unbroken->text, "fields.pvd");
  for (size_t f = 0; f < FIELDS; f++)
    assert_same_file(folder->text, unbroken->text, path_make(FIELD_FILE_NAME, f).text);
  assert_false(file_exists(folder->text, path_make(FIELD_FILE_NAME, (size_t)FIELDS).text));
}

static void assert_same_results(const Path *folder, const Path *unbroken) {
  assert_same_histories(folder, unbroken);
  assert_same_fields(folder, unbroken);
  assert_average(folder, 1e-12);
}

typedef struct {
  Path root, unbroken, first, second;
} Folders;

static Folders prepare(void) {
  Folders folders = {.root = scratch_folder()};
  folders.unbroken = path_in(folders.root.text, "unbroken");
  folders.first = path_in(folders.root.text, "first");
  folders.second = path_in(folders.root.text, "second");
  run_until(&folders.unbroken, LAST_STEP);
  return folders;
}

TEST(in_a_new_folder_and_in_the_same) {
  const Folders folders = prepare();
  run_until(&folders.first, 85);
  continue_in(&folders.second, &folders.first, 2, 2);
  assert_same_results(&folders.second, &folders.unbroken);
  put_file(folders.first.text, "history.csv", "time,st", 7);
  put_file(folders.first.text, ".fields-000009.vtu.tmp", "", 0);
  continue_in(&folders.first, &folders.first, 2, 2);
  assert_same_results(&folders.first, &folders.unbroken);
  assert_false(file_exists(folders.first.text, ".fields-000009.vtu.tmp"));
  continue_in(&folders.first, &folders.first, 2, 2);
  assert_same_results(&folders.first, &folders.unbroken);

  StrakeError error;
  FakeRun run;
  start(&run, &folders.unbroken, 2, 2);
  assert_fails(fake_restart(&run, path_in(folders.first.text, "checkpoint.h5").text, &error),
               STRAKE_BAD_INPUT, "a different run");
  fake_end(&run);
  scratch_remove(&folders.root);
}

TEST(from_the_checkpoint_alone) {
  const Folders folders = prepare();
  run_until(&folders.first, 95);
  assert_int_equal(mkdir(folders.second.text, 0777), 0);
  assert_int_equal(rename(path_in(folders.first.text, "checkpoint.h5").text,
                          path_in(folders.second.text, "checkpoint.h5").text),
                   0);
  continue_in(&folders.second, &folders.second, 2, 2);
  assert_same_histories(&folders.second, &folders.unbroken);
  assert_average(&folders.second, 1e-12);
  Arena arena = {0};
  const char *index = file_text(&arena, folders.second.text, "fields.pvd", NULL);
  assert_null(strstr(index, "fields-000004"));
  assert_non_null(strstr(index, "fields-000005"));
  arena_release(&arena);
  scratch_remove(&folders.root);
}

TEST(the_average_crosses_to_another_order_and_mesh) {
  const Folders folders = prepare();
  run_until(&folders.first, 70);
  continue_in(&folders.second, &folders.first, 3, 4);
  assert_average(&folders.second, 1e-12);
  continue_in(&folders.first, &folders.first, 2, 3);
  assert_average(&folders.first, 1e-12);
  scratch_remove(&folders.root);
}

TEST(probes_and_integrals_may_come_and_go) {
  const Folders folders = prepare();
  StrakeError error;
  FakeRun run;
  Table table;
  start(&run, &folders.first, 2, 2);
  run.setup.probes = (Probe[]){{"c", {0.5, 0.5}}, probes[0]};
  Integral integrals[] = {fake_integrals[1], fake_integrals[1]};
  integrals[0].name = "new";
  run.setup.integrals = integrals;
  assert_ok(fake_restart(&run, path_in(folders.unbroken.text, "checkpoint.h5").text, &error));
  assert_ok(fake_advance(&run, LAST_STEP + 1, &error));
  assert_ok(fake_finish(&run, &error));
  assert_ok(table_read(&run.arena, path_in(folders.first.text, "probes.csv").text, &table, &error));
  for (int r = LAST_STEP; r <= LAST_STEP + 1; r++) {
    assert_near(table_column(&table, "a_p")[r], 11.5, 1e-10);
    assert_true(isnan(table_column(&table, r == LAST_STEP ? "c_p" : "b_p")[r]));
  }
  assert_near(table_column(&table, "b_p")[0], 10.9, 1e-10);
  assert_ok(
      table_read(&run.arena, path_in(folders.first.text, "integrals.csv").text, &table, &error));
  for (int r = LAST_STEP; r <= LAST_STEP + 1; r++) {
    assert_near(table_column(&table, "clock")[r], fake_time(r), 1e-12);
    assert_true(isnan(table_column(&table, r == LAST_STEP ? "new" : "mass")[r]));
  }
  assert_near(table_column(&table, "mass")[0], DIM == 2 ? 2.0625 : 2.09375, 1e-12);
  fake_end(&run);
  scratch_remove(&folders.root);
}

static void wild_flow(const double position[DIM], double time, double flow[FLOW_VALUES]) {
  fake_pulsing_flow(position, time, flow);
  flow[FLOW_PRESSURE] *= 100;
}

TEST(a_rollback_leaves_no_trace) {
  const Folders folders = prepare();
  StrakeError error;
  FakeRun run;
  start(&run, &folders.first, 2, 2);
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_ok(fake_advance(&run, 56, &error));
  run.flow = wild_flow;
  assert_ok(fake_advance(&run, 90, &error));
  run.flow = fake_pulsing_flow;
  assert_ok(recorder_rewind(run.recorder, 56, &error));
  fake_move_to(&run, 56);
  finish(&run);
  assert_same_histories(&folders.first, &folders.unbroken);
  assert_same_fields(&folders.first, &folders.unbroken);
  /* The trapezoid over the 4 steps from the save at 52 errs by at most h^3 f'' / 12, over time 2.
   */
  assert_average(&folders.first, pow(0.09, 3) * 4 * M_PI * M_PI / 24);
  scratch_remove(&folders.root);
}

static void run_and_exit(const Path *folder) {
  StrakeError error;
  FakeRun run;
  start(&run, folder, 2, 2);
  const bool fresh = !file_exists(folder->text, "checkpoint.h5");
  run.setup.overwrite = fresh;
  StrakeStatus status =
      fresh ? recorder_open(&run.setup, &run.recorder, &error)
            : fake_restart(&run, path_in(folder->text, "checkpoint.h5").text, &error);
  if (status == STRAKE_OK) status = fake_advance(&run, LAST_STEP, &error);
  if (status == STRAKE_OK) status = fake_finish(&run, &error);
  if (status != STRAKE_OK) fprintf(stderr, "%s\n", error.message);
  _exit(status);
}

/* The delays adapt so that kills fall inside runs on any machine; no outcome depends on them. */
TEST(after_sigkill_at_fifty_random_moments) {
  const Folders folders = prepare();
  uint64_t seed = 3;
  double delay = 4000;
  for (int kills = 0, finished = 0; kills < 50 || !finished;) {
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) run_and_exit(&folders.first);
    if (kills < 50) {
      usleep((useconds_t)(delay * (1 + random_signed(&seed))));
      kill(child, SIGKILL);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    finished = WIFEXITED(status);
    assert_int_equal(status, finished ? 0 : SIGKILL);
    kills += !finished;
    delay *= finished ? 0.6 : 1.1;
    if (!finished) continue;
    assert_same_results(&folders.first, &folders.unbroken);
    scratch_remove(&folders.first);
  }
  scratch_remove(&folders.root);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(in_a_new_folder_and_in_the_same),
      cmocka_unit_test(from_the_checkpoint_alone),
      cmocka_unit_test(the_average_crosses_to_another_order_and_mesh),
      cmocka_unit_test(probes_and_integrals_may_come_and_go),
      cmocka_unit_test(a_rollback_leaves_no_trace),
      cmocka_unit_test(after_sigkill_at_fifty_random_moments),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
