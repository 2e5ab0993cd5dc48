#include "report/chart.h"
#include "report/facts.h"
#include "report/sections.h"

enum { WINDOWS = 120 };

static void write_column(const Page *page, const Table *history, const char *column, Chart chart) {
  const double *time = table_column(history, "time"), *value = table_column(history, column);
  if (!time || !value) return;
  /* The first row is the initial state, which no step led to. */
  size_t first = 0;
  while (first < history->row_count && !(value[first] > 0)) first++;
  chart.x_label = page_time_label(page);
  chart_add(&chart, (Curve){NULL, history->row_count - first, time + first, value + first, NULL});
  chart_write(page->out, &chart);
}

/* The columns are running totals; their growth over a window of rows gives the rate. */
static void write_work(const Page *page, const Table *history) {
  static const Fact counts[] = {{"Explicit evaluations", "explicit_evaluations"},
                                {"Linear solves", "linear_solves"},
                                {"Factorisations", "factorizations"},
                                {"Rejected steps", "rejected_steps"}};
  enum { COUNTS = sizeof counts / sizeof *counts };
  const double *time = table_column(history, "time"), *steps = table_column(history, "steps");
  if (!time || !steps || history->row_count < 2) return;
  const size_t last = history->row_count - 1, windows = last < WINDOWS ? last : WINDOWS;
  double ends[WINDOWS], rates[COUNTS][WINDOWS];
  Chart chart = {"Work in each step", NULL, page_time_label(page), "Count per step",
                 .from_zero = true};
  for (int c = 0; c < COUNTS; c++) {
    const double *total = table_column(history, counts[c].path);
    if (!total || !(total[last] > 0)) continue;
    for (size_t w = 0; w < windows; w++) {
      const size_t from = last * w / windows, to = last * (w + 1) / windows;
      ends[w] = time[to];
      rates[c][w] = (total[to] - total[from]) / (steps[to] - steps[from]);
    }
    chart_add(&chart, (Curve){counts[c].label, windows, ends, rates[c], NULL});
  }
  chart_write(page->out, &chart);
}

static void write_timers(FILE *out, const cJSON *timers) {
  static const Fact parts[] = {{"Set-up", "setup"},
                               {"Explicit operator", "explicit"},
                               {"Implicit residual", "implicit_residual"},
                               {"Assembly", "assembly"},
                               {"Factoring", "factoring"},
                               {"Linear solves", "solve"},
                               {"Step control", "step_control"},
                               {"Output", "output"},
                               {"Other", "other"},
                               {0}};
  double total = 0;
  for (const Fact *part = parts; part->label; part++)
    total += fmax(json_number(timers, part->path), 0);
  if (!isnormal(total)) return;
  html_begin_figure(out, FIGURE_HALF, "Where the time went");
  fputs("<table>", out);
  for (const Fact *part = parts; part->label; part++) {
    const double seconds = json_number(timers, part->path), percent = 100 * seconds / total;
    if (!(seconds > 0)) continue;
    fprintf(out,
            "<tr><th>%s</th><td class=\"bar\"><div style=\"width:%.1f%%\"></div></td>"
            "<td>%s</td><td>%.1f%%</td></tr>\n",
            part->label, percent, duration_text(seconds).text, percent);
  }
  fputs("</table>", out);
  html_end_figure(out, NULL);
}

StrakeStatus section_effort(Page *page, StrakeError *error) {
  (void)error;
  static const Fact totals[] = {{"Steps", "steps"},
                                {"Rejected steps", "rejected_steps"},
                                {"Explicit evaluations", "explicit_evaluations"},
                                {"Implicit stages", "implicit_stages"},
                                {"Linear solves", "linear_solves"},
                                {"Linear iterations", "linear_iterations"},
                                {"Factorisations", "factorizations"},
                                {0}};
  Results *results = page->results;
  const Table history = results_table(results, &page->scratch, "history.csv");
  if (!results->summary && history.row_count < 2) return STRAKE_OK;
  html_begin_section(page->out, "Solver");
  if (results->steady) {
    write_column(page, &history, "residual",
                 (Chart){"Convergence", .y_label = "Relative residual", .logarithmic = true});
    write_column(page, &history, "step",
                 (Chart){"Step size", .y_label = "Courant number", .logarithmic = true});
  } else {
    write_column(page, &history, "step",
                 (Chart){"Step size", .y_label = "Step", .from_zero = true});
  }
  write_work(page, &history);
  write_timers(page->out, json_at(results->summary, "timers"));
  facts_table(page->out, FIGURE_HALF, "Totals", results->summary, totals);
  html_end_section(page->out);
  return STRAKE_OK;
}
