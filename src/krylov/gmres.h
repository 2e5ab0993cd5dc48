/* Restarted, flexible GMRES (Saad 1993) on vectors that ranks share out. Collective. */
#ifndef STRAKE_KRYLOV_GMRES_H
#define STRAKE_KRYLOV_GMRES_H

#include "base/arena.h"
#include "base/ranks.h"
#include "base/simd.h"

enum { GMRES_RESTART = 80 };

typedef struct {
  /* Sets a direction that nearly solves for `vector`, and its product with the matrix. */
  void (*apply)(void *context, const Lanes *vector, Lanes *direction, Lanes *product);
  void *context;
  size_t size; /* of this rank's part */
  const Ranks *ranks;
  int threads;
  Lanes *basis; /* GMRES_RESTART + 1 vectors, and then GMRES_RESTART directions */
  double (*partial)[GMRES_RESTART + 1];
} Gmres;

/* Takes the memory for the members that are set. Local. */
StrakeStatus gmres_reserve(Arena *arena, Gmres *gmres, StrakeError *error);

typedef struct {
  int iterations;
  double reduction; /* of the residual; not finite if a product was not */
} GmresResult;

/* Replaces the right-hand side by the solution. */
GmresResult gmres_solve(const Gmres *gmres, double tolerance, int most_iterations, Lanes *vector);

#endif
