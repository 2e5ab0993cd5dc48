#include "solver/steady/totals.h"

#include "mesh/geometry.h"

#include <math.h>
#include <string.h>

/* The most, as a share of an invariant, that a projection is taken to have changed it. */
static const double PROJECTION_LOSS = 1e-3;

static void fill_element(Totals *totals, const Batch *batch, int lane, int index,
                         const double scale[VARIABLES]) {
  const Reference *reference = batch_reference(totals->space, batch);
  const int element = batch->element[lane];
  const Invariants *kept = &totals->regions->invariants[totals->regions->of_element[element]];
  Lanes *weight = totals->weight[index] + batch->offset;
  Lanes *source = totals->source[index] + batch->offset;
  for (int p = 0; p < reference->points && index < kept->count; p++) {
    double position[DIM], weights[VARIABLES];
    mesh_map(totals->space->in.mesh, element, reference->rule.point[p], position, NULL);
    invariant_weights(&kept->of[index], position, weights);
    const double volume = metric_determinant(&batch->metric[batch->affine ? 0 : p])[lane];
    for (int m = 0; m < reference->modes; m++) {
      const double test =
          reference->rule.weight[p] * reference->at_points[p * reference->modes + m];
      for (int v = 0; v < VARIABLES; v++) {
        weight[v * reference->modes + m][lane] += test * volume * weights[v];
        source[v * reference->modes + m][lane] +=
            test * reference->inverse_mass[m] * weights[v] * scale[v] * scale[v];
      }
    }
  }
}

StrakeStatus totals_create(Arena *arena, const Space *space, const Regions *regions,
                           const double scale[VARIABLES], Totals *totals, StrakeError *error) {
  *totals = (Totals){.space = space, .regions = regions};
  for (int r = 0; r < regions->count; r++) {
    if (regions->invariants[r].count > totals->count) totals->count = regions->invariants[r].count;
  }
  ALLOCATE(arena, totals->of_region, regions->count, error);
  ALLOCATE(arena, totals->sums, regions->count, error);
  for (int i = 0; i < totals->count; i++) {
    ALLOCATE(arena, totals->weight[i], space->implicit_size, error);
    ALLOCATE(arena, totals->source[i], space->unknown_size, error);
    ALLOCATE(arena, totals->response[i], space->unknown_size, error);
    for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
      const Batch *batch = &space->batches[b];
      for (int lane = 0; lane < batch->count; lane++) fill_element(totals, batch, lane, i, scale);
    }
  }
  return STRAKE_OK;
}

/* Sets `sums` to the invariants of `vector`, plus those of `other` if given. */
static void measure(Totals *totals, const Lanes *vector, const Lanes *other) {
  const Space *space = totals->space;
  memset(totals->sums, 0, totals->regions->count * sizeof *totals->sums);
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    for (int i = 0; i < totals->count; i++) {
      Lanes sum = lanes_of(0);
      for (size_t j = batch->offset; j < batch->offset + batch_size(space, batch); j++) {
        sum += totals->weight[i][j] * (other ? vector[j] + other[j] : vector[j]);
      }
      for (int lane = 0; lane < batch->count; lane++) {
        totals->sums[totals->regions->of_element[batch->element[lane]]][i] += sum[lane];
      }
    }
  }
  ranks_sum(space->in.ranks, *totals->sums, totals->regions->count * MOST_INVARIANTS);
}

static double *matrix_of(Totals *totals, int region, bool response) {
  return response ? totals->of_region[region].by_response : totals->of_region[region].by_source;
}

static bool invert_effects(Totals *totals, bool response) {
  for (int j = 0; j < totals->count; j++) {
    measure(totals, response ? totals->response[j] : totals->source[j], NULL);
    for (int r = 0; r < totals->regions->count; r++) {
      const int count = totals->regions->invariants[r].count;
      if (j >= count) continue;
      memcpy(matrix_of(totals, r, response) + j * count, totals->sums[r], count * sizeof(double));
    }
  }
  bool regular = true;
  for (int r = 0; r < totals->regions->count; r++) {
    const int count = totals->regions->invariants[r].count;
    double work[MOST_INVARIANTS * MOST_INVARIANTS];
    int pivots[MOST_INVARIANTS];
    if (count > 0) regular &= dense_invert(count, matrix_of(totals, r, response), work, pivots);
  }
  return regular;
}

/* `regions` has each lane's region, and `sums` the multipliers. */
static void subtract_block(const Totals *totals, Lanes *const *directions, const int *regions,
                           size_t offset, int size, Lanes *vector) {
  for (int i = 0; i < totals->count; i++) {
    Lanes factor;
    for (int lane = 0; lane < LANES; lane++) factor[lane] = totals->sums[regions[lane]][i];
    for (size_t j = offset; j < offset + size; j++) vector[j] -= factor * directions[i][j];
  }
}

/* Lowers the invariants of `vector` by `sums`. */
static void subtract(Totals *totals, bool response, Lanes *vector) {
  const Space *space = totals->space;
  const int *of_element = totals->regions->of_element;
  for (int r = 0; r < totals->regions->count; r++) {
    const int count = totals->regions->invariants[r].count;
    const double *matrix = matrix_of(totals, r, response);
    double multipliers[MOST_INVARIANTS] = {0};
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < count; i++) multipliers[i] += matrix[j * count + i] * totals->sums[r][j];
    }
    memcpy(totals->sums[r], multipliers, sizeof multipliers);
  }
  Lanes *const *directions = response ? totals->response : totals->source;
  int regions[LANES];
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    for (int lane = 0; lane < LANES; lane++) regions[lane] = of_element[batch->element[lane]];
    subtract_block(totals, directions, regions, batch->offset, batch_size(space, batch), vector);
  }
  for (const FaceBatch *face = space->faces; face < space->faces + space->face_batch_count;
       face++) {
    if (face->kind != FACE_HYBRID) continue;
    for (int lane = 0; lane < LANES; lane++) {
      regions[lane] = of_element[space->in.mesh->faces[face->face[lane]].element[0]];
    }
    subtract_block(totals, directions, regions, face->trace_offset, face->reference->block_size,
                   vector);
  }
}

void totals_begin(Totals *totals, const Lanes *state, const double *first) {
  if (totals->count == 0) return;
  invert_effects(totals, false); /* regular, since the invariants are independent */
  measure(totals, state, NULL);
  for (int r = 0; r < totals->regions->count; r++) {
    memcpy(totals->of_region[r].wanted, totals->sums[r], sizeof totals->sums[r]);
  }
  const Invariants *kept = totals->regions->invariants;
  for (int i = 0; i < kept->count && totals->regions->count == 1; i++) {
    double *wanted = &totals->of_region->wanted[i];
    double at_first = 0;
    for (int v = 0; v < VARIABLES; v++) at_first += kept->of[i].weight[v] * first[v];
    if (!invariant_weighs_by_place(&kept->of[i]) &&
        fabs(at_first - *wanted) <= PROJECTION_LOSS * fabs(at_first)) {
      *wanted = at_first;
    }
  }
}

StrakeStatus totals_linearise(Totals *totals, Newton *newton, StrakeError *error) {
  const size_t bytes = totals->space->unknown_size * sizeof(Lanes);
  for (int i = 0; i < totals->count; i++) {
    double size;
    memcpy(newton->residual, totals->source[i], bytes);
    memset(totals->response[i], 0, bytes);
    TRY(newton_correct(newton, totals->response[i], &size, error));
  }
  totals->has_responses = true;
  REQUIRE(invert_effects(totals, true), error, STRAKE_FLOW_FAILED,
          "the equations that hold the mass of a closed region are singular");
  return STRAKE_OK;
}

void totals_constrain(Totals *totals, const Lanes *state, Lanes *correction) {
  if (totals->count == 0) return;
  measure(totals, correction, state);
  for (int r = 0; r < totals->regions->count && state; r++) {
    for (int i = 0; i < totals->count; i++) totals->sums[r][i] -= totals->of_region[r].wanted[i];
  }
  subtract(totals, totals->has_responses, correction);
}

void totals_balance(Totals *totals, Lanes *rate) {
  if (totals->count == 0) return;
  measure(totals, rate, NULL);
  subtract(totals, false, rate);
}
