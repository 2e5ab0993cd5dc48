#include "split/cost_model.h"

#include "element/quadrature.h"
#include "krylov/chains.h"
#include "krylov/gmres.h"
#include "mesh/neighbour.h"
#include "split/fill.h"
#include "split/fitted.h"
#include "split/start.h"
#include "time/stepper.h"

#include <math.h>

/* Sweeps over the matrix and preconditioner, in a Krylov solve. */
static const double KRYLOV_SWEEPS = 8;

/* The mixed method's residual against the primal one's, and Euler's against Navier-Stokes'. */
static const double MIXED_SHARE = 1.6;
static const double INVISCID_SHARE = 0.55;

/* A triangle's quadrature points against a square's. */
static const double TRIANGLE_POINTS = 0.77;

/* A multiply and add of a dense kernel, which runs nearer the peak, against other operations. */
static const double DENSE_PRODUCT = 0.6;

/* Steps as shares of the flow's time: the longest that the default accuracy allows, and that up to
 * which one solve a stage meets a tight tolerance. */
static const double LONG_STEP = 0.01;
static const double PREDICTABLE_STEP = 1.9e-3;

/* An impulsive start's step stays below this share of the time since. */
static const double STARTING_SHARE = 0.1;

/* In a stage of Newton's method on Sod's tube. Each step there also renews its Jacobian. */
static const double SOLVES_AT_SHOCKS = 8;

/* A solve streams its factors once: from the last cache while they are few, then from memory. */
static double streaming_factor(double entries) {
  static const double CACHED_ENTRIES = 5e6, MEMORY_SURCHARGE = 0.8;
  return 1 + MEMORY_SURCHARGE * entries / (entries + CACHED_ENTRIES);
}

static double points_of(Shape shape, double line) {
  const bool triangular =
      DIM == 2 ? shape != PRODUCT_SHAPE : shape_side_shape(shape, 0) != PRODUCT_FACE;
  return (triangular ? TRIANGLE_POINTS : 1) * IN_CELL(line);
}

static double square_operations(Shape shape, double nodes, double line, double modes) {
  const double faces = shape_sides(shape) * (150 * line + 20 * nodes * line + 60 * nodes);
  const double points = points_of(shape, line);
  const double products = shape == PRODUCT_SHAPE
                              ? nodes * line * (14 * nodes + 17 * line) + 64 * modes
                              : modes * (20 * points + 48 * nodes);
  return faces + 90 * points + products + 60 * modes;
}

static double cube_operations(double nodes, double line, double modes) {
  const double faces =
      6 * (200 * line * line + 25 * nodes * line * (nodes + line) + 75 * nodes * nodes);
  const double products =
      nodes * line * (15 * nodes * nodes + 22 * nodes * line + 30 * line * line);
  return faces + 200 * line * line * line + products + 200 * modes;
}

/* Of a prism, a pyramid or a tetrahedron, whose kernels are dense within each layer. */
static double dense_solid_operations(Shape shape, int order, double line) {
  const double nodes = order + 1, modes = shape_modes(shape, order);
  const double layers = shape_has_opposite_sides(shape) ? nodes : 1, section = modes / layers;
  double faces = 0;
  for (int side = 0; side < shape_sides(shape); side++) {
    const FaceShape face = shape_side_shape(shape, side);
    const double on_face = face_modes(face, order);
    faces += DENSE_PRODUCT * 20 * section * on_face +
             (face == PRODUCT_FACE
                  ? 200 * line * line + 25 * nodes * line * (nodes + line)
                  : TRIANGLE_POINTS * line * line * (200 + DENSE_PRODUCT * 40 * on_face));
  }
  return faces + points_of(shape, line) * (200 + DENSE_PRODUCT * 35 * section) + 200 * modes;
}

/* The arithmetic for one element and its share of the faces, counted from the kernels. */
static double operations_of(const CostModel *model, Shape shape) {
  const double nodes = model->method.order + 1;
  const double line = line_points_for_degree(model->method.quadrature);
  const double modes = shape_modes(shape, model->method.order);
  const double operations = DIM == 2 ? square_operations(shape, nodes, line, modes)
                            : shape == PRODUCT_SHAPE
                                ? cube_operations(nodes, line, modes)
                                : dense_solid_operations(shape, model->method.order, line);
  return operations * (model->viscous ? 1 : INVISCID_SHARE);
}

static double explicit_memory(const CostModel *model, Shape shape, bool affine) {
  const double line = line_points_for_degree(model->method.quadrature);
  const double state = VARIABLES * shape_modes(shape, model->method.order);
  const double of_point = sizeof(Metric) / (double)sizeof(Lanes);
  const double of_face_point = sizeof(FaceMetric) / (double)sizeof(Lanes);
  const double section =
      state / VARIABLES / (shape_has_opposite_sides(shape) ? model->method.order + 1 : 1);
  const double mass = shape == PRODUCT_SHAPE ? state : state / VARIABLES * section;
  const double geometry =
      affine ? of_point + DIM * of_face_point
             : of_point * points_of(shape, line) + DIM * of_face_point * ON_SIDE(line) + mass;
  return sizeof(double) * ((model->tableau->stages + 2) * state + geometry) + 600;
}

/* What the elements of a region that Newton's method solves add up to. */
typedef struct {
  double local_entries; /* of the elements' own factors */
  double matrix_blocks, block;
} Tally;

static void add_newton_element(const CostModel *model, const bool *implicit, int element,
                               Tally *tally, SplitCost *cost) {
  const Mesh *mesh = model->mesh;
  const Shape shape = mesh->elements[element].shape;
  const bool hybrid = formulation_has_traces(model->method.formulation);
  const double share = model->method.formulation == HDG_MX && model->viscous ? MIXED_SHARE : 1;
  const double own = VARIABLES * shape_modes(shape, model->method.order);
  double linked = 0;
  int links = 0;
  for (int side = 0; side < element_sides(mesh, element); side++) {
    const int neighbour = neighbour_across(mesh, element, side);
    const double block =
        hybrid ? VARIABLES * face_modes(shape_side_shape(shape, side), model->method.order) : own;
    tally->block = fmax(tally->block, block);
    if (neighbour < 0 || !implicit[neighbour]) continue;
    links++;
    linked += block;
  }
  cost->residual += HDG_OPERATION * share * operations_of(model, shape);
  cost->assembly += HDG_JACOBIAN_ENTRY * share * (own + linked) * (hybrid ? own + linked : own);
  /* In 3D the dense products outgrow the entries, in whose price they are otherwise. */
  if (DIM == 3 && hybrid)
    cost->assembly += FACTORING_PRODUCT * own * (own + linked) * (own + linked);
  cost->memory_bytes += sizeof(double) * (3 * model->tableau->stages) * (own + linked / 2);
  tally->matrix_blocks += hybrid ? links * (links - 0.5) : 1 + links;
  if (hybrid) tally->local_entries += own * (own + 2 * linked);
}

static StrakeStatus add_global_system(const CostModel *model, const bool *implicit, bool with_fill,
                                      const Tally *tally, SplitCost *cost, StrakeError *error) {
  FactorSize factors = {.blocks = tally->matrix_blocks, .block_products = 2 * tally->matrix_blocks};
  if (with_fill && !model->iterative) {
    TRY(region_factor_size(model->mesh, implicit, cost->implicit_elements,
                           model->method.formulation != DG_IP, &factors, error));
  }
  const double block_entries = tally->block * tally->block;
  const double entries = factors.blocks * block_entries;
  const double streamed = tally->local_entries + entries * (model->iterative ? KRYLOV_SWEEPS : 1);
  const double entry_bytes = model->fresh_jacobian ? sizeof(double) : sizeof(float);
  cost->solve = HDG_ENTRY * streamed * streaming_factor(streamed) * entry_bytes / sizeof(float);
  cost->factoring = FACTORING_PRODUCT * factors.block_products * block_entries * tally->block;
  cost->memory_bytes += entry_bytes * tally->local_entries +
                        sizeof(double) * tally->matrix_blocks * block_entries +
                        (model->iterative ? 3 * sizeof(double) : 3 * sizeof(float)) * entries;
  return STRAKE_OK;
}

/* Of each region. */
typedef struct {
  double of[REGIONS];
} Unknowns;

/* That a solve works on, for each unknown: its block, and its links both ways. */
static double line_entries(int order, bool viscous) {
  return VARIABLES * (order + 1 + 2 * (viscous ? 2 : 1));
}

static void add_lines(const CostModel *model, Unknowns unknowns, SplitCost *cost) {
  const double entries = unknowns.of[IMPLICIT] * line_entries(model->method.order, model->viscous);
  cost->solve = LINE_ENTRY * entries * streaming_factor(entries);
  cost->factoring = LINE_JACOBIAN_ENTRY * entries;
  cost->memory_bytes += sizeof(float) * entries +
                        sizeof(double) * (unknowns.of[EXPLICIT] + 5 * unknowns.of[IMPLICIT]);
}

static StrakeStatus add_matrix_free(const CostModel *model, Unknowns unknowns, SplitCost *cost,
                                    StrakeError *error) {
  /* At order 1, an element has a matrix row in double precision and its factors in single. */
  enum { VECTORS = 2 * GMRES_RESTART + 12, COARSE_SIZE = VARIABLES * IN_CELL(2) };
  const double coarse_bytes =
      (sizeof(double) + sizeof(float)) * (1 + MAX_SIDES) * COARSE_SIZE * COARSE_SIZE;
  const double size = unknowns.of[IMPLICIT] / cost->implicit_elements + COARSE_SIZE;
  double bytes;
  const Ranks *ranks = mesh_ranks(model->mesh);
  TRY(ranks_agree(ranks,
                  chains_memory(model->mesh, model->method.order, model->viscous, &bytes, error),
                  error));
  ranks_sum(ranks, &bytes, 1);
  const double entries = bytes / sizeof(float);
  cost->solve =
      KRYLOV_SWEEPS * (2 * cost->residual + HDG_ENTRY * entries * streaming_factor(entries));
  cost->assembly = HDG_JACOBIAN_ENTRY * entries;
  cost->memory_bytes +=
      bytes + (coarse_bytes + (double)sizeof(double) * VECTORS * size) * cost->implicit_elements;
  return STRAKE_OK;
}

static void add_over_ranks(const Ranks *ranks, Tally *tally, Unknowns *unknowns, SplitCost *cost) {
  double elements = cost->implicit_elements;
  double *const parts[] = {&elements,
                           &cost->explicit_evaluation,
                           &cost->residual,
                           &cost->assembly,
                           &cost->memory_bytes,
                           &tally->local_entries,
                           &tally->matrix_blocks,
                           &unknowns->of[EXPLICIT],
                           &unknowns->of[IMPLICIT]};
  enum { PARTS = sizeof parts / sizeof *parts };
  double sums[PARTS];
  for (int i = 0; i < PARTS; i++) sums[i] = *parts[i];
  ranks_sum(ranks, sums, PARTS);
  for (int i = 0; i < PARTS; i++) *parts[i] = sums[i];
  cost->implicit_elements = (int)elements;
  ranks_max(ranks, &tally->block, 1);
}

double element_cost(const SpaceMethod *method, bool viscous, Shape shape, bool in_line) {
  const double operations =
      operations_of(&(CostModel){.method = *method, .viscous = viscous}, shape);
  if (!in_line) return EXPLICIT_OPERATION * operations;
  return LINE_OPERATION * operations + LINE_ENTRY * VARIABLES * shape_modes(shape, method->order) *
                                           line_entries(method->order, viscous);
}

StrakeStatus split_cost(const CostModel *model, const bool *implicit, bool with_fill,
                        SplitCost *cost, StrakeError *error) {
  static const double PROGRAM_BYTES = 15e6;
  const Mesh *mesh = model->mesh;
  const bool lines = model->method.formulation == DG_LINE;
  double operations[SHAPES];
  for (int shape = 0; shape < SHAPES; shape++)
    operations[shape] = operations_of(model, (Shape)shape);
  Tally tally = {0};
  Unknowns unknowns = {0};
  *cost = (SplitCost){.memory_bytes = PROGRAM_BYTES + (double)mesh->arena.bytes};
  for (int e = 0; e < mesh->element_count; e++) {
    if (!mesh_owns(mesh, e)) continue;
    const MeshElement *element = &mesh->elements[e];
    cost->memory_bytes += explicit_memory(model, element->shape, element->affine);
    cost->implicit_elements += implicit[e];
    unknowns.of[implicit[e]] += VARIABLES * shape_modes(element->shape, model->method.order);
    if (!implicit[e]) {
      cost->explicit_evaluation += EXPLICIT_OPERATION * operations[element->shape];
    } else if (lines || model->matrix_free) {
      cost->residual += LINE_OPERATION * operations[element->shape];
    } else {
      add_newton_element(model, implicit, e, &tally, cost);
    }
  }
  add_over_ranks(mesh_ranks(mesh), &tally, &unknowns, cost);
  if (cost->implicit_elements == 0) return STRAKE_OK;
  if (model->matrix_free) return add_matrix_free(model, unknowns, cost, error);
  if (!lines) return add_global_system(model, implicit, with_fill, &tally, cost, error);
  add_lines(model, unknowns, cost);
  return STRAKE_OK;
}

/* In unsteady flow the predictor's error soon outgrows what one solve removes. Longer steps then
 * add solves slowly. */
static double solves_a_stage(const CostModel *model, double share) {
  const double extra = model->loose_newton ? LOOSE_EXTRA_SOLVES : TIGHT_EXTRA_SOLVES;
  if (model->shocks) return SOLVES_AT_SHOCKS;
  const double second = 1 / (1 + pow(PREDICTABLE_STEP / share, 8));
  return 1 + second * (1 + (extra - 1) * fmin(share / LONG_STEP, 2));
}

double step_cost(const CostModel *model, const SplitCost *cost, double step) {
  const int evaluations = explicit_evaluations_per_step(model->tableau);
  const int stages = model->tableau->stages - 1;
  const double iteration = cost->residual + cost->solve;
  const double refresh = cost->assembly + cost->factoring;
  const double explicit_part = evaluations * cost->explicit_evaluation;
  const double share = step / model->flow_time;
  const double refreshes =
      (model->shocks ? 1 : fmin(1, JACOBIANS_A_STEP * share / LONG_STEP)) * refresh;
  if (model->tableau->rosenbrock) {
    const double driving = 2 * cost->residual + refresh / DRIVEN_STEPS;
    return explicit_part + evaluations * iteration +
           (model->driven && !model->shocks ? driving : refreshes);
  }
  if (model->fresh_jacobian) return explicit_part + 2 * stages * (iteration + refresh);
  const double accounts = model->loose_newton ? cost->residual : 0;
  return explicit_part + stages * (solves_a_stage(model, share) * iteration + accounts) + refreshes;
}

double run_cost(const CostModel *model, const SplitCost *cost, double step, double explicit_step) {
  const double refresh = cost->assembly + cost->factoring;
  const double duration = model->duration;
  if (!model->eases_start) {
    step = fmin(step, duration);
    return step_cost(model, cost, step) / step + refresh / duration;
  }
  const double first = first_step(step, duration, explicit_step);
  step = fmin(step, STARTING_SHARE * duration);
  const double doubling = START_STEPS * step_cost(model, cost, LONG_STEP * model->flow_time) +
                          START_JACOBIANS * refresh;
  return step_cost(model, cost, step) / step + (1 + log2(step / first)) * doubling / duration;
}
