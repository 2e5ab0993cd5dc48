#include "report/chart.h"
#include "report/sections.h"

#include <string.h>

/* Charts the columns NAME + suffix. */
static StrakeStatus write_quantity(Page *page, const Table *probes, const char *suffix,
                                   const char *title, StrakeError *error) {
  Chart chart = {title, NULL, page_time_label(page), title, .curve_count = 0};
  for (int c = 0; c < probes->column_count; c++) {
    const char *ending = strrchr(probes->names[c], '_');
    if (!ending || strcmp(ending, suffix) != 0) continue;
    if (chart.curve_count == MAX_CURVES) chart.caption = "probes.csv holds more probes.";
    char *name;
    ALLOCATE(&page->scratch, name, ending - probes->names[c] + 1, error);
    memcpy(name, probes->names[c], ending - probes->names[c]);
    chart_add(&chart, (Curve){name, probes->row_count, table_column(probes, "time"),
                              probes->columns[c], NULL});
  }
  chart_write(page->out, &chart);
  return STRAKE_OK;
}

StrakeStatus section_probes(Page *page, StrakeError *error) {
  const Table probes = results_table(page->results, &page->scratch, "probes.csv");
  if (!probes.row_count || !cJSON_GetArraySize(json_at(page->results->summary, "probes")))
    return STRAKE_OK;
  html_begin_section(page->out, "Probes");
  TRY(write_quantity(page, &probes, "_p", "Pressure", error));
  TRY(write_quantity(page, &probes, "_mach", "Mach number", error));
  html_end_section(page->out);
  return STRAKE_OK;
}
