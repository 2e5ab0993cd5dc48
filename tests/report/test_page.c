#include "report/analytic_run.h"
#include "report/report.h"
#include "support/check.h"

#include <stdio.h>

static int occurrences(const char *page, const char *words) {
  int count = 0;
  for (; (page = strstr(page, words)); page++) count++;
  return count;
}

#define assert_shows(page, words) assert_that(strstr(page, words), "the page lacks \"%s\"", words)
#define assert_lacks(page, words) assert_that(!strstr(page, words), "the page has \"%s\"", words)

/* Removes the folder. */
static char *report_on(const Folder *folder) {
  StrakeError error;
  assert_ok(report_write(folder->path, &error));
  char *page = folder_read(folder, "report.html");
  folder_remove(folder);
  assert_shows(page, "</html>");
  assert_int_equal(occurrences(page, "<svg"), occurrences(page, "</svg>"));
  assert_int_equal(occurrences(page, "<figure"), occurrences(page, "</figure>"));
  assert_lacks(page, "nan ");
  assert_lacks(page, "\"nan");
  return page;
}

static Folder folder_of(AnalyticRun run) {
  const Folder folder = folder_make();
  analytic_run_write(&run, &folder);
  return folder;
}

static char *report_of(AnalyticRun run) {
  const Folder folder = folder_of(run);
  return report_on(&folder);
}

TEST(a_finished_run_has_every_part) {
  char *page = report_of((AnalyticRun){"cylinder", turning_flow, 400, .status = RUN_FINISHED});
  const char *const parts[] = {">finished<",
                               "Strouhal number</dt><dd>0.2<",
                               "Flow at time 40<",
                               "<h3>Vorticity",
                               "<h3>Mach number",
                               "<h3>Pressure<",
                               "<h3>Drag",
                               "<h3>Lift",
                               "<h3>Spectrum",
                               "<h3>Pressure along the wall",
                               "<h3>Friction along the wall",
                               "<h2>Probes",
                               "256 elements; the 64 implicit ones",
                               "<h3>Close-up of the wall",
                               "<h3>Step size",
                               "<h3>Work in each step",
                               "<h3>Where the time went",
                               "<pre>cylinder</pre>"};
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) assert_shows(page, parts[i]);
  assert_int_equal(occurrences(page, "data:image/png"), 6);
  free(page);
}

TEST(a_run_without_walls_or_free_stream_shows_its_domain) {
  char *page = report_of((AnalyticRun){NULL, turning_flow, 3, .status = RUN_INTERRUPTED});
  assert_shows(page, ">interrupted<");
  assert_shows(page, "9 elements, all explicit");
  assert_lacks(page, "Forces on");
  assert_int_equal(occurrences(page, "data:image/png"), 4);
  free(page);
}

TEST(a_steady_run_shows_its_convergence) {
  char *page = report_of((AnalyticRun){"wall", turning_flow, 40, true, .status = RUN_FINISHED});
  assert_shows(page, "Flow after 40 iterations");
  assert_shows(page, "<h3>Convergence");
  assert_shows(page, ">1e-10<");
  assert_lacks(page, "<h3>Spectrum");
  free(page);
}

TEST(a_run_that_has_just_begun_shows_what_it_is) {
  char *page = report_of((AnalyticRun){"wall", turning_flow, .steps = 0});
  assert_shows(page, ">running<");
  assert_shows(page, "Polynomial order</th><td>3<");
  assert_lacks(page, "<svg");
  assert_lacks(page, "could not be read");
  free(page);
}

static void broken_flow(const double position[DIM], double time, double flow[FLOW_VALUES]) {
  turning_flow(position, time, flow);
  flow[FLOW_PRESSURE] = 2 - position[0];
}

TEST(a_failed_run_shows_its_message_and_names_stay_text) {
  const char *name = "<b>\"&'<svg>";
  char *page =
      report_of((AnalyticRun){name, broken_flow, 1, false, RUN_FAILED, .message = "p <b> 0"});
  assert_shows(page, ">failed<");
  assert_shows(page, "p &#60;b&#62; 0");
  assert_shows(page, "Magenta marks");
  assert_lacks(page, "<b>");
  /* The title, heading, wall, two legends, case text, and the integral and its drawing. */
  assert_int_equal(occurrences(page, "&#60;b&#62;&#34;&#38;&#39;&#60;svg&#62;"), 8);
  free(page);
}

TEST(a_damaged_file_is_named_and_the_rest_is_shown) {
  const AnalyticRun run = {"wall", turning_flow, 5, .status = RUN_FINISHED};
  Folder folder = folder_of(run);
  folder_write(&folder, "checkpoint.h5", "not HDF5");
  char *page = report_on(&folder);
  assert_shows(page, "could not be read");
  assert_shows(page, "checkpoint.h5");
  assert_shows(page, "<h3>Drag");
  free(page);

  folder = folder_of(run);
  folder_write(&folder, "summary.json", "{\"format\": 1, \"sta");
  page = report_on(&folder);
  assert_shows(page, "summary.json is damaged");
  assert_shows(page, "<h3>Vorticity");
  free(page);
}

TEST(a_summary_cannot_name_a_file_outside_its_folder) {
  const Folder folder = folder_make(), other = folder_make();
  folder_write(&other, "f.csv", "time,cd\n0,1\n1,2\n");
  char summary[256];
  snprintf(summary, sizeof summary,
           "{\"format\": 1, \"forces\": {\"w\": {\"cd\": 2, \"forces_file\": \"../%s/f.csv\"}}}",
           strrchr(other.path, '/') + 1);
  folder_write(&folder, "summary.json", summary);
  char *page = report_on(&folder);
  folder_remove(&other);
  assert_shows(page, "Forces on");
  assert_lacks(page, "<h3>Drag");
  free(page);
}

TEST(a_folder_without_usable_results_is_refused_and_keeps_its_report) {
  StrakeError error;
  const Folder folder = folder_make();
  folder_write(&folder, "report.html", "earlier");
  assert_fails(report_write(folder.path, &error), STRAKE_BAD_INPUT, "holds no summary.json");
  folder_write(&folder, "summary.json", "{\"format\": 2}");
  assert_fails(report_write(folder.path, &error), STRAKE_BAD_INPUT, "newer Strake");
  char *page = folder_read(&folder, "report.html");
  assert_string_equal(page, "earlier");
  free(page);
  folder_remove(&folder);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_finished_run_has_every_part),
      cmocka_unit_test(a_run_without_walls_or_free_stream_shows_its_domain),
      cmocka_unit_test(a_steady_run_shows_its_convergence),
      cmocka_unit_test(a_run_that_has_just_begun_shows_what_it_is),
      cmocka_unit_test(a_failed_run_shows_its_message_and_names_stay_text),
      cmocka_unit_test(a_damaged_file_is_named_and_the_rest_is_shown),
      cmocka_unit_test(a_summary_cannot_name_a_file_outside_its_folder),
      cmocka_unit_test(a_folder_without_usable_results_is_refused_and_keeps_its_report),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
