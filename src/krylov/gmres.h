/* Restarted GMRES (Saad and Schultz 1986) on vectors that ranks share out. Collective. */
#ifndef STRAKE_KRYLOV_GMRES_H
#define STRAKE_KRYLOV_GMRES_H

#include "base/arena.h"
#include "base/ranks.h"
#include "base/simd.h"

enum { GMRES_RESTART = 80 };

typedef struct {
  void (*apply)(void *context, const Lanes *vector, Lanes *product);
  void *context;
  size_t size; /* of this rank's part */
  const Ranks *ranks;
  int threads;
  Lanes *basis; /* GMRES_RESTART + 1 vectors */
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
