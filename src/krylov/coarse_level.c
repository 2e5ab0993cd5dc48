#include "krylov/coarse_level.h"

#include "dg/element_terms.h"

#include <string.h>

/* A closer solve saves no iterations at the full order. */
static const double TOLERANCE = 0.1;
enum { MOST_ITERATIONS = 40 };

static void apply(void *context, const Lanes *vector, Lanes *direction, Lanes *product) {
  CoarseLevel *level = context;
  linearised_convert(&level->matrix, (Powers){.of_step = -1}, vector, direction);
  incomplete_solve(&level->factors, direction);
  linearised_convert(&level->matrix, (Powers){.of_scale = 1}, direction, direction);
  linearised_apply(&level->matrix, direction, product);
  linearised_convert(&level->matrix, TO_MEASURE, product, product);
}

static StrakeStatus tabulate(Arena *arena, Shape shape, CoarseLevel *level, StrakeError *error) {
  const Reference *fine = &level->fine->reference[shape],
                  *coarse = &level->spatial.space->reference[shape];
  ALLOCATE(arena, level->at_points[shape], fine->points * coarse->modes, error);
  ALLOCATE(arena, level->in_fine[shape], fine->modes * coarse->modes, error);
  for (int p = 0; p < fine->points; p++) {
    double *basis = level->at_points[shape] + p * coarse->modes;
    basis_evaluate(&coarse->basis, fine->rule.point[p], basis, NULL);
    for (int m = 0; m < fine->modes; m++) {
      const double weight =
          fine->rule.weight[p] * fine->at_points[p * fine->modes + m] * fine->inverse_mass[m];
      for (int c = 0; c < coarse->modes; c++)
        level->in_fine[shape][m * coarse->modes + c] += weight * basis[c];
    }
  }
  return STRAKE_OK;
}

StrakeStatus coarse_level_create(Arena *arena, const Space *fine, Equations equations,
                                 CoarseLevel *level, StrakeError *error) {
  SpaceInputs inputs = fine->in;
  inputs.method.order = 1;
  inputs.method.quadrature = 3;
  inputs.approximate = true;
  /* The fine penalty, or else jumps would be corrected too much. */
  inputs.method.dg_penalty *= space_nodes(fine) * space_nodes(fine) / 4.0;
  Space *space;
  TRY(space_create(arena, &inputs, &space, error));
  TRY(operator_create(arena, space, &level->spatial, error));
  level->fine = fine;
  level->gmres = (Gmres){.apply = apply,
                         .context = level,
                         .size = space->implicit_size,
                         .ranks = inputs.ranks,
                         .threads = inputs.threads};
  TRY(gmres_reserve(arena, &level->gmres, error));
  TRY(linearised_create(arena, &level->spatial, equations, &level->matrix, error));
  ALLOCATE(arena, level->vector, space->implicit_size, error);
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++) {
    if (space_has_shape(space, shape)) TRY(tabulate(arena, shape, level, error));
  }
  return incomplete_create(arena, space, &level->factors, error);
}

void coarse_level_release(CoarseLevel *level) {
  incomplete_release(&level->factors);
  operator_destroy(&level->spatial);
}

/* Both spaces have the same batches. */
static void restrict_batch(const CoarseLevel *level, int index, const Lanes *from, Lanes *to) {
  const Space *coarse = level->spatial.space;
  const Batch *batch = &level->fine->batches[index];
  const Reference *reference = batch_reference(level->fine, batch);
  const int modes = batch_reference(coarse, batch)->modes;
  Point *points = space_scratch(level->fine);
  to += coarse->batches[index].offset;
  reference->kernels.values(reference, from + batch->offset, &points->value);
  memset(to, 0, sizeof *to * VARIABLES * modes);
  for (int p = 0; p < reference->points; p++) {
    const Lanes measure =
        reference->rule.weight[p] * metric_determinant(&batch->metric[batch->affine ? 0 : p]);
    for (int c = 0; c < modes; c++) {
      const Lanes weight = measure * level->at_points[batch->shape][p * modes + c];
      EACH(v, 0, VARIABLES) to[v * modes + c] += weight * points[p].value.of[v];
    }
  }
  element_apply_inverse_mass(coarse, &coarse->batches[index], to);
  for (int i = 0; i < VARIABLES * modes; i++) {
    for (int lane = batch->count; lane < LANES; lane++) to[i][lane] = to[i][0];
  }
}

static void restrict_vector(const CoarseLevel *level, const Lanes *from, Lanes *to) {
  const Space *fine = level->fine;
#pragma omp parallel for num_threads(fine->in.threads)
  for (int b = fine->region_start[IMPLICIT]; b < fine->region_end[IMPLICIT]; b++)
    restrict_batch(level, b, from, to);
}

static void prolong_vector(const CoarseLevel *level, const Lanes *from, Lanes *to) {
  const Space *fine = level->fine, *coarse = level->spatial.space;
#pragma omp parallel for num_threads(fine->in.threads)
  for (int b = fine->region_start[IMPLICIT]; b < fine->region_end[IMPLICIT]; b++) {
    const Batch *batch = &fine->batches[b];
    const int fine_modes = batch_reference(fine, batch)->modes,
              modes = batch_reference(coarse, batch)->modes;
    const Lanes *given = from + coarse->batches[b].offset;
    for (int m = 0; m < fine_modes; m++) {
      State sum = {0};
      for (int c = 0; c < modes; c++) {
        EACH(v, 0, VARIABLES)
        sum.of[v] += level->in_fine[batch->shape][m * modes + c] * given[v * modes + c];
      }
      EACH(v, 0, VARIABLES) to[batch->offset + v * fine_modes + m] = sum.of[v];
    }
  }
}

/* Order 1 would see shocks where the full order has none. */
static void take_added_viscosity(const Space *fine, Space *coarse) {
  coarse->capturing = fine->capturing ? CAPTURING_HELD : CAPTURING_OFF;
  for (int b = 0; b < fine->batch_count; b++) *coarse->batches[b].added = *fine->batches[b].added;
  for (int f = 0; f < fine->face_batch_count; f++) {
    EACH(side, 0, 2) {
      coarse->faces[f].weights.added_viscosity[side] =
          fine->faces[f].weights.added_viscosity[side] *
          (space_nodes(fine) * space_nodes(fine) / 4.0);
    }
  }
}

StrakeStatus coarse_level_prepare(CoarseLevel *level, const Lanes *state, StrakeError *error) {
  take_added_viscosity(level->fine, level->spatial.space);
  restrict_vector(level, state, level->matrix.state);
  level->usable = linearised_settle(&level->matrix);
  if (!level->usable) return STRAKE_OK;
  const StrakeStatus status = ranks_agree(
      level->gmres.ranks, incomplete_factor(&level->factors, &level->matrix, error), error);
  level->usable = status == STRAKE_OK;
  return status == STRAKE_FLOW_FAILED ? STRAKE_OK : status;
}

void coarse_level_correct(CoarseLevel *level, const Lanes *residual, Lanes *correction) {
  restrict_vector(level, residual, level->vector);
  linearised_convert(&level->matrix, TO_MEASURE, level->vector, level->vector);
  if (!level->usable ||
      !(gmres_solve(&level->gmres, TOLERANCE, MOST_ITERATIONS, level->vector).reduction <= 1)) {
    memset(level->vector, 0, level->gmres.size * sizeof *level->vector);
  }
  prolong_vector(level, level->vector, correction);
}
