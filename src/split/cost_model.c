#include "split/cost_model.h"

#include "dg/neighbour.h"
#include "element/quadrature.h"
#include "linear/linear_solver.h"
#include "time/stage_weights.h"

#include <math.h>

/* The model processor, fitted to cylinder runs on the machine of docs/performance.md. */
static const double PER_VECTOR_OPERATION = 0.07; /* for one element, in the SIMD kernels */
static const double PER_DENSE_PRODUCT = 0.08;    /* a multiply and add, when factorising */
static const double KRYLOV_SWEEPS = 8;           /* over the matrix and preconditioner, a solve */

/* A solve streams its factors once: from the last cache while they are few, then from memory. */
static double streaming_cost(double entries) {
  return entries * (0.28 + 0.22 * entries / (entries + 5e6));
}

/* Arithmetic for one element and its share of the faces. */
static double evaluation_cost(const CostModel *model, Shape shape) {
  const double nodes = model->method.order + 1;
  const double line = line_points_for_degree(model->method.quadrature);
  const double modes = shape_modes(shape, model->method.order);
  const double faces = shape_sides(shape) * (150 * line + 20 * nodes * line + 60 * nodes);
  const double points = shape == TRIANGLE ? 0.77 * line * line : line * line;
  const double products = shape == TRIANGLE ? modes * (20 * points + 48 * nodes)
                                            : nodes * line * (14 * nodes + 17 * line) + 64 * modes;
  const double operations = faces + 90 * points + products + 60 * modes;
  return PER_VECTOR_OPERATION * operations * (model->viscous ? 1 : 0.55);
}

/* The global system's graph: hybrid faces that share an element, or neighbouring elements. */
static StrakeStatus find_fill(Arena *scratch, const CostModel *model, const bool *implicit,
                              int elements, FactorSize *size, StrakeError *error) {
  const Mesh *mesh = model->mesh;
  const bool hybrid = model->method.formulation != DG_IP;
  int *node_of;
  int(*links)[2];
  ALLOCATE(scratch, node_of, hybrid ? mesh->face_count : mesh->element_count, error);
  ALLOCATE(scratch, links, (size_t)elements * MAX_SIDES * MAX_SIDES, error);
  int nodes = 0;
  size_t count = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    if (!implicit[e]) continue;
    int group[MAX_SIDES + 1];
    int members = 0;
    if (!hybrid) group[members++] = e;
    for (int side = 0; side < element_sides(mesh, e); side++) {
      const int neighbour = neighbour_across(mesh, e, side);
      if (neighbour < 0 || !implicit[neighbour]) continue;
      group[members++] = hybrid ? mesh->elements[e].face[side] : neighbour;
    }
    for (int i = 0; i < members; i++) {
      if (!node_of[group[i]]) node_of[group[i]] = ++nodes;
      for (int j = 0; j < (hybrid ? i : i > 0); j++) {
        links[count][0] = node_of[group[i]] - 1;
        links[count++][1] = node_of[group[j]] - 1;
      }
    }
  }
  return linear_factor_size(nodes, (const int(*)[2])links, count, size, error);
}

static double explicit_memory(const CostModel *model, Shape shape, bool affine) {
  const double line = line_points_for_degree(model->method.quadrature);
  const double state = VARIABLES * shape_modes(shape, model->method.order);
  const double geometry = affine ? 30 : 4 * line * line + 16 * line + state;
  return sizeof(double) * ((model->tableau->stages + 2) * state + geometry) + 600;
}

/* Adds an implicit element's own work, and returns its blocks in the global matrix. */
static double add_implicit_element(const CostModel *model, const bool *implicit, int element,
                                   SplitCost *cost) {
  const Mesh *mesh = model->mesh;
  const Shape shape = mesh->elements[element].shape;
  const Formulation formulation = model->method.formulation;
  const double own = VARIABLES * shape_modes(shape, model->method.order);
  int links = 0;
  for (int side = 0; side < element_sides(mesh, element); side++) {
    const int neighbour = neighbour_across(mesh, element, side);
    links += neighbour >= 0 && implicit[neighbour];
  }
  const double linked =
      links * (formulation == DG_IP ? own : VARIABLES * (model->method.order + 1));
  const double residual =
      evaluation_cost(model, shape) * (formulation == HDG_MX && model->viscous ? 2.4 : 1.5);
  cost->implicit_elements++;
  cost->iteration += residual + 6 * own;
  cost->refresh += 1.3 * (own + linked) * residual;
  cost->memory_bytes += sizeof(double) * (3 * model->tableau->stages) * (own + linked / 2);
  if (formulation == DG_IP) return 1 + links;
  const double entries = own * (own + 2 * linked);
  cost->streamed += entries;
  cost->refresh += PER_DENSE_PRODUCT * own * (entries + linked * linked);
  cost->memory_bytes += (model->fresh_jacobian ? sizeof(double) : sizeof(float)) * entries;
  return links * (links - 0.5);
}

StrakeStatus split_cost(const CostModel *model, const bool *implicit, bool with_fill,
                        SplitCost *cost, StrakeError *error) {
  const Mesh *mesh = model->mesh;
  const double evaluation[SHAPES] = {evaluation_cost(model, TRIANGLE),
                                     evaluation_cost(model, QUADRILATERAL)};
  double block = VARIABLES * (model->method.order + 1);
  double matrix_blocks = 0;
  *cost = (SplitCost){.memory_bytes = 15e6 + (double)mesh->arena.bytes};
  for (int e = 0; e < mesh->element_count; e++) {
    const MeshElement *element = &mesh->elements[e];
    cost->memory_bytes += explicit_memory(model, element->shape, element->affine);
    if (!implicit[e]) {
      cost->explicit_evaluation += evaluation[element->shape];
      continue;
    }
    matrix_blocks += add_implicit_element(model, implicit, e, cost);
    if (model->method.formulation != DG_IP) continue;
    block = fmax(block, VARIABLES * shape_modes(element->shape, model->method.order));
  }
  FactorSize factors = {.blocks = matrix_blocks, .block_products = 2 * matrix_blocks};
  if (with_fill && !model->iterative && cost->implicit_elements > 0) {
    Arena scratch = {0};
    const StrakeStatus status =
        find_fill(&scratch, model, implicit, cost->implicit_elements, &factors, error);
    arena_release(&scratch);
    TRY(status);
  }
  const double entries = factors.blocks * block * block;
  cost->streamed += entries * (model->iterative ? KRYLOV_SWEEPS : 1);
  cost->iteration += streaming_cost(cost->streamed) * (model->fresh_jacobian ? 2 : 1);
  cost->refresh += PER_DENSE_PRODUCT * factors.block_products * block * block * block;
  cost->memory_bytes += sizeof(double) * matrix_blocks * block * block +
                        (model->iterative ? 3 * sizeof(double) : 3 * sizeof(float)) * entries;
  return STRAKE_OK;
}

double step_cost(const CostModel *model, const SplitCost *cost, double step) {
  const int stages = model->tableau->stages - 1;
  const double explicit_part =
      explicit_evaluations_per_step(model->tableau) * cost->explicit_evaluation;
  if (model->fresh_jacobian) return explicit_part + 2 * stages * (cost->iteration + cost->refresh);
  /* In unsteady flow the predictor's error soon outgrows what one solve removes. Longer steps then
   * add solves slowly, and age the Jacobian sooner. */
  const double share = step / model->flow_time;
  const double iterations =
      1.04 + 1 / (1 + pow(1.9e-3 / share, 8)) + fmin(4, 250 * fmax(0, share - 4e-3));
  const double refreshes = fmin(1, share / 0.4);
  return explicit_part + stages * iterations * cost->iteration + refreshes * cost->refresh;
}
