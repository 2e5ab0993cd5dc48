#include "simulation/transfer.h"

#include "element/triangle.h"
#include "mesh/geometry.h"
#include "output/checkpoint/old_flow.h"
#include "output/records.h"

#include <math.h>

static void write_if_owned(void *context, int number, const double *coefficients, int count) {
  (void)count;
  Simulation *simulation = context;
  const int element = mesh_find_element(simulation->solution.mesh, number);
  if (element >= 0 && mesh_owns(simulation->solution.mesh, element))
    solver_write_element(simulation->solver, element, coefficients);
}

StrakeStatus transfer_copy(Simulation *simulation, Checkpoint *checkpoint, StrakeError *error) {
  return checkpoint_visit(checkpoint, STORED_FLOW, write_if_owned, simulation, error);
}

static int outlets_size(const void *solver, int element) {
  return solver_read_outlets(solver, element, NULL);
}

static Records records_of(const Simulation *simulation, Memory memory) {
  const Solution *solution = &simulation->solution;
  return (Records){solution->mesh, memory == STEP_MEMORY ? solution->memory_size : outlets_size,
                   .context = solution->context};
}

/* Those of a chunk of the whole mesh's elements. */
static StrakeStatus transfer_records(Arena *arena, Simulation *simulation, Checkpoint *checkpoint,
                                     Memory memory, int first, size_t *done, StrakeError *error) {
  const Records records = records_of(simulation, memory);
  const Mesh *mesh = simulation->solution.mesh;
  const int left = mesh_whole_elements(mesh) - first;
  const int count = left < CHUNK_ELEMENTS ? left : CHUNK_ELEMENTS;
  double sizes[CHUNK_ELEMENTS] = {0}, *values;
  for (int i = 0; i < count; i++) {
    const int element = mesh_find_element(mesh, first + i);
    if (element >= 0 && mesh_owns(mesh, element)) sizes[i] = records.size(records.context, element);
  }
  ranks_sum(simulation->ranks, sizes, count);
  size_t size = 0;
  for (int i = 0; i < count; i++) size += (size_t)sizes[i];
  if (size == 0) return STRAKE_OK;
  ALLOCATE_AGREED(simulation->ranks, arena, values, size, error);
  TRY(checkpoint_read_memory(checkpoint, memory, *done, size, values, error));
  *done += size;
  for (int i = 0; i < count; values += (size_t)sizes[i++]) {
    const int element = mesh_find_element(mesh, first + i);
    if (element < 0) continue;
    if (memory == STEP_MEMORY) solver_write_memory(simulation->solver, element, values);
    if (memory == OUTLET_MEMORY) solver_write_outlets(simulation->solver, element, values);
  }
  return STRAKE_OK;
}

StrakeStatus transfer_memory(Simulation *simulation, Checkpoint *checkpoint, Memory memory,
                             bool *taken, StrakeError *error) {
  const Records records = records_of(simulation, memory);
  const size_t size = records_total(&records);
  size_t done = 0;
  *taken = size == checkpoint_info(checkpoint)->memory_size[memory];
  if (!*taken || size == 0) return STRAKE_OK;
  for (int first = 0; first < mesh_whole_elements(records.mesh); first += CHUNK_ELEMENTS) {
    Arena arena = {0};
    const StrakeStatus status =
        transfer_records(&arena, simulation, checkpoint, memory, first, &done, error);
    arena_release(&arena);
    TRY(status);
  }
  return memory == STEP_MEMORY ? solver_recall(simulation->solver, error) : STRAKE_OK;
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

static void expect_point(void *old, const double position[DIM], double time, double *values) {
  (void)time;
  old_flow_expect(old, position);
  for (int v = 0; v < VARIABLES; v++) values[v] = 0;
}

static void announce_points(void *solver, OldFlow *old) {
  solver_project(solver, &(Field){.evaluate = expect_point, .context = old});
}

StrakeStatus transfer_project(Simulation *simulation, Checkpoint *checkpoint, Coverage *coverage,
                              StrakeError *error) {
  const Ranks *ranks = simulation->ranks;
  const OldFlowUse use = {simulation->solution.mesh, announce_points, simulation->solver};
  Arena arena = {0};
  Projection projection = {0};
  const StrakeStatus status =
      old_flow_read(&arena, checkpoint, STORED_FLOW, &use, &projection.old, error);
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
    if (mesh_owns(solution->mesh, e)) copied = copy_from_plane(simulation, flow, &basis, e);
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
