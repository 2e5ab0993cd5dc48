#include "hdg/point_slopes.h"

#include "dg/sources.h"
#include "dg/volume_flux.h"
#include "hdg/hybrid_terms.h"

#include <string.h>

StrakeStatus point_slopes_create(Arena *arena, int points, PointSlopes *slopes,
                                 StrakeError *error) {
  for (int part = 0; part < POINT_PARTS; part++) {
    ALLOCATE(arena, slopes->by_part[part], points, error);
  }
  ALLOCATE(arena, slopes->by_trace, points, error);
  return STRAKE_OK;
}

/* Without viscosity a flux reads values only, and a side takes back nothing else. */
static int parts_in_use(const Space *space) {
  return space->viscous ? POINT_PARTS : 1;
}

INLINE Point moved(Point point, int part, double direction, const State *step) {
  EACH(i, 0, POINT_PARTS) {
    if (i == part)
      *point_part(&point, i) = state_plus(*point_part(&point, i), lanes_of(direction), *step);
  }
  return point;
}

INLINE void subtract(Point *ahead, const Point *behind) {
  ahead->value = state_difference(ahead->value, behind->value);
  EACH(d, 0, DIM) {
    ahead->derivative[d] = state_difference(ahead->derivative[d], behind->derivative[d]);
  }
}

/* Sets the parts [first, end) of each point. */
INLINE void combine(Point *const *by_input, int inputs, int first, int end, const Sample *samples,
                    int stride, int count, Point *restrict points) {
  int p = 0;
  do {
    Lanes weight[POINT_PARTS];
    EACH(i, 0, inputs) weight[i] = sample_lanes(samples[i]);
    EACH(part, first, end) {
      State sum = state_scaled(weight[0], *point_part(&by_input[0][p], part));
      EACH(i, 1, inputs) sum = state_plus(sum, weight[i], *point_part(&by_input[i][p], part));
      EACH(v, 0, VARIABLES) point_part(&points[p], part)->of[v] = sum.of[v];
    }
    samples += stride;
  } while (++p < count);
}

/* What element_rate integrates at one point: the source as the value, and the flux along each
 * reference axis as the derivatives. */
INLINE Point terms_inside(const LoneElement *lone, int index, bool with_sources, Point point) {
  const Space *space = lone->space;
  const Metric *metric = &lone->batch.metric[lone->batch.affine ? 0 : index];
  const Viscosity viscosity = space->viscous ? PRIMAL : INVISCID;
  Quotients known = {0};
  find_quotients(&space->gas, viscosity, metric, 0, view_of(&point), 1, NULL, &known);
  volume_flux(&space->gas, viscosity, metric, &known, 1, view_of(&point));
  if (!with_sources) {
    point.value = (State){0};
    return point;
  }
  Point source = {.value = point.value};
  sources_at_points(space, &lone->batch, index, 1, &source);
  point.value = source.value;
  return point;
}

typedef struct {
  PointSlopes *slopes;
  const LoneElement *lone;
  State step;
} Inside;

static void differentiate_inside(void *context, int first, int count, Point *points) {
  const Inside *inside = context;
  const Space *space = inside->lone->space;
  const bool varying = sources_vary(space, &inside->lone->batch);
  for (int p = first; p < first + count; p++, points++) {
    if (!space->viscous) EACH(d, 0, DIM) points->derivative[d] = (State){0};
    EACH(part, 0, POINT_PARTS) {
      if (part >= parts_in_use(space)) continue;
      Point change = terms_inside(inside->lone, p, varying && part == 0,
                                  moved(*points, part, 1, &inside->step));
      const Point behind = terms_inside(inside->lone, p, varying && part == 0,
                                        moved(*points, part, -1, &inside->step));
      subtract(&change, &behind);
      inside->slopes->by_part[part][p] = change;
    }
  }
}

void slopes_find_inside(PointSlopes *slopes, const LoneElement *lone, State step) {
  const Reference *reference = batch_reference(lone->space, &lone->batch);
  Lanes unused[VARIABLES * reference->modes];
  reference->kernels.test_fluxes(reference, lone->coefficients, lone->space->viscous,
                                 differentiate_inside, &(Inside){slopes, lone, step}, unused);
}

void slopes_apply_inside(const PointSlopes *slopes, const LoneElement *lone, const Sample *modes,
                         Lanes *rate) {
  const Reference *reference = batch_reference(lone->space, &lone->batch);
  const int count = reference->points;
  Point *points = space_scratch(lone->space);
  if (lone->space->viscous) {
    combine(slopes->by_part, POINT_PARTS, 1, POINT_PARTS, modes, POINT_PARTS, count, points);
  } else {
    combine(slopes->by_part, 1, 1, POINT_PARTS, modes, POINT_PARTS, count, points);
  }
  reference->kernels.test_derivatives(reference, points, rate);
  if (!sources_vary(lone->space, &lone->batch)) return;
  combine(slopes->by_part, 1, 0, 1, modes, POINT_PARTS, count, points);
  reference->kernels.test_values(reference, &points->value, rate);
}

/* What lies beyond a side, at its points. */
typedef struct {
  Point *points;     /* a trace's, or a neighbour's */
  TracePoint *known; /* NULL unless the side has the hybrid flux */
} Beyond;

static void side_point_terms(const Space *space, const LoneSide *side, Beyond beyond,
                             Point *points) {
  if (beyond.known) {
    hybrid_point_terms(space, &side->face, side->side, beyond.known, points);
  } else if (side->face.kind == FACE_BOUNDARY) {
    boundary_point_terms(space, &side->face, points);
  } else {
    Point other[side->face.reference->points];
    memcpy(other, beyond.points, sizeof other);
    dg_point_terms(space, &side->face, side->side == LEFT ? points : other,
                   side->side == LEFT ? other : points);
  }
}

void slopes_find_on_side(PointSlopes *slopes, const Space *space, const LoneSide *side,
                         const Lanes *nodes, State step) {
  const FaceBatch *face = &side->face;
  const int count = side->face.reference->points;
  const bool hybrid = face->kind == FACE_HYBRID || face_is_dirichlet(space, face);
  Point own[count];
  Point trace[count];
  Point behind[count];
  TracePoint known[count];
  for (int p = 0; p < count && !space->viscous; p++) own[p] = trace[p] = (Point){0};
  face_to_points(space, face, side->side, side_input(space, IMPLICIT), nodes, own);
  if (hybrid) {
    face_to_points(space, face, LEFT, SIDE_VALUES, side->beyond, trace);
    for (int p = 0; p < count; p++)
      known[p] = trace_point(space, face_metric_at(face, p), trace[p].value);
  } else if (face->kind != FACE_BOUNDARY) {
    face_to_points(space, face, 1 - side->side, side_input(space, IMPLICIT), side->beyond, trace);
  }
  for (int part = 0; part < parts_in_use(space); part++) {
    for (int sign = -1; sign <= 1; sign += 2) {
      Point *points = sign < 0 ? behind : slopes->by_part[part];
      for (int p = 0; p < count; p++) points[p] = moved(own[p], part, sign, &step);
      side_point_terms(space, side, (Beyond){trace, hybrid ? known : NULL}, points);
    }
    for (int p = 0; p < count; p++) subtract(&slopes->by_part[part][p], &behind[p]);
  }
  if (face->kind != FACE_HYBRID) return;
  for (int sign = -1; sign <= 1; sign += 2) {
    Point *points = sign < 0 ? behind : slopes->by_trace;
    for (int p = 0; p < count; p++) {
      known[p] = trace_point(space, face_metric_at(face, p),
                             state_plus(trace[p].value, lanes_of(sign), step));
      points[p] = own[p];
    }
    hybrid_point_terms(space, face, side->side, known, points);
  }
  for (int p = 0; p < count; p++) subtract(&slopes->by_trace[p], &behind[p]);
}

void slopes_apply_on_side(const PointSlopes *slopes, const Space *space, const LoneSide *side,
                          bool of_trace, const Sample *samples, Lanes *nodes, Lanes *balance) {
  const int count = side->face.reference->points;
  Point points[count];
  Point leaving[count];
  if (of_trace) {
    combine(&slopes->by_trace, 1, 0, POINT_PARTS, samples, 1, count, points);
  } else if (space->viscous) {
    combine(slopes->by_part, POINT_PARTS, 0, POINT_PARTS, samples, POINT_PARTS, count, points);
  } else {
    combine(slopes->by_part, 1, 0, 1, samples, POINT_PARTS, count, points);
  }
  const bool balances = side->face.kind == FACE_HYBRID;
  for (int p = 0; p < count && balances; p++) {
    const State *entering = &points[side_point(side->side, count, p)].value;
    EACH(v, 0, VARIABLES) leaving[p].value.of[v] = -entering->of[v];
  }
  face_from_points(space, &side->face, side->side, side_output(space, IMPLICIT), points, nodes);
  if (balances) face_from_points(space, &side->face, LEFT, SIDE_VALUES, leaving, balance);
}
