#include "mesh/periodic/pairing.h"

#include "mesh/periodic/motions.h"
#include "mesh/words.h"

#include <float.h>
#include <inttypes.h>
#include <stdlib.h>

/* Partners may miss by this share of the mesh's extent, and at most this share of their width. */
static const double EXTENT_SHARE = 2e-6, LENGTH_SHARE = 1e-2;

/* A unit vector that no real boundary is square to, so that keys spread out. */
#if STRAKE_DIM == 2
static const Coordinates KEY_DIRECTION = {0.8414709848078965, 0.5403023058681398};
#else
static const Coordinates KEY_DIRECTION = {0.7904548817813493, 0.5075452428210487,
                                          0.3428978074554513};
#endif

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

static Rim make_rim(const Mesh *mesh, int face) {
  const Side side = face_side(mesh, face, 0);
  const Coordinates area = side_area_vector(&side);
  Rim rim = {.face = face,
             .corners = side_corners(&side),
             .shape = side_shape(&side),
             .tag = mesh->elements[mesh->faces[face].element[0]].tag,
             .length = side_length(&side),
             .width = side_width(&side),
             .area = norm(area)};
  rim.outward = times(face_handedness(mesh, face, 0) / rim.area, area);
  for (int c = 0; c < rim.corners; c++) {
    rim.corner[c] = side_corner(&side, c);
    rim.middle = plus(rim.middle, times(1.0 / rim.corners, rim.corner[c]));
  }
  rim.key = dot(KEY_DIRECTION, rim.middle);
  return rim;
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
    Rim *rim = &rims[pairing->open.count];
    *rim = make_rim(mesh, f);
    pairing->open.rims[pairing->open.count++] = rim;
    pairing->extent = fmax(pairing->extent, distance(rim->corner[1], rims[0].corner[0]));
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
              "the periodic boundaries do not match: a mismatch of %.3g at %s, on element %" PRId64
              "; give both the same nodes, in Gmsh with Periodic " GMSH_BORDER_WORD
              " and Translate or Rotate",
              mismatch.gap, place_text(mismatch.at).text, mismatch.tag);
}

/* The unpaired rim whose middle is nearest to `point` and within `reach`, that faces against
 * the unit vector `direction`. */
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
      if (rim->partner || gap > reach || dot(direction, rim->outward) > -0.1) continue;
      reach = gap;
      best = rim;
    }
  return best;
}

static Mismatch worse(Mismatch a, Mismatch b) {
  return b.gap > a.gap ? b : a;
}

/* The orientation in which the other rim's corners come closest. */
static int closest_orientation(const Mesh *mesh, const Rim *rim, const Rim *other, Motion motion) {
  int best = ORIENTATION_FLIP_FIRST;
  double least = INFINITY;
  for (int orientation = 0; orientation < ORIENTATIONS; orientation++) {
    if (!orientation_suits(rim->shape, orientation) ||
        !sides_oppose(face_handedness(mesh, rim->face, 0), face_handedness(mesh, other->face, 0),
                      orientation))
      continue;
    double sum = 0;
    for (int c = 0; c < rim->corners; c++)
      sum += distance(rim->corner[c],
                      moved(motion, other->corner[orient_index(rim->shape, orientation, 2, c)]));
    if (sum < least) best = orientation;
    least = fmin(least, sum);
  }
  return best;
}

static Mismatch compare_rims(const Mesh *mesh, const Rim *rim, const Rim *other, Motion motion,
                             int orientation) {
  const Side a = face_side(mesh, rim->face, 0), b = face_side(mesh, other->face, 0);
  const int order = a.order > b.order ? a.order : b.order;
  const Side here = side_with_order(&a, order), there = side_with_order(&b, order);
  Mismatch worst = {0};
  for (int n = 0; n < side_nodes(&here); n++) {
    const double gap =
        distance(here.node[n],
                 moved(motion, there.node[orient_index(rim->shape, orientation, order + 1, n)]));
    worst = worse(worst, (Mismatch){gap, here.node[n], rim->tag});
  }
  return worst;
}

double allowed_gap(const Pairing *pairing, const Rim *rim) {
  return fmin(EXTENT_SHARE * pairing->extent, LENGTH_SHARE * rim->width) +
         16 * DBL_EPSILON * norm(rim->middle);
}

/* In a mesh thinner than its cells are long, a rim's image is close to rims that were not meant. */
static bool seems_meant(const Rim *rim, const Rim *other, Coordinates image) {
  const Coordinates miss = minus(other->middle, image), travel = minus(image, rim->middle);
  return norm(miss) < norm(travel) / 2 || fabs(dot(miss, other->outward)) + 1e-6 * norm(miss) <
                                              fabs(dot(travel, other->outward)) / 2;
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
    const Coordinates direction = turned_by(back, rim->outward);
    Rim *other = nearest_rim(second, point, direction, 0.51 * rim->length);
    if (!other && all && !looked_far) {
      /* One search of the whole set is enough to give the mismatch a size. */
      looked_far = true;
      other = nearest_rim(second, point, direction, INFINITY);
      if (!other) worst = worse(worst, (Mismatch){rim->length, rim->middle, rim->tag});
    }
    if (!other || other == rim) continue;
    const bool alike = rim->shape == other->shape;
    const int orientation = alike ? closest_orientation(pairing->mesh, rim, other, motion) : 0;
    const Mismatch miss = alike ? compare_rims(pairing->mesh, rim, other, motion, orientation)
                                : (Mismatch){rim->length, rim->middle, rim->tag};
    if (miss.gap > allowed_gap(pairing, rim)) {
      if (all || seems_meant(rim, other, point)) worst = worse(worst, miss);
      continue;
    }
    rim->partner = other;
    rim->motion = motion;
    other->partner = rim;
    other->motion = back;
    rim->orientation = orientation;
    other->orientation = orientation_inverse(orientation);
  }
  return worst;
}

/* The vertex that lies farthest along a direction. Unlike a mean, one stray node leaves it be. */
static Coordinates farthest_vertex(RimSet set, Coordinates direction) {
  Coordinates best = set.rims[0]->corner[0];
  for (int i = 0; i < set.count; i++)
    for (int c = 0; c < set.rims[i]->corners; c++)
      if (dot(direction, minus(set.rims[i]->corner[c], best)) > 0) best = set.rims[i]->corner[c];
  return best;
}

Motion motion_for_sets(RimSet first, RimSet second, Motion turn) {
  const Coordinates from = farthest_vertex(second, turned_by(motion_inverse(turn), KEY_DIRECTION));
  return motion_between(turn, from, farthest_vertex(first, KEY_DIRECTION));
}

Mismatch pair_wholly(const Pairing *pairing, RimSet first, RimSet second, Motion motion) {
  const Mismatch mismatch = pair_by_motion(pairing, first, second, motion, true);
  if (mismatch.gap > 0) unpair(first);
  return mismatch;
}

Mismatch pair_sets(const Pairing *pairing, RimSet first, RimSet second, bool may_turn) {
  const Mismatch shifted =
      pair_wholly(pairing, first, second, motion_for_sets(first, second, (Motion){0}));
  if (shifted.gap == 0 || !may_turn) return shifted;
  double turn;
  const Mismatch rotated = pair_by_turn(pairing, first, second, &turn);
  return rotated.gap == 0 || fabs(turn) > 0.1 ? rotated : shifted;
}

/* The rate at which a rim crosses the lines along an axis: positive if it faces down the axis. */
static double facing(const Rim *rim, int axis) {
  return -component(rim->outward, axis);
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
    if (rim->partner || facing(rim, axis) > -0.05) continue;
    if (rim_covers(rim, seed->middle, axis))
      span = fmax(span, component(minus(rim->middle, seed->middle), axis));
  }
  return span;
}

/* The period of faces that are joined along the axis already, or 0. */
static double known_span(const Mesh *mesh, int axis) {
  for (int f = 0; f < mesh->face_count; f++) {
    const MeshFace *face = &mesh->faces[f];
    const double aside = distance(vector_load(face->shift), along_axis(axis, face->shift[axis]));
    if (face->turn == 0 && aside < EXTENT_SHARE * fabs(face->shift[axis]))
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
  const Motion motion = {.shift = along_axis(axis, -span)};
  const Mismatch mismatch = pair_by_motion(pairing, set, set, motion, false);
  *found = *found || paired_count(set) > before;
  return mismatch;
}
