#include "simulation/transfer.h"

#include "element/triangle.h"
#include "mesh/geometry.h"
#include "simulation/old_flow.h"

#include <math.h>

static void write_if_owned(void *context, int element, const double *coefficients, int count) {
  (void)count;
  Simulation *simulation = context;
  if (simulation->solution.owner[element] == ranks_self(simulation->ranks))
    solver_write_element(simulation->solver, element, coefficients);
}

StrakeStatus transfer_copy(Simulation *simulation, Checkpoint *checkpoint, StrakeError *error) {
  Arena arena = {0};
  const StrakeStatus status =
      old_flow_visit(&arena, simulation->ranks, checkpoint, write_if_owned, simulation, error);
  arena_release(&arena);
  return status;
}

static size_t memory_in_range(const Simulation *simulation, int first, int end) {
  size_t size = 0;
  for (int e = first; e < end; e++) size += solver_memory_size(simulation->solver, e);
  return size;
}

size_t transfer_memory_size(const Simulation *simulation) {
  return memory_in_range(simulation, 0, simulation->solution.mesh->element_count);
}

static StrakeStatus transfer_records(Arena *arena, Simulation *simulation, Checkpoint *checkpoint,
                                     int first, int end, size_t *done, StrakeError *error) {
  const size_t size = memory_in_range(simulation, first, end);
  if (size == 0) return STRAKE_OK;
  double *values = arena_take(arena, size, sizeof *values);
  const StrakeStatus room = values ? STRAKE_OK : FAIL(error, STRAKE_FAILURE, "out of memory");
  TRY(ranks_agree(simulation->ranks, room, error));
  TRY(checkpoint_read_memory(checkpoint, *done, size, values, error));
  *done += size;
  for (int e = first; e < end; e++) {
    solver_write_memory(simulation->solver, e, values);
    values += solver_memory_size(simulation->solver, e);
  }
  return STRAKE_OK;
}

StrakeStatus transfer_memory(Simulation *simulation, Checkpoint *checkpoint, StrakeError *error) {
  const int elements = simulation->solution.mesh->element_count;
  size_t done = 0;
  for (int first = 0; first < elements; first += CHUNK_ELEMENTS) {
    const int end = elements - first < CHUNK_ELEMENTS ? elements : first + CHUNK_ELEMENTS;
    Arena arena = {0};
    const StrakeStatus status =
        transfer_records(&arena, simulation, checkpoint, first, end, &done, error);
    arena_release(&arena);
    TRY(status);
  }
  return done > 0 ? solver_recall(simulation->solver, error) : STRAKE_OK;
}

static void cover(Coverage *coverage, bool outside, double distance) {
  coverage->points++;
  coverage->outside += outside;
  if (outside) coverage->farthest = fmax(coverage->farthest, distance);
}

static Coverage join_coverage(const Ranks *ranks, Coverage coverage) {
  ranks_sum(ranks, &coverage.points, 1);
  ranks_sum(ranks, &coverage.outside, 1);
  ranks_max(ranks, &coverage.farthest, 1);
  return coverage;
}

typedef struct {
  OldFlow old;
  Coverage coverage;
} Projection;

static void evaluate_old(void *context, const double position[DIM], double time, double *values) {
  (void)time;
  Projection *projection = context;
  const MeshPlace place = mesh_locate(projection->old.locator, position);
  cover(&projection->coverage, !place.inside, place.distance);
  old_flow_evaluate(&projection->old, place, values);
}

StrakeStatus transfer_project(Simulation *simulation, Checkpoint *checkpoint, Coverage *coverage,
                              StrakeError *error) {
  const Ranks *ranks = simulation->ranks;
  Arena arena = {0};
  Projection projection = {0};
  Solver *sharing = ranks_count(ranks) > 1 ? simulation->solver : NULL;
  const StrakeStatus status =
      old_flow_read(&arena, ranks, checkpoint, sharing, &projection.old, error);
  if (status == STRAKE_OK)
    solver_project(simulation->solver, &(Field){.evaluate = evaluate_old, .context = &projection});
  arena_release(&arena);
  *coverage = join_coverage(ranks, projection.coverage);
  return status;
}

void transfer_widen(const double plane[PLANE_VALUES], double values[VARIABLES]) {
  for (int v = 0; v < ENERGY; v++) values[v] = v < PLANE_VALUES - 1 ? plane[v] : 0;
  values[ENERGY] = plane[PLANE_VALUES - 1];
}

/* False unless the prism stands on a triangle of the 2D flow, with the same coordinates. Each of
 * its levels then has that triangle's coefficients. */
static bool copy_from_triangle(Simulation *simulation, const PlaneFlow *flow, int element) {
  const int modes = triangle_modes(flow->order), levels = flow->order + 1;
  double nodes[MAX_TRIANGLE_MODES][2], coefficients[VARIABLES * MAX_MODES];
  const double *flat = NULL;
  triangle_nodes(flow->order, nodes);
  for (int n = 0; n < modes; n++) {
    double position[DIM];
    mesh_map(simulation->solution.mesh, element, (double[DIM]){nodes[n][0], nodes[n][1]}, position,
             NULL);
    const double *found = simulation->plane->triangle_at(flow, position, nodes[n]);
    if (!found || (flat && found != flat)) return false;
    flat = found;
  }
  for (int m = 0; m < modes; m++) {
    double plane[PLANE_VALUES], values[VARIABLES];
    for (int v = 0; v < PLANE_VALUES; v++) plane[v] = flat[v * modes + m];
    transfer_widen(plane, values);
    for (int n = 0; n < VARIABLES * levels; n++) coefficients[n * modes + m] = values[n / levels];
  }
  solver_write_element(simulation->solver, element, coefficients);
  return true;
}

/* False unless every node of the element lies over one of the 2D flow's. */
static bool copy_from_plane(Simulation *simulation, const PlaneFlow *flow, const Basis *basis,
                            int element) {
  const Mesh *mesh = simulation->solution.mesh;
  if (mesh->elements[element].shape != PRODUCT_SHAPE)
    return copy_from_triangle(simulation, flow, element);
  double coefficients[VARIABLES * MAX_MODES];
  for (int m = 0; m < basis->modes; m++) {
    double reference[DIM], position[DIM], values[VARIABLES];
    for (int d = 0, rest = m; d < DIM; d++, rest /= basis->order + 1)
      reference[d] = basis->node[rest % (basis->order + 1)];
    mesh_map(mesh, element, reference, position, NULL);
    const PlaneSample found = simulation->plane->sample(flow, position);
    if (!found.at_node) return false;
    transfer_widen(found.conserved, values);
    for (int v = 0; v < VARIABLES; v++) coefficients[v * basis->modes + m] = values[v];
  }
  solver_write_element(simulation->solver, element, coefficients);
  return true;
}

bool transfer_copy_plane(Simulation *simulation, const PlaneFlow *flow) {
  const Solution *solution = &simulation->solution;
  const Basis basis = basis_make(PRODUCT_SHAPE, solution->order);
  double copied = flow->order == solution->order;
  for (int e = 0; e < solution->mesh->element_count && copied > 0; e++)
    if (solution->owner[e] == ranks_self(simulation->ranks))
      copied = copy_from_plane(simulation, flow, &basis, e);
  ranks_min(simulation->ranks, &copied, 1);
  return copied > 0;
}

typedef struct {
  const PlaneServices *services;
  const PlaneFlow *flow;
  Coverage coverage;
} PlaneProjection;

static void evaluate_plane(void *context, const double position[DIM], double time, double *values) {
  (void)time;
  PlaneProjection *projection = context;
  const PlaneSample found = projection->services->sample(projection->flow, position);
  cover(&projection->coverage, found.outside > 0, found.outside);
  transfer_widen(found.conserved, values);
}

Coverage transfer_project_plane(Simulation *simulation, const PlaneFlow *flow) {
  PlaneProjection projection = {.services = simulation->plane, .flow = flow};
  solver_project(simulation->solver, &(Field){.evaluate = evaluate_plane, .context = &projection});
  return join_coverage(simulation->ranks, projection.coverage);
}
