/* Forces, surface files and separation, for loads whose integrals and roots are known. */
#include "output/fake_run.h"
#include "output/walls/surface.h"
#include "support/check.h"

/* On a circle of area A, the pressure gives the force -A grad p. */
static void sloping_load(const double position[DIM], double time, double *pressure, double *shear) {
  (void)time;
  *pressure = 1e5 - 3 * position[0] + 2 * position[1];
  *shear = 0.25 + position[1];
}

TEST(forces_are_in_wind_axes) {
  FakeRun run;
  fake_start(&run, fake_ring(32, 5), 1, NULL);
  run.load = sloping_load;
  fake_move_to(&run, 0);
  memcpy(run.problem.freestream, (double[]){2, 3, 4, 1e5}, sizeof run.problem.freestream);
  run.problem.length = 2;
  Forces all[FAKE_BOUNDARIES];
  forces_on_boundaries(&run.problem, NULL, run.points, run.state.wall_point_count, all);
  const Forces *forces = &all[FAKE_WALL];
  const double area = M_PI / 4, scale = 25 * 2, moment = 0.25 * M_PI * 0.5;
  assert_near(forces->force[0], 4 * area, 1e-8);
  assert_near(forces->force[1], -2 * area, 1e-8);
  assert_near(forces->cd_pressure, (3 * 0.6 - 2 * 0.8) * area / scale, 1e-9);
  assert_near(forces->cl_pressure, (-3 * 0.8 - 2 * 0.6) * area / scale, 1e-9);
  assert_near(forces->cd_friction, 0.6 * area / scale, 1e-9);
  assert_near(forces->cl_friction, -0.8 * area / scale, 1e-9);
  assert_near(forces->cd, (4 * 0.6 - 2 * 0.8) * area / scale, 1e-9);
  assert_near(forces->cl, (-4 * 0.8 - 2 * 0.6) * area / scale, 1e-9);
  assert_near(forces->cm, moment / (scale * 2), 1e-9);
  assert_near(all[FAKE_OTHER].cd, 0, 0);
  /* A downward force ahead of the centre pitches the nose down. */
  forces_move_centre(&run.problem, (double[]){1, 0}, all);
  assert_near(forces->moment, moment - 2 * area, 1e-8);
  fake_end(&run);
}

TEST(an_open_wall_feels_pressure_relative_to_the_reference) {
  FakeRun run;
  fake_start(&run, fake_square(4, 1), 1, NULL);
  Forces all[FAKE_BOUNDARIES];
  forces_on_boundaries(&run.problem, NULL, run.points, run.state.wall_point_count, all);
  assert_near(all[FAKE_WALL].force[1], 0.55, 1e-13);
  run.problem.has_freestream = false;
  forces_on_boundaries(&run.problem, NULL, run.points, run.state.wall_point_count, all);
  assert_near(all[FAKE_WALL].force[1], 0.55 - 10, 1e-13);
  assert_near(all[FAKE_WALL].cl, 2 * (0.55 - 10), 1e-13);
  fake_end(&run);
}

/* Symmetric flow round the ring, reversed behind x = `root`, which the time stands for. */
static void separating_load(const double position[DIM], double root, double *pressure,
                            double *shear) {
  *pressure = 10 - position[0];
  *shear = position[1] * (root - position[0]);
}

static Separation find_separation(FakeRun *run) {
  StrakeError error;
  Surface *surfaces;
  assert_ok(surfaces_gather(&run->arena, run->mesh, &run->problem, NULL, run->points,
                            run->state.wall_point_count, &surfaces, &error));
  Separation found;
  assert_ok(surface_separation(&run->arena, &surfaces[FAKE_WALL], &found, &error));
  return found;
}

static double separation_for(FakeRun *run, double root, int wiggles) {
  for (WallPoint *p = run->points; p < run->points + run->state.wall_point_count; p++) {
    double shear;
    separating_load(p->position, root, &p->pressure, &shear);
    if (wiggles && fabs(p->position[0]) > 0.48 && (p - run->points) % wiggles) shear = -shear;
    p->friction[0] = -shear * p->normal[1];
    p->friction[1] = shear * p->normal[0];
  }
  return find_separation(run).position;
}

TEST(separation_is_the_root_of_the_shear) {
  FakeRun run;
  fake_start(&run, fake_ring(32, 5), 1, NULL);
  run.problem.length = 2;
  for (int i = -300; i <= 400; i += 3) {
    assert_near(separation_for(&run, i * 1e-3, 0), i * 1e-3 / 2, 1e-6);
    assert_near(separation_for(&run, i * 1e-3, 3), i * 1e-3 / 2, 1e-6);
  }
  assert_true(isnan(separation_for(&run, 1, 0)));
  assert_true(isnan(separation_for(&run, 1, 3)));

  /* Round-off in a fluid at rest. */
  separation_for(&run, 0.2, 0);
  for (int p = 0; p < run.state.wall_point_count; p++)
    for (int d = 0; d < DIM; d++) run.points[p].friction[d] *= 1e-15;
  assert_true(isnan(find_separation(&run).position));
  fake_end(&run);
}

TEST(a_polygon_has_the_angle_of_its_face) {
  FakeRun run;
  fake_start(&run, fake_ring(24, 1), 1, NULL);
  for (int face = 5; face < 11; face++) {
    const double degrees = 15 * face + 7.5;
    separation_for(&run, -0.5 * cos(degrees * M_PI / 180), 0);
    assert_near(find_separation(&run).angle, degrees, 1e-9);
  }
  fake_end(&run);
}

/* The floor turns down at x = 1/2. */
static void fold(int degrees, double position[DIM]) {
  const double beyond = fmax(position[0] - 0.5, 0), angle = degrees * M_PI / 180;
  position[0] += beyond * (cos(angle) - 1);
  position[1] -= beyond * sin(angle);
}

TEST(a_sharp_corner_has_a_position_but_no_angle) {
  for (int degrees = 20; degrees <= 80; degrees += 60) {
    FakeRun run;
    fake_start(&run, fake_square(8, 1), 1, NULL);
    for (size_t n = 0; n < run.mesh->node_count; n++) fold(degrees, run.mesh->nodes[n]);
    fake_share(&run, NULL, 1);
    for (int offset = -1; offset <= 1; offset++) {
      const double root = 0.5 + 0.01 * offset;
      for (WallPoint *p = run.points; p < run.points + run.state.wall_point_count; p++) {
        p->friction[0] = -(root - p->position[0]) * p->normal[1];
        p->friction[1] = (root - p->position[0]) * p->normal[0];
      }
      const Separation found = find_separation(&run);
      assert_near(found.position, root, 1e-12);
      assert_true(isnan(found.angle));
    }
    fake_end(&run);
  }
}

static void steady_load(const double position[DIM], double time, double *pressure, double *shear) {
  (void)time;
  separating_load(position, 0.2, pressure, shear);
}

static void plate_load(const double position[DIM], double time, double *pressure, double *shear) {
  *pressure = 10 + time;
  *shear = (position[0] - 0.4) * (position[0] - 0.9);
}

static cJSON *record(FakeRun *run, LoadFormula *load, Table *surface) {
  StrakeError error;
  run->load = load;
  fake_move_to(run, 0);
  assert_ok(recorder_open(&run->setup, &run->recorder, &error));
  assert_ok(fake_finish(run, &error));
  assert_ok(table_read(&run->arena, path_in(run->setup.folder, "surface-wall.csv").text, surface,
                       &error));
  return read_summary(run->setup.folder);
}

TEST(a_surface_file_runs_clockwise_from_the_nose) {
  const Path folder = scratch_folder();
  FakeRun run;
  Table table;
  fake_start(&run, fake_ring(16, 5), 1, folder.text);
  cJSON *summary = record(&run, steady_load, &table);
  assert_near(json_number(summary, "forces/wall/separation"), 0.2, 1e-5);
  assert_near(json_number(summary, "forces/wall/separation_angle"), acos(-0.4) * 180 / M_PI, 0.01);
  assert_null(json_item(summary, "forces/wall/strouhal"));
  assert_int_equal(table.row_count, 16 * FAKE_FACE_POINTS);
  for (size_t r = 0; r < table.row_count; r++) {
    const double x = table_column(&table, "x")[r], y = table_column(&table, "y")[r];
    assert_near(table_column(&table, "arc_length")[r], 0.5 * (M_PI - atan2(y, x)), 0.01);
    assert_near(table_column(&table, "cp")[r], -2 * x, 1e-13);
    assert_near(table_column(&table, "cf")[r], 2 * fabs(y) * (0.2 - x), 1e-13);
  }
  cJSON_Delete(summary);
  fake_end(&run);
  scratch_remove(&folder);
}

TEST(a_bubble_on_a_plate_separates_at_its_start) {
  const Path folder = scratch_folder();
  FakeRun run;
  Table table;
  fake_start(&run, fake_square(7, 2), 1, folder.text);
  cJSON *summary = record(&run, plate_load, &table);
  assert_near(json_number(summary, "forces/wall/separation"), 0.4, 1e-12);
  assert_null(json_item(summary, "forces/wall/separation_angle"));
  for (size_t r = 1; r < table.row_count; r++)
    assert_true(table.columns[0][r] > table.columns[0][r - 1]);
  cJSON_Delete(summary);
  fake_end(&run);
  scratch_remove(&folder);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(forces_are_in_wind_axes),
      cmocka_unit_test(an_open_wall_feels_pressure_relative_to_the_reference),
      cmocka_unit_test(separation_is_the_root_of_the_shear),
      cmocka_unit_test(a_polygon_has_the_angle_of_its_face),
      cmocka_unit_test(a_sharp_corner_has_a_position_but_no_angle),
      cmocka_unit_test(a_surface_file_runs_clockwise_from_the_nose),
      cmocka_unit_test(a_bubble_on_a_plate_separates_at_its_start),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
