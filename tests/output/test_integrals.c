/* Integrals with values known in closed form, in either dimension. */
#include "output/fake_run.h"
#include "support/check.h"

/* Linear velocity, whose divergence is 0.7. Its curl is 0.75 along z, and 1 along x in 3D. */
static void spreading_flow(const double position[DIM], double time, double flow[FLOW_VALUES]) {
  flow[FLOW_DENSITY] = 2;
  flow[FLOW_VELOCITY] = time + 0.7 * position[0] - 0.5 * position[1];
  flow[FLOW_VELOCITY + 1] = 0.25 * position[0];
  for (int d = 2; d < DIM; d++) flow[FLOW_VELOCITY + d] = position[1];
  flow[FLOW_PRESSURE] = 10 + position[DIM - 1];
}

typedef enum { ONE, MOMENT, VORTICITY, TEMPERATURE, SPEED_SQUARED, OUTFLOW_RATE, AREA, KINDS } Kind;

static void evaluate(const void *context, const IntegrandPoints *at, double *values) {
  const Kind kind = *(const Kind *)context;
  for (int p = 0; p < at->count; p++) {
    values[p] = kind == OUTFLOW_RATE ? 0 : 1;
    if (kind == MOMENT) values[p] = at->position[0][p] * at->position[DIM - 1][p];
    if (kind == VORTICITY) values[p] = at->vorticity[p];
    if (kind == TEMPERATURE) values[p] = at->temperature[p];
    if (kind == SPEED_SQUARED)
      values[p] = at->mach[p] * at->mach[p] * 1.4 * at->pressure[p] / at->density[p];
    for (int d = 0; kind == OUTFLOW_RATE && d < DIM; d++)
      values[p] += at->velocity[d][p] * at->normal[d][p];
  }
}

static void integrate(FakeRun *run, int threads, double values[KINDS]) {
  static const Kind kinds[] = {ONE,           MOMENT,       VORTICITY, TEMPERATURE,
                               SPEED_SQUARED, OUTFLOW_RATE, AREA};
  int *faces = arena_take(&run->arena, run->mesh->face_count, sizeof *faces), count = 0;
  for (int f = 0; f < run->mesh->face_count; f++)
    if (run->mesh->faces[f].element[1] < 0) faces[count++] = f;
  Integral integrals[KINDS];
  for (int k = 0; k < KINDS; k++)
    integrals[k] = (Integral){
        "", k >= OUTFLOW_RATE ? faces : NULL, count, k == VORTICITY, evaluate, &kinds[k]};
  StrakeError error;
  Integrator *integrator;
  run->flow = spreading_flow;
  assert_ok(integrator_create(&run->arena, &run->solution, integrals, KINDS, threads, &integrator,
                              &error));
  integrator_evaluate(integrator, 0, values);
}

TEST(polynomials_on_a_warped_box_are_exact) {
  static const int orders[][2] = {{2, 1}, {4, 2}, {6, 3}, {8, 4}};
  for (int o = 0; o < 4; o++) {
    FakeRun run;
    double values[KINDS], threaded[KINDS];
    fake_start(&run, fake_square(3, orders[o][1]), orders[o][0], NULL);
    integrate(&run, 1, values);
    assert_near(values[ONE], 1, 1e-13);
    assert_near(values[MOMENT], 0.25, 1e-13);
    assert_near(values[VORTICITY], DIM == 2 ? 0.75 : 1.25, 1e-11);
    assert_near(values[TEMPERATURE], 10.5 / 8, 1e-12);
    assert_near(values[SPEED_SQUARED], (0.49 + 0.25 + 0.0625 + DIM - 2) / 3 - 0.175, 1e-12);
    assert_near(values[OUTFLOW_RATE], 0.7, 1e-12);
    assert_near(values[AREA], 2 * DIM, 1e-12);
    integrate(&run, 3, threaded);
    assert_memory_equal(values, threaded, sizeof values);
    fake_end(&run);
  }
}

TEST(curved_boundaries_keep_the_divergence_theorem) {
  FakeRun run;
  double values[KINDS];
  fake_start(&run, fake_ring(12, 5), 5, NULL);
  integrate(&run, 1, values);
  assert_near(values[ONE], DIM == 2 ? 3.75 * M_PI : 10.5 * M_PI, 1e-4);
  assert_near(values[AREA], DIM == 2 ? 5 * M_PI : 17 * M_PI, 1e-4);
  assert_near(values[OUTFLOW_RATE], 0.7 * values[ONE], 1e-11);
  fake_end(&run);
}

TEST(a_low_order_still_measures_curved_cells_exactly) {
  FakeRun run;
  double values[KINDS];
  fake_start(&run, fake_square(2, 5), 1, NULL);
  integrate(&run, 1, values);
  assert_near(values[ONE], 1, 1e-13);
  fake_end(&run);
}

TEST(the_history_and_summary_hold_them_under_safe_names) {
  const Path folder = scratch_folder();
  StrakeError error;
  FakeRun run;
  Table table;
  Integral integrals[] = {fake_integrals[0], fake_integrals[1]};
  integrals[0].name = "mass, \"all\"";
  integrals[1].name = "time";
  fake_start(&run, fake_square(2, 2), 2, folder.text);
  run.setup.integrals = integrals;
  run.setup.integral_count = 2;
  run.setup.history_every = 4;
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_ok(fake_advance(&run, 9, &error));
  assert_ok(fake_finish(&run, &error));
  assert_ok(table_read(&run.arena, path_in(folder.text, "integrals.csv").text, &table, &error));
  assert_int_equal(table.row_count, 4);
  for (int r = 0; r < 4; r++) {
    assert_near(table_column(&table, integrals[0].name)[r], DIM == 2 ? 2.0625 : 2.09375, 1e-13);
    assert_near(table_column(&table, "time-2")[r], fake_time(r < 3 ? 4 * r : 9), 1e-13);
    assert_near(table_column(&table, "dimension")[r], DIM, 0);
  }
  cJSON *summary = read_summary(folder.text);
  assert_near(json_number(summary, "integrals/time"), fake_time(9), 1e-13);
  cJSON_Delete(summary);

  recorder_close(run.recorder);
  run.setup.integral_count = 0;
  run.setup.overwrite = true;
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  assert_false(file_exists(folder.text, "integrals.csv"));
  assert_false(file_exists(folder.text, "surface-wall.csv"));
  assert_false(file_exists(folder.text, "surface-wall.vtu"));
  fake_end(&run);
  scratch_remove(&folder);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(polynomials_on_a_warped_box_are_exact),
      cmocka_unit_test(curved_boundaries_keep_the_divergence_theorem),
      cmocka_unit_test(a_low_order_still_measures_curved_cells_exactly),
      cmocka_unit_test(the_history_and_summary_hold_them_under_safe_names),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
