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
  const FaceBatch *end = space->faces + space->face_batch_count, *first = end;
  int walls = 0;
  while (first > space->faces && first[-1].kind == FACE_BOUNDARY) walls += is_wall(space, --first);
  const int threads = space_threads_for(space, walls);
#pragma omp parallel for num_threads(threads)
  for (int thread = 0; thread < threads; thread++) {
    WallPoint *loads = points;
    int wall = 0;
    for (const FaceBatch *face = first; face < end; face++) {
      if (!is_wall(space, face)) continue;
      if (wall++ * threads / walls == thread) load_face_batch(space, face, state, gradient, loads);
      loads += face->count * face->reference->points;
    }
  }
}
