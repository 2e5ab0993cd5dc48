#include "output/histories/statistics.h"

#include "element/basis.h"

#include <math.h>

enum { FEWEST_SAMPLES_IN_PERIOD = 6 };

/* The signal between samples i and i + 1, from the cubic through those and their neighbours.
 * A neighbour so close that it would magnify noise gives way to the next. */
static double interpolate(Signal signal, size_t i, double time) {
  const double *t = signal.time, shortest = 0.05 * (t[i + 1] - t[i]);
  if (!(shortest > 0)) return signal.value[i];
  size_t used[4] = {i, i + 1};
  int count = 2;
  for (size_t away = 1; away <= 2 && away <= i && count == 2; away++)
    if (t[i] - t[i - away] > shortest) used[count++] = i - away;
  const int earlier = count;
  for (size_t j = i + 2; j <= i + 3 && j < signal.count && count == earlier; j++)
    if (t[j] - t[i + 1] > shortest) used[count++] = j;
  double times[4], weights[4], value = 0;
  for (int j = 0; j < count; j++) times[j] = t[used[j]];
  lagrange_evaluate(count, times, time, weights, NULL);
  for (int j = 0; j < count; j++) value += weights[j] * signal.value[used[j]];
  return value;
}

double signal_mean(Signal signal, double from, double to) {
  if (signal.count == 0) return NAN;
  double integral = 0, span = 0;
  for (size_t i = 0; i + 1 < signal.count; i++) {
    const double start = fmax(from, signal.time[i]), end = fmin(to, signal.time[i + 1]);
    if (!(end > start)) continue;
    const double middle = 0.5 * (start + end), gauss = (end - start) / sqrt(12);
    integral += 0.5 * (end - start) *
                (interpolate(signal, i, middle - gauss) + interpolate(signal, i, middle + gauss));
    span += end - start;
  }
  return span > 0 ? integral / span : signal.value[to <= signal.time[0] ? 0 : signal.count - 1];
}

/* The highest value of sign * signal near samples first to last. */
static double peak(Signal signal, size_t first, size_t last, double sign) {
  enum { SUBDIVISIONS = 32 };
  size_t best = first;
  for (size_t i = first; i <= last; i++)
    if (sign * signal.value[i] > sign * signal.value[best]) best = i;
  double highest = sign * signal.value[best];
  for (size_t i = best > 0 ? best - 1 : 0; i <= best && i + 1 < signal.count; i++)
    for (int s = 1; s < SUBDIVISIONS; s++) {
      const double time = signal.time[i] + (signal.time[i + 1] - signal.time[i]) * s / SUBDIVISIONS;
      highest = fmax(highest, sign * interpolate(signal, i, time));
    }
  return highest;
}

/* Walks back from the end of a signal, over the places where sign * (signal - level) rises
 * through zero. It must come from below -band, so ripples add no crossing. */
typedef struct {
  Signal signal;
  double level, band, sign;
  size_t index; /* the last crossing found follows this sample */
  double time;  /* of that crossing */
} Walk;

static double height(const Walk *walk, size_t i) {
  return walk->sign * (walk->signal.value[i] - walk->level);
}

static bool find_earlier_crossing(Walk *walk) {
  size_t i = walk->index;
  while (i > 0 && height(walk, i) < walk->band) i--;
  while (i > 0 && height(walk, i) > -walk->band) i--;
  if (height(walk, i) > -walk->band || i == walk->index) return false;
  while (i < walk->index && height(walk, i + 1) < 0) i++;
  if (i == walk->index) return false;
  double low = walk->signal.time[i], high = walk->signal.time[i + 1];
  for (int halving = 0; halving < 40; halving++) {
    const double middle = 0.5 * (low + high);
    const bool below = walk->sign * (interpolate(walk->signal, i, middle) - walk->level) < 0;
    *(below ? &low : &high) = middle;
  }
  walk->index = i;
  walk->time = low;
  return true;
}

typedef struct {
  double from, to, amplitude;
} Period;

static bool find_earlier_period(Walk *walk, Period *period) {
  const size_t last = walk->index;
  period->to = walk->time;
  if (!find_earlier_crossing(walk) || last - walk->index < FEWEST_SAMPLES_IN_PERIOD) return false;
  period->from = walk->time;
  period->amplitude = 0.5 * (peak(walk->signal, walk->index + 1, last, 1) +
                             peak(walk->signal, walk->index + 1, last, -1));
  return period->to > period->from;
}

/* How alike periods must be: the largest ratios of their lengths and amplitudes to the last's. */
typedef struct {
  double length, amplitude;
  int fewest;     /* periods */
  bool whole;     /* every period of the signal must pass */
  bool wandering; /* the amplitude must both rise and fall */
} Likeness;

static bool within_ratio(double a, double b, double ratio) {
  return a <= ratio * b && b <= ratio * a;
}

static Oscillation collect_periods(Walk walk, Likeness likeness) {
  const Oscillation none = {0};
  Period last, period;
  if (!find_earlier_crossing(&walk) || !find_earlier_period(&walk, &last)) return none;
  const double length = last.to - last.from, *time = walk.signal.time;
  if (time[walk.signal.count - 1] - last.to > 1.75 * length) return none;
  Oscillation found = {.periods = 1, .from = last.from, .to = last.to, .amplitude = last.amplitude};
  double later = last.amplitude, rise = 0, fall = 0;
  while (find_earlier_period(&walk, &period) &&
         within_ratio(period.to - period.from, length, likeness.length) &&
         within_ratio(period.amplitude, last.amplitude, likeness.amplitude)) {
    found.periods++;
    found.from = period.from;
    found.amplitude += period.amplitude;
    *(later > period.amplitude ? &rise : &fall) += fabs(later - period.amplitude);
    later = period.amplitude;
  }
  if (found.periods < likeness.fewest) return none;
  if (likeness.whole && found.from - time[0] > 1.5 * length) return none;
  if (likeness.wandering && !within_ratio(rise, fall, 2)) return none;
  found.amplitude /= found.periods;
  found.frequency = found.periods / (found.to - found.from);
  return found;
}

static Signal part_from(Signal signal, double from) {
  size_t first = 0;
  while (first < signal.count && signal.time[first] < from) first++;
  return (Signal){signal.count - first, signal.time + first, signal.value + first};
}

/* The level and band come from `gauge`, a part of the signal. */
static Oscillation find_oscillation(Signal signal, Signal gauge, Likeness likeness, double noise) {
  if (gauge.count < FEWEST_SAMPLES_IN_PERIOD) return (Oscillation){0};
  double low = INFINITY, high = -INFINITY;
  for (size_t i = 0; i < gauge.count; i++) {
    low = fmin(low, gauge.value[i]);
    high = fmax(high, gauge.value[i]);
  }
  if (!(high - low > 2 * noise)) return (Oscillation){0};
  Walk walk = {signal, 0.5 * (low + high), 0.15 * (high - low), 1, signal.count - 1, 0};
  const Oscillation rising = collect_periods(walk, likeness);
  walk.sign = -1;
  const Oscillation falling = collect_periods(walk, likeness);
  return falling.periods > rising.periods ? falling : rising;
}

Oscillation signal_settled_oscillation(Signal signal, double noise) {
  static const Likeness tests[] = {
      {.length = 1.002, .amplitude = 1.002, .fewest = 4},
      {.length = 1.25, .amplitude = 1.25, .fewest = 4, .wandering = true},
      {.length = 1.02, .amplitude = 1.02, .fewest = 2},
  };
  /* The longest gauge holds a period of the shortest history; the others escape a late transient.
   */
  static const double gauge_shares[] = {0.4, 0.1, 0.025};
  Oscillation found = {0};
  if (signal.count == 0) return found;
  const double end = signal.time[signal.count - 1], span = end - signal.time[0];
  for (int test = 0; test < 3 && !found.periods; test++)
    for (int share = 0; share < 3 && !found.periods; share++)
      found = find_oscillation(signal, part_from(signal, end - gauge_shares[share] * span),
                               tests[test], noise);
  return found;
}

Oscillation signal_oscillation_from(Signal signal, double from, double noise) {
  const Signal part = part_from(signal, from);
  return find_oscillation(
      part, part, (Likeness){.length = 1.25, .amplitude = 2, .fewest = 2, .whole = true}, noise);
}
