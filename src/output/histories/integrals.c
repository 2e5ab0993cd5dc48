#include "output/histories/integrals.h"

#include "element/quadrature.h"
#include "output/flow_grid.h"

#include <omp.h>
#include <string.h>

/* Quadrature on elements of one kind, or on one of their sides. */
typedef struct {
  FlowGrid *grid;
  int count, side;
  double *weight;
} Rule;

/* Elements that share a rule and their integrals: one of faces, or else all over the mesh. */
typedef struct {
  const Rule *rule;
  const Integral *only;
  int count, element[LANES];
} Task;

typedef struct {
  GridFlow flow;
  double *coefficients;
  Lanes *values;
} Workspace;

struct Integrator {
  const Solution *solution;
  const Integral *integrals;
  int count, threads;
  Rule rules[SHAPES][MAX_GEOMETRIC_ORDER + 1][MAX_SIDES + 1];
  int most_points;
  int task_count;
  Task *tasks;
  double *sums; /* [task][integral] */
  Workspace *workspaces;
};

/* Exact for the conserved variables on curved cells. It is always finer than the solution's own
 * points, at which an error would seem smaller than it is. */
static int rule_degree(int order, const MeshElement *kind) {
  const int smooth = 2 * order + 2, curved = order + DIM * kind->order - 1;
  return smooth > curved ? smooth : curved;
}

static StrakeStatus make_rule(Arena *arena, const MeshElement *kind, int order, int side,
                              Rule *rule, StrakeError *error) {
  Quadrature points;
  if (side == NO_SIDE) {
    quadrature_for_shape(kind->shape, rule_degree(order, kind), &points);
  } else {
    SideQuadrature on_side;
    quadrature_for_face(shape_side_shape(kind->shape, side), rule_degree(order, kind), &on_side);
    points.count = on_side.count;
    for (int p = 0; p < on_side.count; p++) {
      shape_side_point(kind->shape, side, on_side.point[p], points.point[p]);
      points.weight[p] = on_side.weight[p];
    }
  }
  *rule = (Rule){.count = points.count, .side = side};
  ALLOCATE(arena, rule->weight, points.count, error);
  memcpy(rule->weight, points.weight, points.count * sizeof *rule->weight);
  const GridPoints grid = {points.count, points.point, side};
  return flow_grid_create(arena, kind, order, &grid, &rule->grid, error);
}

/* The task that a rule's next element joins. */
typedef struct {
  int task, free_lanes;
} Filling;

/* Puts this rank's elements, or the integral's faces if there is one, into tasks. With no room for
 * tasks yet, it only counts them. */
static StrakeStatus add_tasks(Arena *arena, Integrator *integrator, const Integral *only,
                              StrakeError *error) {
  const Solution *solution = integrator->solution;
  const Mesh *mesh = solution->mesh;
  Filling filling[SHAPES][MAX_GEOMETRIC_ORDER + 1][MAX_SIDES + 1] = {0};
  for (int i = 0; i < (only ? only->face_count : mesh->element_count); i++) {
    const int element = only ? mesh->faces[only->faces[i]].element[0] : i;
    const int side = only ? mesh->faces[only->faces[i]].side[0] : NO_SIDE;
    if (!mesh_owns(mesh, element)) continue;
    const MeshElement *kind = &mesh->elements[element];
    Rule *rule = &integrator->rules[kind->shape][kind->order][side - NO_SIDE];
    if (!rule->grid) TRY(make_rule(arena, kind, solution->order, side, rule, error));
    if (rule->count > integrator->most_points) integrator->most_points = rule->count;
    Filling *open = &filling[kind->shape][kind->order][side - NO_SIDE];
    if (open->free_lanes == 0) {
      open->task = integrator->task_count++;
      open->free_lanes = LANES;
    }
    open->free_lanes--;
    if (!integrator->tasks) continue;
    Task *task = &integrator->tasks[open->task];
    task->rule = rule;
    task->only = only;
    task->element[task->count++] = element;
  }
  return STRAKE_OK;
}

static StrakeStatus list_tasks(Arena *arena, Integrator *integrator, StrakeError *error) {
  bool over_mesh = false;
  integrator->task_count = 0;
  for (int i = 0; i < integrator->count; i++) {
    const Integral *integral = &integrator->integrals[i];
    if (integral->faces) TRY(add_tasks(arena, integrator, integral, error));
    over_mesh = over_mesh || !integral->faces;
  }
  return over_mesh ? add_tasks(arena, integrator, NULL, error) : STRAKE_OK;
}

StrakeStatus integrator_create(Arena *arena, const Solution *solution, const Integral *integrals,
                               int count, int threads, Integrator **integrator,
                               StrakeError *error) {
  ALLOCATE(arena, *integrator, 1, error);
  Integrator *made = *integrator;
  *made = (Integrator){solution, integrals, count, .threads = threads > 0 ? threads : 1};
  TRY(list_tasks(arena, made, error));
  ALLOCATE(arena, made->tasks, made->task_count, error);
  TRY(list_tasks(arena, made, error));
  ALLOCATE(arena, made->sums, (size_t)made->task_count * count, error);
  ALLOCATE(arena, made->workspaces, made->threads, error);
  for (Workspace *work = made->workspaces; work < made->workspaces + made->threads; work++) {
    TRY(grid_flow_create(arena, solution, made->most_points, &work->flow, error));
    ALLOCATE(arena, work->coefficients, LANES * VARIABLES * IN_CELL(solution->order + 1), error);
    ALLOCATE(arena, work->values, made->most_points, error);
  }
  return STRAKE_OK;
}

static bool belongs_to(const Task *task, const Integral *integral) {
  return task->only ? task->only == integral : !integral->faces;
}

static IntegrandPoints integrand_points(const Rule *rule, const GridFlow *flow, double time,
                                        bool with_vorticity) {
  IntegrandPoints points = {.count = rule->count * LANES,
                            .time = time,
                            .density = (double *)flow->flow[FLOW_DENSITY],
                            .pressure = (double *)flow->flow[FLOW_PRESSURE],
                            .temperature = (double *)flow->flow[MEAN_TEMPERATURE],
                            .mach = (double *)flow->flow[MEAN_MACH],
                            .vorticity = with_vorticity ? (double *)flow->vorticity : NULL};
  for (int d = 0; d < DIM; d++) {
    points.position[d] = (double *)flow->position[d];
    points.velocity[d] = (double *)flow->flow[FLOW_VELOCITY + d];
    points.normal[d] = rule->side == NO_SIDE ? NULL : (double *)flow->normal[d];
  }
  return points;
}

static void run_task(const Integrator *integrator, const Task *task, double time,
                     const Workspace *work, double *sums) {
  const Solution *solution = integrator->solution;
  const Integral *integrals = integrator->integrals;
  const Rule *rule = task->rule;
  GridBatch batch = {.count = task->count};
  for (int lane = 0; lane < task->count; lane++) {
    double *coefficients = work->coefficients + lane * VARIABLES * IN_CELL(solution->order + 1);
    solution->read(solution->context, task->element[lane], coefficients);
    batch.element[lane] = task->element[lane];
    batch.coefficients[lane] = coefficients;
  }
  bool with_vorticity = false;
  for (int i = 0; i < integrator->count; i++)
    if (belongs_to(task, &integrals[i]) && integrals[i].needs_vorticity) with_vorticity = true;
  flow_grid_evaluate(rule->grid, solution, &batch, with_vorticity, &work->flow);
  const IntegrandPoints points = integrand_points(rule, &work->flow, time, with_vorticity);
  for (int i = 0; i < integrator->count; i++) {
    sums[i] = 0;
    if (!belongs_to(task, &integrals[i])) continue;
    integrals[i].evaluate(integrals[i].context, &points, (double *)work->values);
    Lanes sum = {0};
    for (int p = 0; p < rule->count; p++)
      sum += rule->weight[p] * work->flow.measure[p] * work->values[p];
    for (int lane = 0; lane < task->count; lane++) sums[i] += sum[lane];
  }
}

void integrator_evaluate(const Integrator *integrator, double time, double *values) {
  const int count = integrator->count;
#pragma omp parallel for schedule(static) num_threads(integrator->threads)
  for (int t = 0; t < integrator->task_count; t++)
    run_task(integrator, &integrator->tasks[t], time, &integrator->workspaces[omp_get_thread_num()],
             integrator->sums + (size_t)t * count);
  for (int i = 0; i < count; i++) {
    long double sum = 0;
    for (int t = 0; t < integrator->task_count; t++) sum += integrator->sums[(size_t)t * count + i];
    values[i] = (double)sum;
  }
  ranks_sum(integrator->solution->ranks, values, count);
}
