/* A run that the solver takes back past a field file and a checkpoint. */
#include "output/checkpoint/checkpoint.h"
#include "output/histories/table.h"
#include "strake/strake.h"
#include "support/check.h"

#include <cJSON.h>
#include <ftw.h>
#include <stdio.h>

static StrakeError error;

typedef struct {
  char folder[64], file[128];
  bool armed, went_back;
  double struck_at;
  long steps;
} Story;

static const char *result_file(Story *story, const char *name) {
  snprintf(story->file, sizeof story->file, "%s/%s", story->folder, name);
  return story->file;
}

/* Takes all the energy away, once. */
static void blow(void *context, const double *position, double time, double *rates) {
  (void)position;
  Story *story = context;
  if (story->armed && story->struck_at == 0) story->struck_at = time;
  if (story->armed && time == story->struck_at) rates[3] = -1e9;
}

static bool follow(void *context, const StrakeEvent *event) {
  Story *story = context;
  if (event->kind != STRAKE_EVENT_STEP) return true;
  if (event->steps <= story->steps) {
    story->went_back = true;
    assert_true(event->time < 0.5);
    Checkpoint *checkpoint = NULL;
    assert_ok(checkpoint_open(result_file(story, "checkpoint.h5"), NULL, &checkpoint, &error));
    assert_int_equal(checkpoint_info(checkpoint)->progress.steps, event->steps);
    checkpoint_close(checkpoint);
  }
  story->steps = event->steps;
  story->armed = event->time >= 0.5 && !story->went_back;
  return true;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *walk) {
  (void)facts, (void)kind, (void)walk;
  return remove(path);
}

TEST(what_was_abandoned_is_written_again) {
  Story story = {.folder = "/tmp/strake-recovery-XXXXXX"};
  assert_non_null(mkdtemp(story.folder));
  const char *keys[] = {"mesh.generator=box",
                        "mesh.cells=3, 3",
                        "mesh.periodic=x, y",
                        "initial.rho=1",
                        "initial.p=1",
                        "split.implicit=none",
                        "time.end=1",
                        "output.fields_every=0.25",
                        "output.checkpoint_every=0.5"};
  StrakeCase *description = NULL;
  assert_ok(strake_case_create(&description, &error));
  for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
    assert_ok(strake_case_set(description, keys[i], &error));
  assert_ok(strake_case_set_source(description, blow, &story, true, &error));
  const StrakeOptions options = {
      .size = sizeof options, .threads = 1, .observer = follow, .context = &story};
  char *text = NULL;
  assert_ok(strake_run(description, &options, story.folder, NULL, false, &text, &error));
  assert_true(story.went_back);

  cJSON *summary = cJSON_Parse(text);
  assert_string_equal(cJSON_GetStringValue(cJSON_GetObjectItem(summary, "status")), "finished");
  assert_near(cJSON_GetNumberValue(cJSON_GetObjectItem(summary, "fields")), 5, 0);
  Arena arena = {0};
  Table history;
  assert_ok(table_read(&arena, result_file(&story, "history.csv"), &history, &error));
  assert_int_equal(history.row_count, story.steps + 1);
  const double *time = table_column(&history, "time"), *step = table_column(&history, "step");
  for (size_t row = 1; row < history.row_count; row++)
    assert_near(time[row], time[row - 1] + step[row], 1e-12);

  arena_release(&arena);
  cJSON_Delete(summary);
  free(text);
  strake_case_destroy(description);
  assert_int_equal(nftw(story.folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(what_was_abandoned_is_written_again)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
