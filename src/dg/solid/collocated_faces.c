#include "dg/collocated.h"
#include "dg/kernels/square_kernels.h"

/* Along the rows or columns of nodes, which `stride` says. */
INLINE void differentiate(const Line *restrict line, int n, const Lanes *restrict values,
                          int stride, Lanes *restrict slopes) {
  line_product(&line->slope, DIFFERENTIATES, n, n, strided(values, stride), SET,
               strided(slopes, stride));
}

INLINE void add_tested(const Line *restrict line, int n, const Lanes *restrict adjoint, int stride,
                       Lanes *restrict values) {
  line_product(&line->slope_back, TESTS_SLOPES, n, n, strided(adjoint, stride), ADD,
               strided(values, stride));
}

INLINE void face_terms_for(int n, FaceWork *work, Lanes *restrict left, Lanes *restrict right) {
  const Gas gas = work->space->gas;
  const FaceReference *reference = work->face->reference;
  const Line *restrict line = &reference->line;
  const int square = n * n;
  Lanes *const nodes[2] = {left, right};
  Lanes along_row[2][VARIABLES * n], along_column[2][VARIABLES * square];
  for (int at = 0; at < VARIABLES * square; at += square) {
    EACH(side, 0, 2) {
      EACH(i, 0, n) differentiate(line, n, nodes[side] + at + i, n, along_column[side] + at + i);
    }
  }
  for (int first = 0; first < square; first += n) {
    Carried known[n];
    FaceRun run = {work, &gas, first, n, .known = known};
    EACH(side, 0, 2) {
      run.side[side] = (PointView){{nodes[side] + first, square},
                                   {{nodes[side] + VARIABLES * square + first, square},
                                    {along_row[side], n},
                                    {along_column[side] + first, square}},
                                   1};
    }
    find_means(run);
    for (int v = 0; v < VARIABLES; v++) {
      EACH(side, 0, 2)
      differentiate(line, n, nodes[side] + v * square + first, 1, along_row[side] + v * n);
    }
    find_convection(run, FLUX_UPWIND, true, reference->rule.weight);
    find_strains(run, 2);
    leave_viscous_terms(run, 2);
    for (int v = MOMENTUM; v < VARIABLES; v++) {
      EACH(side, 0, 2)
      add_tested(line, n, along_row[side] + v * n, 1, nodes[side] + v * square + first);
    }
  }
  for (int at = MOMENTUM * square; at < VARIABLES * square; at += square) {
    EACH(side, 0, 2) {
      EACH(i, 0, n) add_tested(line, n, along_column[side] + at + i, n, nodes[side] + at + i);
    }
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
