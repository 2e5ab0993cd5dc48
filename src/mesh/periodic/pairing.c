#include "mesh/periodic/pairing.h"

#include <float.h>
#include <stdlib.h>

/* Partners may miss by this share of the mesh's extent, and at most this share of their length. */
static const double EXTENT_SHARE = 2e-6, LENGTH_SHARE = 1e-2;

/* A unit vector that no real boundary is square to, so that keys spread out. */
static const Coordinates KEY_DIRECTION = {0.8414709848078965, 0.5403023058681398};

static int compare_keys(const void *first, const void *second) {
  const Rim *a = first, *b = second;
  return a->key != b->key ? (a->key < b->key ? -1 : 1) : a->face - b->face;
}

StrakeStatus rim_set_create(Pairing *pairing, int capacity, RimSet *set, StrakeError *error) {
  set->count = 0;
  set->rims = arena_take(&pairing->scratch, (size_t)capacity, sizeof(Rim *));
  REQUIRE(set->rims, error, STRAKE_FAILURE, "out of memory; use a smaller mesh");
  return STRAKE_OK;
}

StrakeStatus pairing_begin(Pairing *pairing, Mesh *mesh, StrakeError *error) {
  *pairing = (Pairing){.mesh = mesh};
  int count = 0;
  for (int f = 0; f < mesh->face_count; f++) count += mesh->faces[f].element[1] < 0;
  Rim *rims;
  ALLOCATE(&pairing->scratch, rims, count, error);
  TRY(rim_set_create(pairing, count, &pairing->open, error));
  for (int f = 0; f < mesh->face_count; f++) {
    if (mesh->faces[f].element[1] >= 0) continue;
    const Curve curve = face_curve(mesh, f, 0);
    Rim *rim = &rims[pairing->open.count];
    *rim = (Rim){.face = f, .start = curve.node[0], .end = curve.node[curve.order]};
    rim->middle = times(0.5, plus(rim->start, rim->end));
    rim->length = distance(rim->start, rim->end);
    rim->key = dot(KEY_DIRECTION, rim->middle);
    pairing->open.rims[pairing->open.count++] = rim;
    pairing->extent = fmax(pairing->extent, distance(rim->end, rims[0].start));
  }
  qsort(rims, (size_t)count, sizeof *rims, compare_keys);
  return STRAKE_OK;
}

StrakeStatus pairing_end(Pairing *pairing, StrakeStatus status, StrakeError *error) {
  if (status == STRAKE_OK) status = join_pairs(pairing, error);
  arena_release(&pairing->scratch);
  return status;
}

void unpair(RimSet set) {
  for (int i = 0; i < set.count; i++) {
    Rim *rim = set.rims[i];
    if (rim->partner) rim->partner->partner = NULL;
    rim->partner = NULL;
  }
}

StrakeStatus refuse_mismatch(Mismatch mismatch, StrakeError *error) {
  return FAIL(error, STRAKE_BAD_INPUT,
              "the periodic boundaries do not match: a mismatch of %.3g at (%g, %g); give both the "
              "same nodes, in Gmsh with Periodic Curve and Translate or Rotate",
              mismatch.gap, mismatch.at.x, mismatch.at.y);
}

/* The unpaired rim whose middle is nearest to `point` and within `reach`, that runs against
 * `direction`. */
static Rim *nearest_rim(RimSet set, Coordinates point, Coordinates direction, double reach) {
  const double key = dot(KEY_DIRECTION, point);
  int low = 0;
  for (int high = set.count; low < high;) {
    const int middle = (low + high) / 2;
    if (set.rims[middle]->key < key)
      low = middle + 1;
    else
      high = middle;
  }
  Rim *best = NULL;
  for (int step = -1; step <= 1; step += 2)
    for (int i = step < 0 ? low - 1 : low; i >= 0 && i < set.count; i += step) {
      Rim *rim = set.rims[i];
      if (fabs(rim->key - key) > reach) break;
      const double gap = distance(rim->middle, point);
      if (rim->partner || gap > reach || dot(direction, minus(rim->end, rim->start)) >= 0) continue;
      reach = gap;
      best = rim;
    }
  return best;
}

static Mismatch worse(Mismatch a, Mismatch b) {
  return b.gap > a.gap ? b : a;
}

static Mismatch compare_rims(const Mesh *mesh, const Rim *rim, const Rim *other, Motion motion) {
  const Curve a = face_curve(mesh, rim->face, 0), b = face_curve(mesh, other->face, 0);
  const int order = a.order > b.order ? a.order : b.order;
  const Curve here = curve_with_order(&a, order), there = curve_with_order(&b, order);
  Mismatch worst = {0};
  for (int n = 0; n <= order; n++) {
    const double gap = distance(here.node[n], moved(motion, there.node[order - n]));
    worst = worse(worst, (Mismatch){gap, here.node[n]});
  }
  return worst;
}

static double allowed_gap(const Pairing *pairing, const Rim *rim) {
  return fmin(EXTENT_SHARE * pairing->extent, LENGTH_SHARE * rim->length) +
         16 * DBL_EPSILON * norm(rim->middle);
}

Mismatch pair_by_motion(const Pairing *pairing, RimSet first, RimSet second, Motion motion,
                        bool all) {
  const Motion back = motion_inverse(motion);
  Mismatch worst = {0};
  bool looked_far = false;
  for (int i = 0; i < first.count; i++) {
    Rim *rim = first.rims[i];
    if (rim->partner) continue;
    const Coordinates point = moved(back, rim->middle);
    const Coordinates direction = turned(back.turn, minus(rim->end, rim->start));
    Rim *other = nearest_rim(second, point, direction, 0.51 * rim->length);
    if (!other && all && !looked_far) {
      /* One search of the whole set is enough to give the mismatch a size. */
      looked_far = true;
      other = nearest_rim(second, point, direction, INFINITY);
      if (!other) worst = worse(worst, (Mismatch){rim->length, rim->middle});
    }
    if (!other || other == rim) continue;
    const Mismatch miss = compare_rims(pairing->mesh, rim, other, motion);
    if (miss.gap > allowed_gap(pairing, rim)) {
      worst = worse(worst, miss);
      continue;
    }
    rim->partner = other;
    rim->motion = motion;
    other->partner = rim;
    other->motion = back;
  }
  return worst;
}

static Coordinates chord_sum(RimSet set) {
  Coordinates sum = {0, 0};
  for (int i = 0; i < set.count; i++) sum = plus(sum, minus(set.rims[i]->end, set.rims[i]->start));
  return sum;
}

/* The vertex that lies farthest along a direction. Unlike a mean, one stray node leaves it be. */
static Coordinates farthest_vertex(RimSet set, Coordinates direction) {
  Coordinates best = set.rims[0]->start;
  for (int i = 0; i < set.count; i++) {
    if (dot(direction, minus(set.rims[i]->start, best)) > 0) best = set.rims[i]->start;
    if (dot(direction, minus(set.rims[i]->end, best)) > 0) best = set.rims[i]->end;
  }
  return best;
}

static Mismatch pair_with_turn(const Pairing *pairing, RimSet first, RimSet second, double turn) {
  const Coordinates to = farthest_vertex(first, KEY_DIRECTION);
  const Coordinates from = farthest_vertex(second, turned(-turn, KEY_DIRECTION));
  const Mismatch mismatch =
      pair_by_motion(pairing, first, second, motion_between(turn, from, to), true);
  if (mismatch.gap > 0) unpair(first);
  return mismatch;
}

Mismatch pair_sets(const Pairing *pairing, RimSet first, RimSet second, bool may_turn) {
  const Mismatch shifted = pair_with_turn(pairing, first, second, 0);
  if (shifted.gap == 0 || !may_turn) return shifted;
  const double turn = angle_between(times(-1, chord_sum(second)), chord_sum(first));
  const Mismatch rotated = pair_with_turn(pairing, first, second, turn);
  return rotated.gap == 0 || fabs(turn) > 0.1 ? rotated : shifted;
}

/* The rate at which a rim crosses the lines along an axis: positive if it faces down the axis. */
static double facing(const Rim *rim, int axis) {
  const Coordinates chord = minus(rim->end, rim->start);
  return (axis == 0 ? -chord.y : chord.x) / rim->length;
}

/* From the lowest rim that faces down the axis to the farthest that faces it; 0 if there is none.
 */
static double span_along(RimSet set, int axis) {
  const Rim *seed = NULL;
  for (int i = 0; i < set.count; i++) {
    const Rim *rim = set.rims[i];
    if (rim->partner || facing(rim, axis) < 0.1) continue;
    if (!seed || component(rim->middle, axis) < component(seed->middle, axis)) seed = rim;
  }
  double span = 0;
  for (int i = 0; seed && i < set.count; i++) {
    const Rim *rim = set.rims[i];
    const Coordinates to_start = minus(rim->start, seed->middle),
                      to_end = minus(rim->end, seed->middle);
    if (rim->partner || facing(rim, axis) > -0.05) continue;
    if (component(to_start, 1 - axis) * component(to_end, 1 - axis) <= 0)
      span = fmax(span, component(minus(rim->middle, seed->middle), axis));
  }
  return span;
}

/* The period of faces that are joined along the axis already, or 0. */
static double known_span(const Mesh *mesh, int axis) {
  for (int f = 0; f < mesh->face_count; f++) {
    const MeshFace *face = &mesh->faces[f];
    if (face->turn == 0 && fabs(face->shift[1 - axis]) < EXTENT_SHARE * fabs(face->shift[axis]))
      return fabs(face->shift[axis]);
  }
  return 0;
}

static int paired_count(RimSet set) {
  int count = 0;
  for (int i = 0; i < set.count; i++) count += set.rims[i]->partner != NULL;
  return count;
}

Mismatch pair_along_axis(const Pairing *pairing, RimSet set, int axis, bool *found) {
  const double known = known_span(pairing->mesh, axis);
  const double span = known > 0 ? known : span_along(set, axis);
  *found = known > 0;
  if (span == 0) return (Mismatch){0};
  const int before = paired_count(set);
  const Motion motion = {.shift = {axis == 0 ? -span : 0, axis == 1 ? -span : 0}};
  const Mismatch mismatch = pair_by_motion(pairing, set, set, motion, false);
  *found = *found || paired_count(set) > before;
  return mismatch;
}
