#include "hdg/system_parts.h"
#include "physics/waves.h"

#include <omp.h>

/* block += sign * (rows x columns of a matrix whose columns lie `height` apart) */
static void add_block(const BlockMatrix *matrix, int row, int column, double sign,
                      const double *source, int rows, int columns, int height) {
  double *block = block_matrix_at(matrix, row, column);
  for (int j = 0; j < columns; j++) {
#pragma omp simd
    for (int i = 0; i < rows; i++) block[j * matrix->block + i] += sign * source[j * height + i];
  }
}

/* Fills up the diagonal of a node that has fewer unknowns than a block. */
static void pad_diagonal(const BlockMatrix *matrix, int node, int size) {
  double *diagonal = block_matrix_at(matrix, node, node);
  for (int i = size; i < matrix->block; i++) diagonal[i * matrix->block + i] = diagonal[0];
}

bool condense_element(ImplicitSystem *system, const SystemElement *element, Workshop *workshop) {
  const ElementJacobian *jacobian = &workshop->jacobian;
  const Links *links = &element->links;
  const int own = element->size;
  const int traces = links->size;
  double *inverse = jacobian->rate_by_own;
  if (!dense_invert(own, inverse, workshop->work, workshop->pivots)) return false;

  dense_pack(own, own, inverse, system->precision, element->inverse);
  dense_multiply(traces, own, own, 1, jacobian->balance_by_own, inverse, 0, workshop->product);
  dense_pack(traces, own, workshop->product, system->precision, element->balance);

  dense_multiply(own, own, traces, 1, inverse, jacobian->rate_by_link, 0, workshop->product);
  dense_pack(own, traces, workshop->product, system->precision, element->outward);

  double *schur = jacobian->balance_by_link;
  dense_multiply(traces, own, traces, 1, jacobian->balance_by_own, workshop->product, 1, schur);
  /* A block has at most two contributions, so their order does not change the sum. */
#pragma omp critical(strake_trace_matrix)
  for (int row = 0; row < links->count; row++) {
    for (int column = 0; column < links->count; column++) {
      add_block(&system->matrix, element->node[row], element->node[column], -1,
                schur + links->link[column].start * traces + links->link[row].start,
                links->link[row].size, links->link[column].size, traces);
    }
    pad_diagonal(&system->matrix, element->node[row], links->link[row].size);
  }
  return true;
}

void add_dg_element(ImplicitSystem *system, const SystemElement *element,
                    const ElementJacobian *jacobian) {
  const BlockMatrix *matrix = &system->matrix;
  const int node = (int)(element - system->elements);
  const int own = element->size;
  add_block(matrix, node, node, 1, jacobian->rate_by_own, own, own, own);
  pad_diagonal(matrix, node, own);
  for (int l = 0; l < element->links.count; l++) {
    add_block(matrix, node, element->node[l], -1,
              jacobian->rate_by_link + element->links.link[l].start * own, own,
              element->links.link[l].size, own);
  }
}

/* Takes the next `bytes` of each half. */
static PackedMatrix take_packed(PackedMatrix *room, size_t bytes) {
  const PackedMatrix taken = *room;
  for (int half = 0; half < 2; half++) room->half[half] += bytes;
  return taken;
}

/* All elements' matrices follow each other in the order of use, so that a solve streams. */
static StrakeStatus reserve_factors(ImplicitSystem *system, Precision precision,
                                    StrakeError *error) {
  if (system->has_factors && system->precision == precision) return STRAKE_OK;
  arena_release(&system->factors);
  system->has_factors = false;
  system->precision = precision;
  size_t inward_bytes = 0;
  size_t outward_bytes = 0;
  for (int i = 0; i < system->element_count && system->hybrid; i++) {
    const int own = system->elements[i].size, traces = system->elements[i].links.size;
    inward_bytes +=
        dense_packed_bytes(own, own, precision) + dense_packed_bytes(traces, own, precision);
    outward_bytes += dense_packed_bytes(own, traces, precision);
  }
  PackedMatrix inward;
  PackedMatrix outward;
  for (int half = 0; half < 2; half++) {
    ALLOCATE(&system->factors, inward.half[half], inward_bytes, error);
    ALLOCATE(&system->factors, outward.half[half], outward_bytes, error);
  }
  for (int i = 0; i < system->element_count && system->hybrid; i++) {
    SystemElement *element = &system->elements[i];
    const int own = element->size, traces = element->links.size;
    element->inverse = take_packed(&inward, dense_packed_bytes(own, own, precision));
    element->balance = take_packed(&inward, dense_packed_bytes(traces, own, precision));
    element->outward = take_packed(&outward, dense_packed_bytes(own, traces, precision));
  }
  system->has_factors = true;
  return STRAKE_OK;
}

/* In pseudo-time each trace gets inertia too, so that a short step holds it back as well. In gas at
 * rest only the floor on wave speeds ties it to its elements. With more inertia than that it lags,
 * and shears them. */
static void shift_traces(const Space *space, int element, double shift, ElementJacobian *jacobian) {
  const Reference *reference = element_reference(space, element);
  const Links *links = &jacobian->links;
  for (int l = 0; l < links->count; l++) {
    const FaceReference *face = reference->face[links->link[l].side];
    const double inertia =
        WAVE_SPEED_FLOOR * shift * space->volume[element] / (face->area * MAX_SIDES);
    for (int i = 0, row = links->link[l].start; i < face->block_size; i++, row++)
      jacobian->balance_by_link[row * links->size + row] -=
          inertia * face->at_nodes.weight[i % face->nodes];
  }
}

static bool assemble_element(ImplicitSystem *system, const SystemElement *element,
                             const Lanes *state, double shift, const double *local) {
  Workshop *workshop = &system->workshops[omp_get_thread_num()];
  ElementJacobian *jacobian = &workshop->jacobian;
  element_jacobian_compute(jacobian, state, system->scale, element->element, &element->links);
  if (local) shift *= local[element->element];
  if (local && system->hybrid) shift_traces(system->space, element->element, shift, jacobian);
  double *matrix = jacobian->rate_by_own;
#pragma omp simd
  for (int i = 0; i < element->size * element->size; i++) matrix[i] = -matrix[i];
  for (int i = 0; i < element->size; i++) matrix[i * element->size + i] += shift;
  if (system->hybrid) return condense_element(system, element, workshop);
  add_dg_element(system, element, jacobian);
  return true;
}

static StrakeStatus assemble(ImplicitSystem *system, const Lanes *state, double shift,
                             const double *local, Precision precision, StrakeError *error) {
  TRY(reserve_factors(system, precision, error));
  block_matrix_clear(&system->matrix);
  int singular = -1;
#pragma omp parallel for num_threads(system->threads) schedule(dynamic) reduction(max : singular)
  for (int i = 0; i < system->element_count; i++) {
    const SystemElement *element = &system->elements[i];
    if (!assemble_element(system, element, state, shift, local)) {
      singular = element->element;
    }
  }
  REQUIRE(singular < 0, error, STRAKE_FLOW_FAILED, "the Jacobian of element %lld is singular",
          (long long)system->space->in.mesh->elements[singular].tag);
  return STRAKE_OK;
}

StrakeStatus implicit_system_assemble(ImplicitSystem *system, const Lanes *state, double shift,
                                      const double *local, Precision precision,
                                      StrakeError *error) {
  return ranks_agree(system->space->in.ranks,
                     assemble(system, state, shift, local, precision, error), error);
}

StrakeStatus implicit_system_factor(ImplicitSystem *system, StrakeError *error) {
  return linear_solver_factor(system->solver, system->precision, error);
}
