/* The columns of a 3D surface file. */
#ifndef STRAKE_REPORT_SOLID_WALL_TABLE_H
#define STRAKE_REPORT_SOLID_WALL_TABLE_H

#include "report/results.h"

typedef struct {
  size_t rows;
  const double *position[DIM], *normal[DIM], *friction[DIM];
  const double *cp, *cf, *area, *face, *part;
  const double *corners;   /* NULL where all faces have four */
  const double *heat_flux; /* NULL if the file lacks it */
} WallTable;

/* False if the file has no rows, or lacks a column. */
bool wall_table(const Wall *wall, WallTable *table);

/* The row after the last of the face that starts at `first`. */
size_t wall_face_end(const WallTable *table, size_t first);

#endif
