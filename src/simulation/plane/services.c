#include "simulation/plane_services.h"

#include "output/checkpoint/old_flow.h"

#include <math.h>
#include <string.h>

typedef struct PlaneStore {
  Checkpoint *checkpoint;
  OldFlow old;
} PlaneStore;

static StrakeStatus make_store(Arena *arena, PlaneFlow *flow, StrakeError *error) {
  ALLOCATE(arena, flow->store, 1, error);
  return STRAKE_OK;
}

static StrakeStatus read_flow(Arena *arena, const Ranks *ranks, const char *path, PlaneFlow *flow,
                              StrakeError *error) {
  TRY(ranks_agree(ranks, make_store(arena, flow, error), error));
  PlaneStore *store = flow->store;
  TRY(checkpoint_open(path, ranks, &store->checkpoint, error));
  const CheckpointInfo *info = checkpoint_info(store->checkpoint);
  *flow = (PlaneFlow){.gas = info->gas,
                      .has_freestream = info->has_freestream,
                      .length = info->length,
                      .order = info->order,
                      .element_count = info->element_count,
                      .steady = info->steady,
                      .time = info->progress.time,
                      .step = info->progress.step,
                      .first_residual = info->progress.first_residual,
                      .residual = info->progress.residual,
                      .steps = info->progress.steps,
                      .store = store};
  memcpy(flow->freestream, info->freestream, sizeof flow->freestream);
  return old_flow_read(arena, store->checkpoint, STORED_FLOW, NULL, &store->old, error);
}

/* In reference coordinates, above the round-off of locating a point. */
static const double SAME_PLACE = 1e-8;

/* The node of a quadrilateral's basis at a place, or -1. */
static int node_at(const Basis *basis, const double reference[DIM]) {
  if (basis->shape != PRODUCT_SHAPE) return -1;
  int node = 0;
  for (int d = DIM - 1; d >= 0; d--) {
    int i = 0;
    while (i <= basis->order && fabs(reference[d] - basis->node[i]) > SAME_PLACE) i++;
    if (i > basis->order) return -1;
    node = node * (basis->order + 1) + i;
  }
  return node;
}

static PlaneSample sample(const PlaneFlow *flow, const double position[2]) {
  const OldFlow *old = &flow->store->old;
  const MeshPlace place = mesh_locate(old->locator, position);
  const Basis *basis = &old->bases[old->mesh->elements[place.element].shape];
  const int node = place.inside ? node_at(basis, place.reference) : -1;
  PlaneSample found = {.outside = place.inside ? 0 : place.distance, .at_node = node >= 0};
  if (node < 0) old_flow_evaluate(old, place, found.conserved);
  for (int v = 0; v < VARIABLES && node >= 0; v++)
    found.conserved[v] = old->coefficients[place.element][v * basis->modes + node];
  return found;
}

static const double *triangle_at(const PlaneFlow *flow, const double position[2],
                                 const double reference[2]) {
  const OldFlow *old = &flow->store->old;
  const MeshPlace place = mesh_locate(old->locator, position);
  if (!place.inside || old->mesh->elements[place.element].shape != TRIANGLE) return NULL;
  for (int d = 0; d < DIM; d++)
    if (fabs(place.reference[d] - reference[d]) > SAME_PLACE) return NULL;
  return old->coefficients[place.element];
}

static void close_flow(PlaneFlow *flow) {
  if (flow->store) checkpoint_close(flow->store->checkpoint);
}

const PlaneServices PLANE_SERVICES = {case_footprint, read_flow, sample, triangle_at, close_flow};
