#include "simulation/watched.h"

#include <string.h>

enum { BLOCK = 128 };

static void evaluate_integrand(const void *context, const IntegrandPoints *points, double *values) {
  static const double ZEROS[BLOCK] = {0}; /* for w and nz in 2D */
  const double *given[EXPRESSION_VARIABLES] = {[OF_DENSITY] = points->density,
                                               [OF_PRESSURE] = points->pressure,
                                               [OF_TEMPERATURE] = points->temperature,
                                               [OF_MACH] = points->mach,
                                               [OF_VORTICITY] = points->vorticity};
  for (int d = 0; d < DIM; d++) {
    given[OF_X + d] = points->position[d];
    given[OF_U + d] = points->velocity[d];
    given[OF_NX + d] = points->normal[d];
  }
  double times[BLOCK];
  for (int i = 0; i < BLOCK; i++) times[i] = points->time;
  for (int first = 0; first < points->count; first += BLOCK) {
    const double *variables[EXPRESSION_VARIABLES];
    for (int v = 0; v < EXPRESSION_VARIABLES; v++)
      variables[v] = given[v] ? given[v] + first : ZEROS;
    variables[OF_TIME] = times;
    const int left = points->count - first;
    expression_evaluate_many(context, variables, left < BLOCK ? left : BLOCK, values + first);
  }
}

StrakeStatus watched_list(Arena *arena, const OutputSettings *output, Watched *watched,
                          StrakeError *error) {
  ALLOCATE(arena, watched->probes, output->probe_count, error);
  for (int p = 0; p < output->probe_count; p++) {
    watched->probes[p].name = output->probes[p].name;
    memcpy(watched->probes[p].position, output->probes[p].position, sizeof(double[DIM]));
  }
  ALLOCATE(arena, watched->integrals, output->integral_count, error);
  for (int i = 0; i < output->integral_count; i++) {
    const CaseIntegral *given = &output->integrals[i];
    watched->integrals[i] = (Integral){.name = given->name,
                                       .faces = given->faces,
                                       .face_count = given->face_count,
                                       .needs_vorticity = (given->of.uses & USES_VORTICITY) != 0,
                                       .evaluate = evaluate_integrand,
                                       .context = &given->of};
  }
  return STRAKE_OK;
}
