/* flock and rename are replaced here by ones that follow the rules of Linux's NFS client. */
#include "output/fake_run.h"
#include "output/files/folder.h"
#include "support/check.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { MOST_DESCRIPTORS = 256 };

static bool has_locks = true;
static int checkpoints_published, checkpoints_moved_aside;

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

/* The server hears of locks on regular files only, and an exclusive one needs write access. */
int flock(int descriptor, int operation) {
  struct stat file;
  if (fstat(descriptor, &file) == 0 && S_ISDIR(file.st_mode)) return 0;
  const bool read_only = (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY;
  if (has_locks && !(read_only && (operation & LOCK_EX)))
    return (int)syscall(SYS_flock, descriptor, operation);
  errno = has_locks ? EBADF : ENOLCK;
  return -1;
}

static bool is_open_by_name(const char *path) {
  Path whole;
  if (!realpath(path, whole.text)) return false;
  for (int descriptor = 0; descriptor < MOST_DESCRIPTORS; descriptor++) {
    Path name = {""};
    const Path entry = path_make("/proc/self/fd/%d", descriptor);
    if (readlink(entry.text, name.text, sizeof name.text - 1) > 0 && !strcmp(name.text, whole.text))
      return true;
  }
  return false;
}

/* A target that is open is first renamed to .nfsXXXX, which leaves its name absent for a time. */
int rename(const char *from, const char *to) {
  if (strstr(to, "/checkpoint.h5")) {
    checkpoints_published++;
    checkpoints_moved_aside += is_open_by_name(to);
  }
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

TEST(a_folder_takes_one_run_at_a_time) {
  const Path folder = scratch_folder();
  StrakeError error;
  int first, second;
  assert_ok(folder_lock(folder.text, &first, &error));
  assert_fails(folder_lock(folder.text, &second, &error), STRAKE_BAD_INPUT, "another run");
  assert_ok(folder_remove_results(folder.text, NULL, &error));
  assert_ok(folder_remove_leftovers(folder.text, 0, &error));
  assert_fails(folder_lock(folder.text, &second, &error), STRAKE_BAD_INPUT, "another run");
  close(first);
  assert_false(folder_has_results(folder.text, NULL));
  assert_ok(folder_lock(folder.text, &second, &error));
  close(second);
  scratch_remove(&folder);
}

TEST(a_server_without_locks_stops_no_run) {
  const Path folder = scratch_folder();
  StrakeError error;
  int lock;
  has_locks = false;
  const StrakeStatus status = folder_lock(folder.text, &lock, &error);
  has_locks = true;
  assert_ok(status);
  close(lock);
  scratch_remove(&folder);
}

/* Through short histories, then those long enough for a spare, then a restart in place. */
TEST(the_checkpoint_is_never_absent) {
  const Path folder = scratch_folder(), path = path_in(folder.text, "checkpoint.h5");
  StrakeError error;
  FakeRun run;
  fake_start(&run, fake_square(1, 1), 1, folder.text);
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  for (long step = 0; step <= 12000; step++) {
    fake_move_to(&run, step);
    assert_ok(recorder_step(run.recorder, &run.state, &error));
    if (step % 1000 == 0) assert_ok(recorder_write_checkpoint(run.recorder, &run.state, &error));
  }
  assert_true(file_exists(folder.text, ".checkpoint.h5.spare"));
  recorder_close(run.recorder);
  assert_ok(fake_restart(&run, path.text, &error));
  assert_ok(recorder_write_checkpoint(run.recorder, &run.state, &error));
  assert_int_equal(checkpoints_published, 14);
  assert_int_equal(checkpoints_moved_aside, 0);
  fake_end(&run);
  scratch_remove(&folder);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_folder_takes_one_run_at_a_time),
      cmocka_unit_test(a_server_without_locks_stops_no_run),
      cmocka_unit_test(the_checkpoint_is_never_absent),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
