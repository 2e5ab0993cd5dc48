#include "report/solid/wall_table.h"

static const double *column(const Wall *wall, const char *name, bool *whole) {
  const double *values = table_column(&wall->surface, name);
  *whole = *whole && values;
  return values;
}

bool wall_table(const Wall *wall, WallTable *table) {
  static const char *const names[DIM][3] = {
      {"x", "nx", "cf_x"}, {"y", "ny", "cf_y"}, {"z", "nz", "cf_z"}};
  table->rows = wall->surface.row_count;
  bool whole = table->rows > 0;
  for (int d = 0; d < DIM; d++) {
    table->position[d] = column(wall, names[d][0], &whole);
    table->normal[d] = column(wall, names[d][1], &whole);
    table->friction[d] = column(wall, names[d][2], &whole);
  }
  table->cp = column(wall, "cp", &whole);
  table->cf = column(wall, "cf", &whole);
  table->area = column(wall, "area", &whole);
  table->face = column(wall, "face", &whole);
  table->part = column(wall, "part", &whole);
  table->corners = table_column(&wall->surface, "corners");
  table->heat_flux = table_column(&wall->surface, "heat_flux");
  return whole;
}

size_t wall_face_end(const WallTable *table, size_t first) {
  size_t end = first + 1;
  while (end < table->rows && table->face[end] == table->face[first]) end++;
  return end;
}
