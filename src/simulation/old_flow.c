#include "simulation/old_flow.h"

#include <string.h>

static int element_values(const CheckpointInfo *info, int element) {
  return VARIABLES * shape_modes(info->mesh->elements[element].shape, info->order);
}

StrakeStatus old_flow_visit(Arena *arena, const Ranks *ranks, Checkpoint *checkpoint,
                            ElementVisitor visit, void *context, StrakeError *error) {
  const CheckpointInfo *info = checkpoint_info(checkpoint);
  double *chunk = arena_take(arena, (size_t)CHUNK_ELEMENTS * VARIABLES * MAX_MODES, sizeof *chunk);
  const StrakeStatus room = chunk ? STRAKE_OK : FAIL(error, STRAKE_FAILURE, "out of memory");
  const StrakeStatus agreed = ranks_agree(ranks, room, error);
  if (!chunk || agreed != STRAKE_OK) return agreed;
  for (int first = 0; first < info->mesh->element_count; first += CHUNK_ELEMENTS) {
    const int left = info->mesh->element_count - first;
    const int count = left < CHUNK_ELEMENTS ? left : CHUNK_ELEMENTS;
    TRY(checkpoint_read_elements(checkpoint, first, count, chunk, error));
    const double *coefficients = chunk;
    for (int element = first; element < first + count; element++) {
      visit(context, element, coefficients, element_values(info, element));
      coefficients += element_values(info, element);
    }
  }
  return STRAKE_OK;
}

static void mark_needed(void *context, const double position[DIM], double time, double *values) {
  (void)time;
  OldFlow *old = context;
  old->needed[mesh_locate(old->locator, position).element] = true;
  memset(values, 0, VARIABLES * sizeof *values);
}

static void keep_if_needed(void *context, int element, const double *coefficients, int count) {
  OldFlow *old = context;
  if (old->needed[element])
    memcpy(old->coefficients[element], coefficients, (size_t)count * sizeof *coefficients);
}

/* Local. A projection that only takes note of its points finds the elements to keep. */
static StrakeStatus reserve_old(Arena *arena, Solver *solver, OldFlow *old, StrakeError *error) {
  const Mesh *mesh = old->info->mesh;
  TRY(mesh_locator_create(arena, mesh, &old->locator, error));
  ALLOCATE(arena, old->needed, mesh->element_count, error);
  ALLOCATE(arena, old->coefficients, mesh->element_count, error);
  if (solver)
    solver_project(solver, &(Field){.evaluate = mark_needed, .context = old});
  else
    memset(old->needed, true, (size_t)mesh->element_count);

  size_t total = 0;
  for (int e = 0; e < mesh->element_count; e++)
    if (old->needed[e]) total += (size_t)element_values(old->info, e);
  double *store = NULL;
  ALLOCATE(arena, store, total, error);
  for (int e = 0; e < mesh->element_count; e++) {
    if (!old->needed[e]) continue;
    old->coefficients[e] = store;
    store += element_values(old->info, e);
  }
  return STRAKE_OK;
}

StrakeStatus old_flow_read(Arena *arena, const Ranks *ranks, Checkpoint *checkpoint, Solver *solver,
                           OldFlow *old, StrakeError *error) {
  *old = (OldFlow){.info = checkpoint_info(checkpoint)};
  for (int s = 0; s < SHAPES; s++) old->bases[s] = basis_make((Shape)s, old->info->order);
  TRY(ranks_agree(ranks, reserve_old(arena, solver, old, error), error));
  return old_flow_visit(arena, ranks, checkpoint, keep_if_needed, old, error);
}

void old_flow_evaluate(const OldFlow *old, MeshPlace place, double conserved[VARIABLES]) {
  const Basis *basis = &old->bases[old->info->mesh->elements[place.element].shape];
  const double *coefficients = old->coefficients[place.element];
  double modes[MAX_MODES];
  basis_evaluate(basis, place.reference, modes, NULL);
  for (int v = 0; v < VARIABLES; v++) {
    conserved[v] = 0;
    for (int m = 0; m < basis->modes; m++)
      conserved[v] += coefficients[v * basis->modes + m] * modes[m];
  }
}
