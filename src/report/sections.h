/* The parts of the page, in order. Each leaves out what the results do not hold, and takes its
 * working memory from `scratch`. */
#ifndef STRAKE_REPORT_SECTIONS_H
#define STRAKE_REPORT_SECTIONS_H

#include "report/html.h"
#include "report/views.h"

typedef struct {
  FILE *out;
  Results *results;
  const Views *views; /* NULL without a checkpoint */
  Arena scratch;
} Page;

StrakeStatus section_overview(Page *page, StrakeError *error);
StrakeStatus section_flow(Page *page, StrakeError *error);
StrakeStatus section_forces(Page *page, StrakeError *error);
StrakeStatus section_integrals(Page *page, StrakeError *error);
StrakeStatus section_probes(Page *page, StrakeError *error);
StrakeStatus section_mesh(Page *page, StrakeError *error);
StrakeStatus section_effort(Page *page, StrakeError *error);
StrakeStatus section_setup(Page *page, StrakeError *error);

/* Pressure, friction and heat flux on one wall, within its section. */
StrakeStatus wall_figures_write(Page *page, const Wall *wall, StrakeError *error);

/* What the `time` columns hold. */
static inline const char *page_time_label(const Page *page) {
  return page->results->steady ? "Iteration" : "Time";
}

#endif
