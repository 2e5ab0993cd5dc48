#include "simulation/sharing.h"

#include "case/syntax/description.h"
#include "mesh/share.h"
#include "output/files/files.h"
#include "simulation/plane_services.h"
#include "solver/forecast.h"

#include <stdlib.h>

/* Each rank reads the case for itself, and machines may hold different copies. */
static StrakeStatus require_one_case(const Job *job, StrakeError *error) {
  char *text = NULL;
  StrakeStatus status = case_write_text(job->description, &text, error);
  uint64_t hash = 0;
  for (const char *c = text; c && *c; c++) hash = 31 * hash + (unsigned char)*c;
  free(text);
  uint64_t first = hash;
  ranks_broadcast(job->ranks, 0, &first, sizeof first);
  if (status == STRAKE_OK && hash != first)
    status = FAIL(error, STRAKE_BAD_INPUT,
                  "rank %d has another case than rank 0; give every rank the same file and options",
                  ranks_self(job->ranks));
  return ranks_agree(job->ranks, status, error);
}

static Posed posed(const Setup *setup) {
  return setup ? (Posed){setup->mesh, &setup->problem, &setup->settings} : (Posed){0};
}

static StrakeStatus prepare_output(Arena *scratch, const Setup *whole, Mesh *share,
                                   StrakeError *error) {
  const int faces = whole ? whole->mesh->face_count : 0;
  bool *walls;
  ALLOCATE_AGREED(mesh_ranks(share), scratch, walls, faces, error);
  for (int f = 0; f < faces; f++) {
    const int boundary = whole->problem.face_boundary[f];
    walls[f] = boundary >= 0 && boundary_is_wall(whole->problem.boundaries[boundary].type);
  }
  return mesh_prepare_output(share, posed(whole).mesh, walls, error);
}

/* Stacks that end on each other all go to one rank. */
static void note_uneven_lines(Setup *setup) {
  static const double UNEVEN = 1.5, FEW_CELLS = 100;
  const Forecast *forecast = setup->settings.forecast;
  const Ranks *ranks = mesh_ranks(setup->mesh);
  double most = 0;
  for (int e = 0; e < setup->mesh->element_count; e++)
    most += mesh_owns(setup->mesh, e) && forecast->implicit[e];
  ranks_max(ranks, &most, 1);
  const int all = forecast->plan.chosen.implicit_elements;
  if (plan_has_lines(&forecast->plan) && most > UNEVEN * all / ranks_count(ranks) + FEW_CELLS)
    notes_add(
        &setup->notes,
        "One rank has %.0f of the %d cells in lines, since stacks that end on each other stay "
        "together, and the other ranks will wait for it. Leave out of [split] the cells that "
        "are not thinnest across the wall, or use fewer ranks.",
        most, all);
}

static StrakeStatus share_out(Arena *scratch, const Case *description, const Ranks *ranks,
                              const Setup *whole, Purpose purpose, Setup **setup,
                              StrakeError *error) {
  const int elements = whole ? whole->mesh->element_count : 0, count = ranks_count(ranks);
  int *owner;
  ALLOCATE_AGREED(ranks, scratch, owner, elements, error);
  for (int e = 0; e < elements; e++) owner[e] = (int)((int64_t)e * count / elements);
  TRY(setup_deal(description, ranks, whole, owner, setup, error));
  if (purpose == FOR_PLAN) return STRAKE_OK;

  Forecast forecast;
  TRY(forecast_make(scratch, posed(*setup), posed(whole), &forecast, error));
  setup_destroy(*setup);
  *setup = NULL;
  TRY(ON_ROOT(ranks, forecast_partition(&forecast, posed(whole), count, owner, error), error));
  TRY(setup_deal(description, ranks, whole, owner, setup, error));
  Setup *dealt = *setup;
  TRY(forecast_deal(&dealt->arena, &forecast, dealt->mesh, &dealt->settings.forecast, error));
  note_uneven_lines(dealt);
  return prepare_output(scratch, whole, dealt->mesh, error);
}

StrakeStatus setup_share_out(const Case *description, const Ranks *ranks, const Setup *whole,
                             Purpose purpose, Setup **setup, StrakeError *error) {
  Arena scratch = {0};
  *setup = NULL;
  const StrakeStatus status = share_out(&scratch, description, ranks, whole, purpose, setup, error);
  arena_release(&scratch);
  return status;
}

StrakeStatus job_make_setup(const Job *job, Purpose purpose, Setup **setup, StrakeError *error) {
  const FootprintMaker make_footprint = job->plane->make_footprint;
  if (ranks_count(job->ranks) == 1)
    return setup_create_with(job->description, make_footprint, setup, error);
  Setup *whole = NULL;
  *setup = NULL;
  TRY(require_one_case(job, error));
  TRY(ON_ROOT(job->ranks, setup_create_with(job->description, make_footprint, &whole, error),
              error));
  const StrakeStatus status =
      setup_share_out(job->description, job->ranks, whole, purpose, setup, error);
  setup_destroy(whole);
  return status;
}
