#include "command.h"
#include "display.h"
#include "progress.h"

#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* When the first signal came, by wall_clock(); 0 until then. Any thread may get the signal. */
static _Atomic double signalled_at;

/* A second Ctrl-C ends the program at once. Launchers may send one signal twice, hence the wait. */
static void on_signal(int number) {
  const double now = wall_clock(), first = atomic_load(&signalled_at);
  if (first == 0) {
    atomic_store(&signalled_at, now);
  } else if (number == SIGINT && now - first > 1) {
    signal(SIGINT, SIG_DFL);
    raise(SIGINT);
  }
}

static void catch_signals(void) {
  struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  signal(SIGPIPE, SIG_IGN); /* a closed pager must not cost the run */
}

typedef struct {
  const Invocation *invocation;
  const char *folder;
  Progress progress;
  bool out_of_time;
} Watch;

static void show_start(Watch *watch, const StrakeEvent *event) {
  FILE *stream = watch->invocation->messages;
  cJSON *summary = cJSON_Parse(event->text);
  display_setup(stream, summary, watch->folder);
  if (event->steps > 0)
    fprintf(stream, "Going on from time %g, after %ld steps.\n", event->time, event->steps);
  progress_start(&watch->progress, stream, is_true(summary, "steady"), event);
  cJSON_Delete(summary);
}

static bool observe(void *context, const StrakeEvent *event) {
  Watch *watch = context;
  const Invocation *invocation = watch->invocation;
  if (event->kind == STRAKE_EVENT_START && !(invocation->flags & FLAG_QUIET))
    show_start(watch, event);
  if (event->kind == STRAKE_EVENT_NOTE) {
    progress_clear(&watch->progress);
    print_note(invocation, event->text);
  }
  if (event->kind != STRAKE_EVENT_STEP) return true;
  const double now = wall_clock();
  progress_step(&watch->progress, event, now);
  watch->out_of_time =
      invocation->max_wall_time > 0 && now - invocation->started >= invocation->max_wall_time;
  return !watch->out_of_time && atomic_load(&signalled_at) == 0;
}

/* cases/wing.ini gives wing-results. */
static void name_folder(const char *case_path, char *folder, size_t size) {
  const char *slash = strrchr(case_path, '/');
  const char *name = slash ? slash + 1 : case_path;
  const char *dot = strrchr(name, '.');
  const size_t length = dot && dot > name ? (size_t)(dot - name) : strlen(name);
  snprintf(folder, size, "%.*s-results", (int)length, name);
}

static void show_end(const Watch *watch, const char *summary_text) {
  const Invocation *invocation = watch->invocation;
  cJSON *summary = cJSON_Parse(summary_text);
  if (watch->progress.stream && !watch->progress.terminal) fputc('\n', invocation->messages);
  const char *status = words(summary, "status");
  if (strcmp(status, "running") != 0) display_results(invocation->results, summary, watch->folder);
  fflush(invocation->results);
  if (strcmp(status, "interrupted") == 0)
    fprintf(invocation->messages,
            "strake: interrupted%s; to go on, repeat the command with --restart %s\n",
            watch->out_of_time ? " at the wall-time limit" : "", watch->folder);
  cJSON_Delete(summary);
}

static StrakeStatus run_case(const Invocation *invocation, StrakeError *error) {
  char default_folder[PATH_MAX];
  name_folder(invocation->operand, default_folder, sizeof default_folder);
  Watch watch = {.invocation = invocation,
                 .folder = invocation->output ? invocation->output : default_folder};
  StrakeOptions options = STRAKE_OPTIONS_INIT;
  options.threads = invocation->threads;
  options.observer = observe;
  options.context = &watch;

  StrakeCase *description = NULL;
  char *summary = NULL;
  StrakeStatus status = load_case(invocation, &description, error);
  if (status != STRAKE_OK) return status;
  catch_signals();
  status = strake_run(description, &options, watch.folder, invocation->restart,
                      invocation->flags & FLAG_OVERWRITE, &summary, error);
  strake_case_destroy(description);
  progress_clear(&watch.progress);
  if (summary) show_end(&watch, summary);
  free(summary);
  return status;
}

const Command RUN_COMMAND = {
    .name = "run",
    .operand = "CASE",
    .flags = FLAG_OUTPUT | FLAG_RESTART | FLAG_OVERWRITE | FLAG_MAX_WALL_TIME | FLAG_THREADS |
             FLAG_SET | FLAG_QUIET,
    .purpose = "Run a case and fill a result folder",
    .details = "Ctrl-C, SIGTERM and the wall-time limit end the step and write a checkpoint;\n"
               "the exit status is then 0, and summary.json says `interrupted`.\n",
    .examples = "  strake run wing.ini\n"
                "  strake run wing.ini --set freestream.angle=4 --output angle-4\n"
                "  strake run wing.ini --restart wing-results --set time.end=200\n"
                "  strake run wing.ini --threads 8 --max-wall-time 11:50:00\n",
    .perform = run_case,
};
