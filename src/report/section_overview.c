#include "report/facts.h"
#include "report/sections.h"

#include <string.h>

static bool has_status(const Results *results, const char *wanted) {
  const char *status = json_text(results->summary, "status");
  return status && strcmp(status, wanted) == 0;
}

static void write_status(FILE *out, const Results *results) {
  const cJSON *summary = results->summary;
  const char *status = json_text(summary, "status"), *message = json_text(summary, "message");
  if (!status) status = "no summary";
  const bool coloured = has_status(results, "finished") || has_status(results, "failed");
  fprintf(out, "<div><span class=\"status %s\">", coloured ? status : "");
  html_text(out, status);
  fputs("</span> ", out);

  static const Fact conditions[] = {{"Mach number", "reference.mach"},
                                    {"Reynolds number", "reference.reynolds"},
                                    {"Order", "order"},
                                    {"Elements", "elements"},
                                    {"Implicit", "implicit_elements"}};
  const char *separator = "";
  for (size_t i = 0; i < sizeof conditions / sizeof *conditions; i++) {
    const double value = json_number(summary, conditions[i].path);
    if (!isfinite(value)) continue;
    fprintf(out, "%s%s %s", separator, conditions[i].label, rounded_text(value).text);
    separator = " · ";
  }
  fputs("</div>\n", out);
  if (message && *message) html_notice(out, message);
}

static void write_notes(FILE *out, const Results *results) {
  const cJSON *notes = json_at(results->summary, "notes"), *note;
  if (cJSON_GetArraySize(notes) > 0) html_element(out, "h2", "Notes");
  cJSON_ArrayForEach(note, notes) {
    if (cJSON_IsString(note)) html_notice(out, note->valuestring);
  }
}

/* With several walls there is no one answer to lead with; each has its table further down. */
static void write_force_tiles(FILE *out, const Results *results) {
  static const Fact periodic[] = {{"Mean Cd", "cd_mean"},
                                  {"Cl amplitude", "cl_amplitude"},
                                  {"Strouhal number", "strouhal"},
                                  {0}};
  if (results->wall_count != 1) return;
  const cJSON *wall = results->walls[0].summary;
  const Fact latest[] = {{"Cd", "cd"},
                         {"Cl", "cl"},
                         DIM == 3 && json_at(wall, "separation_angle")
                             ? (Fact){"Separation angle", "separation_angle"}
                             : (Fact){"Separation x/L", "separation"},
                         {0}};
  facts_tiles(out, wall, json_at(wall, "strouhal") ? periodic : latest);
}

StrakeStatus section_overview(Page *page, StrakeError *error) {
  (void)error;
  static const Fact accuracy[] = {{"L2 error", "error_l2.all"}, {0}};
  static const Fact steady[] = {{"Iterations", "steps"}, {"Residual", "residual"}, {0}};
  static const Fact unsteady[] = {
      {"Time reached", "time"}, {"Steps", "steps"}, {"Last step", "step"}, {0}};
  const Results *results = page->results;
  write_status(page->out, results);
  fputs("<dl>", page->out);
  if (!has_status(results, "failed")) write_force_tiles(page->out, results);
  facts_tiles(page->out, results->summary, accuracy);
  facts_tiles(page->out, results->summary, results->steady ? steady : unsteady);
  const double seconds = json_number(results->summary, "wall_seconds");
  if (isfinite(seconds)) fact_tile(page->out, "Run time", duration_text(seconds).text);
  fputs("</dl>\n", page->out);
  write_notes(page->out, results);
  return STRAKE_OK;
}

StrakeStatus section_setup(Page *page, StrakeError *error) {
  (void)error;
  static const Fact method[] = {{"Polynomial order", "order"},
                                {"Quadrature degree", "quadrature"},
                                {"Flux", "flux"},
                                {"Implicit formulation", "formulation"},
                                {"Interface", "interface"},
                                {"Time scheme", "scheme"},
                                {"End time", "end"},
                                {0}};
  static const Fact reference[] = {{"Density", "reference.density"},
                                   {"Speed U", "reference.speed"},
                                   {"Pressure", "reference.pressure"},
                                   {"Length L", "reference.length"},
                                   {"Area", "reference.area"},
                                   {"Angle, degrees", "reference.angle"},
                                   {"Sideslip, degrees", "reference.sideslip"},
                                   {"Mach number", "reference.mach"},
                                   {"Reynolds number", "reference.reynolds"},
                                   {0}};
  static const Fact run[] = {{"Strake", "version"},
                             {"Ranks", "ranks"},
                             {"Threads on each", "threads"},
                             {DIM == 2 ? "Area of the mesh" : "Volume of the mesh", "volume"},
                             {"Step if all explicit", "plan.explicit_step"},
                             {"Predicted speed-up", "plan.predicted_speedup"},
                             {"L2 error of density", "error_l2.rho"},
                             {0}};
  const Results *results = page->results;
  const bool has_case = results->info && *results->info->case_text;
  if (!results->summary && !has_case) return STRAKE_OK;
  html_begin_section(page->out, "What was run");
  facts_table(page->out, FIGURE_THIRD, "Method", results->summary, method);
  facts_table(page->out, FIGURE_THIRD, "Reference values", results->summary, reference);
  facts_table(page->out, FIGURE_THIRD, "Run", results->summary, run);
  if (has_case) {
    html_begin_figure(page->out, FIGURE_FULL, "Case");
    html_element(page->out, "pre", results->info->case_text);
    html_end_figure(page->out, NULL);
  }
  html_end_section(page->out);
  return STRAKE_OK;
}
