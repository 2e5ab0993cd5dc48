/* One run's result folder. */
#include "output/fake_run.h"
#include "output/files/text.h"
#include "support/check.h"

#include <locale.h>

TEST(histories_and_summary_hold_the_run) {
  const Path folder = scratch_folder(), results = path_in(folder.text, "a/b");
  const Probe probes[] = {{"wake", {1.1, 0.3}}, {"skin", {0.3, 0.4}}};
  StrakeError error;
  FakeRun run;
  fake_start(&run, fake_ring(12, 4), 4, results.text);
  run.setup.probes = probes;
  run.setup.probe_count = 2;
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_ok(fake_advance(&run, 160, &error));
  const RunOutcome outcome = {RUN_FAILED, "bad \xff\"cell\"", {1, NAN, 3, 4}, true, {1, 2, 2, 4}};
  assert_ok(recorder_write_summary(run.recorder, &run.state, &outcome, &error));

  Table history, samples;
  assert_ok(table_read(&run.arena, path_in(results.text, "history.csv").text, &history, &error));
  assert_ok(table_read(&run.arena, path_in(results.text, "probes.csv").text, &samples, &error));
  assert_int_equal(history.row_count, 161);
  assert_int_equal(samples.row_count, 161);
  for (long r = 0; r <= 160; r++) {
    assert_near(history.columns[0][r], fake_time(r), 0);
    assert_near(table_column(&history, "explicit_evaluations")[r], 4 * r, 0);
    assert_near(table_column(&samples, "wake_u")[r], 1 + sin(2 * M_PI * fake_time(r)), 1e-12);
    assert_near(table_column(&samples, "wake_p")[r], 11.7, 1e-10);
    assert_near(table_column(&samples, "wake_temperature")[r], 11.7 / (4 * 2.2375), 1e-10);
    assert_near(table_column(&samples, "skin_rho")[r], 2.025, 1e-6);
  }
  cJSON *summary = read_summary(results.text);
  assert_string_equal(json_item(summary, "status")->valuestring, "failed");
  assert_string_equal(json_item(summary, "message")->valuestring, "bad _\"cell\"");
  assert_true(cJSON_IsNull(cJSON_GetArrayItem(json_item(summary, "totals/final"), 1)));
  assert_near(json_number(summary, "time"), fake_time(160), 0);
  assert_near(json_number(summary, "error_l2/all"), 5, 1e-15);
  assert_near(json_number(summary, "volume"), 3.75 * M_PI, 1e-4);
  assert_near(json_number(summary, "reference/reynolds"), 100, 1e-12);
  assert_near(json_number(summary, "reference/mach"), 1 / sqrt(14), 1e-15);
  assert_near(json_number(summary, "forces/wall/cd_mean"), M_PI / 2, 1e-5);
  assert_near(json_number(summary, "forces/wall/cl_amplitude"), M_PI / 2, 1e-4);
  assert_near(json_number(summary, "forces/wall/strouhal"), 1, 1e-6);
  assert_null(json_item(summary, "forces/outer"));
  cJSON_Delete(summary);
  fake_end(&run);
  scratch_remove(&folder);
}

TEST(thinned_histories_end_with_the_last_state) {
  const Path folder = scratch_folder();
  StrakeError error;
  FakeRun run;
  Table history;
  fake_start(&run, fake_square(2, 1), 1, folder.text);
  run.setup.history_every = 10;
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_ok(fake_advance(&run, 25, &error));
  assert_ok(fake_finish(&run, &error));
  assert_ok(table_read(&run.arena, path_in(folder.text, "history.csv").text, &history, &error));
  assert_int_equal(history.row_count, 4);
  assert_memory_equal(table_column(&history, "steps"), ((double[]){0, 10, 20, 25}),
                      4 * sizeof(double));
  fake_end(&run);
  scratch_remove(&folder);
}

TEST(a_new_run_spares_what_it_should) {
  const Path folder = scratch_folder();
  const char *const users[] = {"notes.txt",  "forces-tunnel.csv", "fields-mine.vtu",
                               ".notes.tmp", "integrals.csv",     "surface-scan.vtu"};
  StrakeError error;
  FakeRun run;
  Recorder *second;
  for (int f = 0; f < 6; f++) put_file(folder.text, users[f], "time,cd\n", 8);
  fake_start(&run, fake_square(2, 1), 1, folder.text);
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_ok(fake_advance(&run, 40, &error));
  assert_ok(fake_finish(&run, &error));
  run.setup.overwrite = true;
  assert_fails(recorder_open(&run.setup, &second, &error), STRAKE_BAD_INPUT, "another run");
  recorder_close(run.recorder);

  run.setup.probes = &(Probe){"far", {3, 0.5}};
  run.setup.probe_count = 1;
  assert_fails(recorder_open(&run.setup, &run.recorder, &error), STRAKE_BAD_INPUT, "[probe far]");
  run.setup.probe_count = 0;
  run.setup.overwrite = false;
  assert_fails(recorder_open(&run.setup, &run.recorder, &error), STRAKE_BAD_INPUT, "--overwrite");
  assert_true(file_exists(folder.text, "checkpoint.h5"));

  run.setup.overwrite = true;
  run.boundaries[FAKE_WALL].name = "other";
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  const char *const old[] = {"checkpoint.h5", "fields-000002.vtu", "fields.pvd", "forces-wall.csv",
                             "surface-wall.csv"};
  for (int f = 0; f < 5; f++) assert_false(file_exists(folder.text, old[f]));
  for (int f = 0; f < 6; f++) assert_true(file_exists(folder.text, users[f]));
  fake_end(&run);
  scratch_remove(&folder);
}

TEST(names_stay_text_and_inside_the_folder) {
  const Path folder = scratch_folder();
  const Probe probes[] = {{"=1+1,\"x\"", {0.5, 0.5}}, {"a\xff\n", {0, 0}}, {"a\xfe\r", {1, 1}}};
  StrakeError error;
  FakeRun run;
  Table table;
  fake_start(&run, fake_square(2, 1), 1, folder.text);
  run.boundaries[FAKE_WALL].name = "../Fl\xc3\xbcgel \"1\"";
  run.boundaries[FAKE_OTHER] = (Boundary){.name = "..\\fl\xc3\xbcgel <1>", .type = SLIP_WALL};
  run.setup.probes = probes;
  run.setup.probe_count = 3;
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_ok(fake_finish(&run, &error));
  assert_true(file_exists(folder.text, "forces-.._Fl\xc3\xbcgel__1_.csv"));
  assert_true(file_exists(folder.text, "surface-.._fl\xc3\xbcgel__1_-2.csv"));
  assert_ok(table_read(&run.arena, path_in(folder.text, "probes.csv").text, &table, &error));
  assert_string_equal(table.names[1], "'=1+1,\"x\"_rho");
  assert_near(table_column(&table, "a___p")[0], 10, 1e-12);
  assert_near(table_column(&table, "a__-2_p")[0], 13, 1e-12);
  cJSON *summary = read_summary(folder.text);
  assert_string_equal(json_item(summary, "forces")->child->string, run.boundaries[FAKE_WALL].name);
  cJSON_Delete(summary);
  fake_end(&run);
  scratch_remove(&folder);
}

TEST(numbers_read_back_exactly) {
  uint64_t seed = 1;
  for (int i = 0; i < 2000; i++) {
    const double value = ldexp(random_signed(&seed), (int)(1000 * random_signed(&seed)));
    assert_near(strtod(number_text(value).text, NULL), value, 0);
  }
  /* Where the machine has this locale, its decimal mark is a comma. */
  setlocale(LC_NUMERIC, "de_DE.UTF-8");
  assert_string_equal(number_text(-0.1).text, "-0.1");
  setlocale(LC_NUMERIC, "C");
}

TEST(a_growing_table_loses_only_its_torn_line) {
  const Path folder = scratch_folder();
  static const char text[] = "time,\"a,b\"\r\n1,2.5\r\n2,x\n3,4";
  StrakeError error;
  Arena arena = {0};
  Table table;
  put_file(folder.text, "t.csv", text, sizeof text - 1);
  assert_ok(table_read(&arena, path_in(folder.text, "t.csv").text, &table, &error));
  assert_int_equal(table.row_count, 2);
  assert_near(table_column(&table, "a,b")[0], 2.5, 0);
  assert_true(isnan(table.columns[1][1]));
  assert_fails(table_read(&arena, folder.text, &table, &error), STRAKE_BAD_INPUT, "ordinary file");
  arena_release(&arena);
  scratch_remove(&folder);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(histories_and_summary_hold_the_run),
      cmocka_unit_test(thinned_histories_end_with_the_last_state),
      cmocka_unit_test(a_new_run_spares_what_it_should),
      cmocka_unit_test(names_stay_text_and_inside_the_folder),
      cmocka_unit_test(numbers_read_back_exactly),
      cmocka_unit_test(a_growing_table_loses_only_its_torn_line),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
