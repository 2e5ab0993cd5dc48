/* The columns of a Jacobian that one vector holds. Its lanes run over the variables first, so that
 * most of them share one basis function, and over the entries of a block (modes or nodes) next.
 * Five variables would leave lanes empty, so in 3D they run over the entries alone. */
#ifndef STRAKE_HDG_COLUMN_GROUP_H
#define STRAKE_HDG_COLUMN_GROUP_H

#include "physics/state.h"

enum {
  FEWER = (int)LANES < (int)VARIABLES ? (int)LANES : (int)VARIABLES,
  VARIABLE_LANES = DIM == 2 ? FEWER : 1,
  ENTRY_LANES = LANES / VARIABLE_LANES,
};

/* Balances truncation against round-off: the derivatives keep about ten digits. */
#define RELATIVE_STEP 0x1p-18

typedef struct {
  int variable, entry; /* of the first lane */
  int entries;         /* of each variable in the block */
} ColumnGroup;

/* In a block of unknowns as [variable][entry]; -1 for a lane that is left over. */
INLINE int group_column(ColumnGroup group, int lane) {
  const int variable = group.variable + lane % VARIABLE_LANES;
  const int entry = group.entry + lane / VARIABLE_LANES;
  const bool used = variable < VARIABLES && entry < group.entries;
  return used && lane < ENTRY_LANES * VARIABLE_LANES ? variable * group.entries + entry : -1;
}

/* Moves each lane's own variable by a small part of its scale. */
INLINE State group_step(int first_variable, const double scale[VARIABLES]) {
  State step = {0};
  for (int lane = 0; lane < LANES; lane++) {
    const int variable = first_variable + lane % VARIABLE_LANES;
    if (variable < VARIABLES) step.of[variable][lane] = RELATIVE_STEP * scale[variable];
  }
  return step;
}

/* One number for each entry of a group. */
typedef struct {
  double of[ENTRY_LANES];
} Sample;

INLINE Lanes sample_lanes(Sample sample) {
  if (ENTRY_LANES == 1) return lanes_of(sample.of[0]);
  Lanes lanes;
  EACH(lane, 0, LANES) lanes[lane] = sample.of[lane / VARIABLE_LANES % ENTRY_LANES];
  return lanes;
}

#endif
