#include "element/quadrature.h"
#include "output/walls/surface.h"
#include "output/walls/wall_line.h"

#include <math.h>

StrakeStatus surface_separation(Arena *arena, const Surface *surface, Separation *separation,
                                StrakeError *error) {
  *separation = (Separation){NAN, NAN};
  for (int first = 0, end; first < surface->face_count; first = end) {
    const SurfaceFace *faces = surface->faces + first;
    const int n = faces->count;
    end = surface_part_end(surface, first);
    bool uniform = n <= MAX_LINE_POINTS;
    for (int f = first; f < end; f++) uniform = uniform && surface->faces[f].count == n;
    if (!uniform) continue;
    LinePoint *points;
    ALLOCATE(arena, points, (end - first) * n, error);
    const WallLine line = {points, n, (end - first) * n, faces->closed};
    for (int i = 0; i < line.count; i++) {
      const WallPoint *point = &faces[i / n].points[i % n];
      points[i] =
          line_point(&surface->reference, point, (double[]){-point->normal[1], point->normal[0]});
    }
    const LinePlace place = wall_line_separation(&line);
    if (place.stretch >= 0)
      separation_include(surface, faces[place.stretch].points->face, &place.along, place.rounded,
                         separation);
  }
  return STRAKE_OK;
}
