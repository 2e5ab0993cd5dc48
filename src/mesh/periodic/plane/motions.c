#include "mesh/periodic/motions.h"

#include "base/sets.h"

static Coordinates chord_sum(RimSet set) {
  Coordinates sum = {0, 0};
  for (int i = 0; i < set.count; i++)
    sum = plus(sum, minus(set.rims[i]->corner[1], set.rims[i]->corner[0]));
  return sum;
}

Mismatch pair_by_turn(const Pairing *pairing, RimSet first, RimSet second, double *turn) {
  *turn = angle_between(times(-1, chord_sum(second)), chord_sum(first));
  return pair_wholly(pairing, first, second,
                     motion_for_sets(first, second, (Motion){.turn = *turn}));
}

Motion motion_of_ties(const Coordinates *position, const PeriodicTie *ties, int count) {
  const Coordinates to = position[ties[0].point[0]], from = position[ties[0].point[1]];
  Coordinates reach = {0, 0}, source = {0, 0};
  for (int t = 1; t < count; t++) {
    const Coordinates candidate = minus(position[ties[t].point[0]], to);
    if (norm(candidate) <= norm(reach)) continue;
    reach = candidate;
    source = minus(position[ties[t].point[1]], from);
  }
  const double turn = angle_between(source, reach);
  return motion_between((Motion){.turn = fabs(turn) < LEAST_TURN ? 0 : turn}, from, to);
}

double turns_apart(Motion a, Motion b) {
  return fabs(remainder(a.turn - b.turn, 2 * M_PI));
}

bool rim_covers(const Rim *rim, Coordinates point, int axis) {
  return component(minus(rim->corner[0], point), 1 - axis) *
             component(minus(rim->corner[1], point), 1 - axis) <=
         0;
}

static double bend_between(const Mesh *mesh, const Rim *before, const Rim *after) {
  const Curve a = face_side(mesh, before->face, 0), b = face_side(mesh, after->face, 0);
  return fabs(angle_between(curve_tangent(&a, 1), curve_tangent(&b, -1)));
}

StrakeStatus link_rims(Pairing *pairing, RimSet set, double sharpest, int *parent,
                       StrakeError *error) {
  const Mesh *mesh = pairing->mesh;
  int *leaving; /* by vertex: an index + 1 */
  ALLOCATE(&pairing->scratch, leaving, mesh->vertex_count, error);
  for (int i = 0; i < set.count; i++) {
    leaving[face_vertex(mesh, set.rims[i]->face, 0, 0)] = i + 1;
  }
  for (int i = 0; i < set.count; i++) {
    const int next = leaving[face_vertex(mesh, set.rims[i]->face, 0, 1)] - 1;
    if (next < 0 || bend_between(mesh, set.rims[i], set.rims[next]) > sharpest) continue;
    const int root = sets_find(parent, next);
    parent[sets_find(parent, i)] = root;
  }
  return STRAKE_OK;
}
