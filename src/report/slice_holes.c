#include "report/slice_holes.h"

#include "mesh/locate.h"

enum { WIDEST_HOLE = 8 };

/* Whether the pixel before this one is painted, and one of the `room` after it is near and painted.
 */
static bool starts_gap(const uint8_t *pixel, ptrdiff_t step, int room) {
  for (int n = 1; pixel[-step] && n <= room && n <= WIDEST_HOLE; n++)
    if (pixel[n * step]) return true;
  return false;
}

static bool lies_in_mesh(const Raster *raster, const MeshLocator *locator, int x, int y) {
  const View view = raster->view;
  double position[3] = {0};
  position[view.slice.right] = view.x.low + range_length(view.x) * (x + 0.5) / raster->width;
  position[view.slice.up] = view.y.high - range_length(view.y) * (y + 0.5) / raster->height;
  position[slice_normal(view.slice)] = view.slice.level;
  return mesh_locate(locator, position).inside;
}

static StrakeStatus close_holes(Arena *arena, const Raster *raster, const Mesh *mesh,
                                uint8_t *const *layers, int layer_count, StrakeError *error) {
  MeshLocator *locator = NULL;
  const int width = raster->width;
  for (int y = 0; y < raster->height; y++)
    for (int x = 0; x < width; x++) {
      const ptrdiff_t pixel = (ptrdiff_t)y * width + x;
      if (layers[0][pixel]) continue;
      const bool across = x > 0 && starts_gap(layers[0] + pixel, 1, width - 1 - x);
      const bool down = y > 0 && starts_gap(layers[0] + pixel, width, raster->height - 1 - y);
      if (!across && !down) continue;
      if (!locator) TRY(mesh_locator_create(arena, mesh, &locator, error));
      if (!lies_in_mesh(raster, locator, x, y)) continue;
      for (int l = 0; l < layer_count; l++)
        layers[l][pixel] = layers[l][pixel - (across ? 1 : width)];
    }
  return STRAKE_OK;
}

StrakeStatus slice_close_holes(const Raster *raster, const Mesh *mesh, uint8_t *const *layers,
                               int layer_count, StrakeError *error) {
  if (DIM == 2) return STRAKE_OK;
  Arena arena = {0};
  const StrakeStatus status = close_holes(&arena, raster, mesh, layers, layer_count, error);
  arena_release(&arena);
  return status;
}
