/* The embedded solver: the cheapest factorisation that proves itself on a trial system. */
#include "linear/back_end.h"
#include "linear/block_lu.h"
#include "linear/pivoting_lu.h"

#include <float.h>
#include <math.h>
#include <stdint.h>

static const double ACCEPTED_RESIDUAL[] = {
    [SINGLE_PRECISION] = 1e-3, [DOUBLE_PRECISION] = ACCEPTED_TRIAL_RESIDUAL};

typedef struct {
  Arena arena;
  const BlockMatrix *matrix;
  size_t size;
  Scaling scaling;
  BlockLu lu;
  PivotingLu *fallback; /* used when present */
  double *trial, *product;
} Direct;

static StrakeStatus create(void *state, const BlockMatrix *matrix, const LinearSettings *settings,
                           StrakeError *error) {
  Direct *direct = state;
  direct->matrix = matrix;
  direct->size = (size_t)matrix->nodes * matrix->block;
  ALLOCATE(&direct->arena, direct->scaling.row, direct->size, error);
  ALLOCATE(&direct->arena, direct->scaling.column, direct->size, error);
  ALLOCATE(&direct->arena, direct->trial, direct->size, error);
  ALLOCATE(&direct->arena, direct->product, direct->size, error);
  return block_lu_create(&direct->arena, matrix, settings->threads, &direct->lu, error);
}

static void release(void *state) {
  Direct *direct = state;
  pivoting_lu_destroy(direct->fallback);
  block_lu_release(&direct->lu);
  arena_release(&direct->arena);
}

/* Solves the scaled system, and gives the solution in the matrix's own units, times `size`. */
static void solve_scaled(Direct *direct, double *vector, double size) {
  if (direct->fallback)
    pivoting_lu_solve(direct->fallback, vector);
  else
    block_lu_solve(&direct->lu, vector);
  const double *column = direct->scaling.column;
#pragma omp simd
  for (size_t i = 0; i < direct->size; i++) vector[i] *= size * column[i];
}

/* Without pattern, so that no singular matrix has it in its range. */
static double trial_entry(uint64_t *seed) {
  *seed = *seed * 2862933555777941757ULL + 3037000493ULL;
  return (double)(*seed >> 40) * 0x1p-23 - 1;
}

static bool passes_trial(Direct *direct, Precision precision) {
  uint64_t seed = 1;
  for (size_t i = 0; i < direct->size; i++) direct->trial[i] = trial_entry(&seed);
  solve_scaled(direct, direct->trial, 1);
  block_matrix_multiply(direct->matrix, direct->trial, direct->product);
  seed = 1;
  for (size_t i = 0; i < direct->size; i++) {
    const double residual = direct->scaling.row[i] * direct->product[i] - trial_entry(&seed);
    if (!(fabs(residual) <= ACCEPTED_RESIDUAL[precision])) return false;
  }
  return true;
}

static StrakeStatus factor(void *state, Precision precision, StrakeError *error) {
  Direct *direct = state;
  pivoting_lu_destroy(direct->fallback);
  direct->fallback = NULL;
  REQUIRE(scaling_find(direct->matrix, &direct->scaling), error, STRAKE_FLOW_FAILED,
          SINGULAR_SYSTEM);
  for (; precision <= DOUBLE_PRECISION; precision++) {
    const StrakeStatus status =
        block_lu_factor(&direct->lu, direct->matrix, &direct->scaling, precision, error);
    if (status == STRAKE_FAILURE) return status;
    if (status == STRAKE_OK && passes_trial(direct, precision)) return STRAKE_OK;
  }
  block_lu_release(&direct->lu);
  TRY(pivoting_lu_create(direct->matrix, &direct->scaling, &direct->fallback, error));
  REQUIRE(passes_trial(direct, DOUBLE_PRECISION), error, STRAKE_FLOW_FAILED, SINGULAR_SYSTEM);
  return STRAKE_OK;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the back ends share one signature */
static StrakeStatus solve(void *state, double *vector, long *iterations, StrakeError *error) {
  (void)iterations;
  Direct *direct = state;
  const double *row = direct->scaling.row;
  double size = DBL_MIN;
#pragma omp simd reduction(+ : size) simdlen(16)
  for (size_t i = 0; i < direct->size; i++) size += fabs(row[i] * vector[i]);
  double unit = size;
  REQUIRE(scaling_from_sizes(1, &unit), error, STRAKE_FLOW_FAILED, RESIDUAL_NOT_FINITE);
#pragma omp simd
  for (size_t i = 0; i < direct->size; i++) vector[i] = vector[i] * row[i] * unit;
  solve_scaled(direct, vector, 1 / unit);
  return STRAKE_OK;
}

const LinearBackEnd DIRECT_BACK_END = {sizeof(Direct), create, factor, solve, release};
