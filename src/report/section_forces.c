#include "report/chart.h"
#include "report/facts.h"
#include "report/sections.h"
#include "report/spectrum.h"

#include <stdlib.h>

enum { MIN_SPECTRUM_ROWS = 32, HARMONICS_SHOWN = 6 };

static Chart history_chart(const Page *page, const char *title, const char *label) {
  return (Chart){title,
                 NULL,
                 page_time_label(page),
                 label,
                 .transient = page->results->steady ? 0.5 : 0.1,
                 .least_span = DIM == 3 ? 1e-9 : 0};
}

static void write_history(const Page *page, const Table *history, const char *column,
                          const char *title, const char *label) {
  if (history->row_count < 2) return;
  Chart chart = history_chart(page, title, label);
  chart_add(&chart, (Curve){.count = history->row_count,
                            .x = table_column(history, "time"),
                            .y = table_column(history, column)});
  chart_write(page->out, &chart);
}

static void write_moments(const Page *page, const Table *history) {
  static const Fact moments[] = {
      {"About x", "cm_x"}, {"About y", "cm_y"}, {"About z", "cm_z"}, {0}};
  if (history->row_count < 2) return;
  Chart chart = history_chart(page, "Moments", "Cm");
  for (const Fact *moment = moments; moment->label; moment++)
    chart_add(&chart, (Curve){moment->label, history->row_count, table_column(history, "time"),
                              table_column(history, moment->path), NULL});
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

static bool has_heat(const Table *history) {
  const double *heat = table_column(history, "heat");
  for (size_t row = 0; heat && row < history->row_count; row++) {
    if (fabs(heat[row]) > 0) return true;
  }
  return false;
}

/* One with no name stands for all together. */
static StrakeStatus write_wall(Page *page, const Wall *wall, StrakeError *error) {
  static const Fact values[] = {{"Cd, latest", "cd"},
                                {"Cd from pressure", "cd_pressure"},
                                {"Cd from friction", "cd_friction"},
                                {"Cl, latest", "cl"},
                                {"Cs, latest", "cs"},
                                {"Cm, latest", "cm"},
                                {"Heat into the fluid, latest", "heat"},
                                {"Separation x/L, latest", "separation"},
                                {"Separation, degrees from the front", "separation_angle"},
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
  REQUIRE(asprintf(&heading, wall->name ? "Forces on “%s”" : "Forces on %s",
                   wall->name ? wall->name : "all walls") >= 0,
          error, STRAKE_FAILURE, "out of memory for the report");
  html_begin_section(page->out, heading);
  free(heading);
  write_history(page, &history, "cd", "Drag", "Cd");
  write_history(page, &history, "cl", "Lift", "Cl");
  if (DIM == 3) {
    write_history(page, &history, "cs", "Side force", "Cs");
    write_moments(page, &history);
  }
  if (has_heat(&history)) write_history(page, &history, "heat", "Heat flow", "Into the fluid");
  TRY(wall_figures_write(page, wall, error));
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
  const Wall all = {.summary = json_at(page->results->summary, "total_forces")};
  return page->results->wall_count > 1 && all.summary ? write_wall(page, &all, error) : STRAKE_OK;
}
