/* How a mesh is best shared out depends on the plan, which is itself made on shares. So it is made
 * first on any shares, and handed to the solver on the final ones, with what only the whole mesh
 * can tell. Calls are collective and agreed. */
#ifndef STRAKE_SOLVER_FORECAST_H
#define STRAKE_SOLVER_FORECAST_H

#include "solver/settings.h"
#include "solver/steady/regions.h"
#include "split/plan.h"

typedef struct Forecast {
  Plan plan;
  bool *implicit;
  Regions regions; /* of a steady run */
} Forecast;

typedef struct {
  const Mesh *mesh;
  const Problem *problem;
  const SolverSettings *settings;
} Posed;

/* `whole` is read on rank 0 alone, and only there are the forecast's arrays set: they are the
 * whole mesh's. */
StrakeStatus forecast_make(Arena *arena, Posed share, Posed whole, Forecast *forecast,
                           StrakeError *error);

/* The rank of each element of the whole mesh. Local, for rank 0. */
StrakeStatus forecast_partition(const Forecast *forecast, Posed whole, int ranks, int *owner,
                                StrakeError *error);

/* The same forecast for the elements of a share, to be put in its SolverSettings. */
StrakeStatus forecast_deal(Arena *arena, const Forecast *of_whole, const Mesh *share,
                           const Forecast **dealt, StrakeError *error);

#endif
