#include "solver/forecast.h"

#include "solver/parts.h"

#include <string.h>

static StrakeStatus keep(Arena *arena, const Planning *planning, Posed share, Posed whole,
                         Forecast *forecast, StrakeError *error) {
  const Ranks *ranks = mesh_ranks(share.mesh);
  const bool first = ranks_self(ranks) == 0;
  *forecast = (Forecast){.plan = planning->plan};
  ALLOCATE_AGREED(ranks, arena, forecast->implicit, first ? whole.mesh->element_count : 0, error);
  TRY(mesh_collect_values(share.mesh, planning->implicit, sizeof(bool), forecast->implicit, error));
  if (!share.settings->steady) return STRAKE_OK;
  Regions *regions = &forecast->regions;
  return ranks_agree(
      ranks, first ? regions_find(arena, whole.mesh, whole.problem, regions, error) : STRAKE_OK,
      error);
}

StrakeStatus forecast_make(Arena *arena, Posed share, Posed whole, Forecast *forecast,
                           StrakeError *error) {
  const SpaceInputs inputs = {
      .mesh = share.mesh, .problem = share.problem, .ranks = mesh_ranks(share.mesh)};
  Planning planning;
  StrakeStatus status = make_planning(&inputs, share.settings, NULL, 0, false, &planning, error);
  if (status == STRAKE_OK) status = keep(arena, &planning, share, whole, forecast, error);
  arena_release(&planning.arena);
  return status;
}

static StrakeStatus deal_regions(Arena *arena, const Regions *of_whole, const Mesh *share,
                                 Regions *regions, StrakeError *error) {
  const Ranks *ranks = mesh_ranks(share);
  *regions = *of_whole;
  ranks_broadcast(ranks, 0, regions, sizeof *regions);
  if (regions->count == 0) return STRAKE_OK;
  ALLOCATE_AGREED(ranks, arena, regions->of_element, share->element_count, error);
  ALLOCATE_AGREED(ranks, arena, regions->invariants, regions->count, error);
  const size_t bytes = regions->count * sizeof *regions->invariants;
  if (ranks_self(ranks) == 0) memcpy(regions->invariants, of_whole->invariants, bytes);
  ranks_broadcast(ranks, 0, regions->invariants, bytes);
  return mesh_deal_values(share, OF_ELEMENTS, of_whole->of_element, sizeof(int),
                          regions->of_element, error);
}

StrakeStatus forecast_deal(Arena *arena, const Forecast *of_whole, const Mesh *share,
                           const Forecast **dealt, StrakeError *error) {
  Forecast *forecast;
  ALLOCATE_AGREED(mesh_ranks(share), arena, forecast, 1, error);
  ALLOCATE_AGREED(mesh_ranks(share), arena, forecast->implicit, share->element_count, error);
  forecast->plan = of_whole->plan;
  *dealt = forecast;
  TRY(mesh_deal_values(share, OF_ELEMENTS, of_whole->implicit, sizeof(bool), forecast->implicit,
                       error));
  return deal_regions(arena, &of_whole->regions, share, &forecast->regions, error);
}
