/* A wall as a camera far away sees it. Faces that turn their fluid side away are left out, so a
 * duct shows its inside. */
#ifndef STRAKE_REPORT_SOLID_WALL_RASTER_H
#define STRAKE_REPORT_SOLID_WALL_RASTER_H

#include "report/raster.h"
#include "report/solid/wall_table.h"

/* Unit vectors, right-handed. */
typedef struct {
  double right[DIM], up[DIM], eye[DIM]; /* the last points at the camera */
  double wind[DIM];
} Camera;

/* What the wall covers in the camera's coordinates. */
View wall_outline(const WallTable *table, const Camera *camera);

/* WALL_CF is NaN where the wall is nearly square to the wind, since it has no sense there. */
typedef enum { WALL_CP, WALL_CF, WALL_HEAT, WALL_FRICTION_SIZE } WallQuantity;

/* The column that holds any but the last of those. */
static inline const double *wall_quantity_column(const WallTable *table, WallQuantity quantity) {
  return quantity == WALL_CP ? table->cp : quantity == WALL_CF ? table->cf : table->heat_flux;
}

typedef struct {
  double value;
  double facing; /* the cosine between its normal and the eye; zero off the wall */
  double nearness;
} WallPixel;

/* Fills the raster's pixels anew. */
void wall_raster_fill(const WallTable *table, const Camera *camera, const Raster *raster,
                      WallQuantity quantity, WallPixel *pixels);

#endif
