#include "output/fields/average.h"

#include "base/inline.h"
#include "element/basis.h"
#include "element/triangle.h"
#include "mesh/geometry.h"
#include "output/checkpoint/old_flow.h"

#include <math.h>
#include <string.h>

enum { SAVE_EVERY = 32, SAVES = 2 };

/* A rule that is exact for the mass matrix, so projection and evaluation undo each other. */
typedef struct {
  Quadrature rule;
  int modes;
  bool nodal;         /* the coefficients are the values at the points */
  double *evaluation; /* [mode][point], unless nodal */
  double *projection; /* likewise */
} Sampling;

/* Both arrays hold [quantity][point] for one owned element after another. */
typedef struct {
  AverageSpan span;
  long steps;
  bool has_latest;
  double *integral, *latest;
} Sum;

struct Average {
  const Solution *solution;
  int threads;
  Sampling sampling[SHAPES];
  size_t size, *offset; /* of each element in the arrays; only owned ones take room */
  Sum sum;
  Sum saves[SAVES]; /* newest first */
};

/* Of a mode of any but the product shape. A prism's have that of their Lagrange polynomial. */
static double squared_norm(const Basis *basis, int mode) {
  if (!shape_has_opposite_sides(basis->shape)) return 1;
  return basis->node_weight[mode / triangle_modes(basis->order)];
}

static StrakeStatus make_sampling(Arena *arena, Shape shape, int order, Sampling *sampling,
                                  StrakeError *error) {
  const Basis basis = basis_make(shape, order);
  quadrature_for_shape(shape, 2 * order, &sampling->rule);
  const int points = sampling->rule.count;
  sampling->modes = basis.modes;
  sampling->nodal = shape == PRODUCT_SHAPE;
  if (sampling->nodal) return STRAKE_OK;
  ALLOCATE(arena, sampling->evaluation, basis.modes * points, error);
  ALLOCATE(arena, sampling->projection, basis.modes * points, error);
  for (int p = 0; p < points; p++) {
    double values[MAX_MODES];
    basis_evaluate(&basis, sampling->rule.point[p], values, NULL);
    for (int m = 0; m < basis.modes; m++) {
      sampling->evaluation[m * points + p] = values[m];
      sampling->projection[m * points + p] =
          sampling->rule.weight[p] * values[m] / squared_norm(&basis, m);
    }
  }
  return STRAKE_OK;
}

static const Sampling *sampling_of(const Average *average, int element) {
  return &average->sampling[average->solution->mesh->elements[element].shape];
}

static bool is_owned(const Average *average, int element) {
  return average->offset[element + 1] > average->offset[element];
}

static StrakeStatus allocate_sum(Arena *arena, Sum *sum, size_t size, double from,
                                 StrakeError *error) {
  sum->span.requested = from;
  ALLOCATE(arena, sum->integral, size, error);
  ALLOCATE(arena, sum->latest, size, error);
  return STRAKE_OK;
}

StrakeStatus average_create(Arena *arena, const Solution *solution, double from, int threads,
                            Average **average, StrakeError *error) {
  const int elements = solution->mesh->element_count;
  ALLOCATE(arena, *average, 1, error);
  Average *made = *average;
  made->solution = solution;
  made->threads = threads > 0 ? threads : 1;
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++)
    TRY(make_sampling(arena, shape, solution->order, &made->sampling[shape], error));
  ALLOCATE(arena, made->offset, elements + 1, error);
  for (int e = 0; e < elements; e++) {
    if (mesh_owns(solution->mesh, e))
      made->size += MEAN_QUANTITIES * sampling_of(made, e)->rule.count;
    made->offset[e + 1] = made->size;
  }
  for (int s = 0; s < SAVES; s++)
    TRY(allocate_sum(arena, &made->saves[s], made->size, from, error));
  return allocate_sum(arena, &made->sum, made->size, from, error);
}

static void evaluate(const Sampling *sampling, const double *restrict coefficients,
                     double *restrict values) {
  const int points = sampling->rule.count;
  memset(values, 0, sizeof *values * VARIABLES * points);
  for (int v = 0; v < VARIABLES; v++)
    for (int m = 0; m < sampling->modes; m++) {
#pragma omp simd
      for (int p = 0; p < points; p++)
        values[v * points + p] +=
            coefficients[v * sampling->modes + m] * sampling->evaluation[m * points + p];
    }
}

/* [quantity][point] from [variable][point]. */
static void convert(Gas gas, int n, const double *restrict conserved, double *restrict flow) {
#pragma omp simd
  for (int p = 0; p < n; p++) {
    const double density = conserved[DENSITY * n + p], volume = 1 / density;
    double speed_squared = 0;
    EACH(d, 0, DIM) {
      const double velocity = conserved[(MOMENTUM + d) * n + p] * volume;
      flow[(FLOW_VELOCITY + d) * n + p] = velocity;
      speed_squared += velocity * velocity;
    }
    const double pressure =
        (gas.gamma - 1) * (conserved[ENERGY * n + p] - 0.5 * density * speed_squared);
    flow[FLOW_DENSITY * n + p] = density;
    flow[FLOW_PRESSURE * n + p] = pressure;
    flow[MEAN_TEMPERATURE * n + p] = pressure * volume * (1 / gas.gas_constant);
    flow[MEAN_MACH * n + p] = sqrt(speed_squared / fabs(gas.gamma * pressure * volume));
  }
}

static void add_element(const Average *average, int element, double old_weight, double new_weight) {
  const Solution *solution = average->solution;
  const Sampling *sampling = sampling_of(average, element);
  double coefficients[VARIABLES * MAX_MODES], values[VARIABLES * MAX_POINTS];
  double flow[MEAN_QUANTITIES * MAX_POINTS];
  solution->read(solution->context, element, coefficients);
  if (!sampling->nodal) evaluate(sampling, coefficients, values);
  convert(solution->gas, sampling->rule.count, sampling->nodal ? coefficients : values, flow);
  double *restrict integral = average->sum.integral + average->offset[element];
  double *restrict latest = average->sum.latest + average->offset[element];
  const int count = MEAN_QUANTITIES * sampling->rule.count;
#pragma omp simd
  for (int i = 0; i < count; i++) {
    integral[i] += old_weight * latest[i] + new_weight * flow[i];
    latest[i] = flow[i];
  }
}

static void copy_sum(Sum *to, const Sum *from, size_t size) {
  to->span = from->span;
  to->steps = from->steps;
  to->has_latest = from->has_latest;
  memcpy(to->integral, from->integral, size * sizeof(double));
  memcpy(to->latest, from->latest, size * sizeof(double));
}

static void swap_saves(Average *average) {
  const Sum newest = average->saves[0];
  average->saves[0] = average->saves[1];
  average->saves[1] = newest;
}

void average_add(Average *average, double time, long steps) {
  Sum *sum = &average->sum;
  AverageSpan *span = &sum->span;
  if (!span->begun) {
    if (time < span->requested - 1e-12 * fabs(span->requested)) return;
    *span = (AverageSpan){true, span->requested, time, time};
  }
  if (time < span->to || (time == span->to && sum->has_latest)) return;
  const double step = time - span->to, old_weight = sum->has_latest ? 0.5 * step : 0;
  const int elements = average->solution->mesh->element_count;
#pragma omp parallel for schedule(static) num_threads(average->threads)
  for (int e = 0; e < elements; e++)
    if (is_owned(average, e)) add_element(average, e, old_weight, step - old_weight);
  span->to = time;
  sum->steps = steps;
  sum->has_latest = true;
  if (!average->saves[0].span.begun || steps >= average->saves[0].steps + SAVE_EVERY) {
    swap_saves(average);
    copy_sum(&average->saves[0], sum, average->size);
  }
}

void average_rewind(Average *average, long steps) {
  if (!average->sum.span.begun || average->sum.steps < steps) return;
  Sum *newest = &average->saves[0], *older = &average->saves[1];
  if (newest->steps >= steps && older->span.begun) {
    swap_saves(average);
    older->span.begun = false;
  }
  if (newest->span.begun) copy_sum(&average->sum, newest, average->size);
  if (average->sum.steps >= steps && average->sum.span.to == average->sum.span.from) {
    /* Even the first state has gone, and nothing has been summed. */
    average->sum.span.begun = average->sum.has_latest = newest->span.begun = false;
  }
}

AverageSpan average_span(const Average *average) {
  return average->sum.span;
}

static void read_mean(const void *context, int element, double *coefficients) {
  const Average *average = context;
  const Sampling *sampling = sampling_of(average, element);
  const int points = sampling->rule.count;
  const double duration = average->sum.span.to - average->sum.span.from;
  const double *values = duration > 0 ? average->sum.integral : average->sum.latest;
  values += average->offset[element];
  for (int q = 0; q < MEAN_QUANTITIES; q++)
    for (int m = 0; m < sampling->modes; m++) {
      double sum = sampling->nodal ? values[q * points + m] : 0;
      for (int p = 0; !sampling->nodal && p < points; p++)
        sum += sampling->projection[m * points + p] * values[q * points + p];
      coefficients[q * sampling->modes + m] = duration > 0 ? sum / duration : sum;
    }
}

ElementData average_data(const Average *average) {
  return (ElementData){MEAN_QUANTITIES, read_mean, average};
}

static void set_mean(Average *average, int element, int point, const double mean[MEAN_QUANTITIES]) {
  Sum *sum = &average->sum;
  for (int q = 0; q < MEAN_QUANTITIES; q++) {
    const size_t i =
        average->offset[element] + q * sampling_of(average, element)->rule.count + point;
    sum->latest[i] = mean[q];
    sum->integral[i] = mean[q] * (sum->span.to - sum->span.from);
  }
}

typedef struct {
  Average *average;
  Basis bases[SHAPES]; /* at the checkpoint's order */
} SameMesh;

static void take_element(void *context, int number, const double *coefficients, int count) {
  (void)count;
  const SameMesh *same = context;
  const Mesh *mesh = same->average->solution->mesh;
  const int element = mesh_find_element(mesh, number);
  if (element < 0 || !is_owned(same->average, element)) return;
  const Quadrature *rule = &sampling_of(same->average, element)->rule;
  for (int p = 0; p < rule->count; p++) {
    double mean[MEAN_QUANTITIES];
    basis_combine(&same->bases[mesh->elements[element].shape], rule->point[p], coefficients,
                  MEAN_QUANTITIES, mean);
    set_mean(same->average, element, p, mean);
  }
}

/* Until the old flow has its coefficients, this only announces the points. */
static void take_points(void *context, OldFlow *old) {
  Average *average = context;
  const Mesh *mesh = average->solution->mesh;
  for (int e = 0; e < mesh->element_count; e++) {
    const Quadrature *rule = &sampling_of(average, e)->rule;
    for (int p = 0; is_owned(average, e) && p < rule->count; p++) {
      double position[DIM], mean[MEAN_QUANTITIES];
      mesh_map(mesh, e, rule->point[p], position, NULL);
      if (!old->coefficients) {
        old_flow_expect(old, position);
        continue;
      }
      old_flow_evaluate(old, mesh_locate(old->locator, position), mean);
      set_mean(average, e, p, mean);
    }
  }
}

StrakeStatus average_continue(Average *average, Checkpoint *checkpoint, StrakeError *error) {
  const CheckpointHead *head = &checkpoint->head;
  const Mesh *mesh = average->solution->mesh;
  if (!head->average.begun || head->average.requested != average->sum.span.requested)
    return STRAKE_OK;
  average->sum.span = head->average;
  average->sum.steps = head->info.progress.steps;
  if (checkpoint_has_mesh(checkpoint, mesh)) {
    SameMesh same = {.average = average};
    for (int s = 0; s < SHAPES; s++) same.bases[s] = basis_make((Shape)s, head->info.order);
    return checkpoint_visit(checkpoint, STORED_AVERAGE, take_element, &same, error);
  }
  Arena arena = {0};
  OldFlow old;
  const StrakeStatus status = old_flow_read(&arena, checkpoint, STORED_AVERAGE,
                                            &(OldFlowUse){mesh, take_points, average}, &old, error);
  if (status == STRAKE_OK) take_points(average, &old);
  arena_release(&arena);
  return status;
}
