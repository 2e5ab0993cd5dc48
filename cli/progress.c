#include "progress.h"

#include <math.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BAR_WIDTH = 16 };
static const double SECONDS_BETWEEN_BARS = 0.2, SECONDS_BETWEEN_LINES = 60;

void progress_start(Progress *progress, FILE *stream, bool steady, const StrakeEvent *event) {
  const ProgressMark mark = {wall_clock(), event->fraction};
  *progress = (Progress){.stream = stream,
                         .terminal = isatty(fileno(stream)),
                         .steady = steady,
                         .first = mark,
                         .older = mark,
                         .newer = mark,
                         .shown = mark};
}

/* Uses at most the later three quarters of the run, since the first steps are gentle and slow. */
static void write_time_left(Progress *progress, ProgressMark now, char *text, size_t size) {
  const double began = progress->first.clock;
  if (now.clock - began > 2 * (progress->newer.clock - began)) {
    progress->older = progress->newer;
    progress->newer = now;
  }
  const double gained = now.fraction - progress->older.fraction;
  const double left = (1 - now.fraction) * (now.clock - progress->older.clock) / gained;
  const long seconds = gained > 0 && left < 1e8 ? lround(left) : -1;
  if (seconds >= 0)
    snprintf(text, size, "  %ld:%02ld:%02ld left", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

static void draw_bar(Progress *progress, double fraction, const char *state) {
  char bar[BAR_WIDTH + 1] = "";
  memset(bar, '.', BAR_WIDTH);
  memset(bar, '#', (size_t)(fraction * BAR_WIDTH));
  /* A line that wraps could not be drawn over. */
  struct winsize window = {0};
  const bool known = ioctl(fileno(progress->stream), TIOCGWINSZ, &window) == 0 && window.ws_col;
  const int room = (known ? window.ws_col : 80) - BAR_WIDTH - 4;
  fprintf(progress->stream, "\r[%s] %.*s\033[K", bar, room > 0 ? room : 0, state);
  progress->bar_showing = true;
}

void progress_step(Progress *progress, const StrakeEvent *event, double now) {
  if (!progress->stream) return;
  const double waited = now - progress->shown.clock;
  const bool new_tenth = floor(10 * event->fraction) > floor(10 * progress->shown.fraction);
  if (progress->terminal ? waited < SECONDS_BETWEEN_BARS
                         : waited < SECONDS_BETWEEN_LINES && !new_tenth)
    return;
  progress->shown = (ProgressMark){now, fmax(event->fraction, progress->shown.fraction)};

  char left[48] = "", state[160];
  write_time_left(progress, (ProgressMark){now, event->fraction}, left, sizeof left);
  const int percent = (int)(100 * event->fraction);
  if (progress->steady)
    snprintf(state, sizeof state, "%3d%%%s  iteration %ld  residual %.2e", percent, left,
             event->steps, event->residual);
  else
    snprintf(state, sizeof state, "%3d%%%s  t = %.5g  dt = %.3g  step %ld", percent, left,
             event->time, event->step, event->steps);
  if (progress->terminal)
    draw_bar(progress, event->fraction, state);
  else
    fprintf(progress->stream, "%s\n", state);
}

void progress_clear(Progress *progress) {
  if (progress->bar_showing) fputs("\r\033[K", progress->stream);
  progress->bar_showing = false;
}
