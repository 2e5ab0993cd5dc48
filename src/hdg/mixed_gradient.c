#include "hdg/mixed_gradient.h"

#include "dg/element_terms.h"

/* The state that the auxiliary equations take as the face's own. */
static void face_states(const Space *space, const FaceBatch *face, const FaceSides *sides,
                        const Lanes *trace, Point *points) {
  const int count = face->reference->points;
  face_to_points(space, face, LEFT, SIDE_VALUES,
                 face->kind == FACE_HYBRID ? trace : sides->nodes[LEFT], points);
  if (face->kind == FACE_BOUNDARY) {
    const BoundaryType type = space->in.problem->boundaries[face->boundary].type;
    for (int p = 0; p < count; p++) {
      points[p].value = boundary_state(type, &space->gas, &points[p].value, &face->given[p],
                                       &face_metric_at(face, p)->normal);
    }
  } else if (face->kind == FACE_INTERFACE && space->in.method.coupling == COUPLING_CONSERVATIVE) {
    Point right[count];
    face_to_points(space, face, RIGHT, SIDE_VALUES, sides->nodes[RIGHT], right);
    /* The adjoint of the flux's average: the implicit side lifts its own share of the jump. */
    for (int p = 0; p < count; p++) {
      const State inner = right[side_point(RIGHT, count, p)].value;
      points[p].value =
          state_plus(inner, face->weights.share[RIGHT], state_difference(points[p].value, inner));
    }
  }
}

void gradient_face_terms(const Space *space, const FaceBatch *face, const FaceSides *sides,
                         const Lanes *trace) {
  const int count = face->reference->points;
  Point points[count];
  face_states(space, face, sides, trace, points);
  for (int p = 0; p < count; p++) {
    points[p].value = diffused_quantities(primitive_of(&space->gas, points[p].value));
  }
  for (int side = 0; side < 2; side++) {
    if (!sides->wanted[side]) continue;
    for (int p = 0; p < count; p++) {
      const FaceMetric *metric = face_metric_at(face, p);
      const Lanes measure = side == LEFT ? metric->measure : -metric->measure;
      EACH(d, 0, DIM) {
        points[side_point(side, count, p)].derivative[d] =
            state_scaled(measure * metric->normal.along[d], points[p].value);
      }
    }
    face_from_points(space, face, side, SIDE_TENSOR, points, sides->nodes[side]);
  }
}

void element_gradient(const Space *space, const Batch *batch, const Lanes *coefficients,
                      const Lanes *sides, Lanes *gradient) {
  const Reference *reference = batch_reference(space, batch);
  Point *points = space_scratch(space);
  reference->kernels.values(reference, coefficients, &points->value);
  for (int p = 0; p < reference->points; p++) {
    points[p].value = diffused_quantities(primitive_of(&space->gas, points[p].value));
  }
  for (int d = 0; d < DIM; d++, gradient += batch_size(space, batch)) {
    for (int p = 0; p < reference->points; p++) {
      const Metric *metric = &batch->metric[batch->affine ? 0 : p];
      EACH(j, 0, DIM) {
        points[p].derivative[j] = state_scaled(-metric->cofactor[j].along[d], points[p].value);
      }
    }
    reference->kernels.test_derivatives(reference, points, gradient);
    reference->kernels.lift(reference, sides + d * reference->block_room, false, gradient);
    element_apply_inverse_mass(space, batch, gradient);
  }
}
