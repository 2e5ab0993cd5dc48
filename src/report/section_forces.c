#include "report/chart.h"
#include "report/facts.h"
#include "report/sections.h"
#include "report/spectrum.h"

#include <stdlib.h>

enum { MIN_SPECTRUM_ROWS = 32, HARMONICS_SHOWN = 6 };

static void write_history(const Page *page, const Table *history, const char *column,
                          const char *title, const char *label) {
  if (history->row_count < 2) return;
  Chart chart = {title, NULL, page_time_label(page), label,
                 .transient = page->results->steady ? 0.5 : 0.1};
  chart_add(&chart, (Curve){.count = history->row_count,
                            .x = table_column(history, "time"),
                            .y = table_column(history, column)});
  chart_write(page->out, &chart);
}

/* The last rows that have a value; a restart may have added the wall part-way through. */
static Signal finite_tail(const Table *history, const char *column) {
  const double *time = table_column(history, "time"), *value = table_column(history, column);
  if (!time || !value) return (Signal){0};
  size_t first = history->row_count;
  while (first > 0 && isfinite(time[first - 1] + value[first - 1])) first--;
  return (Signal){history->row_count - first, time + first, value + first};
}

static StrakeStatus write_spectrum(Page *page, const Wall *wall, const Table *history,
                                   StrakeError *error) {
  const Signal signals[] = {finite_tail(history, "cl"), finite_tail(history, "cd")};
  if (page->results->steady || signals[0].count < MIN_SPECTRUM_ROWS) return STRAKE_OK;
  const Range all = {signals[0].time[0], signals[0].time[signals[0].count - 1]};
  Range span = {json_number(wall->summary, "periods_from"),
                json_number(wall->summary, "periods_to")};
  if (!(span.low >= all.low && span.high <= all.high)) span = (Range){range_middle(all), all.high};
  const cJSON *reference = json_at(page->results->summary, "reference");
  const double time_scale = json_number(reference, "length") / json_number(reference, "speed");

  char caption[160];
  snprintf(caption, sizeof caption, "From time %s to %s, under a Hann window.",
           rounded_text(span.low).text, rounded_text(span.high).text);
  Chart chart = {"Spectrum",          caption,     "Strouhal number f L / U", "Amplitude",
                 .logarithmic = true, .decades = 6};
  size_t shown = 0;
  for (int s = 0; s < 2; s++) {
    Spectrum spectrum;
    TRY(spectrum_make(&page->scratch, signals[s], span.low, span.high, &spectrum, error));
    if (!spectrum.count) continue;
    if (!shown) shown = HARMONICS_SHOWN * (spectrum.peak > 3 ? spectrum.peak : 3) + 1;
    for (size_t k = 0; k < spectrum.count; k++) spectrum.frequency[k] *= time_scale;
    chart_add(&chart, (Curve){s ? "Drag" : "Lift", shown < spectrum.count ? shown : spectrum.count,
                              spectrum.frequency, spectrum.amplitude, NULL});
  }
  chart_write(page->out, &chart);
  return STRAKE_OK;
}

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

static StrakeStatus write_wall(Page *page, const Wall *wall, StrakeError *error) {
  static const Fact values[] = {{"Cd, latest", "cd"},
                                {"Cd from pressure", "cd_pressure"},
                                {"Cd from friction", "cd_friction"},
                                {"Cl, latest", "cl"},
                                {"Cm, latest", "cm"},
                                {"Separation x/L, latest", "separation"},
                                {"Cd, time average", "cd_average"},
                                {"Cl, time average", "cl_average"},
                                {"Whole periods of Cl", "periods"},
                                {"Mean Cd over them", "cd_mean"},
                                {"Mean Cl", "cl_mean"},
                                {"Cl amplitude", "cl_amplitude"},
                                {"Strouhal number", "strouhal"},
                                {0}};
  const Table history =
      results_table(page->results, &page->scratch, json_text(wall->summary, "forces_file"));
  if (!history.row_count && !wall->surface.row_count && !json_at(wall->summary, "cd"))
    return STRAKE_OK;

  char *heading;
  REQUIRE(asprintf(&heading, "Forces on “%s”", wall->name) >= 0, error, STRAKE_FAILURE,
          "out of memory for the report");
  html_begin_section(page->out, heading);
  free(heading);
  write_history(page, &history, "cd", "Drag", "Cd");
  write_history(page, &history, "cl", "Lift", "Cl");
  const Chart cp = {"Pressure along the wall", .y_label = "Cp", .downwards = true};
  const Chart cf = {"Friction along the wall", "Negative where the flow is reversed.",
                    .y_label = "Cf"};
  const Range friction = column_range(&wall->surface, "cf");
  TRY(write_surface(page, &wall->surface, "cp", cp, error));
  if (friction.low < 0 || friction.high > 0)
    TRY(write_surface(page, &wall->surface, "cf", cf, error));
  TRY(write_spectrum(page, wall, &history, error));
  facts_table(page->out, FIGURE_HALF, "Coefficients", wall->summary, values);
  html_end_section(page->out);
  return STRAKE_OK;
}

StrakeStatus section_forces(Page *page, StrakeError *error) {
  for (int w = 0; w < page->results->wall_count; w++) {
    TRY(write_wall(page, &page->results->walls[w], error));
    arena_release(&page->scratch);
  }
  return STRAKE_OK;
}
