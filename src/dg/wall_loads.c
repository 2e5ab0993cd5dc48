#include "dg/wall_loads.h"

#include "dg/element_terms.h"
#include "dg/face_terms.h"
#include "dg/face_transfer.h"

#include <string.h>

static bool is_wall(const Space *space, const FaceBatch *face) {
  return face->kind == FACE_BOUNDARY &&
         boundary_is_wall(space->in.problem->boundaries[face->boundary].type);
}

int wall_point_count(const Space *space) {
  int points = 0;
  for (const FaceBatch *face = space->faces; face < space->faces + space->face_batch_count;
       face++) {
    if (is_wall(space, face)) points += face->count * face->reference->points;
  }
  return points;
}

static void load_face_batch(const Space *space, const FaceBatch *face, const Lanes *state,
                            const Lanes *gradient, WallPoint *loads) {
  const SideQuadrature *rule = &face->reference->rule;
  const SideContent content = side_input(space, face->region[LEFT]);
  const int side_size = space_side_size(space);
  Lanes nodes[side_size];
  Lanes kept[LANES][side_size];
  Lanes *held[LANES] = {0};
  for (int s = 0; s < face->source_count[LEFT]; s++) {
    const FaceSource *source = &face->sources[LEFT][s];
    const Batch *batch = &space->batches[source->batch];
    Lanes sides[MAX_SIDES * side_size];
    element_trace(space, batch, state + batch->offset, gradient + batch->gradient_offset, sides);
    held[s] = memcpy(kept[s], sides + source->side * side_size, sizeof kept[s]);
  }
  face_gather(space, face, LEFT, held, side_blocks(content), nodes);
  Point points[rule->count];
  face_to_points(space, face, LEFT, content, nodes, points);
  for (int p = 0; p < rule->count; p++) {
    const FaceMetric *metric = face_metric_at(face, p);
    const BoundaryFlux flux = boundary_point_flux(space, face, p, &points[p]);
    const Lanes pressure = dot(momentum_of(flux.convective), metric->normal);
    for (int lane = 0; lane < face->count; lane++) {
      WallPoint *load = &loads[lane * rule->count + p];
      load->boundary = face->boundary;
      load->face = face->face[lane];
      load->area = rule->weight[p] * metric->measure[lane];
      load->pressure = pressure[lane];
      for (int d = 0; d < DIM; d++) {
        load->position[d] = face->position[p].along[d][lane];
        load->normal[d] = metric->normal.along[d][lane];
        load->friction[d] = -flux.viscous.of[MOMENTUM + d][lane];
      }
    }
  }
}

void wall_loads(const Space *space, const Lanes *state, const Lanes *gradient, WallPoint *points) {
  /* Boundary faces sort last. */
  int first = space->face_batch_count;
  while (first > 0 && space->faces[first - 1].kind == FACE_BOUNDARY) first--;
  for (int f = first; f < space->face_batch_count; f++) {
    const FaceBatch *face = &space->faces[f];
    if (!is_wall(space, face)) continue;
    load_face_batch(space, face, state, gradient, points);
    points += face->count * face->reference->points;
  }
}
