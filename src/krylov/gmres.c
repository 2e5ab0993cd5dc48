#include "krylov/gmres.h"

#include <math.h>
#include <string.h>

/* Vectors are taken in pieces that stay in the cache. Sums go piece by piece, and so do not depend
 * on the threads. */
enum { PIECE = 512 };

/* The index of the first among the basis vectors. */
enum { DIRECTIONS = GMRES_RESTART + 1 };

static size_t pieces_of(const Gmres *gmres) {
  return (gmres->size + PIECE - 1) / PIECE;
}

static size_t end_of_piece(const Gmres *gmres, size_t piece) {
  return (piece + 1) * PIECE < gmres->size ? (piece + 1) * PIECE : gmres->size;
}

static Lanes *basis_at(const Gmres *gmres, int index) {
  return gmres->basis + index * gmres->size;
}

StrakeStatus gmres_reserve(Arena *arena, Gmres *gmres, StrakeError *error) {
  ALLOCATE(arena, gmres->basis, (DIRECTIONS + GMRES_RESTART) * gmres->size, error);
  ALLOCATE(arena, gmres->partial, pieces_of(gmres), error);
  return STRAKE_OK;
}

static double product_of(const Lanes *a, const Lanes *b, size_t from, size_t to) {
  Lanes sum[2] = {0};
  size_t i = from;
  for (; i + 2 <= to; i += 2) EACH(j, 0, 2) sum[j] += a[i + j] * b[i + j];
  if (i < to) sum[0] += a[i] * b[i];
  double total = 0;
  EACH(lane, 0, LANES) total += sum[0][lane] + sum[1][lane];
  return total;
}

/* Of `vector` with the basis vectors [first, end). */
static void find_products(const Gmres *gmres, const Lanes *vector, int first, int end,
                          double *products) {
#pragma omp parallel for num_threads(gmres->threads)
  for (size_t piece = 0; piece < pieces_of(gmres); piece++) {
    for (int j = first; j < end; j++) {
      gmres->partial[piece][j] =
          product_of(vector, basis_at(gmres, j), piece * PIECE, end_of_piece(gmres, piece));
    }
  }
  for (int j = first; j < end; j++) {
    products[j - first] = 0;
    for (size_t piece = 0; piece < pieces_of(gmres); piece++)
      products[j - first] += gmres->partial[piece][j];
  }
  ranks_sum(gmres->ranks, products, end - first);
}

/* vector = kept * vector + the sum of weight * basis vector, over [first, end) */
static void combine(const Gmres *gmres, double kept, Lanes *vector, int first, int end,
                    const double *weight) {
#pragma omp parallel for num_threads(gmres->threads)
  for (size_t piece = 0; piece < pieces_of(gmres); piece++) {
    const size_t from = piece * PIECE, to = end_of_piece(gmres, piece);
    for (size_t i = from; i < to; i++) vector[i] *= kept;
    for (int j = first; j < end; j++) {
      const Lanes *term = basis_at(gmres, j);
      const double factor = weight[j - first];
      for (size_t i = from; i < to; i++) vector[i] += factor * term[i];
    }
  }
}

static double normalise(const Gmres *gmres, int index) {
  double square;
  find_products(gmres, basis_at(gmres, index), index, index + 1, &square);
  if (square > 0) combine(gmres, 1 / sqrt(square), basis_at(gmres, index), 0, 0, NULL);
  return sqrt(square);
}

/* The least-squares problem of one cycle, made triangular by Givens rotations. */
typedef struct {
  int count;
  double column[GMRES_RESTART][GMRES_RESTART + 1];
  double cosine[GMRES_RESTART], sine[GMRES_RESTART], right[GMRES_RESTART + 1];
} Cycle;

/* One pass of classical Gram-Schmidt is enough for the few digits that are asked for. */
static void extend(const Gmres *gmres, Cycle *cycle) {
  const int j = cycle->count++;
  double *column = cycle->column[j], against[GMRES_RESTART];
  Lanes *next = basis_at(gmres, j + 1);
  gmres->apply(gmres->context, basis_at(gmres, j), basis_at(gmres, DIRECTIONS + j), next);
  find_products(gmres, next, 0, j + 1, column);
  for (int i = 0; i <= j; i++) against[i] = -column[i];
  combine(gmres, 1, next, 0, j + 1, against);
  column[j + 1] = normalise(gmres, j + 1);
  for (int i = 0; i < j; i++) {
    const double upper = cycle->cosine[i] * column[i] + cycle->sine[i] * column[i + 1];
    column[i + 1] = cycle->cosine[i] * column[i + 1] - cycle->sine[i] * column[i];
    column[i] = upper;
  }
  const double length = hypot(column[j], column[j + 1]);
  cycle->cosine[j] = column[j] / length;
  cycle->sine[j] = column[j + 1] / length;
  column[j] = length;
  cycle->right[j + 1] = -cycle->sine[j] * cycle->right[j];
  cycle->right[j] *= cycle->cosine[j];
}

static void add_solution(const Gmres *gmres, const Cycle *cycle, Lanes *solution) {
  double weight[GMRES_RESTART];
  for (int i = cycle->count - 1; i >= 0; i--) {
    weight[i] = cycle->right[i];
    for (int j = i + 1; j < cycle->count; j++) weight[i] -= cycle->column[j][i] * weight[j];
    weight[i] /= cycle->column[i][i];
  }
  combine(gmres, 1, solution, DIRECTIONS, DIRECTIONS + cycle->count, weight);
}

/* Puts the cycle's residual in the first basis vector, by undoing the rotations. */
static void restart(const Gmres *gmres, const Cycle *cycle) {
  double weight[GMRES_RESTART + 1];
  weight[cycle->count] = cycle->right[cycle->count];
  for (int i = cycle->count - 1; i >= 0; i--) {
    weight[i] = -cycle->sine[i] * weight[i + 1];
    weight[i + 1] *= cycle->cosine[i];
  }
  combine(gmres, weight[0], gmres->basis, 1, cycle->count + 1, weight + 1);
}

GmresResult gmres_solve(const Gmres *gmres, double tolerance, int most_iterations, Lanes *vector) {
  memcpy(gmres->basis, vector, gmres->size * sizeof *vector);
  memset(vector, 0, gmres->size * sizeof *vector);
  const double first = normalise(gmres, 0);
  GmresResult result = {.reduction = first > 0 ? 1 : first};
  for (double size = first; result.reduction > tolerance; size = normalise(gmres, 0)) {
    Cycle cycle = {.right = {size}};
    while (cycle.count < GMRES_RESTART && result.reduction > tolerance &&
           result.iterations < most_iterations) {
      extend(gmres, &cycle);
      result.iterations++;
      result.reduction = fabs(cycle.right[cycle.count]) / first;
    }
    add_solution(gmres, &cycle, vector);
    if (!(result.reduction > tolerance) || result.iterations == most_iterations) break;
    restart(gmres, &cycle);
  }
  return result;
}
