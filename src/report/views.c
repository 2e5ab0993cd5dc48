#include "report/views.h"

double view_size(View view) {
  return fmax(range_length(view.x), range_length(view.y));
}

void view_include(View *view, View other) {
  range_include(&view->x, other.x.low);
  range_include(&view->x, other.x.high);
  range_include(&view->y, other.y.low);
  range_include(&view->y, other.y.high);
}

View view_within(View view, View bounds) {
  const View cut = {{fmax(view.x.low, bounds.x.low), fmin(view.x.high, bounds.x.high)},
                    {fmax(view.y.low, bounds.y.low), fmin(view.y.high, bounds.y.high)},
                    bounds.slice};
  return range_length(cut.x) > 0 && range_length(cut.y) > 0 ? cut : bounds;
}

View square_about(double x, double y, double size) {
  return (View){.x = range_about(x, size), .y = range_about(y, size)};
}

/* A bluff body in an unsteady flow gets room for as much wake as it has had time to shed. */
View body_and_wake(const CheckpointInfo *info, View body, const double velocity[2]) {
  const double size = view_size(body);
  const double speed = hypot(velocity[0], velocity[1]);
  const bool bluff = fmin(range_length(body.x), range_length(body.y)) > 0.35 * size;
  const double shed = bluff && !info->steady ? speed * info->progress.time / size : 0;
  const double wake = size * range_clamp((Range){bluff ? 4 : 1.25, 17}, shed);
  const double margin = fmax((bluff ? 3 : 0.85) * size, 0.28 * wake);
  const double x = range_middle(body.x), y = range_middle(body.y);

  View view = square_about(x, y, margin + 0.35 * size);
  if (speed > 0) {
    const double reach = (wake - 0.5 * margin) / speed;
    view_include(&view, square_about(x + reach * velocity[0], y + reach * velocity[1], margin));
  }
  view.x = range_about(range_middle(view.x), 1.08 * range_length(view.x));
  view.y = range_at_least(view.y, 0.36 * range_length(view.x));
  view.x = range_at_least(view.x, 2 * range_length(view.y));
  return view;
}
