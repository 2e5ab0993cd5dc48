#include "cases.h"

#include "mesh/geometry.h"

#define SI "pressure = 101325\ntemperature = 288.15\n"

TEST(a_short_case_takes_the_defaults) {
  Setup *setup = build("[mesh]\ngenerator = box\nperiodic = x, y\n" END STREAM);
  const Gas *gas = &setup->problem.gas;
  assert_int_equal(setup->mesh->element_count, 32 * 32);
  assert_near(mesh_volume(setup->mesh), 1, 1e-13);
  assert_true(gas->gamma == 1.4 && gas->prandtl == 0.72 && gas->viscosity == 0);
  assert_true(setup->settings.space.order == 3 && setup->settings.space.quadrature == 9);
  assert_string_equal(setup->settings.tableau->name, "ars343");
  assert_true(!setup->settings.implicit && setup->settings.step == 0 && !setup->si_units);
  assert_true(!setup->problem.exact.evaluate && !setup->problem.source.evaluate);
  assert_true(setup->output.history_every == 1 && !setup->output.averaging);
  assert_string_equal(setup->path, "a.ini");
  setup_destroy(setup);
}

TEST(every_setting_arrives) {
  Setup *setup = build(
      TORUS
      "[space]\norder = 2\nquadrature = 5\nflux = hllem\nimplicit = hdg-mx\n"
      "interface = dirichlet\ndg_penalty = 2\nhdg_penalty = 3\n"
      "[time]\nstep = 0.1\nmax_step = 0.2\naccuracy = 0.3\nscheme = ark436\n"
      "steady_tolerance = 0.4\nsteady_iterations = 1e3\n"
      "[newton]\ntolerance = 0.5\nmax_iterations = 7\njacobian = fresh\n"
      "[linear]\nsolver = petsc\noptions = -ksp_type gmres ; why\n[split]\nmemory = 2GiB\n"
      "[output]\nfields_every = 4\ncheckpoint_every = 5\naverage_from = 0\nhistory_every = 6\n"
      "moment_centre = max(1, 2), -3\n");
  const SolverSettings *s = &setup->settings;
  const OutputSettings *o = &setup->output;
  assert_true(s->space.order == 2 && s->space.quadrature == 5 && s->space.flux == FLUX_HLLEM);
  assert_true(s->space.formulation == HDG_MX && s->space.coupling == COUPLING_DIRICHLET);
  assert_true(s->space.dg_penalty == 2 && s->space.hdg_penalty == 3);
  assert_true(s->step == 0.1 && s->max_step == 0.2 && s->accuracy == 0.3 && s->tableau->order == 4);
  assert_true(s->steady_tolerance == 0.4 && s->steady_iterations == 1000);
  assert_true(s->newton_tolerance == 0.5 && s->newton_iterations == 7 && s->fresh_jacobian);
  assert_true(s->linear_method == LINEAR_PETSC && s->memory_limit == 2147483648.0);
  assert_string_equal(s->linear_options, "-ksp_type gmres");
  assert_true(o->fields_every == 4 && o->checkpoint_every == 5 && o->history_every == 6);
  assert_true(o->averaging && o->moment_centre[0] == 2 && o->moment_centre[1] == -3);
  setup_destroy(setup);
}

TEST(a_plain_free_stream_has_unit_density_speed_and_temperature) {
  Setup *setup = build(TORUS "reynolds = 200\nlength = 4\nangle = 30\n");
  const double *flow = setup->problem.freestream;
  assert_near(flow[FLOW_DENSITY], 1, 0);
  assert_near(flow[FLOW_VELOCITY], sqrt(3) / 2, 1e-15);
  assert_near(flow[FLOW_VELOCITY + 1], 0.5, 1e-15);
  assert_near(sqrt(1.4 * flow[FLOW_PRESSURE]), 2, 1e-15);
  assert_near(flow[FLOW_PRESSURE] / setup->problem.gas.gas_constant, 1, 0);
  assert_near(setup->problem.gas.viscosity, 0.02, 1e-17);
  setup_destroy(setup);
}

/* The standard atmosphere at sea level: 1.225 kg/m^3, 340.29 m/s and 1.789e-5 Pa s. */
TEST(si_units_mean_air) {
  Setup *setup = build(TORUS SI "[gas]\nviscosity_law = sutherland\n");
  assert_true(setup->si_units);
  assert_near(setup->problem.freestream[FLOW_DENSITY], 1.225, 1e-4);
  assert_near(setup->problem.freestream[FLOW_VELOCITY], 340.29 / 2, 0.01);
  assert_near(setup->problem.gas.viscosity, 1.789e-5, 1e-8);
  assert_near(setup->reynolds / (1.225 * 340.29 / 2 / 1.789e-5), 1, 1e-3);
  setup_destroy(setup);
}

TEST(reynolds_holds_at_the_free_stream_temperature) {
  Setup *setup = build(TORUS "reynolds = 100\n[gas]\nviscosity_law = sutherland\n"
                             "reference_temperature = 4\nsutherland_temperature = 2\n");
  assert_near(setup->problem.gas.viscosity * (1.0 / 8) * (4 + 2) / (1 + 2), 0.01, 1e-17);
  setup_destroy(setup);

  Setup *plain = build(TORUS "reynolds = 100\n[gas]\nviscosity_law = sutherland\n");
  Setup *si = build(TORUS SI "reynolds = 100\n[gas]\nviscosity_law = sutherland\n");
  const Gas *gas = &si->problem.gas;
  assert_near(gas->sutherland_temperature / gas->reference_temperature,
              plain->problem.gas.sutherland_temperature, 1e-15);
  assert_near(si->problem.freestream[0] * si->problem.freestream[1] / gas->viscosity, 100, 1e-12);
  setup_destroy(plain);
  setup_destroy(si);
}

TEST(initial_values_fall_back_one_by_one) {
  Setup *setup = build(TORUS "[exact]\nrho = 2 + t\nv = x\n[initial]\nv = 3*y\n");
  const Field initial = setup->problem.initial;
  assert_near(value_at(initial, FLOW_DENSITY, 0, 0, 0), 2, 0);
  assert_near(value_at(initial, FLOW_VELOCITY, 0, 0, 0), 1, 0);
  assert_near(value_at(initial, FLOW_VELOCITY + 1, 5, 2, 0), 6, 0);
  assert_near(value_at(setup->problem.exact, FLOW_DENSITY, 0, 0, 3), 5, 0);
  setup_destroy(setup);
}

TEST(generators_and_splits) {
  Setup *setup = build("[mesh]\ngenerator = box\nx = -1, 0, 1/2, 3\ny = 0, 2\nshape = triangle\n"
                       "scale = 2\nperiodic = x, y\n[split]\nwhere = 0 < x < 1\n" END STREAM);
  assert_int_equal(setup->mesh->element_count, 6);
  assert_near(mesh_volume(setup->mesh), 32, 1e-13);
  assert_int_equal(implicit_elements(setup), 2);
  setup_destroy(setup);

  setup = build("[mesh]\ngenerator = annulus\ncells = 8, 32\nradii = 1, 3\nlayers = 2\n"
                "[split]\ngroup = Layers\n" SLIP("wall") SLIP("outer") END STREAM);
  assert_near(mesh_volume(setup->mesh), 8 * M_PI, 1e-7);
  assert_int_equal(implicit_elements(setup), 64);
  setup_destroy(setup);

  setup = build_with(TORUS, SETS("time.end=", "time.steady=true"));
  assert_int_equal(implicit_elements(setup), 12);
  setup_destroy(setup);
}

TEST(unphysical_values_are_refused) {
  assert_refused(BOX END "[freestream]\nmach = -1\n", 7, "positive");
  assert_refused(TORUS "reynolds = 1/0\n", 9, "not finite");
  assert_refused(TORUS "length = x\n", 9, "cannot depend");
  assert_refused(TORUS "[gas]\ngamma = 1\n", 10, "greater than 1");
  assert_refused(TORUS "[gas]\nviscosity = -1\n", 10, "negative");
  assert_refused(TORUS "[space]\norder = 2.5\n", 10, "whole number");
  assert_refused(TORUS "[space]\nquadrature = 5\n", 10, "from 6 to 31");
  assert_refused(TORUS "[initial]\nrho = 1\np = 0.97 - x\n", 11, "at (0.98");
  assert_refused(TORUS "[initial]\nu = sqrt(0.5 - y)\n", 10, "finite");
  assert_refused(TORUS "[exact]\nrho = 0\n", 10, "positive");
  assert_refused(TORUS "[source]\nenergy = ln(-x)\n", 10, "finite");
  assert_refused(TORUS "[sponge]\nstrength = x - 0.5\n", 10, "not negative");
  assert_refused(TORUS "[split]\nwhere = x\n", 10, "true or false");
  assert_refused(TORUS "[split]\nmemory = 8\n", 10, "GB");
  assert_refused(TORUS "[probe far]\nat = 1.5, 0.5\n", 10, "outside the mesh, by 0.5");
  assert_refused(TORUS "[output]\nfields_every = 1e-20\n", 10, "round-off");
}

TEST(contradictions_and_gaps_are_refused) {
  assert_refused(BOX STREAM, 0, "end time is missing");
  assert_refused(BOX END, 0, "no initial state");
  assert_refused(BOX END "[initial]\nrho = 1\n", 6, "key p is missing");
  assert_refused(BOX END "[initial]\nrho = 1\np = 1\n[sponge]\nstrength = 1\n", 10, "[freestream]");
  assert_refused(BOX END "[initial]\nrho = 1\np = 300\n[gas]\nviscosity = 1\n"
                         "viscosity_law = sutherland\n",
                 11, "reference_temperature");
  assert_refused(TORUS "pressure = 1e5\n", 9, "both pressure and temperature");
  assert_refused(TORUS "reynolds = 1\n[gas]\nviscosity = 1\n", 11, "not both");
  assert_refused(TORUS "[gas]\ngas_constant = 287\n", 10, "SI units");
  assert_refused(TORUS "[gas]\nviscosity_law = sutherland\n", 10, "needs");
  assert_refused(TORUS "[gas]\nsutherland_temperature = 1\n", 10, "viscosity_law");
  assert_refused(TORUS "[mesh]\nradii = 1, 2\n", 10, "does not use");
  assert_refused(TORUS "[mesh]\nfile = a.msh\n", 2, "not both");
  assert_refused(TORUS "[split]\nimplicit = all\nwhere = 1\n", 11, "not both");
  assert_refused(TORUS "[split]\ngroup = left\n", 10, "group of edges");
  assert_refused(TORUS "[time]\nstep = 2\nmax_step = 1\n", 10, "above max_step");
  assert_refused(TORUS "[time]\nsteady = yes\nstep = 1\n", 11, "steady");
  assert_refused(TORUS "[time]\nstep = 1\ntolerance = 1e-3\n", 11, "step is given");
  assert_refused(TORUS "[time]\nsteady = yes\ntolerance = 1e-3\n", 11, "steady_tolerance");
  assert_refused(TORUS "[time]\nsteady = yes\n[space]\nimplicit = line\n", 12, "in time");
  assert_refused(TORUS "[time]\nscheme = ars343\n[space]\nimplicit = line\n", 10, "ros34pw2");
  assert_refused(TORUS "[time]\nscheme = ros34pw2\n[space]\nimplicit = dg-ip\n", 10, "not dg-ip");
  assert_refused(TORUS "[space]\nimplicit = line\ninterface = dirichlet\n", 11, "one flux");
  assert_refused(TORUS "[time]\nsteady = yes\n[split]\nimplicit = none\n", 12, "all implicit");
  assert_refused(TORUS "[time]\nsteady = yes\n[source]\nmass = t\n", 12, "no steady state");
}

static void set_first_value(void *context, const double position[DIM], double time,
                            double *values) {
  values[0] = *(const double *)context + position[0] + time;
}

TEST(a_case_is_built_in_code_with_callbacks) {
  StrakeError error;
  Case *description;
  Setup *setup;
  double offset = 2;
  const Field field = {.evaluate = set_first_value, .context = &offset, .unsteady = true};
  assert_ok(case_create(&description, &error));
  for (const char *const *set = SETS("mesh.generator=box", "mesh.periodic=x", "time.end=1",
                                     "freestream.mach=1", "source.mass=10", "boundary top.v=7",
                                     "boundary top.type=inflow", "boundary bottom.type=slip-wall");
       *set; set++)
    assert_ok(case_override(description, *set, &error));
  case_attach_initial(description, field);
  case_attach_source(description, field);
  assert_ok(case_attach_boundary(description, "Top", field, &error));
  assert_ok(setup_create(description, &setup, &error));

  Setup *refused;
  offset = -2;
  assert_fails(setup_create(description, &refused, &error), STRAKE_BAD_INPUT, "callback, rho is");
  offset = 2;
  assert_ok(case_attach_boundary(description, "side", field, &error));
  assert_fails(setup_create(description, &refused, &error), STRAKE_BAD_INPUT, "no section");
  case_destroy(description);

  const Problem *problem = &setup->problem;
  assert_near(value_at(problem->initial, FLOW_DENSITY, 1, 0, 0), 3, 0);
  assert_near(value_at(problem->source, DENSITY, 1, 0, 1), 14, 0);
  assert_near(value_at(problem->boundaries[0].values, FLOW_DENSITY, 1, 1, 2), 5, 0);
  assert_near(value_at(problem->boundaries[0].values, FLOW_VELOCITY + 1, 1, 1, 2), 7, 0);
  assert_true(problem->source.unsteady && problem->boundaries[0].values.unsteady);
  setup_destroy(setup);
}

/* The reference has a heading "## `[section]`" for each section, and a row "| `key` |" for each
 * key. */
TEST(the_reference_lists_exactly_the_accepted_keys) {
  FILE *file = fopen(STRAKE_SOURCE_DIR "/docs/case-reference.md", "r");
  assert_that(file, "the case reference is missing");
  bool listed[200] = {false};
  char line[1000], heading[40] = "", name[40];
  const char *section, *key;
  while (fgets(line, sizeof line, file)) {
    if (line[0] == '#' && sscanf(line, "## `[%39[a-z]", heading) != 1) heading[0] = '\0';
    if (!heading[0] || sscanf(line, "| `%39[A-Za-z_]", name) != 1) continue;
    int i = 0;
    while (case_key_at(i, &section, &key) &&
           (strcmp(section, heading) != 0 || strcmp(key, name) != 0))
      i++;
    assert_that(case_key_at(i, &section, &key), "[%s] %s is not accepted", heading, name);
    listed[i] = true;
  }
  fclose(file);
  for (int i = 0; case_key_at(i, &section, &key); i++)
    assert_that(listed[i], "[%s] %s is not in the reference", section, key);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_short_case_takes_the_defaults),
      cmocka_unit_test(every_setting_arrives),
      cmocka_unit_test(a_plain_free_stream_has_unit_density_speed_and_temperature),
      cmocka_unit_test(si_units_mean_air),
      cmocka_unit_test(reynolds_holds_at_the_free_stream_temperature),
      cmocka_unit_test(initial_values_fall_back_one_by_one),
      cmocka_unit_test(generators_and_splits),
      cmocka_unit_test(unphysical_values_are_refused),
      cmocka_unit_test(contradictions_and_gaps_are_refused),
      cmocka_unit_test(a_case_is_built_in_code_with_callbacks),
      cmocka_unit_test(the_reference_lists_exactly_the_accepted_keys),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
