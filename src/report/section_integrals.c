#include "report/chart.h"
#include "report/sections.h"

enum { MAX_CHARTS = 24, OWN_COLUMNS = 3 }; /* time first; format and dimension last */

StrakeStatus section_integrals(Page *page, StrakeError *error) {
  (void)error;
  const Table table = results_table(page->results, &page->scratch, "integrals.csv");
  const int count = table.column_count - OWN_COLUMNS;
  if (!table.row_count || count < 1 || !table_column(&table, "dimension")) return STRAKE_OK;
  html_begin_section(page->out, "Integrals");
  for (int c = 1; c <= count && c <= MAX_CHARTS; c++) {
    char caption[128];
    snprintf(caption, sizeof caption, "Latest value: %s.%s",
             rounded_text(table.columns[c][table.row_count - 1]).text,
             c == MAX_CHARTS && c < count ? " integrals.csv holds more integrals." : "");
    Chart chart = {table.names[c], caption, page_time_label(page), "Integral",
                   .transient = page->results->steady ? 0.5 : 0};
    chart_add(&chart, (Curve){NULL, table.row_count, table.columns[0], table.columns[c], NULL});
    chart_write(page->out, &chart);
  }
  html_end_section(page->out);
  return STRAKE_OK;
}
