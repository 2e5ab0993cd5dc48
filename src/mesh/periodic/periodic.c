#include "mesh/periodic/periodic.h"

#include "base/sets.h"
#include "mesh/periodic/motions.h"
#include "mesh/words.h"

#include <inttypes.h>

static StrakeStatus pair_axis(Pairing *pairing, int axis, StrakeError *error) {
  REQUIRE(axis >= 0 && axis < DIM, error, STRAKE_BAD_INPUT, "a %dD mesh has no axis %d", DIM, axis);
  bool found;
  const Mismatch mismatch = pair_along_axis(pairing, pairing->open, axis, &found);
  if (mismatch.gap > 0) return refuse_mismatch(mismatch, error);
  REQUIRE(found, error, STRAKE_BAD_INPUT,
          "no boundary faces lie opposite each other along %c; name each periodic boundary's "
          "partner instead",
          "xyz"[axis]);
  return STRAKE_OK;
}

StrakeStatus mesh_join_axis(Mesh *mesh, int axis, StrakeError *error) {
  Pairing pairing;
  StrakeStatus status = pairing_begin(&pairing, mesh, error);
  if (status == STRAKE_OK) status = pair_axis(&pairing, axis, error);
  return pairing_end(&pairing, status, error);
}

/* The unpaired rims whose faces are flagged in either array; `other` may be NULL. */
static StrakeStatus select_rims(Pairing *pairing, const bool *flags, const bool *other, RimSet *set,
                                StrakeError *error) {
  TRY(rim_set_create(pairing, pairing->open.count, set, error));
  for (int i = 0; i < pairing->open.count; i++) {
    Rim *rim = pairing->open.rims[i];
    if (!rim->partner && (flags[rim->face] || (other && other[rim->face])))
      set->rims[set->count++] = rim;
  }
  return STRAKE_OK;
}

typedef struct {
  RimSet *sets;
  int count;
} Runs;

/* Splits a set where it breaks off, or bends by more than `sharpest`. */
static StrakeStatus split_runs(Pairing *pairing, RimSet set, double sharpest, Runs *runs,
                               StrakeError *error) {
  int *parent;
  Entry *entries;
  RimSet all;
  ALLOCATE(&pairing->scratch, parent, set.count, error);
  ALLOCATE(&pairing->scratch, entries, set.count, error);
  ALLOCATE(&pairing->scratch, runs->sets, set.count, error);
  TRY(rim_set_create(pairing, set.count, &all, error));
  sets_separate(parent, set.count);
  TRY(link_rims(pairing, set, sharpest, parent, error));
  for (int i = 0; i < set.count; i++) entries[i] = (Entry){sets_find(parent, i), 0, i};
  TRY(entries_sort(entries, set.count, set.count, error));
  for (int i = 0; i < set.count; i++) all.rims[i] = set.rims[entries[i].item];
  runs->count = 0;
  for (int first = 0, run; first < set.count; first += run) {
    run = entries_run(entries, set.count, first);
    runs->sets[runs->count++] = (RimSet){all.rims + first, run};
  }
  return STRAKE_OK;
}

static double total_area(RimSet set) {
  double sum = 0;
  for (int i = 0; i < set.count; i++) sum += set.rims[i]->area;
  return sum;
}

/* A length that tells the size of a set. */
static double breadth(RimSet set) {
  return pow(total_area(set), 1.0 / SIDE_DIM);
}

static StrakeStatus pair_two(const Pairing *pairing, RimSet first, RimSet second,
                             StrakeError *error) {
  REQUIRE(first.count > 0 && second.count > 0, error, STRAKE_BAD_INPUT,
          "one of two periodic partners is inside the mesh or joined to another boundary already; "
          "check which boundaries are partners");
  Mismatch mismatch = pair_sets(pairing, first, second, true);
  for (int i = 0; i < second.count && mismatch.gap == 0; i++)
    if (!second.rims[i]->partner)
      mismatch = (Mismatch){0, second.rims[i]->middle, second.rims[i]->tag};
  REQUIRE(first.count == second.count, error, STRAKE_BAD_INPUT,
          "the periodic boundaries do not match: one has %d faces over %s of %g and the "
          "other %d over %g, a mismatch of %.3g, as at %s on element %" PRId64 "; give both the "
          "same nodes, in Gmsh with Periodic " GMSH_BORDER_WORD,
          first.count, DIM == 2 ? "a length" : "an area", total_area(first), second.count,
          total_area(second), fmax(mismatch.gap, fabs(breadth(first) - breadth(second))),
          place_text(mismatch.at).text, mismatch.tag);
  return mismatch.gap > 0 ? refuse_mismatch(mismatch, error) : STRAKE_OK;
}

/* Returns the least mismatch if no other run fits. */
static Mismatch pair_run(const Pairing *pairing, Runs runs, int index, bool may_turn) {
  const RimSet run = runs.sets[index];
  Mismatch least = {breadth(run), run.rims[0]->middle, run.rims[0]->tag};
  for (int r = 0; r < runs.count && least.gap > 0; r++) {
    const RimSet other = runs.sets[r];
    if (r == index || other.count != run.count || other.rims[0]->partner) continue;
    const Mismatch mismatch = pair_sets(pairing, run, other, may_turn);
    if (mismatch.gap < least.gap) least = mismatch;
  }
  return least;
}

/* Pairs the stretches between corners by shifts; a last two may be turned. */
static StrakeStatus pair_stretches(Pairing *pairing, RimSet set, StrakeError *error) {
  enum { MAX_STRETCHES = 1000 };
  Runs runs;
  TRY(split_runs(pairing, set, M_PI / 9, &runs, error));
  REQUIRE(runs.count <= MAX_STRETCHES, error, STRAKE_BAD_INPUT,
          "the periodic boundary has %d separate stretches; put its two sides in two groups",
          runs.count);
  Mismatch least = {.gap = INFINITY};
  for (int r = 0; r < runs.count; r++) {
    if (runs.sets[r].rims[0]->partner) continue;
    const Mismatch mismatch = pair_run(pairing, runs, r, runs.count == 2);
    if (mismatch.gap > 0 && mismatch.gap < least.gap) least = mismatch;
  }
  return isfinite(least.gap) ? refuse_mismatch(least, error) : STRAKE_OK;
}

static StrakeStatus pair_sides(Pairing *pairing, const bool *first, const bool *second,
                               StrakeError *error) {
  RimSet set;
  TRY(select_rims(pairing, first, second, &set, error));
  for (int axis = 0; axis < DIM; axis++) {
    bool found;
    if (pair_along_axis(pairing, set, axis, &found).gap > 0) unpair(set);
    TRY(select_rims(pairing, first, second, &set, error));
  }
  return pair_stretches(pairing, set, error);
}

static StrakeStatus pair_among(Pairing *pairing, const bool *first, const bool *second,
                               StrakeError *error) {
  RimSet set;
  Runs pieces;
  TRY(select_rims(pairing, first, second, &set, error));
  TRY(split_runs(pairing, set, INFINITY, &pieces, error));
  if (pieces.count != 2 || second) return pair_sides(pairing, first, second, error);
  const StrakeStatus status = pair_two(pairing, pieces.sets[0], pieces.sets[1], error);
  if (status == STRAKE_OK) return status;
  /* Each piece may run round a corner, where other pairs are joined already. */
  unpair(set);
  return pair_sides(pairing, first, NULL, NULL) == STRAKE_OK ? STRAKE_OK : status;
}

static StrakeStatus pair_faces(Pairing *pairing, const bool *first, const bool *second,
                               StrakeError *error) {
  if (!second) return pair_among(pairing, first, NULL, error);
  RimSet a, b;
  TRY(select_rims(pairing, first, NULL, &a, error));
  TRY(select_rims(pairing, second, NULL, &b, error));
  if (a.count + b.count == 0) return STRAKE_OK;
  for (int i = 0; i < a.count; i++)
    if (second[a.rims[i]->face])
      return pair_among(pairing, first, a.count == b.count ? NULL : second, error);
  const StrakeStatus status = pair_two(pairing, a, b, error);
  if (status == STRAKE_OK || a.count != b.count) return status;
  /* Each set may hold one side of several pairs, such as left and bottom against right and top. */
  if (pair_among(pairing, first, second, NULL) != STRAKE_OK) return status;
  for (int i = 0; i < a.count; i++)
    if (!second[a.rims[i]->partner->face]) return status;
  return STRAKE_OK;
}

StrakeStatus mesh_join_faces(Mesh *mesh, const bool *first, const bool *second,
                             StrakeError *error) {
  Pairing pairing;
  StrakeStatus status = pairing_begin(&pairing, mesh, error);
  if (status == STRAKE_OK) status = pair_faces(&pairing, first, second, error);
  return pairing_end(&pairing, status, error);
}

static StrakeStatus try_pairs(Pairing *pairing, const bool *faces, const bool *keep_open,
                              JoinTrial *trial, StrakeError *error) {
  if (keep_open) TRY(pair_links(pairing, keep_open, error));
  const StrakeStatus status = pair_among(pairing, faces, NULL, error);
  if (status == STRAKE_BAD_INPUT) return STRAKE_OK;
  TRY(status);
  *trial = JOIN_BY_SHIFTS;
  for (int i = 0; i < pairing->open.count; i++) {
    const Rim *rim = pairing->open.rims[i];
    if (faces[rim->face] && rim->partner && rim->motion.turn != 0) *trial = JOIN_WITH_TURNS;
  }
  return STRAKE_OK;
}

StrakeStatus mesh_try_join(Mesh *mesh, const bool *faces, const bool *keep_open, JoinTrial *trial,
                           StrakeError *error) {
  Pairing pairing;
  *trial = JOIN_FAILS;
  StrakeStatus status = pairing_begin(&pairing, mesh, error);
  if (status == STRAKE_OK) status = try_pairs(&pairing, faces, keep_open, trial, error);
  arena_release(&pairing.scratch);
  return status;
}
