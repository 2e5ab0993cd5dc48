/* Kernels on shapes that are no product. They take a run of points at a time, which stays in the
 * first-level cache. */
#include "dg/kernels/kernels.h"

#include <string.h>

/* Returns what the second factor reads: `room`, or the coefficients if there is no first. */
static const Lanes *expand(const Factored *map, const Lanes *coefficients, Lanes *room) {
  if (map->between == 0) return coefficients;
  rows_set(&map->first.forward, coefficients, room);
  return room;
}

/* A length for `room` that is never zero. */
static int room_for(const Factored *map) {
  return VARIABLES * map->between + 1;
}

static int run_length(const Reference *reference, int run) {
  const int length = reference->dense.run_length, left = reference->points - run * length;
  return left < length ? left : length;
}

static void to_run(const Factored *map, int run, const Lanes *expanded, Point *points) {
  rows_set(&map->second[map->shift ? 0 : run].forward, expanded + run * map->shift,
           (Lanes *)points);
}

static void from_run(const Factored *map, int run, const Point *points, bool add, Lanes *expanded) {
  (add ? rows_add : rows_set)(&map->second[map->shift ? 0 : run].back, (const Lanes *)points,
                              expanded + run * map->shift);
}

static void values(const Reference *reference, const Lanes *coefficients, State *points) {
  const DenseMatrices *dense = &reference->dense;
  Lanes room[room_for(&dense->values)];
  const Lanes *expanded = expand(&dense->values, coefficients, room);
  for (int run = 0; run < dense->runs; run++)
    to_run(&dense->values, run, expanded, (Point *)points + run * dense->run_length);
}

static void test_points(const Reference *reference, const Factored *map, const Point *points,
                        bool add, Lanes *result) {
  Lanes room[room_for(map)];
  for (int run = 0; run < reference->dense.runs; run++) {
    from_run(map, run, points + run * reference->dense.run_length,
             (run > 0 && !map->shift) || (add && !map->between), map->between ? room : result);
  }
  if (map->between) (add ? rows_add : rows_set)(&map->first.back, room, result);
}

static void test_values(const Reference *reference, const State *points, Lanes *result) {
  test_points(reference, &reference->dense.values, (const Point *)points, true, result);
}

static void test_derivatives(const Reference *reference, const Point *points, Lanes *result) {
  test_points(reference, &reference->dense.slopes, points, false, result);
}

static void test_fluxes(const Reference *reference, const Lanes *coefficients, bool derivatives,
                        PointFluxes *fluxes, void *context, Lanes *result) {
  const DenseMatrices *dense = &reference->dense;
  const Factored *slopes = &dense->slopes;
  Lanes value_room[room_for(&dense->values)], slope_room[room_for(slopes)],
      tested[room_for(slopes)];
  Point points[dense->run_length];
  const Lanes *for_values = expand(&dense->values, coefficients, value_room);
  const Lanes *for_slopes = derivatives ? expand(slopes, coefficients, slope_room) : NULL;
  for (int run = 0; run < dense->runs; run++) {
    to_run(&dense->values, run, for_values, points);
    if (derivatives) to_run(slopes, run, for_slopes, points);
    fluxes(context, run * dense->run_length, run_length(reference, run), points);
    from_run(slopes, run, points, run > 0 && !slopes->shift, slopes->between ? tested : result);
  }
  if (slopes->between) rows_set(&slopes->first.back, tested, result);
}

static void trace(const Reference *reference, const Lanes *coefficients, bool across,
                  Lanes *sides) {
  for (int shape = 0; shape < FACE_SHAPES; shape++) {
    const Factored *map = &reference->dense.sides[shape];
    Lanes room[room_for(map)];
    if (map->second) rows_set(&map->second[across].forward, expand(map, coefficients, room), sides);
  }
}

static void lift(const Reference *reference, const Lanes *sides, bool across, Lanes *result) {
  for (int shape = 0; shape < FACE_SHAPES; shape++) {
    const Factored *map = &reference->dense.sides[shape];
    Lanes room[room_for(map)];
    if (map->between) {
      rows_set(&map->second[across].back, sides, room);
      rows_add(&map->first.back, room, result);
    } else if (map->second) {
      rows_add(&map->second[across].back, sides, result);
    }
  }
}

ElementKernels dense_kernels(void) {
  return (ElementKernels){values, test_fluxes, test_derivatives, test_values, trace, lift};
}

void reference_convert_sections(const Reference *reference, SectionForm to, Lanes *coefficients) {
  if (reference->layers == 1) return;
  Lanes converted[VARIABLES * reference->modes];
  rows_set(&reference->dense.sections[to].forward, coefficients, converted);
  memcpy(coefficients, converted, sizeof converted);
}
