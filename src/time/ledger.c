#include "time/ledger.h"

#include "dg/integrals.h"
#include "mesh/selection.h"

#include <string.h>

StrakeStatus ledger_create(Arena *arena, const Space *space, Ledger *ledger, StrakeError *error) {
  const Mesh *mesh = space->in.mesh;
  const Ranks *ranks = space->in.ranks;
  *ledger = (Ledger){.space = space};
  ALLOCATE_AGREED(ranks, arena, ledger->part, mesh->element_count, error);
  TRY(mesh_find_parts(mesh, space->in.implicit, ledger->part, &ledger->parts, error));
  ALLOCATE_AGREED(ranks, arena, ledger->volume, ledger->parts, error);
  ALLOCATE_AGREED(ranks, arena, ledger->owed, ledger->parts, error);
  ALLOCATE_AGREED(ranks, arena, ledger->integral, space->implicit_size / VARIABLES, error);
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    for (int m = 0; m < batch_reference(space, batch)->modes; m++) {
      ledger->integral[batch->offset / VARIABLES + m] = basis_integral(space, batch, m);
    }
  }
  for (int e = 0; e < mesh->element_count; e++) {
    if (space->in.implicit[e] && space_owns(space, e))
      ledger->volume[ledger->part[e]] += space->volume[e];
  }
  ranks_sum(ranks, ledger->volume, ledger->parts);
  return STRAKE_OK;
}

void ledger_clear(Ledger *ledger) {
  if (ledger->open) memset(ledger->owed, 0, ledger->parts * sizeof *ledger->owed);
  ledger->open = false;
}

void ledger_enter(Ledger *ledger, double weight, const Lanes *residual) {
  const Space *space = ledger->space;
  ledger->open = true;
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    const int modes = batch_reference(space, batch)->modes;
    State sum = {0};
    for (int m = 0; m < modes; m++) {
      const Lanes integral = ledger->integral[batch->offset / VARIABLES + m];
      EACH(v, 0, VARIABLES) sum.of[v] += integral * residual[batch->offset + v * modes + m];
    }
    for (int lane = 0; lane < batch->count; lane++) {
      double *owed = ledger->owed[ledger->part[batch->element[lane]]];
      EACH(v, 0, VARIABLES) owed[v] += weight * sum.of[v][lane];
    }
  }
}

void ledger_repay(Ledger *ledger, Lanes *state) {
  const Space *space = ledger->space;
  if (!ledger->open) return;
  ranks_sum(space->in.ranks, ledger->owed[0], ledger->parts * VARIABLES);
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    const Reference *reference = batch_reference(space, batch);
    State share = {0};
    for (int lane = 0; lane < batch->count; lane++) {
      const int part = ledger->part[batch->element[lane]];
      EACH(v, 0, VARIABLES) share.of[v][lane] = ledger->owed[part][v] / ledger->volume[part];
    }
    for (int m = 0; m < reference->modes; m++) {
      const double unit = reference->unit[m];
      EACH(v, 0, VARIABLES) state[batch->offset + v * reference->modes + m] += unit * share.of[v];
    }
  }
  ledger_clear(ledger);
}
