#include "base/tuples.h"
#include "dg/build.h"
#include "dg/face_points.h"
#include "mesh/geometry.h"
#include "mesh/span.h"

/* One element's side, and how the face's coordinates lie on it. */
typedef struct {
  int element, side, orientation;
} Half;

/* The derivatives of position by the face's coordinates, as the first columns of a matrix. */
static void find_tangents(Shape shape, Half half, double jacobian[DIM][DIM],
                          double tangents[DIM][DIM]) {
  const SideFrame frame = shape_side_frame(shape, half.side);
  for (int a = 0; a < SIDE_DIM; a++) {
    double step[SIDE_DIM] = {0}, own[SIDE_DIM];
    step[a] = 1;
    orient_step(half.orientation, step, own);
    for (int d = 0; d < DIM; d++) {
      tangents[d][a] = 0;
      for (int c = 0; c < SIDE_DIM; c++)
        tangents[d][a] += own[c] * tuple_dot(jacobian[d], frame.tangent[c]);
    }
  }
}

/* Fills one side's part of the metric at `along` on the face, and the shared part from the left. */
static void measure_point(const Mesh *mesh, Half half, int side, const double along[SIDE_DIM],
                          FaceMetric *metric, int lane) {
  const Shape shape = mesh->elements[half.element].shape;
  double own[SIDE_DIM], where[DIM], jacobian[DIM][DIM], normal[DIM], across[DIM];
  orient_point(half.orientation, along, own);
  shape_side_point(shape, half.side, own, where);
  mesh_map(mesh, half.element, where, NULL, jacobian);
  const double measure = shape_side_normal(shape, half.side, jacobian, normal);

  double axes[DIM][DIM], dual[DIM][DIM];
  find_tangents(shape, half, jacobian, axes);
  for (int d = 0; d < DIM; d++) {
    axes[d][SIDE_DIM] = normal[d] = side == LEFT ? normal[d] : -normal[d];
    across[d] = jacobian[d][shape_side_axis(shape, half.side)];
  }
  const double determinant = matrix_cofactors(axes, dual);
  const double per_across = 1 / tuple_dot(across, normal);
  metric->across[side][lane] = per_across;
  for (int a = 0; a < SIDE_DIM; a++) {
    metric->along[side][a][lane] =
        -side_direction(side) * per_across * tuple_dot(across, dual[a]) / determinant;
  }
  if (side == RIGHT) return;
  metric->measure[lane] = measure;
  for (int d = 0; d < DIM; d++) {
    metric->normal.along[d][lane] = normal[d];
    for (int a = 0; a < SIDE_DIM; a++) metric->tangent[a].along[d][lane] = dual[a][d] / determinant;
  }
}

/* Face area over element volume; but where the element is locally under half that thick, as at a
 * cusp, the local thickness must set the penalty or the viscous terms are unstable. */
static double inverse_length(const Space *space, const FaceBatch *batch, int side, int lane,
                             int element) {
  const SideQuadrature *rule = &batch->reference->rule;
  const double to_inverse = batch->reference->area / element_reference(space, element)->volume;
  double area = 0;
  double thinnest = 0;
  for (int p = 0; p < rule->count; p++) {
    const FaceMetric *metric = &batch->metric[batch->affine ? 0 : p];
    area += rule->weight[p] * metric->measure[lane];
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
    const Half half = {element, face->side[left ^ side],
                       side == LEFT ? ORIENTATION_SAME : mesh_face_orientation(face, left)};
    for (int p = 0; p < face_metric_count(batch); p++) {
      measure_point(mesh, half, side, batch->reference->rule.point[p], &batch->metric[p], lane);
    }
    batch->weights.own_penalty[side][lane] =
        nodes * nodes * inverse_length(space, batch, side, lane, element);
  }
  if (!batch->turn) return;
  double rotation[DIM][DIM];
  mesh_face_rotation(face, rotation);
  for (int i = 0; i < DIM; i++) {
    for (int j = 0; j < DIM; j++)
      batch->turn->row[i].along[j][lane] = left == 0 ? rotation[i][j] : rotation[j][i];
  }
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

static void mark_span(const double span[DIM], FaceBatch *batch) {
  for (int a = 0; a < SIDE_DIM; a++) {
    const Vector tangent = batch->metric->tangent[a];
    Lanes along = lanes_of(0);
    for (int d = 0; d < DIM; d++) along += span[d] * tangent.along[d];
    batch->weights.in_plane[a] =
        lanes_select(2 * along * along > dot(tangent, tangent), lanes_of(0), lanes_of(1));
  }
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
    size += (size_t)face_metric_count(&space->faces[f]);
  }
  ALLOCATE(arena, space->volume, space->in.mesh->element_count, error);
#pragma omp parallel for num_threads(space->in.threads)
  for (int e = 0; e < space->in.mesh->element_count; e++) {
    if (space->element_place[e].batch >= 0)
      space->volume[e] = mesh_element_volume(space->in.mesh, e);
  }
  double span[DIM];
  const MeshShare *share = space->in.mesh->share;
  if (!share) mesh_find_span(space->in.mesh, span);
  FaceMetric *block;
  ALLOCATE(arena, block, size, error);
  for (int f = 0; f < space->face_batch_count; f++) {
    space->faces[f].metric = block;
    block += face_metric_count(&space->faces[f]);
  }
#pragma omp parallel for num_threads(space->in.threads)
  for (int f = 0; f < space->face_batch_count; f++) {
    for (int lane = 0; lane < LANES; lane++) measure_face(space, &space->faces[f], lane);
    weigh_sides(space, &space->faces[f]);
    mark_span(share ? share->whole.span : span, &space->faces[f]);
  }
  return STRAKE_OK;
}
