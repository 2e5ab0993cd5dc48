/* The matrix shift - d rate / d state, applied by differences of the operator. Collective. */
#ifndef STRAKE_KRYLOV_LINEARISED_H
#define STRAKE_KRYLOV_LINEARISED_H

#include "operator/operator.h"

/* What all levels of a system share. The arrays run over the elements of the mesh. */
typedef struct {
  const double *scale; /* a typical size of each conserved variable */
  const double *step;  /* the stable explicit one, which makes all rows about as large */
  double *shift;
} Equations;

typedef struct {
  Operator *spatial;
  Equations equations;
  Lanes *state; /* at which it is linearised, with ghosts */
  Lanes *moved, *rate;
  bool physical; /* every state tried since the caller set this */
} Linearised;

/* Local. */
StrakeStatus linearised_create(Arena *arena, Operator *spatial, Equations equations,
                               Linearised *matrix, StrakeError *error);

/* Sets the state's ghosts and the operator's fields; false if the state is not physical. */
bool linearised_settle(Linearised *matrix);

/* The largest entry, in units of the flow's scales. */
double linearised_largest(const Linearised *matrix, const Lanes *vector);

void linearised_apply(Linearised *matrix, const Lanes *direction, Lanes *product);

/* The vector is multiplied by the scales and the steps to these powers, each -1, 0 or 1. Unused
 * lanes become zero. Local. */
typedef struct {
  int of_scale, of_step;
} Powers;
void linearised_convert(const Linearised *matrix, Powers powers, const Lanes *from, Lanes *to);

/* Between a residual and the pure numbers whose size GMRES measures. */
static const Powers TO_MEASURE = {-1, 1};
static const Powers FROM_MEASURE = {1, -1};

#endif
