#ifndef STRAKE_REPORT_RANGE_H
#define STRAKE_REPORT_RANGE_H

#include <math.h>
#include <stdbool.h>

typedef struct {
  double low, high;
} Range;

static inline Range range_empty(void) {
  return (Range){INFINITY, -INFINITY};
}

static inline bool range_is_empty(Range range) {
  return range.low > range.high;
}

/* Passes over values that are not finite. */
static inline void range_include(Range *range, double value) {
  if (!isfinite(value)) return;
  if (value < range->low) range->low = value;
  if (value > range->high) range->high = value;
}

static inline double range_length(Range range) {
  return range.high - range.low;
}

static inline double range_middle(Range range) {
  return 0.5 * (range.low + range.high);
}

static inline Range range_about(double middle, double length) {
  return (Range){middle - 0.5 * length, middle + 0.5 * length};
}

static inline Range range_at_least(Range range, double length) {
  return range_length(range) < length ? range_about(range_middle(range), length) : range;
}

static inline bool ranges_overlap(Range a, Range b, double margin) {
  return a.low - margin <= b.high && a.high + margin >= b.low;
}

/* 0 at the low end, 1 at the high end. */
static inline double range_share(Range range, double value) {
  return (value - range.low) / range_length(range);
}

/* NaN goes to the low end. */
static inline double range_clamp(Range range, double value) {
  if (value > range.high) return range.high;
  return value > range.low ? value : range.low;
}

#endif
