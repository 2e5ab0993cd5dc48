#include "dg/wall_loads.h"

#include "dg/boundary_points.h"
#include "dg/face_terms.h"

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
  const BoundaryType type = space->in.problem->boundaries[face->boundary].type;
  Point points[rule->count];
  boundary_points(space, face, state, gradient, points);
  for (int p = 0; p < rule->count; p++) {
    const FaceMetric *metric = face_metric_at(face, p);
    const BoundaryFlux flux = boundary_point_flux(space, face, p, &points[p]);
    const Lanes pressure = dot(momentum_of(flux.convective), metric->normal);
    const Lanes heat = wall_heat_flux(type, &flux.viscous, &face->given[p], &metric->normal);
    for (int lane = 0; lane < face->count; lane++) {
      WallPoint *load = &loads[lane * rule->count + p];
      load->boundary = face->boundary;
      load->face = face->face[lane];
      load->area = rule->weight[p] * metric->measure[lane];
      load->pressure = pressure[lane];
      load->heat_flux = heat[lane];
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
