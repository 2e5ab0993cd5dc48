#include "dg/collocated.h"
#include "dg/kernels/square_kernels.h"

/* A row of both sides, in blocks of n x n nodes. The adjoint term replaces the derivatives. */
typedef struct {
  Lanes *value[2], *along_row[2], *along_column[2];
} Rows;

INLINE void viscous_side_at(const Gas *gas, const FaceBatch *face, const FaceMetric *metric,
                            Lanes measure, Lanes penalty, int side, int n, Rows rows, int i,
                            Carried *known) {
  const int square = n * n;
  Lanes *across = rows.value[side] + VARIABLES * square + i;
  Lanes *along_row = rows.along_row[side] + i, *along_column = rows.along_column[side] + i;
  Point point = {
      state_from(rows.value[side] + i, square),
      {state_from(across, square), state_from(along_row, n), state_from(along_column, square)}};
  const State flux =
      with_viscous_side(gas, face, metric, measure, side, false, penalty, known, &point);
  across[DENSITY] = lanes_of(0);
  EACH(v, MOMENTUM, VARIABLES) {
    known->flux.of[v] = flux.of[v];
    across[v * square] = point.derivative[0].of[v];
    along_row[v * n] = point.derivative[1].of[v];
    along_column[v * square] = point.derivative[2].of[v];
  }
}

INLINE void fluxes_of_row(FaceWork *work, const Gas *gas, int n, int j, Rows rows, Carried *known) {
  const FaceBatch *face = work->face;
  const double *weight = face->reference->line.weight;
  const int square = n * n, step = !face->affine, ahead_step = !work->next->affine;
  const FaceMetric *metric = face_metric_at(face, j * n),
                   *ahead = face_metric_at(work->next, j * n);
  const Lanes penalty = work->space->in.method.dg_penalty * face->weights.penalty;
  Lanes measure[n];
  for (int i = 0; i < n; i++) {
    const State left = state_from(rows.value[LEFT] + i, square);
    const State right = state_from(rows.value[RIGHT] + i, square);
    fetch_part(ahead + i * ahead_step, 0, &work->blocks);
    measure[i] = weight[i] * weight[j] * metric[i * step].measure;
    carry_convection(gas, FLUX_UPWIND, metric + i * step, measure[i], &left, &right, &known[i]);
  }
  EACH(side, 0, 2) {
    for (int i = 0; i < n; i++) {
      fetch_part(ahead + i * ahead_step, 1 + side, &work->blocks);
      fetch_half(metric + (n + i) * step, side);
      EACH(v, 0, VARIABLES) __builtin_prefetch(rows.value[side] + (VARIABLES + v) * square + n + i);
      viscous_side_at(gas, face, metric + i * step, measure[i], penalty, side, n, rows, i,
                      &known[i]);
    }
  }
}

/* Replaces the values by the flux, and the adjoint term along the row. */
INLINE void test_row(const Line *restrict line, int n, Rows rows, const Carried *known) {
  EACH(i, 0, n) {
    rows.value[LEFT][i] = -known[i].flux.of[DENSITY];
    rows.value[RIGHT][i] = known[i].flux.of[DENSITY];
  }
  for (int v = MOMENTUM; v < VARIABLES; v++) {
    Lanes tested[2][MAX_NODES];
    EACH(side, 0, 2) {
      line_product(&line->slope_back, SWAPS_PARITY, n, n, strided(rows.along_row[side] + v * n, 1),
                   SET, strided(tested[side], 1));
    }
    EACH(i, 0, n) {
      const Lanes flux = known[i].flux.of[v];
      rows.value[LEFT][v * n * n + i] = tested[LEFT][i] - flux;
      rows.value[RIGHT][v * n * n + i] = tested[RIGHT][i] + flux;
    }
  }
}

INLINE void multiply_columns(const FoldedMatrix *matrix, int n, const Lanes *in, Store store,
                             Lanes *out) {
  EACH(i, 0, n)
  line_product(matrix, SWAPS_PARITY, n, n, strided(in + i, n), store, strided(out + i, n));
}

INLINE void face_terms_for(int n, FaceWork *work, Lanes *left, Lanes *right) {
  const Gas gas = work->space->gas;
  const Line *restrict line = &work->face->reference->line;
  const int square = n * n;
  Lanes *const nodes[2] = {left, right};
  Lanes along_row[2][VARIABLES * n], along_column[2][VARIABLES * square];
  for (int at = 0; at < VARIABLES * square; at += square) {
    EACH(side, 0, 2)
    multiply_columns(&line->slope, n, nodes[side] + at, SET, along_column[side] + at);
  }
  for (int j = 0; j < n; j++) {
    const Rows rows = {{left + j * n, right + j * n},
                       {along_row[LEFT], along_row[RIGHT]},
                       {along_column[LEFT] + j * n, along_column[RIGHT] + j * n}};
    Carried known[n];
    for (int i = 0; i < n; i++) {
      carry_inverses(&gas, state_from(rows.value[LEFT] + i, square),
                     state_from(rows.value[RIGHT] + i, square), &known[i]);
    }
    for (int v = 0; v < VARIABLES; v++) {
      EACH(side, 0, 2) {
        line_product(&line->slope, SWAPS_PARITY, n, n, strided(rows.value[side] + v * square, 1),
                     SET, strided(along_row[side] + v * n, 1));
      }
    }
    fluxes_of_row(work, &gas, n, j, rows, known);
    test_row(line, n, rows, known);
  }
  for (int at = MOMENTUM * square; at < VARIABLES * square; at += square) {
    EACH(side, 0, 2)
    multiply_columns(&line->slope_back, n, along_column[side] + at, ADD, nodes[side] + at);
  }
}

#define DEFINE(n)                                                                                  \
  static void face_terms_##n(FaceWork *work, Lanes *left, Lanes *right) {                          \
    face_terms_for(n, work, left, right);                                                          \
  }
COLLOCATED_SIZES(DEFINE)

bool collocated_face_terms(FaceWork *work, Lanes *const nodes[2]) {
  const Line *line = &work->face->reference->line;
  const Space *space = work->space;
  if (line->nodes != line->points || space->capturing || space->in.method.flux != FLUX_UPWIND)
    return false;
#define CHOOSE(n) [n] = face_terms_##n,
  static void (*const KERNELS[MAX_NODES + 1])(FaceWork *, Lanes *,
                                              Lanes *) = {COLLOCATED_SIZES(CHOOSE)};
  if (!KERNELS[line->nodes]) return false;
  KERNELS[line->nodes](work, nodes[LEFT], nodes[RIGHT]);
  return true;
}
