/* Forces, moments and separation in 3D, for loads whose integrals and roots are known. */
#include "base/tuples.h"
#include "output/fake_run.h"
#include "output/walls/solid/face_fit.h"
#include "output/walls/surface.h"
#include "support/check.h"

static const double volume = M_PI / 6, slope[DIM] = {-3, 2, 5}, spin[DIM] = {0.3, -0.2, 0.7};

static void set_wind(FakeRun *run, const double wind[DIM]) {
  memcpy(run->problem.freestream + FLOW_VELOCITY, wind, DIM * sizeof *wind);
}

/* The cube's sides become the sphere of radius 1/2. The change of sign turns their normals in. */
static void wrap(int order, double position[DIM]) {
  (void)order;
  for (int d = 0; d < DIM; d++) position[d] = tan(M_PI / 2 * (position[d] - 0.5));
  const double radius = fmax(tuple_norm(position), 0.1);
  for (int d = 0; d < DIM; d++) position[d] *= -0.5 / radius;
}

/* Of triangles and squares, on every shape of element. Only its wall is sound. */
static Mesh *mixed_sphere(int cells, int order) {
  double lines[9];
  for (int i = 0; i <= cells; i++) lines[i] = (double)i / cells;
  const BoxRecipe box = {
      {cells, cells, cells}, {lines, lines, lines}, CELLS_MIXED, .geometric_order = 1};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_box(&box, &mesh, &error));
  return fake_bend(mesh, order, wrap);
}

/* The pressure gives the force -V slope. The friction spin x r gives the moment V spin on this
 * sphere of radius 1/2, and no force. */
static Forces loaded_sphere(Mesh *mesh, const double wind[DIM], const double centre[DIM]) {
  FakeRun run;
  fake_start(&run, mesh, 1, NULL);
  set_wind(&run, wind);
  run.problem.length = 2;
  run.problem.area = 3;
  for (WallPoint *p = run.points; p < run.points + run.state.wall_point_count; p++) {
    p->pressure = 10 + tuple_dot(slope, p->position);
    tuple_cross(spin, p->position, p->friction);
  }
  Forces all[FAKE_BOUNDARIES];
  forces_on_boundaries(&run.problem, NULL, run.points, run.state.wall_point_count, all);
  forces_move_centre(&run.problem, centre, all);
  fake_end(&run);
  return all[FAKE_WALL];
}

static void assert_forces_in_wind_axes(Mesh *mesh) {
  const Forces forces = loaded_sphere(mesh, (double[]){3, 4, 12}, (double[]){1, 0, 0});
  const double scale = 0.5 * 169 * 3;
  for (int d = 0; d < DIM; d++) assert_near(forces.force[d], -volume * slope[d], 1e-7);
  assert_near(forces.cd, volume * (9 - 8 - 60) / 13 / scale, 1e-9);
  assert_near(forces.cl, volume * (-12 - 6) / 5 / scale, 1e-9);
  assert_near(forces.cs, volume * (-3 * 36 + 2 * 48 - 5 * 25) / 65 / scale, 1e-9);
  assert_near(forces.cs_friction, 0, 1e-12);
  const double moment[] = {0.3 * volume, (-0.2 - 5) * volume, (0.7 + 2) * volume};
  for (int d = 0; d < DIM; d++) {
    assert_near(forces.moment_about[d], moment[d], 1e-7);
    assert_near(forces.cm_about[d], moment[d] / (2 * scale), 1e-9);
  }
  assert_near(forces.cm, -moment[2] / (2 * scale), 1e-9);
}

TEST(forces_are_in_wind_axes) {
  assert_forces_in_wind_axes(fake_ring(24, 5));
  assert_forces_in_wind_axes(mixed_sphere(8, 5));
}

TEST(a_stream_along_z_has_its_lift_along_y) {
  const Forces forces =
      loaded_sphere(fake_ring(24, 5), (double[]){1e-17, 1e-16, 2}, (double[DIM]){0});
  assert_near(forces.cd, -5 * volume / 6, 1e-8);
  assert_near(forces.cl, -2 * volume / 6, 1e-8);
  assert_near(forces.cs, -3 * volume / 6, 1e-8);
}

/* Friction along the meridians from the nose, reversed past `degrees`. */
static Separation separation_on_sphere(FakeRun *run, const double wind[DIM], double degrees) {
  set_wind(run, wind);
  for (WallPoint *p = run->points; p < run->points + run->state.wall_point_count; p++) {
    const double cosine = -2 * tuple_dot(p->position, wind);
    for (int d = 0; d < DIM; d++)
      p->friction[d] =
          (wind[d] + 2 * cosine * p->position[d]) * (cosine - cos(degrees * M_PI / 180));
  }
  StrakeError error;
  Surface *surfaces;
  Separation found;
  assert_ok(surfaces_gather(&run->arena, run->mesh, &run->problem, NULL, run->points,
                            run->state.wall_point_count, &surfaces, &error));
  assert_ok(surface_separation(&run->arena, &surfaces[FAKE_WALL], &found, &error));
  return found;
}

/* The cut runs along edges of meshes with an even count, through faces of the others, and askew in
 * the wind that follows no axis. */
TEST(a_sphere_separates_at_the_root_of_its_friction) {
  static const double winds[][DIM] = {{1, 0, 0}, {0, 0, -1}, {2. / 7, 3. / 7, 6. / 7}};
  Mesh *meshes[] = {fake_ring(16, 4), fake_ring(20, 4), mixed_sphere(6, 4), mixed_sphere(7, 4)};
  for (int m = 0; m < 4; m++) {
    FakeRun run;
    fake_start(&run, meshes[m], 1, NULL);
    for (int w = 0; w < 3; w++)
      for (int degrees = 82; degrees < 160; degrees += 15)
        assert_near(separation_on_sphere(&run, winds[w], degrees).angle, degrees, 0.01);
    assert_near(separation_on_sphere(&run, winds[0], 127).position, 0.5 * cos(53 * M_PI / 180),
                1e-4);
    assert_true(isnan(separation_on_sphere(&run, winds[0], 180).angle));
    fake_end(&run);
  }
}

/* Keeps the faces that lie wholly above y = 0, and further than `least` from z = 0. */
static void keep_quarters(FakeRun *run, double least) {
  enum { COUNT = ON_SIDE(FAKE_FACE_POINTS) };
  int kept = 0;
  for (WallPoint *face = run->points; face < run->points + run->state.wall_point_count;
       face += COUNT) {
    bool beyond = true;
    for (int p = 0; p < COUNT; p++)
      beyond = beyond && face[p].position[1] > 0 && fabs(face[p].position[2]) > least;
    if (!beyond) continue;
    memmove(run->points + kept, face, COUNT * sizeof *face);
    kept += COUNT;
  }
  run->state.wall_point_count = kept;
}

TEST(pieces_of_a_sphere_are_numbered_and_keep_its_angle) {
  FakeRun run;
  fake_start(&run, fake_ring(32, 4), 1, NULL);
  keep_quarters(&run, 0.05);
  assert_near(separation_on_sphere(&run, (double[]){1, 0, 0}, 127).angle, 127, 0.01);
  StrakeError error;
  Surface *surfaces;
  assert_ok(surfaces_gather(&run.arena, run.mesh, &run.problem, NULL, run.points,
                            run.state.wall_point_count, &surfaces, &error));
  const SurfaceFace *faces = surfaces[FAKE_WALL].faces;
  for (int f = 0; f < surfaces[FAKE_WALL].face_count; f++)
    assert_int_equal(faces[f].part, faces[f].points->position[2] * faces->points->position[2] < 0);
  fake_end(&run);
}

static void plate_load(const double position[DIM], double time, double *pressure, double *shear) {
  *pressure = 10 + time + position[2];
  *shear = (position[0] - 0.2 - 0.4 * position[2]) * (position[0] - 0.9);
}

static void assert_files_of_plate(CellShapes shapes) {
  const Path folder = scratch_folder();
  StrakeError error;
  FakeRun run;
  Table table;
  fake_start(&run, fake_box(shapes, 7, 2), 2, folder.text);
  run.load = plate_load;
  run.setup.probes = &(Probe){"a", {0.3, 0.6, 0.8}};
  run.setup.probe_count = 1;
  fake_move_to(&run, 0);
  assert_ok(recorder_open(&run.setup, &run.recorder, &error));
  const RunOutcome outcome = {RUN_FINISHED, NULL, {1, 2, 3, 4, 5}, true, {0, 0, 0, 3, 4}};
  assert_ok(recorder_write_summary(run.recorder, &run.state, &outcome, &error));
  cJSON *summary = read_summary(folder.text);
  assert_near(json_number(summary, "dimension"), 3, 0);
  assert_near(json_number(summary, "forces/wall/separation"), 0.4, 1e-6);
  assert_null(json_item(summary, "forces/wall/separation_angle"));
  assert_near(json_number(summary, "forces/wall/force_y"), -0.5, 1e-13);
  assert_near(json_number(summary, "forces/wall/moment_x"), 1.0 / 3, 1e-13);
  assert_near(json_number(summary, "forces/wall/moment_z"), -0.25, 1e-13);
  assert_near(json_number(summary, "forces/wall/moment"), 0.25, 1e-13);
  assert_near(json_number(summary, "forces/wall/cm_x"), 2.0 / 3, 1e-13);
  assert_near(json_number(summary, "probes/a/z"), 0.8, 0);
  assert_near(json_number(summary, "error_l2/momentum_z"), 3, 0);
  assert_near(json_number(summary, "error_l2/energy"), 4, 0);
  assert_int_equal(cJSON_GetArraySize(json_item(summary, "totals/final")), 5);
  cJSON_Delete(summary);

  assert_ok(table_read(&run.arena, path_in(folder.text, "probes.csv").text, &table, &error));
  assert_near(table_column(&table, "a_w")[0], 0.25, 1e-13);
  assert_near(table_column(&table, "a_p")[0], 10.7, 1e-11);
  assert_ok(table_read(&run.arena, path_in(folder.text, "surface-wall.csv").text, &table, &error));
  const bool squares = shapes == CELLS_HEXAHEDRON;
  assert_int_equal(table.row_count, squares ? 14 * 25 : 28 * 19);
  assert_int_equal(table_column(&table, "corners") == NULL, squares);
  double area = 0;
  for (size_t r = 0; r < table.row_count; r++) {
    const double x = table_column(&table, "x")[r], z = table_column(&table, "z")[r];
    const double cf = 2 * (x - 0.2 - 0.4 * z) * (x - 0.9);
    assert_near(table_column(&table, "cp")[r], 2 * z, 1e-13);
    assert_near(table_column(&table, "cf")[r], cf, 1e-13);
    assert_near(table_column(&table, "cf_x")[r], cf, 1e-13);
    assert_near(table_column(&table, "ny")[r], -1, 1e-13);
    assert_near(table_column(&table, "part")[r], 0, 0);
    if (!squares) assert_near(table_column(&table, "corners")[r], 3, 0);
    area += table_column(&table, "area")[r];
  }
  assert_near(area, 1, 1e-13);
  fake_end(&run);
  scratch_remove(&folder);
}

TEST(the_files_of_a_plate_hold_its_loads) {
  assert_files_of_plate(CELLS_HEXAHEDRON);
  assert_files_of_plate(CELLS_TETRAHEDRON);
}

TEST(every_rule_is_known_by_its_count_and_keeps_polynomials) {
  static FaceFit fit;
  for (FaceShape shape = 0; shape < (FaceShape)FACE_SHAPES; shape++) {
    for (int degree = 1; degree <= MAX_QUADRATURE_DEGREE; degree++) {
      SideQuadrature rule;
      quadrature_for_face(shape, degree, &rule);
      assert_true(face_fit_make(shape, rule.count, &fit));
      const int power = degree / 2 < MAX_ORDER ? degree / 2 : MAX_ORDER;
      double shares[MAX_SIDE_POINTS], corner = 0;
      face_fit_shares(&fit, (double[]){-1, 1}, shares);
      for (int p = 0; p < rule.count; p++)
        corner += shares[p] * pow(0.5 - 0.2 * rule.point[p][0] + 0.3 * rule.point[p][1], power);
      assert_near(corner, 1, 1e-11);
    }
    assert_false(face_fit_make(shape, 5, &fit));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(forces_are_in_wind_axes),
      cmocka_unit_test(a_stream_along_z_has_its_lift_along_y),
      cmocka_unit_test(a_sphere_separates_at_the_root_of_its_friction),
      cmocka_unit_test(pieces_of_a_sphere_are_numbered_and_keep_its_angle),
      cmocka_unit_test(every_rule_is_known_by_its_count_and_keeps_polynomials),
      cmocka_unit_test(the_files_of_a_plate_hold_its_loads),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
