#include "report/report.h"

#include "output/files/files.h"
#include "report/sections.h"

#include <locale.h>
#include <string.h>
#include <unistd.h>

static const char *title_of(const Results *results) {
  const char *name = json_text(results->summary, "case");
  if (name && strrchr(name, '/')) name = strrchr(name, '/') + 1;
  return name && *name ? name : "Strake run";
}

static void write_faults(FILE *out, const Results *results) {
  if (results->fault_count) html_element(out, "h2", "Files that could not be read");
  for (int f = 0; f < results->fault_count; f++) html_notice(out, results->faults[f].message);
}

static StrakeStatus write_page(FILE *out, Results *results, StrakeError *error) {
  static StrakeStatus (*const sections[])(Page *, StrakeError *) = {
      section_overview, section_flow, section_forces, section_integrals,
      section_probes,   section_mesh, section_effort, section_setup};
  Views views;
  if (results->info) TRY(views_choose(results, &views, error));
  html_begin_page(out, title_of(results));
  for (size_t s = 0; s < sizeof sections / sizeof *sections; s++) {
    Page page = {out, results, results->info ? &views : NULL, {0}};
    const StrakeStatus status = sections[s](&page, error);
    arena_release(&page.scratch);
    TRY(status);
  }
  write_faults(out, results);
  html_end_page(out);
  return STRAKE_OK;
}

static StrakeStatus replace_page(Results *results, StrakeError *error) {
  /* A run and `strake report` may write at once, so each drafts under a name of its own. */
  Draft draft;
  TRY(draft_open(&draft, path_make("%s/report-%d.html", results->folder, getpid()).text, error));
  draft.path = path_in(results->folder, "report.html");
  return draft_finish(&draft, write_page(draft.stream, results, error), error);
}

StrakeStatus report_write(const char *folder, StrakeError *error) {
  locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
  REQUIRE(plain, error, STRAKE_FAILURE, "out of memory for the report");
  locale_t before = uselocale(plain);
  Results results;
  StrakeStatus status = results_open(folder, &results, error);
  if (status == STRAKE_OK) status = replace_page(&results, error);
  results_close(&results);
  uselocale(before);
  freelocale(plain);
  return status;
}
