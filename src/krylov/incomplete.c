#include "krylov/incomplete.h"

#include "mesh/neighbour.h"

#include <omp.h>

static int node_of(const Space *space, int element) {
  const Place place = space->element_place[element];
  return (place.batch - space->region_start[IMPLICIT]) * LANES + place.lane;
}

static const Batch *batch_of(const Space *space, int node) {
  return &space->batches[space->region_start[IMPLICIT] + node / LANES];
}

static Links owned_links(const Space *space, int element) {
  const Links all = element_links(space, element);
  Links links = {.kind = all.kind};
  for (int l = 0; l < all.count; l++) {
    if (space_owns(space, neighbour_across(space->in.mesh, element, all.link[l].side)))
      links_add(&links, all.link[l].side, all.link[l].size);
  }
  return links;
}

static StrakeStatus make_pattern(Arena *arena, Arena *scratch, Incomplete *factors,
                                 StrakeError *error) {
  const Space *space = factors->space;
  const Mesh *mesh = space->in.mesh;
  const int nodes = LANES * (space->region_end[IMPLICIT] - space->region_start[IMPLICIT]);
  int(*pairs)[2];
  size_t count = 0;
  ALLOCATE(scratch, pairs, mesh->face_count, error);
  for (const MeshFace *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
    if (face->element[1] < 0 || !space_owns(space, face->element[0]) ||
        !space_owns(space, face->element[1]))
      continue;
    for (int half = 0; half < 2; half++) pairs[count][half] = node_of(space, face->element[half]);
    count++;
  }
  int block = VARIABLES;
  for (int node = 0; node < nodes; node += LANES) {
    if (batch_size(space, batch_of(space, node)) > block)
      block = batch_size(space, batch_of(space, node));
  }
  return block_matrix_create(arena, nodes, block, (const int(*)[2])pairs, count, &factors->matrix,
                             error);
}

StrakeStatus incomplete_create(Arena *arena, const Space *space, Incomplete *factors,
                               StrakeError *error) {
  factors->space = space;
  Arena scratch = {0};
  const StrakeStatus status = make_pattern(arena, &scratch, factors, error);
  arena_release(&scratch);
  TRY(status);
  const size_t size = (size_t)factors->matrix.nodes * factors->matrix.block;
  ALLOCATE(arena, factors->scaling.row, size, error);
  ALLOCATE(arena, factors->scaling.column, size, error);
  ALLOCATE(arena, factors->vector, size, error);
  ALLOCATE(arena, factors->jacobians, space->in.threads, error);
  for (int t = 0; t < space->in.threads; t++)
    TRY(element_jacobian_create(arena, space, LINKS_TO_ELEMENTS, &factors->jacobians[t], error));
  return block_lu_create_incomplete(arena, &factors->matrix, space->in.threads, &factors->lu,
                                    error);
}

void incomplete_release(Incomplete *factors) {
  block_lu_release(&factors->lu);
}

static void subtract_block(const BlockMatrix *matrix, int row, int column, const double *source,
                           int rows, int columns) {
  double *block = block_matrix_at(matrix, row, column);
  for (int j = 0; j < columns; j++) {
    for (int i = 0; i < rows; i++) block[j * matrix->block + i] -= source[j * rows + i];
  }
}

static void assemble_row(Incomplete *factors, const Linearised *linearised, int node) {
  const Space *space = factors->space;
  const BlockMatrix *matrix = &factors->matrix;
  const Batch *batch = batch_of(space, node);
  const int element = batch->element[node % LANES], size = batch_size(space, batch);
  double *diagonal = block_matrix_at(matrix, node, node);
  for (int i = 0; i < matrix->block; i++)
    diagonal[i * matrix->block + i] = linearised->equations.shift[element];
  if (node % LANES >= batch->count) return;
  ElementJacobian *jacobian = &factors->jacobians[omp_get_thread_num()];
  const Links links = owned_links(space, element);
  element_jacobian_compute(jacobian, linearised->state, linearised->equations.scale, element,
                           &links);
  subtract_block(matrix, node, node, jacobian->rate_by_own, size, size);
  for (int l = 0; l < links.count; l++) {
    const int neighbour = neighbour_across(space->in.mesh, element, links.link[l].side);
    subtract_block(matrix, node, node_of(space, neighbour),
                   jacobian->rate_by_link + links.link[l].start * size, size, links.link[l].size);
  }
}

StrakeStatus incomplete_factor(Incomplete *factors, const Linearised *matrix, StrakeError *error) {
  block_matrix_clear(&factors->matrix);
#pragma omp parallel for num_threads(factors->space->in.threads) schedule(dynamic, LANES)
  for (int node = 0; node < factors->matrix.nodes; node++) assemble_row(factors, matrix, node);
  const StrakeStatus status = scaling_find(&factors->matrix, &factors->scaling)
                                  ? block_lu_factor(&factors->lu, &factors->matrix,
                                                    &factors->scaling, SINGLE_PRECISION, error)
                                  : STRAKE_FLOW_FAILED;
  REQUIRE(status != STRAKE_FLOW_FAILED, error, status, "the Jacobian at order 1 is singular");
  return status;
}

static void exchange(const Incomplete *factors, bool back, Lanes *vector) {
  const int block = factors->matrix.block;
#pragma omp parallel for num_threads(factors->space->in.threads)
  for (int node = 0; node < factors->matrix.nodes; node++) {
    const Batch *batch = batch_of(factors->space, node);
    const int size = batch_size(factors->space, batch);
    const size_t first = (size_t)node * block;
    double *entries = (double *)(vector + batch->offset) + node % LANES;
    for (int i = 0; i < block && !back; i++)
      factors->vector[first + i] =
          i < size ? factors->scaling.row[first + i] * entries[i * LANES] : 0;
    for (int i = 0; i < size && back; i++)
      entries[i * LANES] = factors->scaling.column[first + i] * factors->vector[first + i];
  }
}

void incomplete_solve(const Incomplete *factors, Lanes *vector) {
  exchange(factors, false, vector);
  block_lu_solve(&factors->lu, factors->vector);
  exchange(factors, true, vector);
}
