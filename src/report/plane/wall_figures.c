/* Charts of pressure, friction and heat flux along a wall. */
#include "report/chart.h"
#include "report/sections.h"

static Range column_range(const Table *table, const char *name) {
  const double *column = table_column(table, name);
  Range range = range_empty();
  for (size_t i = 0; column && i < table->row_count; i++) range_include(&range, column[i]);
  return range;
}

/* The fluid is on the left of the points' order, so it lies above where x rises. A wall that faces
 * both ways gets a curve for each. */
static StrakeStatus write_surface(Page *page, const Table *surface, const char *column, Chart chart,
                                  StrakeError *error) {
  const bool upright =
      range_length(column_range(surface, "x")) < 0.2 * range_length(column_range(surface, "y"));
  const char *const labels[2][2] = {{"Fluid above", "Fluid below"},
                                    {"Fluid on the left", "Fluid on the right"}};
  chart.x_label = upright ? "y" : "x";
  const double *along = table_column(surface, chart.x_label), *part = table_column(surface, "part");
  const double *value = table_column(surface, column);
  if (!along || !part || !value) return STRAKE_OK;

  for (int side = 0; side < 2; side++) {
    double *kept;
    ALLOCATE(&page->scratch, kept, surface->row_count, error);
    bool any = false;
    for (size_t i = 0; i < surface->row_count; i++) {
      kept[i] = NAN;
      if (i == 0 || part[i] != part[i - 1] || (along[i] < along[i - 1]) != side) continue;
      kept[i - 1] = value[i - 1];
      kept[i] = value[i];
      any = true;
    }
    if (any)
      chart_add(&chart, (Curve){labels[upright][side], surface->row_count, along, kept, part});
  }
  if (chart.curve_count == 1) chart.curves[0].label = NULL;
  chart_write(page->out, &chart);
  return STRAKE_OK;
}

StrakeStatus wall_figures_write(Page *page, const Wall *wall, StrakeError *error) {
  const Chart cp = {"Pressure along the wall", .y_label = "Cp", .downwards = true};
  const Chart cf = {"Friction along the wall", "Negative where the flow is reversed.",
                    .y_label = "Cf"};
  const Range friction = column_range(&wall->surface, "cf");
  TRY(write_surface(page, &wall->surface, "cp", cp, error));
  if (friction.low < 0 || friction.high > 0)
    TRY(write_surface(page, &wall->surface, "cf", cf, error));
  const Chart heat = {"Heat flux along the wall", .y_label = "Into the fluid"};
  const Range heating = column_range(&wall->surface, "heat_flux");
  if (heating.low < 0 || heating.high > 0)
    TRY(write_surface(page, &wall->surface, "heat_flux", heat, error));
  return STRAKE_OK;
}
