#include "dg/build.h"
#include "mesh/geometry.h"

#include <math.h>

/* Fills one side's part of the metric at `along` on the face, and the shared part from the left. */
static void measure_point(const Mesh *mesh, int element, int element_side, int side, double along,
                          FaceMetric *metric, int lane) {
  const Shape shape = mesh->elements[element].shape;
  const double direction = side == LEFT ? 1 : -1;
  double where[DIM];
  double start[DIM];
  double end[DIM];
  double jacobian[DIM][DIM];
  shape_edge_point(shape, element_side, direction * along, where);
  shape_edge_point(shape, element_side, -direction, start);
  shape_edge_point(shape, element_side, direction, end);
  mesh_map(mesh, element, where, NULL, jacobian);

  double tangent[DIM];
  double across[DIM];
  for (int d = 0; d < DIM; d++) {
    tangent[d] =
        0.5 * (jacobian[d][0] * (end[0] - start[0]) + jacobian[d][1] * (end[1] - start[1]));
    across[d] = jacobian[d][shape_side_axis(shape, element_side)];
  }
  const double measure = hypot(tangent[0], tangent[1]);
  const double normal[DIM] = {tangent[1] / measure, -tangent[0] / measure};
  const double per_across = 1 / (across[0] * normal[0] + across[1] * normal[1]);
  metric->across[side][lane] = per_across;
  metric->along[side][0][lane] = -per_across * (across[0] * tangent[0] + across[1] * tangent[1]) /
                                 (measure * measure) * direction;
  if (side == RIGHT) return;
  for (int d = 0; d < DIM; d++) metric->normal.along[d][lane] = normal[d];
  metric->measure[lane] = measure;
  for (int d = 0; d < DIM; d++)
    metric->tangent[0].along[d][lane] = tangent[d] / (measure * measure);
}

/* Face area over element volume; but where the element is locally under half that thick, as at a
 * cusp, the local thickness must set the penalty or the viscous terms are unstable. */
static double inverse_length(const Space *space, const FaceBatch *batch, int side, int lane,
                             int element) {
  const Line *line = space_line(space);
  const double to_inverse = space->in.mesh->elements[element].shape == TRIANGLE ? 1 : 0.5;
  double area = 0;
  double thinnest = 0;
  for (int p = 0; p < line->points; p++) {
    const FaceMetric *metric = &batch->metric[batch->affine ? 0 : p];
    area += line->weight[p] * metric->measure[lane];
    thinnest = fmax(thinnest, to_inverse * fabs(metric->across[side][lane]));
  }
  return fmax(area / space->volume[element], 0.5 * thinnest);
}

static void measure_face(const Space *space, FaceBatch *batch, int lane) {
  const Mesh *mesh = space->in.mesh;
  const MeshFace *face = &mesh->faces[batch->face[lane]];
  const int left = space_left_of(space, batch->face[lane]);
  const int nodes = space_nodes(space);
  for (int side = 0; side < face_sides(batch); side++) {
    const int element = face->element[left ^ side];
    for (int p = 0; p < face_metric_count(space, batch); p++) {
      measure_point(mesh, element, face->side[left ^ side], side, space_line(space)->point[p],
                    &batch->metric[p], lane);
    }
    batch->weights.own_penalty[side][lane] =
        nodes * nodes * inverse_length(space, batch, side, lane, element);
  }
  batch->turn_cos[lane] = cos(face->turn);
  batch->turn_sin[lane] = sin(left == 0 ? face->turn : -face->turn);
}

/* The plain average needs the thinner side's penalty, by which a thin implicit element would halve
 * the step of its explicit neighbour. On the conservative interface each side therefore counts in
 * proportion to its thickness, which is stable with the penalty of the mean thickness. */
static void weigh_sides(const Space *space, FaceBatch *batch) {
  FaceWeights *weights = &batch->weights;
  const Lanes left = weights->own_penalty[LEFT];
  const Lanes right = weights->own_penalty[RIGHT];
  weights->share[LEFT] = lanes_of(0.5);
  weights->penalty = lanes_max(left, right);
  if (batch->kind == FACE_INTERFACE && space->in.method.coupling == COUPLING_CONSERVATIVE) {
    weights->share[LEFT] = right / (left + right);
    weights->penalty = 2 * left * weights->share[LEFT];
  }
  weights->share[RIGHT] = 1 - weights->share[LEFT];
}

static bool between_affine_elements(const Mesh *mesh, const FaceBatch *batch) {
  for (int lane = 0; lane < batch->count; lane++) {
    for (int half = 0; half < face_sides(batch); half++) {
      if (!mesh->elements[mesh->faces[batch->face[lane]].element[half]].affine) return false;
    }
  }
  return true;
}

StrakeStatus build_face_metrics(Arena *arena, Space *space, StrakeError *error) {
  size_t size = 0;
  for (int f = 0; f < space->face_batch_count; f++) {
    space->faces[f].affine = between_affine_elements(space->in.mesh, &space->faces[f]);
    size += (size_t)face_metric_count(space, &space->faces[f]);
  }
  ALLOCATE(arena, space->volume, space->in.mesh->element_count, error);
#pragma omp parallel for num_threads(space->in.threads)
  for (int e = 0; e < space->in.mesh->element_count; e++) {
    if (space->element_place[e].batch >= 0)
      space->volume[e] = mesh_element_volume(space->in.mesh, e);
  }
  FaceMetric *block;
  ALLOCATE(arena, block, size, error);
  for (int f = 0; f < space->face_batch_count; f++) {
    space->faces[f].metric = block;
    block += face_metric_count(space, &space->faces[f]);
  }
#pragma omp parallel for num_threads(space->in.threads)
  for (int f = 0; f < space->face_batch_count; f++) {
    for (int lane = 0; lane < LANES; lane++) measure_face(space, &space->faces[f], lane);
    weigh_sides(space, &space->faces[f]);
  }
  return STRAKE_OK;
}
