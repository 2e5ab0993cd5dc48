#include "mesh/selection.h"

#include "base/sets.h"
#include "mesh/share/packet.h"

#include <math.h>
#include <string.h>

/* An order of the elements: by key, and then by number. */
typedef struct {
  uint64_t key;
  int number;
} Standing;

/* Bits that compare as the numbers do. */
static uint64_t ordered_bits(double key) {
  const uint64_t sign = (uint64_t)1 << 63;
  uint64_t bits;
  memcpy(&bits, &key, sizeof bits);
  return bits & sign ? ~bits : bits | sign;
}

static int choose_before(const Mesh *mesh, const bool *eligible, const double *keys, Standing bound,
                         bool *chosen) {
  double count = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    const uint64_t key = ordered_bits(keys[e]);
    chosen[e] = eligible[e] && (key < bound.key ||
                                (key == bound.key && mesh_element_number(mesh, e) < bound.number));
    if (chosen[e]) count += mesh_owns(mesh, e);
  }
  ranks_sum(mesh_ranks(mesh), &count, 1);
  return (int)count;
}

void mesh_choose_least(const Mesh *mesh, const bool *eligible, const double *keys, int count,
                       bool *chosen) {
  Standing bound = {0};
  for (uint64_t bit = (uint64_t)1 << 63; bit > 0; bit >>= 1) {
    if (choose_before(mesh, eligible, keys, (Standing){bound.key | bit, 0}, chosen) <= count)
      bound.key |= bit;
  }
  for (int bit = 1 << 30; bit > 0; bit >>= 1) {
    if (bit > mesh_whole_elements(mesh)) continue;
    if (choose_before(mesh, eligible, keys, (Standing){bound.key, bound.number | bit}, chosen) <=
        count)
      bound.number |= bit;
  }
  choose_before(mesh, eligible, keys, bound, chosen);
  mesh_update_ghosts(mesh, chosen, sizeof *chosen);
}

int mesh_widen_choice(const Mesh *mesh, const bool *eligible, bool *chosen, bool *room) {
  memcpy(room, chosen, mesh->element_count * sizeof *room);
  for (const MeshFace *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
    for (int half = 0; half < 2 && face->element[1] >= 0; half++)
      chosen[face->element[half]] |= room[face->element[1 - half]] && eligible[face->element[half]];
  }
  mesh_update_ghosts(mesh, chosen, sizeof *chosen);
  double count = 0;
  for (int e = 0; e < mesh->element_count; e++) count += chosen[e] && mesh_owns(mesh, e);
  ranks_sum(mesh_ranks(mesh), &count, 1);
  return (int)count;
}

/* Gives every member the least number of its part. `root` is that of the part within this share. */
static void spread_labels(const Mesh *mesh, const int *root, int *label) {
  for (int e = 0; e < mesh->element_count; e++) label[e] = mesh_element_number(mesh, root[e]);
  for (double changed = ranks_count(mesh_ranks(mesh)) > 1; changed > 0;) {
    changed = 0;
    mesh_update_ghosts(mesh, label, sizeof *label);
    for (int e = 0; e < mesh->element_count; e++) {
      if (label[e] < label[root[e]]) label[root[e]] = label[e];
    }
    for (int e = 0; e < mesh->element_count; e++) {
      if (label[e] != label[root[e]] && mesh_owns(mesh, e)) changed = 1;
      label[e] = label[root[e]];
    }
    ranks_max(mesh_ranks(mesh), &changed, 1);
  }
}

static bool leads_part(const Mesh *mesh, const bool *members, const int *label, int element) {
  return members[element] && mesh_owns(mesh, element) &&
         label[element] == mesh_element_number(mesh, element);
}

static StrakeStatus find_parts(Arena *scratch, const Mesh *mesh, const bool *members, int *part,
                               int *count, StrakeError *error) {
  const Ranks *ranks = mesh_ranks(mesh);
  int *root, *leaders, own = 0;
  ALLOCATE_AGREED(ranks, scratch, root, mesh->element_count, error);
  sets_separate(root, mesh->element_count);
  for (const MeshFace *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
    if (face->element[1] >= 0 && members[face->element[0]] && members[face->element[1]])
      sets_join(root, face->element[0], face->element[1]);
  }
  for (int e = 0; e < mesh->element_count; e++) root[e] = sets_find(root, e);
  spread_labels(mesh, root, part);
  for (int e = 0; e < mesh->element_count; e++) {
    if (leads_part(mesh, members, part, e)) root[own++] = part[e];
  }
  double all = own;
  ranks_sum(ranks, &all, 1);
  *count = (int)all;
  ALLOCATE_AGREED(ranks, scratch, leaders, *count, error);
  ranks_gather(ranks, root, own * sizeof *root, leaders);
  ranks_broadcast(ranks, 0, leaders, *count * sizeof *leaders);
  numbers_sort(leaders, *count);
  for (int e = 0; e < mesh->element_count; e++)
    part[e] = members[e] ? numbers_find(leaders, *count, part[e]) : -1;
  return STRAKE_OK;
}

StrakeStatus mesh_find_parts(const Mesh *mesh, const bool *members, int *part, int *count,
                             StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = find_parts(&scratch, mesh, members, part, count, error);
  arena_release(&scratch);
  return status;
}

/* Each value is cut into whole numbers so short that their sums are exact. */
double mesh_sum_exactly(const Mesh *mesh, const double *values) {
  enum { PIECES = 3, BITS = 26 };
  _Static_assert(MAX_MESH_ELEMENTS <= 1 << (53 - BITS), "the sums must fit a double");
  double largest = 0, sums[PIECES] = {0};
  for (int e = 0; e < mesh->element_count; e++) largest = fmax(largest, fabs(values[e]));
  ranks_max(mesh_ranks(mesh), &largest, 1);
  int exponent;
  frexp(largest, &exponent);
  for (int e = 0; e < mesh->element_count; e++) {
    double rest = mesh_owns(mesh, e) ? ldexp(values[e], -exponent) : 0;
    for (int i = 0; i < PIECES; i++) {
      rest *= 1 << BITS;
      sums[i] += trunc(rest);
      rest -= trunc(rest);
    }
  }
  ranks_sum(mesh_ranks(mesh), sums, PIECES);
  double sum = 0;
  for (int i = PIECES - 1; i >= 0; i--) sum = (sum + sums[i]) / (1 << BITS);
  return ldexp(sum, exponent);
}
