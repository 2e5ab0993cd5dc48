#include "output/checkpoint/contents.h"
#include "output/fake_run.h"
#include "output/result_dimension.h"
#include "support/check.h"

#include <fcntl.h>
#include <hdf5.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#define FIXTURE_FOLDER STRAKE_SOURCE_DIR "/tests/output"
#define FIXTURE "checkpoint-v1.h5"

static StrakeStatus save(const FakeRun *run, const char *path, StrakeError *error) {
  return checkpoint_save(path, &run->solution, &run->problem, &run->progress, &run->effort, false,
                         "text", error);
}

static StrakeStatus try_open(const char *folder, const char *name, StrakeError *error) {
  Checkpoint *checkpoint;
  const StrakeStatus status = checkpoint_open(path_in(folder, name).text, NULL, &checkpoint, error);
  checkpoint_close(checkpoint);
  return status;
}

/* Gives each 8-byte member its own value, which is valid as a count and as a double. */
static void fill_members(void *structure, size_t bytes) {
  for (int64_t i = 1; i * sizeof i <= bytes; i++)
    memcpy((char *)structure + (i - 1) * sizeof i, &i, sizeof i);
}

TEST(every_member_and_coefficient_comes_back) {
  const Path folder = scratch_folder(), path = path_in(folder.text, "state.h5");
  StrakeError error;
  FakeRun run;
  Checkpoint *checkpoint;
  fake_start(&run, fake_square(DIM == 2 ? 24 : 12, 3), 2, NULL);
  fill_members(&run.progress, sizeof run.progress);
  memset(&run.progress.met_shock, 0, sizeof(int64_t)); /* two flags and their padding */
  run.progress.met_shock = run.progress.capturing = true;
  fill_members(&run.effort, sizeof run.effort);
  assert_ok(save(&run, path.text, &error));
  assert_ok(checkpoint_open(path.text, NULL, &checkpoint, &error));
  const CheckpointInfo *info = checkpoint_info(checkpoint);
  assert_memory_equal(&info->progress, &run.progress, sizeof run.progress);
  assert_memory_equal(&info->effort, &run.effort, sizeof run.effort);
  assert_memory_equal(info->implicit, run.solution.implicit, run.mesh->element_count);
  assert_string_equal(info->case_text, "text");
  assert_true(checkpoint_has_mesh(checkpoint, run.mesh));
  double read[VARIABLES * MAX_MODES], written[VARIABLES * MAX_MODES];
  for (int e = 0; e < run.mesh->element_count; e++) {
    assert_ok(checkpoint_read_field(checkpoint, STORED_FLOW, e, 1, read, &error));
    run.solution.read(&run, e, written);
    assert_memory_equal(read, written,
                        sizeof *read * VARIABLES * shape_modes(run.mesh->elements[e].shape, 2));
  }
  assert_fails(
      checkpoint_read_field(checkpoint, STORED_FLOW, run.mesh->element_count, 1, read, &error),
      STRAKE_BAD_INPUT, "has no");
  run.mesh->nodes[run.mesh->elements[5].first_node][0] += 1e-9;
  assert_false(checkpoint_has_mesh(checkpoint, run.mesh));
  checkpoint_close(checkpoint);
  fake_end(&run);
  scratch_remove(&folder);
}

/* The fixture is step 30 of fake_pulsing_flow at order 2 on fake_square(2, 2), with a probe "a" and
 * an average from step 20. Never write it again: it stands for the files that users have. */
TEST(version_one_still_restarts) {
  if (DIM == 3) skip();
  const Path folder = scratch_folder();
  StrakeError error;
  FakeRun run;
  Checkpoint *checkpoint;
  Table table;
  assert_ok(checkpoint_open(FIXTURE_FOLDER "/" FIXTURE, NULL, &checkpoint, &error));
  const CheckpointInfo *info = checkpoint_info(checkpoint);
  assert_near(info->progress.time, 0.6, 1e-15);
  for (int e = 0; e < info->mesh->element_count; e++) {
    double coefficients[VARIABLES * MAX_MODES];
    const double *corner = info->mesh->nodes[info->mesh->elements[e].first_node];
    assert_ok(checkpoint_read_field(checkpoint, STORED_FLOW, e, 1, coefficients, &error));
    const FlowSample flow =
        sample_element(info->mesh, &info->gas, info->order, e, coefficients, (double[DIM]){-1, -1});
    assert_near(flow.pressure, 10 + corner[0] + 2 * corner[1], 1e-11);
    assert_near(flow.velocity[0], 1 + sin(1.2 * M_PI), 1e-12);
  }
  checkpoint_close(checkpoint);
  fake_start(&run, fake_square(2, 2), 2, folder.text);
  assert_ok(fake_restart(&run, FIXTURE_FOLDER "/" FIXTURE, &error));
  assert_ok(table_read(&run.arena, path_in(folder.text, "probes.csv").text, &table, &error));
  assert_int_equal(table.row_count, 31);
  assert_near(table_column(&table, "a_p")[30], 11.5, 1e-10);
  fake_end(&run);
  scratch_remove(&folder);
}

static void record_briefly(const Path *folder) {
  StrakeError error;
  FakeRun run;
  fake_start(&run, fake_square(1, 1), 1, folder->text);
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_ok(fake_advance(&run, 30, &error));
  fake_end(&run);
}

TEST(files_and_folders_tell_their_dimension) {
  const Path folder = scratch_folder(), path = path_in(folder.text, "checkpoint.h5");
  StrakeError error;
  int dimension;
  assert_int_equal(folder_dimension(folder.text), 2);
  assert_fails(checkpoint_dimension(path.text, NULL, &dimension, &error), STRAKE_BAD_INPUT,
               "checkpoint.h5: cannot open");
  record_briefly(&folder);
  assert_ok(checkpoint_dimension(path.text, NULL, &dimension, &error));
  assert_int_equal(dimension, DIM);
  assert_int_equal(folder_dimension(folder.text), DIM);
  assert_int_equal(unlink(path.text), 0);
  assert_int_equal(folder_dimension(folder.text), DIM);
  assert_ok(checkpoint_dimension(FIXTURE_FOLDER "/" FIXTURE, NULL, &dimension, &error));
  assert_int_equal(dimension, 2);
  if (DIM == 3)
    assert_fails(try_open(FIXTURE_FOLDER, FIXTURE, &error), STRAKE_BAD_INPUT,
                 "has 2 space dimensions");
  scratch_remove(&folder);
}

TEST(damage_anywhere_is_refused) {
  const Path folder = scratch_folder();
  StrakeError error;
  Arena arena = {0};
  size_t size;
  record_briefly(&folder);
  char *bytes = DIM == 2 ? file_text(&arena, FIXTURE_FOLDER, FIXTURE, &size)
                         : file_text(&arena, folder.text, "checkpoint.h5", &size);
  for (size_t place = 0; place < size; place += place < sizeof(Envelope) ? 1 : 101) {
    bytes[place] ^= 0x10;
    put_file(folder.text, "flipped", bytes, size);
    bytes[place] ^= 0x10;
    assert_fails(try_open(folder.text, "flipped", &error), STRAKE_BAD_INPUT, "checkpoint");
    put_file(folder.text, "short", bytes, place);
    assert_fails(try_open(folder.text, "short", &error), STRAKE_BAD_INPUT, "checkpoint");
  }
  bytes[offsetof(Envelope, format)] = 2;
  put_file(folder.text, "newer", bytes, size);
  assert_fails(try_open(folder.text, "newer", &error), STRAKE_BAD_INPUT, "version 2 is newer");
  assert_fails(try_open(folder.text, "absent", &error), STRAKE_BAD_INPUT, "absent: cannot open");
  assert_fails(try_open(folder.text, ".", &error), STRAKE_BAD_INPUT, "not a Strake checkpoint");
  arena_release(&arena);
  scratch_remove(&folder);
}

TEST(a_huge_claim_with_a_good_checksum_is_refused) {
  const Path folder = scratch_folder(), path = path_in(folder.text, "huge");
  const Path temporary = path_hidden(path.text, "tmp");
  StrakeError error;
  FakeRun run;
  fake_start(&run, fake_square(2, 1), 1, NULL);
  assert_ok(save(&run, temporary.text, &error));
  const hid_t file = H5Fopen(temporary.text, H5F_ACC_RDWR, H5P_DEFAULT);
  assert_true(H5Ldelete(file, "elements", H5P_DEFAULT) >= 0);
  assert_true(hdf_create_array(file, "elements", HDF_INTEGER, 5000000000000) && hdf_close(file));
  assert_ok(envelope_publish(path.text, (SummedRanges){0}, NULL, NULL, &error));
  assert_fails(try_open(folder.text, "huge", &error), STRAKE_BAD_INPUT, "\"elements\"");
  fake_end(&run);
  scratch_remove(&folder);
}

TEST(an_element_of_another_shape_is_refused) {
  const Path folder = scratch_folder(), path = path_in(folder.text, "edited");
  const Path temporary = path_hidden(path.text, "tmp");
  StrakeError error;
  FakeRun run;
  fake_start(&run, fake_square(2, 1), 1, NULL);
  for (int64_t vertices = 2; vertices <= 9; vertices++) {
    if (vertices == shape_vertices(run.mesh->elements->shape)) continue;
    assert_ok(save(&run, temporary.text, &error));
    const hid_t file = H5Fopen(temporary.text, H5F_ACC_RDWR, H5P_DEFAULT);
    assert_true(hdf_write_range(file, "elements", HDF_INTEGER, ENTRY_VERTICES, 1, &vertices) &&
                hdf_close(file));
    assert_ok(envelope_publish(path.text, (SummedRanges){0}, NULL, NULL, &error));
    const bool known = vertices > DIM && vertices <= MAX_VERTICES && vertices != 7;
    assert_fails(try_open(folder.text, "edited", &error), STRAKE_BAD_INPUT,
                 known ? "\"nodes\"" : "\"elements\"");
  }
  fake_end(&run);
  scratch_remove(&folder);
}

static herr_t count_error(hid_t stack, void *count) {
  (void)stack;
  return ++*(int *)count;
}

static void limit_file_size(rlim_t bytes) {
  struct rlimit limit;
  assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
  limit.rlim_cur = bytes < limit.rlim_max ? bytes : limit.rlim_max;
  assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
}

TEST(a_full_disk_spares_the_last_checkpoint) {
  const Path folder = scratch_folder();
  StrakeError error, errors[2];
  FakeRun run;
  Table table;
  int complaints = 0;
  signal(SIGXFSZ, SIG_IGN);
  H5Eset_auto2(H5E_DEFAULT, count_error, &complaints);
  fake_start(&run, fake_square(DIM == 2 ? 8 : 3, 3), 3, folder.text);
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_ok(fake_advance(&run, 59, &error));
  size_t size, size_after;
  const char *good = file_text(&run.arena, folder.text, "checkpoint.h5", &size);
  for (rlim_t limit = 0; limit < size; limit += 1 + limit / 4) {
    limit_file_size(limit);
    const StrakeStatus checkpoint = recorder_write_checkpoint(run.recorder, &run.state, &errors[0]);
    const StrakeStatus fields = recorder_write_fields(run.recorder, &run.state, &errors[1]);
    limit_file_size(RLIM_INFINITY);
    assert_true(checkpoint == STRAKE_FAILURE && fields == STRAKE_FAILURE);
    for (int i = 0; i < 2; i++)
      assert_that(strstr(errors[i].message, "disk is full"), "%s", errors[i].message);
    assert_false(file_exists(folder.text, ".checkpoint.h5.tmp"));
  }
  assert_memory_equal(file_text(&run.arena, folder.text, "checkpoint.h5", &size_after), good, size);
  assert_int_equal(size_after, size);
  assert_int_equal(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
  assert_int_equal(complaints, 0);
  H5Fclose(-1);
  assert_int_equal(complaints, 1);
  H5Eset_auto2(H5E_DEFAULT, NULL, NULL);

  assert_ok(fake_finish(&run, &error));
  assert_ok(table_read(&run.arena, path_in(folder.text, "forces-wall.csv").text, &table, &error));
  assert_int_equal(table.row_count, 60);
  for (long r = 0; r < 60; r++) assert_near(table.columns[0][r], fake_time(r), 0);
  fake_end(&run);
  scratch_remove(&folder);
}

/* As when a file system takes back the space that it promised. */
TEST(hdf5_survives_writes_that_fail) {
  const Path folder = scratch_folder();
  static const double values[1000] = {1};
  const HdfFile file = hdf_create(path_in(folder.text, "f").text, ENVELOPE_HEADER_BYTES, 1 << 16);
  assert_true(hdf_create_array(file, "a", HDF_REAL, 1000));
  const int full = open("/dev/full", O_WRONLY);
  assert_true(dup2(full, hdf_descriptor(file)) >= 0);
  close(full);
  assert_false(hdf_write_range(file, "a", HDF_REAL, 0, 1000, values));
  assert_false(hdf_close(file));
  assert_int_equal(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
  scratch_remove(&folder);
}

static void record_rows(FakeRun *run, long steps) {
  StrakeError error;
  for (long step = run->progress.steps; step <= steps; step++) {
    fake_move_to(run, step);
    assert_ok(recorder_step(run->recorder, &run->state, &error));
  }
  assert_ok(recorder_write_checkpoint(run->recorder, &run->state, &error));
}

static bool check_row(void *next, const double *row) {
  const long steps = (*(long *)next)++;
  return row[COLUMN_STEPS] == (double)steps && row[COLUMN_TIME] == fake_time(steps);
}

static void assert_rows(const char *path, long steps) {
  StrakeError error;
  Checkpoint *checkpoint;
  long rows = 0;
  assert_ok(checkpoint_open(path, NULL, &checkpoint, &error));
  assert_true(journal_scan(&checkpoint->records.history, 0, check_row, &rows));
  assert_int_equal(rows, steps + 1);
  checkpoint_close(checkpoint);
}

TEST(long_histories_are_extended_and_not_copied) {
  const Path folder = scratch_folder(), path = path_in(folder.text, "checkpoint.h5");
  const Path kept = path_in(folder.text, "kept.h5");
  StrakeError error;
  FakeRun run;
  fake_start(&run, fake_square(1, 1), 1, folder.text);
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  record_rows(&run, 7000);
  const int first = open(path.text, O_RDONLY);
  record_rows(&run, 7010);
  record_rows(&run, 7020);
  assert_true(file_is_at(first, path.text));
  assert_rows(path.text, 7020);
  close(first);

  assert_int_equal(link(path.text, kept.text), 0);
  for (long steps = 7030; steps <= 7070; steps += 10) record_rows(&run, steps);
  assert_rows(kept.text, 7020);
  assert_ok(recorder_rewind(run.recorder, 7001, &error));
  fake_move_to(&run, 7001);
  for (long steps = 7005; steps <= 7025; steps += 5) {
    record_rows(&run, steps);
    assert_rows(path.text, steps);
  }
  fake_end(&run);
  assert_false(file_exists(folder.text, ".checkpoint.h5.spare"));
  scratch_remove(&folder);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_member_and_coefficient_comes_back),
      cmocka_unit_test(version_one_still_restarts),
      cmocka_unit_test(files_and_folders_tell_their_dimension),
      cmocka_unit_test(damage_anywhere_is_refused),
      cmocka_unit_test(a_huge_claim_with_a_good_checksum_is_refused),
      cmocka_unit_test(an_element_of_another_shape_is_refused),
      cmocka_unit_test(a_full_disk_spares_the_last_checkpoint),
      cmocka_unit_test(hdf5_survives_writes_that_fail),
      cmocka_unit_test(long_histories_are_extended_and_not_copied),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
