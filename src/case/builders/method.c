/* [space], [time], [newton], [linear] and [split]. */
#include "case/builders/builder.h"

#include "case/builders/groups.h"
#include "case/syntax/ascii.h"
#include "element/quadrature.h"
#include "mesh/geometry.h"

#include <math.h>
#include <string.h>

enum { MAX_ITERATIONS = 1000000000, MAX_SCHEMES = 32 };
enum { SPLIT_AUTO, SPLIT_NONE, SPLIT_ALL };
enum { FORMULATION_AUTO = DG_LINE + 1 };

static StrakeStatus read_shock_choice(Builder *builder, const Section *section,
                                      ShockChoice *choice) {
  int index = 0;
  TRY(read_keyword(builder, section, "shock_capturing",
                   KEYS("auto", "true", "false", "yes", "no", "on", "off", "1", "0"), &index));
  *choice = index == 0 ? SHOCKS_AUTO : index % 2 ? SHOCKS_CAPTURED : SHOCKS_IGNORED;
  return STRAKE_OK;
}

static StrakeStatus read_space(Builder *builder, SolverSettings *settings) {
  const Section *section = builder_section(builder, "space");
  int order = 3;
  TRY(read_integer(builder, section, "order", 1, MAX_ORDER, &order));
  *settings = solver_default_settings(order);
  SpaceMethod *space = &settings->space;
  int flux = space->flux, formulation = space->formulation, coupling = space->coupling;
  TRY(read_integer(builder, section, "quadrature", 2 * order, MAX_QUADRATURE_DEGREE,
                   &space->quadrature));
  TRY(read_keyword(builder, section, "flux", KEYS(FLUX_NAMES), &flux));
  TRY(read_keyword(builder, section, "implicit", KEYS(FORMULATION_NAMES, "auto"), &formulation));
  TRY(read_keyword(builder, section, "interface", KEYS(COUPLING_NAMES), &coupling));
  space->flux = (FluxType)flux;
  settings->may_use_lines = formulation == FORMULATION_AUTO;
  if (!settings->may_use_lines) space->formulation = (Formulation)formulation;
  space->coupling = (Coupling)coupling;
  TRY(read_shock_choice(builder, section, &settings->shocks));
  TRY(read_number(builder, section, "dg_penalty", POSITIVE, &space->dg_penalty));
  return read_number(builder, section, "hdg_penalty", POSITIVE, &space->hdg_penalty);
}

static StrakeStatus read_scheme(Builder *builder, const Section *section,
                                SolverSettings *settings) {
  const char *names[MAX_SCHEMES + 1] = {0};
  for (int i = 0; i < MAX_SCHEMES && tableau_at(i); i++) names[i] = tableau_at(i)->name;
  int index = -1;
  TRY(read_keyword(builder, section, "scheme", names, &index));
  if (index >= 0) settings->tableau = tableau_at(index);
  return STRAKE_OK;
}

static StrakeStatus read_tolerance(Builder *builder, const Section *section, const char *key,
                                   double *value) {
  TRY(read_number(builder, section, key, POSITIVE, value));
  CHECK(*value < 1, builder, section, key, "is relative, so it must be below 1, but is %g", *value);
  return STRAKE_OK;
}

static StrakeStatus read_time(Builder *builder, SolverSettings *settings) {
  const Section *section = builder_section(builder, "time");
  TRY(read_flag(builder, section, "steady", &settings->steady));
  CHECK(settings->steady || section_entry(section, "end"), builder, section, NULL,
        "the end time is missing; give `end = TIME` or `steady = true` in [time]");
  TRY(read_number(builder, section, "end", NOT_NEGATIVE, &settings->end));
  const Entry *step = section_entry(section, "step");
  if (step && !word_equal(step->value, "auto"))
    TRY(read_number(builder, section, "step", POSITIVE, &settings->step));
  CHECK(!settings->steady || settings->step == 0, builder, section, "step",
        "a steady run picks its own pseudo-time steps; remove step, or set steady = false");
  TRY(read_number(builder, section, "max_step", POSITIVE, &settings->max_step));
  CHECK(settings->max_step == 0 || settings->step <= settings->max_step, builder, section, "step",
        "%g is above max_step, %g; lower it or remove max_step", settings->step,
        settings->max_step);
  TRY(read_number(builder, section, "accuracy", POSITIVE, &settings->accuracy));
  TRY(read_tolerance(builder, section, "tolerance", &settings->tolerance));
  CHECK(settings->tolerance == 0 || (settings->step == 0 && !settings->steady), builder, section,
        "tolerance", "bounds the error of an automatic step, but %s",
        settings->steady ? "the run is steady; use steady_tolerance"
                         : "step is given; remove one of the two");
  TRY(read_tolerance(builder, section, "steady_tolerance", &settings->steady_tolerance));
  TRY(read_integer(builder, section, "steady_iterations", 1, MAX_ITERATIONS,
                   &settings->steady_iterations));
  return read_scheme(builder, section, settings);
}

static StrakeStatus read_solvers(Builder *builder, SolverSettings *settings) {
  const Section *newton = builder_section(builder, "newton");
  const Section *linear = builder_section(builder, "linear");
  int jacobian = settings->fresh_jacobian, solver = -1;
  TRY(read_tolerance(builder, newton, "tolerance", &settings->newton_tolerance));
  TRY(read_integer(builder, newton, "max_iterations", 1, MAX_ITERATIONS,
                   &settings->newton_iterations));
  TRY(read_keyword(builder, newton, "jacobian", KEYS("reuse", "fresh"), &jacobian));
  settings->fresh_jacobian = jacobian == 1;
  TRY(read_keyword(builder, linear, "solver", KEYS("direct", "petsc", "krylov"), &solver));
  static const LinearMethod methods[] = {LINEAR_DIRECT, LINEAR_PETSC, LINEAR_KRYLOV};
  if (solver >= 0) settings->linear_method = methods[solver];
  const Entry *options = section_entry(linear, "options");
  return builder_keep_text(builder, options ? options->value : NULL, &settings->linear_options);
}

/* A number of bytes, or a number and a unit. */
static StrakeStatus read_memory(Builder *builder, const Section *section, double *bytes) {
  static const struct {
    const char *name;
    double bytes;
  } units[] = {{"kB", 1e3},     {"MB", 1e6},     {"GB", 1e9},     {"TB", 1e12},
               {"KiB", 0x1p10}, {"MiB", 0x1p20}, {"GiB", 0x1p30}, {"TiB", 0x1p40}};
  const Entry *entry = section_entry(section, "memory");
  if (!entry) return STRAKE_OK;
  char *text = arena_copy_text(&builder->scratch, entry->value);
  REQUIRE(text, builder->error, STRAKE_FAILURE, "out of memory for the case");
  char *suffix = text + strlen(text);
  while (suffix > text && is_letter(suffix[-1])) suffix--;
  double unit = 1;
  for (size_t i = 0; i < sizeof units / sizeof *units; i++)
    if (suffix > text && word_equal(suffix, units[i].name)) unit = units[i].bytes;
  if (unit > 1) *suffix = '\0';
  const StrakeStatus status = expression_number(&builder->scope, text, bytes, builder->error);
  if (status == STRAKE_OK) *bytes *= unit;
  CHECK(status == STRAKE_OK && *bytes >= 1e3 && isfinite(*bytes), builder, section, "memory",
        "'%.40s' is not an amount of memory; write bytes, or a number and MB or GB, as in 1.5 GB",
        entry->value);
  return STRAKE_OK;
}

static bool gives(Builder *builder, const char *section, const char *key) {
  const Entry *entry = section_entry(builder_section(builder, section), key);
  return entry && !word_equal(entry->value, "auto");
}

/* A 2D case that sets part of the method by hand gets HDG-IP and a fixed Newton tolerance for the
 * rest, unless it asks otherwise. */
static bool sets_method_by_hand(Builder *builder) {
  static const char *const keys[][2] = {
      {"split", "implicit"}, {"split", "group"},      {"split", "where"},    {"time", "step"},
      {"time", "scheme"},    {"newton", "tolerance"}, {"newton", "jacobian"}};
  for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
    if (gives(builder, keys[i][0], keys[i][1])) return true;
  return false;
}

static StrakeStatus check_lines(Builder *builder, const SolverSettings *settings) {
  const Section *space = builder_section(builder, "space"),
                *time = builder_section(builder, "time");
  const bool lines = settings->space.formulation == DG_LINE;
  CHECK(lines || !settings->tableau->rosenbrock, builder, time, "scheme",
        "%s advances lines, not %s; remove scheme, or set [space] implicit = line",
        settings->tableau->name,
        settings->steady ? "a steady run" : formulation_name(settings->space.formulation));
  if (!lines) return STRAKE_OK;
  CHECK(!settings->steady, builder, space, "implicit",
        "lines advance a flow in time; a steady run takes auto, hdg-ip, hdg-mx or dg-ip");
  CHECK(settings->tableau->rosenbrock || !gives(builder, "time", "scheme"), builder, time, "scheme",
        "lines need %s; remove scheme, or choose another [space] implicit",
        tableau_for_lines()->name);
  CHECK(settings->space.coupling == COUPLING_CONSERVATIVE, builder, space, "interface",
        "lines share one flux with their neighbours; remove interface, or choose another implicit");
  return STRAKE_OK;
}

/* Steady 3D runs go without a matrix unless the case asks for something that needs one. */
static StrakeStatus settle_krylov(Builder *builder, SolverSettings *settings) {
  const Section *linear = builder_section(builder, "linear");
  const bool suits = !gives(builder, "space", "implicit") || settings->space.formulation == DG_IP;
  if (DIM == 3 && settings->steady && suits && settings->linear_method == LINEAR_DEFAULT &&
      !settings->linear_options)
    settings->linear_method = LINEAR_KRYLOV;
  if (settings->linear_method != LINEAR_KRYLOV) return STRAKE_OK;
  CHECK(settings->steady, builder, linear, "solver",
        "krylov is for steady runs; set [time] steady = true, or remove solver");
  CHECK(suits, builder, linear, "solver",
        "krylov has no matrix, so it works with dg-ip only, not %s; remove [space] implicit, or "
        "choose direct or petsc",
        formulation_name(settings->space.formulation));
  CHECK(!settings->linear_options, builder, linear, "options",
        "these are for PETSc, which krylov does not use; remove them, or set solver = petsc");
  settings->space.formulation = DG_IP;
  return STRAKE_OK;
}

/* What the case leaves open depends on what it gives. */
static StrakeStatus settle_method(Builder *builder, SolverSettings *settings) {
  TRY(settle_krylov(builder, settings));
  const bool by_hand = DIM == 2 && sets_method_by_hand(builder);
  const bool asks_for_auto = settings->may_use_lines;
  const bool open = !gives(builder, "space", "implicit") && !settings->steady;
  if (open && settings->tableau->rosenbrock) settings->space.formulation = DG_LINE;
  const bool tunes_hdg = gives(builder, "space", "hdg_penalty") ||
                         gives(builder, "linear", "solver") || settings->linear_options;
  settings->may_use_lines = open && (asks_for_auto || !(by_hand || tunes_hdg)) &&
                            !gives(builder, "time", "scheme") &&
                            settings->space.coupling == COUPLING_CONSERVATIVE;
  settings->loose_newton = (!by_hand || asks_for_auto || settings->tolerance > 0) &&
                           settings->step == 0 && !settings->steady && !settings->fresh_jacobian &&
                           !gives(builder, "newton", "tolerance");
  return check_lines(builder, settings);
}

StrakeStatus build_method(Builder *builder) {
  SolverSettings *settings = &builder->setup->settings;
  TRY(read_space(builder, settings));
  TRY(read_time(builder, settings));
  TRY(read_memory(builder, builder_section(builder, "split"), &settings->memory_limit));
  TRY(read_solvers(builder, settings));
  return settle_method(builder, settings);
}

static StrakeStatus split_by_expression(Builder *builder, const Section *section, bool *implicit) {
  const Mesh *mesh = builder->setup->mesh;
  Expression where = {0};
  TRY(read_expression(builder, section, "where", 0, &where));
  CHECK(!(where.uses & USES_TIME), builder, section, "where",
        "the implicit region is fixed, so it cannot depend on t");
  for (int e = 0; e < mesh->element_count; e++) {
    double centre[DIM];
    mesh_element_centre(mesh, e, centre);
    const double value = expression_at(&where, centre, 0);
    CHECK(value == 0 || value == 1, builder, section, "where",
          "must be true or false, as `hypot(x, y) < 1` is, but is %g at %s", value,
          position_text(centre).text);
    implicit[e] = value == 1;
  }
  return STRAKE_OK;
}

StrakeStatus build_split(Builder *builder) {
  const Section *section = builder_section(builder, "split");
  const Mesh *mesh = builder->setup->mesh;
  SolverSettings *settings = &builder->setup->settings;
  TRY(allow_either(builder, section, "implicit", "group"));
  TRY(allow_either(builder, section, "implicit", "where"));
  TRY(allow_either(builder, section, "group", "where"));
  int choice = SPLIT_AUTO;
  TRY(read_keyword(builder, section, "implicit", KEYS("auto", "none", "all"), &choice));
  const Entry *group = section_entry(section, "group"), *where = section_entry(section, "where");
  const Entry *region = group ? group : where;
  if (settings->steady) {
    CHECK(!region && choice != SPLIT_NONE, builder, section, region ? region->key : "implicit",
          "a steady run is all implicit; remove this key, or set steady = false");
    choice = SPLIT_ALL;
  }
  if (!region && choice == SPLIT_AUTO) return STRAKE_OK;

  bool *implicit;
  ALLOCATE(builder->kept, implicit, mesh->element_count, builder->error);
  settings->implicit = implicit;
  for (int e = 0; e < mesh->element_count; e++) implicit[e] = choice == SPLIT_ALL;
  if (where) return split_by_expression(builder, section, implicit);
  if (!group) return STRAKE_OK;
  TRY_AT(groups_require(mesh, DIM, group->value, builder->error), builder, section, "group");
  for (Members in = groups_members(mesh, DIM, group->value); members_next(&in);)
    implicit[in.member] = true;
  return STRAKE_OK;
}
