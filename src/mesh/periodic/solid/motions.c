#include "mesh/periodic/motions.h"

#include "base/sets.h"
#include "mesh/solid/seams.h"

#include <stdlib.h>

/* Parts of a unit axis below this are noise in the nodes. */
static const double AXIS_NOISE = 1e-7;

static Motion turn_about(Coordinates axis, double turn) {
  if (!(fabs(turn) >= LEAST_TURN) || !(norm(axis) > 0)) return (Motion){0};
  double parts[DIM];
  vector_store(unit(axis), parts);
  for (int d = 0; d < DIM; d++)
    if (fabs(parts[d]) < AXIS_NOISE) parts[d] = 0;
  return (Motion){.turn = turn, .axis = unit(vector_load(parts))};
}

static Motion least_turn(Coordinates from, Coordinates to) {
  const Coordinates axis = cross(from, to);
  return turn_about(axis, atan2(norm(axis), dot(from, to)));
}

static void frame_of(const Coordinates arms[2], Coordinates frame[DIM]) {
  frame[0] = unit(arms[0]);
  frame[1] = unit(square_to(frame[0], arms[1]));
  frame[2] = cross(frame[0], frame[1]);
}

/* The turn that carries two arms to two others. Its axis is square to how any vector moves. */
static Motion turn_of_arms(const Coordinates from[2], const Coordinates to[2]) {
  Coordinates before[DIM], after[DIM], axis = {0}, spin = {0};
  frame_of(from, before);
  frame_of(to, after);
  double trace = 0;
  for (int d = 0; d < DIM; d++) {
    const int next = (d + 1) % DIM;
    const Coordinates candidate =
        cross(minus(after[d], before[d]), minus(after[next], before[next]));
    if (norm(candidate) > norm(axis)) axis = candidate;
    spin = plus(spin, cross(before[d], after[d]));
    trace += dot(before[d], after[d]);
  }
  return turn_about(axis, atan2(dot(spin, unit(axis)), trace - 1));
}

/* Points that lie on a line leave the turn about it open, and the least is taken. */
Motion motion_of_ties(const Coordinates *position, const PeriodicTie *ties, int count) {
  const Coordinates to = position[ties[0].point[0]], from = position[ties[0].point[1]];
  Coordinates reach[2] = {0}, source[2] = {0}, line = {0};
  double aside = 0;
  for (int arm = 0; arm < 2; arm++) {
    aside = 0;
    for (int t = 1; t < count; t++) {
      const Coordinates candidate = minus(position[ties[t].point[0]], to);
      if (!(norm(square_to(line, candidate)) > aside)) continue;
      aside = norm(square_to(line, candidate));
      reach[arm] = candidate;
      source[arm] = minus(position[ties[t].point[1]], from);
    }
    if (aside > 0) line = unit(reach[0]);
  }
  const bool spread = aside > 1e-9 * norm(reach[0]);
  return motion_between(spread ? turn_of_arms(source, reach) : least_turn(source[0], reach[0]),
                        from, to);
}

/* The distinct corners of a set, from their mean. */
typedef struct {
  Coordinates centre, *arms;
  int count;
} Cloud;

static int compare_arms(const void *first, const void *second) {
  for (int d = 0; d < DIM; d++) {
    const double a = component(*(const Coordinates *)first, d),
                 b = component(*(const Coordinates *)second, d);
    if (a != b) return a < b ? -1 : 1;
  }
  return 0;
}

static Cloud cloud_of(Arena *arena, RimSet set) {
  Cloud cloud = {.arms =
                     arena_take(arena, (size_t)MAX_FACE_CORNERS * set.count, sizeof(Coordinates))};
  if (!cloud.arms) return cloud;
  for (int i = 0; i < set.count; i++)
    cloud.centre = plus(cloud.centre, times(1.0 / set.count, set.rims[i]->middle));
  int listed = 0;
  for (int i = 0; i < set.count; i++)
    for (int c = 0; c < set.rims[i]->corners; c++)
      cloud.arms[listed++] = minus(set.rims[i]->corner[c], cloud.centre);
  qsort(cloud.arms, (size_t)listed, sizeof *cloud.arms, compare_arms);
  for (int n = 0; n < listed; n++)
    if (n == 0 || compare_arms(&cloud.arms[n], &cloud.arms[cloud.count - 1]) != 0)
      cloud.arms[cloud.count++] = cloud.arms[n];
  return cloud;
}

static Coordinates farthest_from(const Cloud *cloud, Coordinates line) {
  Coordinates best = {0};
  for (int n = 0; n < cloud->count; n++)
    if (norm(square_to(line, cloud->arms[n])) > norm(square_to(line, best))) best = cloud->arms[n];
  return best;
}

typedef struct {
  const Pairing *pairing;
  RimSet first, second;
  double slack;
  Motion best;
  double least_cost; /* infinite until a motion fits */
} TurnSearch;

/* A symmetric side fits in several ways. A plain turn comes before one that also slides along its
 * axis, and then a small one before a large one. */
static void try_motion(TurnSearch *search, Motion motion) {
  const double slide = dot(motion.shift, motion.axis);
  const bool screw = fabs(slide) > search->slack;
  const double cost = fabs(motion.turn) + (screw ? 2 * M_PI : 0);
  if (cost >= search->least_cost) return;
  /* Most motions fail at once, on a rim in the middle. */
  const RimSet trials[] = {{search->first.rims + search->first.count / 2, 1}, search->first};
  for (int t = 0; t < 2; t++) {
    const Mismatch mismatch = pair_wholly(search->pairing, trials[t], search->second, motion);
    unpair(trials[t]);
    if (mismatch.gap > 0) return;
  }
  search->best = motion;
  search->least_cost = cost;
}

/* Two far corners of the first set are sought in the second, by their distances. */
static void search_turns(TurnSearch *search, const Cloud *target, const Cloud *source) {
  Coordinates to[2] = {farthest_from(target, (Coordinates){0})};
  to[1] = farthest_from(target, unit(to[0]));
  for (int a = 0; a < source->count; a++) {
    if (fabs(norm(source->arms[a]) - norm(to[0])) > search->slack) continue;
    for (int b = 0; b < source->count; b++) {
      const Coordinates from[2] = {source->arms[a], source->arms[b]};
      if (fabs(norm(from[1]) - norm(to[1])) <= search->slack &&
          fabs(distance(from[0], from[1]) - distance(to[0], to[1])) <= search->slack)
        try_motion(search, motion_between(turn_of_arms(from, to), source->centre, target->centre));
    }
  }
}

static Coordinates area_sum(RimSet set) {
  Coordinates sum = {0};
  for (int i = 0; i < set.count; i++)
    sum = plus(sum, times(set.rims[i]->area, set.rims[i]->outward));
  return sum;
}

Mismatch pair_by_turn(const Pairing *pairing, RimSet first, RimSet second, double *turn) {
  TurnSearch search = {
      .pairing = pairing, .first = first, .second = second, .least_cost = INFINITY};
  for (int i = 0; i < first.count; i++)
    search.slack = fmax(search.slack, 2 * allowed_gap(pairing, first.rims[i]));
  /* This is the answer for flat sides of a sector, and it gives a mismatch its size. */
  search.best =
      motion_for_sets(first, second, least_turn(times(-1, area_sum(second)), area_sum(first)));
  try_motion(&search, search.best);
  Arena scratch = {0};
  if (search.least_cost > M_PI && first.count == second.count) {
    const Cloud target = cloud_of(&scratch, first), source = cloud_of(&scratch, second);
    if (target.count > 0) search_turns(&search, &target, &source);
  }
  arena_release(&scratch);
  *turn = search.best.turn;
  return pair_wholly(pairing, first, second, search.best);
}

double turns_apart(Motion a, Motion b) {
  double widest = 0;
  for (int d = 0; d < DIM; d++)
    widest = fmax(widest, distance(turned_by(a, along_axis(d, 1)), turned_by(b, along_axis(d, 1))));
  return widest;
}

bool rim_covers(const Rim *rim, Coordinates point, int axis) {
  static const int NEXT[FACE_SHAPES][MAX_FACE_CORNERS] = {
      [SQUARE_FACE] = {1, 3, 0, 2}, [TRIANGULAR_FACE] = {1, 2, 0}};
  const double on_edge = 1e-9 * rim->area;
  bool left = false, right = false;
  for (int c = 0; c < rim->corners; c++) {
    const double hand = component(
        cross(minus(rim->corner[c], point), minus(rim->corner[NEXT[rim->shape][c]], point)), axis);
    left = left || hand > on_edge;
    right = right || hand < -on_edge;
  }
  return !(left && right);
}

StrakeStatus link_rims(Pairing *pairing, RimSet set, double sharpest, int *parent,
                       StrakeError *error) {
  int *faces, *across;
  ALLOCATE(&pairing->scratch, faces, set.count, error);
  for (int i = 0; i < set.count; i++) faces[i] = set.rims[i]->face;
  TRY(find_seams(&pairing->scratch, pairing->mesh, faces, set.count, &across, error));
  for (int edge = 0; edge < FACE_EDGES * set.count; edge++)
    if (across[edge] > edge &&
        !(fabs(seam_angle(pairing->mesh, faces, edge, across[edge])) > sharpest))
      sets_join(parent, edge / FACE_EDGES, across[edge] / FACE_EDGES);
  return STRAKE_OK;
}
