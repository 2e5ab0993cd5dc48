#include "split/spectrum.h"

#include "dg/noise.h"
#include "dg/state.h"
#include "operator/operator.h"
#include "split/ritz.h"
#include "split/stability_region.h"

#include <math.h>
#include <string.h>

typedef struct {
  Operator spatial;
  size_t size;
  Lanes *state, *moved, *rate;
  Lanes *unit; /* of each entry; zero in unused lanes */
  Lanes *basis[MAX_RITZ + 1];
} Arnoldi;

static bool evaluate(Arnoldi *arnoldi, Lanes *state, Lanes *rate) {
  const Update update = {.base = state, .drop_base = true, .rate_weight = 1, .out = rate};
  return operator_evaluate(&arnoldi->spatial, EXPLICIT, 0, state, &update);
}

static double inner_product(size_t size, const Lanes *a, const Lanes *b) {
  Lanes sum = lanes_of(0);
  for (size_t i = 0; i < size; i++) sum += a[i] * b[i];
  double total = 0;
  for (int lane = 0; lane < LANES; lane++) total += sum[lane];
  return total;
}

static double normalise(size_t size, Lanes *vector) {
  const double length = sqrt(inner_product(size, vector, vector));
  for (size_t i = 0; i < size; i++) vector[i] *= 1 / length;
  return length;
}

/* The Jacobian times a vector of length one, by a difference. */
static void apply(Arnoldi *arnoldi, const Lanes *vector, Lanes *product) {
  const double distance = 1e-5;
  for (size_t i = 0; i < arnoldi->size; i++) {
    arnoldi->moved[i] = arnoldi->state[i] + distance * arnoldi->unit[i] * vector[i];
  }
  evaluate(arnoldi, arnoldi->moved, product);
  for (size_t i = 0; i < arnoldi->size; i++) {
    const Lanes slope = (product[i] - arnoldi->rate[i]) / (distance * arnoldi->unit[i]);
    product[i] = lanes_select(arnoldi->unit[i] > lanes_of(0), slope, lanes_of(0));
  }
}

/* Returns how many columns of the Hessenberg matrix it found. */
static int iterate(Arnoldi *arnoldi, double hessenberg[MAX_RITZ + 1][MAX_RITZ]) {
  Lanes **basis = arnoldi->basis;
  normalise(arnoldi->size, basis[0]);
  for (int j = 0; j < MAX_RITZ; j++) {
    Lanes *next = basis[j + 1];
    apply(arnoldi, basis[j], next);
    double largest = 0;
    for (int i = 0; i <= j; i++) {
      const double share = hessenberg[i][j] = inner_product(arnoldi->size, next, basis[i]);
      for (size_t n = 0; n < arnoldi->size; n++) next[n] -= share * basis[i][n];
      largest = fmax(largest, fabs(share));
    }
    hessenberg[j + 1][j] = normalise(arnoldi->size, next);
    if (!isfinite(hessenberg[j + 1][j])) return 0;
    if (hessenberg[j + 1][j] <= 1e-4 * largest) return j + 1; /* a tiny mesh is exhausted */
  }
  return MAX_RITZ;
}

static StrakeStatus prepare(Arena *arena, Space *space, const FlowScales *scales, Arnoldi *arnoldi,
                            StrakeError *error) {
  TRY(operator_create(arena, space, &arnoldi->spatial, error));
  arnoldi->size = space->owned_size;
  ALLOCATE(arena, arnoldi->state, space->state_size, error);
  ALLOCATE(arena, arnoldi->moved, space->state_size, error);
  ALLOCATE(arena, arnoldi->rate, arnoldi->size, error);
  ALLOCATE(arena, arnoldi->unit, arnoldi->size, error);
  for (int j = 0; j <= MAX_RITZ; j++) ALLOCATE(arena, arnoldi->basis[j], arnoldi->size, error);
  state_project_initial(space, arnoldi->state);
  memcpy(arnoldi->moved, arnoldi->state, space->state_size * sizeof(Lanes));
  for (int b = 0; b < space->region_end[EXPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    const int modes = batch_reference(space, batch)->modes;
    for (int i = 0; i < VARIABLES * modes; i++) {
      for (int lane = 0; lane < batch->count; lane++) {
        arnoldi->unit[batch->offset + i][lane] = scales->conserved[i / modes];
        arnoldi->basis[0][batch->offset + i][lane] =
            noise_at(mesh_element_number(space->in.mesh, batch->element[lane]), i);
      }
    }
  }
  return STRAKE_OK;
}

static int axis_of(const Space *space, const Course *courses, int element) {
  return shape_side_axis(space->in.mesh->elements[element].shape, courses[element].side);
}

static void leave_out_of_face(const Space *space, const Course *courses, const FaceBatch *face,
                              int lane) {
  const MeshFace *pair = &space->in.mesh->faces[face->face[lane]];
  const int left = space_left_of(space, face->face[lane]),
            axis = axis_of(space, courses, pair->element[left]);
  const SideFrame frame =
      shape_side_frame(space->in.mesh->elements[pair->element[left]].shape, pair->side[left]);
  for (FaceMetric *metric = face->metric; metric < face->metric + face_metric_count(face);
       metric++) {
    if (frame.normal[axis] != 0) metric->measure[lane] = 0;
    for (int a = 0; a < SIDE_DIM; a++) {
      if (frame.tangent[a][axis] == 0) continue;
      metric->along[LEFT][a][lane] = metric->along[RIGHT][a][lane] = 0;
      for (int d = 0; d < DIM; d++) metric->tangent[a].along[d][lane] = 0;
    }
  }
}

/* As if no coordinate varied along the lines. */
static void leave_out_lines(const Space *space, const Course *courses) {
  for (int lane = 0; lane < LANES; lane++) {
    for (const Batch *batch = space->batches; batch < space->batches + space->region_end[EXPLICIT];
         batch++) {
      for (int p = 0; p < batch_metric_count(space, batch); p++) {
        Vector *cofactor =
            &batch->metric[p].cofactor[axis_of(space, courses, batch->element[lane])];
        for (int d = 0; d < DIM; d++) cofactor->along[d][lane] = 0;
      }
    }
    for (int f = 0; f < space->face_batch_count; f++)
      leave_out_of_face(space, courses, &space->faces[f], lane);
  }
}

static StrakeStatus measure(Arena *arena, SpaceInputs inputs, const Tableau *tableau,
                            const FlowScales *scales, const Course *courses, double *step,
                            StrakeError *error) {
  Space *space;
  Arnoldi arnoldi = {0};
  TRY(space_create(arena, &inputs, &space, error));
  if (courses) leave_out_lines(space, courses);
  TRY(prepare(arena, space, scales, &arnoldi, error));
  *step = 0;
  if (!evaluate(&arnoldi, arnoldi.state, arnoldi.rate)) return STRAKE_OK;
  double hessenberg[MAX_RITZ + 1][MAX_RITZ] = {0};
  double complex rates[MAX_RITZ];
  const int count = iterate(&arnoldi, hessenberg);
  if (count == 0) return STRAKE_OK;
  hessenberg_eigenvalues(count, hessenberg, rates);
  *step = INFINITY;
  for (int i = 0; i < count; i++) *step = fmin(*step, stable_step_for_rate(tableau, rates[i]));
  return STRAKE_OK;
}

StrakeStatus patch_stable_step(const Mesh *mesh, const Problem *problem, const SpaceMethod *method,
                               const Tableau *tableau, const FlowScales *scales,
                               const bool *implicit, const int *outside, const Course *courses,
                               double *step, StrakeError *error) {
  /* The surroundings are the ghosts of a rank that never answers. */
  SpaceInputs inputs = {.implicit = implicit,
                        .mesh = mesh,
                        .problem = problem,
                        .method = *method,
                        .owner = outside,
                        .threads = 1};
  inputs.method.formulation = DG_IP; /* so that they need no trace or gradient */
  Arena arena = {0};
  const StrakeStatus status = measure(&arena, inputs, tableau, scales, courses, step, error);
  arena_release(&arena);
  return status;
}
