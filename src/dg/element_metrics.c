#include "base/tuples.h"
#include "dg/build.h"
#include "linear/dense.h"
#include "mesh/geometry.h"

#include <omp.h>
#include <string.h>

/* Row sums of the mass matrix. On the Gauss nodes they are the whole matrix for straight-sided
 * quadrilaterals; otherwise they keep the order of accuracy and the exact integral of the state. */
static void lump_mass(const Space *space, const Batch *batch, int lane, const double *measure) {
  const Reference *reference = batch_reference(space, batch);
  const int nodes = space_nodes(space);
  double mass[MAX_MODES] = {0};
  bool positive = true;
  for (int p = 0; p < reference->points; p++) {
    const double *basis = reference->at_points + p * reference->modes;
#pragma omp simd
    for (int m = 0; m < reference->modes; m++) mass[m] += measure[p] * basis[m];
  }
  for (int m = 0; m < reference->modes; m++) positive = positive && mass[m] > 0;
  for (int m = 0; m < reference->modes; m++) {
    if (!positive) { /* nearly singular: sample the determinant at the node instead */
      double node[DIM], jacobian[DIM][DIM];
      for (int d = 0, rest = m; d < DIM; d++, rest /= nodes)
        node[d] = reference->basis.node[rest % nodes];
      mesh_map(space->in.mesh, batch->element[lane], node, NULL, jacobian);
      mass[m] = matrix_determinant(jacobian) / reference->inverse_mass[m];
    }
    batch->inverse_mass[m][lane] = 1 / mass[m];
  }
}

/* One matrix for each layer. Along a prism's axis the rows are summed, as on a product shape. */
static bool invert_mass(const Reference *reference, const Batch *batch, int lane,
                        const double *measure, double *room) {
  const int modes = reference->section_modes;
  const int points = reference->layers == 1 ? reference->points : reference->face[0]->points;
  double *mass = room, *work = room + modes * modes;
  int pivots[modes];
  double at_level[MAX_LINE_POINTS][MAX_NODES], slopes[MAX_NODES];
  for (int level = 0; reference->layers > 1 && level < reference->line.points; level++) {
    lagrange_evaluate(reference->layers, reference->basis.node, reference->line.point[level],
                      at_level[level], slopes);
  }
  for (int layer = 0; layer < reference->layers; layer++) {
    memset(mass, 0, sizeof *mass * modes * modes);
    for (int p = 0; p < points; p++) {
      const double *basis = reference->dense.section_at_points + p * modes;
      double weight = reference->layers == 1 ? measure[p] : 0;
      for (int level = 0; reference->layers > 1 && level < reference->line.points; level++)
        weight += at_level[level][layer] * measure[level * points + p];
      if (!(weight > 0)) return false;
      for (int i = 0; i < modes; i++) {
#pragma omp simd
        for (int j = 0; j < modes; j++) mass[i * modes + j] += weight * basis[i] * basis[j];
      }
    }
    if (!dense_invert(modes, mass, work, pivots)) return false;
    Lanes *inverse = batch->inverse_mass + layer * symmetric_place(modes, 0);
    for (int i = 0; i < modes; i++) {
      for (int j = 0; j <= i; j++)
        inverse[symmetric_place(i, j)][lane] = 0.5 * (mass[i * modes + j] + mass[j * modes + i]);
    }
  }
  return true;
}

static void metric_set(Metric *metric, int lane, double cofactor[DIM][DIM], double determinant) {
  for (int j = 0; j < DIM; j++) {
    for (int d = 0; d < DIM; d++) metric->cofactor[j].along[d][lane] = cofactor[j][d];
  }
#if STRAKE_DIM == 3
  metric->determinant[lane] = determinant;
#else
  (void)determinant;
#endif
}

static bool measure_element(const Space *space, const Batch *batch, int lane, double *room) {
  const Reference *reference = batch_reference(space, batch);
  double measure[MAX_POINTS] = {0};
  double determinant = 0;
  for (int p = 0; p < batch_metric_count(space, batch); p++) {
    double jacobian[DIM][DIM];
    mesh_map(space->in.mesh, batch->element[lane], reference->rule.point[p], NULL, jacobian);
    double cofactor[DIM][DIM];
    determinant = matrix_cofactors(jacobian, cofactor);
    metric_set(&batch->metric[p], lane, cofactor, determinant);
    measure[p] = reference->rule.weight[p] * determinant;
  }
  if (lane >= batch->count) return true;
  if (batch->affine) {
    batch->inverse_mass[0][lane] = 1 / determinant;
  } else if (batch->shape == PRODUCT_SHAPE) {
    lump_mass(space, batch, lane, measure);
  } else {
    return invert_mass(reference, batch, lane, measure, room);
  }
  return true;
}

StrakeStatus build_element_metrics(Arena *arena, Space *space, StrakeError *error) {
  const int owned = space->region_end[IMPLICIT];
  /* One block, in the order of use. */
  const int per_metric = sizeof(Metric) / sizeof(Lanes);
  size_t size = 0, room_size = 0;
  for (int b = 0; b < owned; b++) {
    const Batch *batch = &space->batches[b];
    size +=
        (size_t)(per_metric * batch_metric_count(space, batch) + batch_mass_count(space, batch));
    if (4 * (size_t)batch_mass_count(space, batch) > room_size)
      room_size = 4 * (size_t)batch_mass_count(space, batch);
  }
  Lanes *block;
  ALLOCATE(arena, block, size, error);
  for (int b = 0; b < owned; b++) {
    Batch *batch = &space->batches[b];
    batch->metric = (Metric *)block;
    batch->inverse_mass = block + per_metric * batch_metric_count(space, batch);
    block = batch->inverse_mass + batch_mass_count(space, batch);
  }
  Arena scratch = {0};
  double *rooms; /* to invert a mass matrix, on each thread */
  ALLOCATE(&scratch, rooms, space->in.threads * room_size, error);
  int singular = -1;
#pragma omp parallel for num_threads(space->in.threads) reduction(max : singular)
  for (int b = 0; b < owned; b++) {
    for (int lane = 0; lane < LANES; lane++) {
      if (!measure_element(space, &space->batches[b], lane,
                           rooms + omp_get_thread_num() * room_size)) {
        singular = space->batches[b].element[lane];
      }
    }
  }
  arena_release(&scratch);
  REQUIRE(singular < 0, error, STRAKE_BAD_INPUT,
          "element %lld has a singular mass matrix; remesh it, or raise [space] quadrature",
          (long long)space->in.mesh->elements[singular].tag);
  return STRAKE_OK;
}
