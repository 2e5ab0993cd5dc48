#include "display.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

void display_row(FILE *stream, const char *label, const char *format, ...) {
  fprintf(stream, "  %-18s ", label);
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stream, format, arguments);
  va_end(arguments);
  fputc('\n', stream);
}

/* Nothing for a value that the object lacks. */
static void display_value(FILE *stream, const char *label, const cJSON *object, const char *key) {
  if (member(object, key)) display_row(stream, label, "%.6g", number(object, key));
}

void display_split(FILE *stream, const cJSON *run, const cJSON *plan) {
  const double implicit = number(plan, "implicit_elements");
  display_row(stream, "Split", "%.0f implicit and %.0f explicit elements", implicit,
              number(run, "elements") - implicit);
  if (is_true(run, "steady")) {
    display_row(stream, "Step", "%s", "pseudo-time, to a steady state");
  } else {
    display_row(stream, "Step", "%.4g (all-explicit: %.4g)", number(plan, "step"),
                number(plan, "explicit_step"));
    if (implicit > 0)
      display_row(stream, "Predicted speed-up", "%.*f times all-explicit",
                  number(plan, "predicted_speedup") < 10 ? 2 : 0,
                  number(plan, "predicted_speedup"));
  }
  display_row(stream, "Memory", "about %.0f MB", ceil(number(plan, "memory_bytes") / 1e6));
}

static void display_reference(FILE *stream, const cJSON *summary) {
  const cJSON *reference = member(summary, "reference");
  char area[40] = "";
  if (is_solid(summary)) snprintf(area, sizeof area, ", area %g", number(reference, "area"));
  display_row(stream, "Reference values", "density %g, speed %g, pressure %g, length %g%s",
              number(reference, "density"), number(reference, "speed"),
              number(reference, "pressure"), number(reference, "length"), area);
}

static void display_freestream(FILE *stream, const cJSON *reference) {
  char reynolds[40] = "", sideslip[48] = "";
  if (member(reference, "reynolds"))
    snprintf(reynolds, sizeof reynolds, ", Reynolds %g", number(reference, "reynolds"));
  if (fabs(number(reference, "sideslip")) > 0)
    snprintf(sideslip, sizeof sideslip, ", sideslip %g degrees", number(reference, "sideslip"));
  display_row(stream, "Free stream", "Mach %g%s, angle %g degrees%s", number(reference, "mach"),
              reynolds, number(reference, "angle"), sideslip);
}

void display_setup(FILE *stream, const cJSON *summary, const char *folder) {
  const cJSON *reference = member(summary, "reference");
  fprintf(stream, "Strake %s: %s\n", words(summary, "version"), words(summary, "case"));
  display_row(stream, "Mesh", "%.0f elements%s %.6g", number(summary, "elements"),
              is_solid(summary) ? " in 3D, volume" : ", area", number(summary, "volume"));
  if (member(reference, "mach")) display_freestream(stream, reference);
  display_reference(stream, summary);
  display_row(stream, "Space", "order %.0f, quadrature degree %.0f, %s flux",
              number(summary, "order"), number(summary, "quadrature"), words(summary, "flux"));
  if (number(summary, "implicit_elements") > 0)
    display_row(stream, "Implicit method", "%s, %s interface", words(summary, "formulation"),
                words(summary, "interface"));
  if (!is_true(summary, "steady"))
    display_row(stream, "Time", "%s to %g", words(summary, "scheme"), number(summary, "end"));
  display_split(stream, summary, member(summary, "plan"));
  const double threads = number(summary, "threads"), ranks = number(summary, "ranks");
  display_row(stream, "Processors", "%.0f thread%s on %.0f rank%s", threads, threads > 1 ? "s" : "",
              ranks, ranks > 1 ? "s" : "");
  display_row(stream, "Result folder", "%s", folder);
  fputc('\n', stream);
}

static void display_timers(FILE *stream, const cJSON *summary) {
  static const struct {
    const char *key, *label, *count_key, *counted;
  } TIMERS[] = {
      {"setup", "Set-up", "", ""},
      {"explicit", "Explicit operator", "explicit_evaluations", "evaluation"},
      {"implicit_residual", "Implicit residual", "implicit_stages", "stage"},
      {"assembly", "Assembly", "", ""},
      {"factoring", "Factorisation", "factorizations", "factorisation"},
      {"solve", "Linear solves", "linear_solves", "solve"},
      {"step_control", "Step control", "rejected_steps", "rejected step"},
      {"output", "Output", "", ""},
      {"other", "Other", "", ""},
  };
  const double total = number(summary, "wall_seconds");
  fprintf(stream, "%-20s %9s %6s\n", "Timers", "seconds", "share");
  for (size_t i = 0; i < sizeof TIMERS / sizeof *TIMERS; i++) {
    const double seconds = number(member(summary, "timers"), TIMERS[i].key);
    if (isnan(seconds) || seconds <= 0) continue;
    fprintf(stream, "  %-18s %9.3f %5.1f%%", TIMERS[i].label, seconds, 100 * seconds / total);
    const double count = number(summary, TIMERS[i].count_key);
    if (count > 0) fprintf(stream, "  %.0f %s%s", count, TIMERS[i].counted, count > 1 ? "s" : "");
    fputc('\n', stream);
  }
  display_row(stream, "Total", "%9.3f", total);
}

static void display_wall(FILE *stream, const char *name, const cJSON *wall) {
  fprintf(stream, "\nForces on %s\n", name);
  display_row(stream, "Cd", "%.6g (pressure %.6g, friction %.6g)", number(wall, "cd"),
              number(wall, "cd_pressure"), number(wall, "cd_friction"));
  display_row(stream, "Cl", "%.6g (pressure %.6g, friction %.6g)", number(wall, "cl"),
              number(wall, "cl_pressure"), number(wall, "cl_friction"));
  display_value(stream, "Cs", wall, "cs");
  display_value(stream, "Cm", wall, "cm");
  if (number(wall, "heat") != 0) display_value(stream, "Heat into fluid", wall, "heat");
  display_value(stream, "Separation x/L", wall, "separation");
  display_value(stream, "Separation angle", wall, "separation_angle");
  display_value(stream, "Average Cd", wall, "cd_average");
  display_value(stream, "Average Cl", wall, "cl_average");
  if (!member(wall, "strouhal")) return;
  display_row(stream, "Periodic", "over %.0f periods, from time %.5g to %.5g",
              number(wall, "periods"), number(wall, "periods_from"), number(wall, "periods_to"));
  display_value(stream, "Mean Cd", wall, "cd_mean");
  display_value(stream, "Mean Cl", wall, "cl_mean");
  display_value(stream, "Cl amplitude", wall, "cl_amplitude");
  display_value(stream, "Strouhal number", wall, "strouhal");
}

void display_results(FILE *stream, const cJSON *summary, const char *folder) {
  display_timers(stream, summary);
  fputs("\nResults\n", stream);
  const char *status = words(summary, "status");
  if (is_true(summary, "steady"))
    display_row(stream, "Status", "%s after %.0f iterations, with the residual at %.3g", status,
                number(summary, "steps"), number(summary, "residual"));
  else
    display_row(stream, "Status", "%s at time %g, after %.0f steps", status,
                number(summary, "time"), number(summary, "steps"));
  display_row(stream, "Files", "%s", folder);
  const int notes = cJSON_GetArraySize(member(summary, "notes"));
  if (notes > 0) display_row(stream, "Notes", "%d, kept in summary.json and report.html", notes);
  if (strcmp(status, "failed") == 0) return; /* its last values are not results */

  const cJSON *errors = member(summary, "error_l2"), *forces = member(summary, "forces");
  if (errors)
    display_row(stream, "L2 error", "density %.4e, all variables %.4e", number(errors, "rho"),
                number(errors, "all"));
  const cJSON *integrals = member(summary, "integrals"), *integral;
  cJSON_ArrayForEach(integral, integrals) display_row(
      stream, "Integral", "%s = %.9g", integral->string, cJSON_GetNumberValue(integral));
  if (!forces || !forces->child) return;
  display_reference(stream, summary);
  for (const cJSON *wall = forces->child; wall; wall = wall->next)
    display_wall(stream, wall->string, wall);
  const cJSON *total = member(summary, "total_forces");
  if (forces->child->next && total) display_wall(stream, "all walls", total);
}
