/* Slices and walls, against flows and shapes known in closed form. */
#include "base/tuples.h"
#include "mesh/sources.h"
#include "report/analytic_run.h"
#include "report/element_raster.h"
#include "report/report.h"
#include "report/solid/pixels.h"
#include "report/solid/wall_raster.h"
#include "report/views.h"
#include "support/check.h"

static void mark(void *context, size_t pixel, const double values[CHANNELS]) {
  (void)values;
  ((uint8_t *)context)[pixel] = 1;
}

/* Beside faces of the mesh, askew through its cells, and past the inner sphere. */
TEST(a_slice_covers_just_the_shell) {
  static const Slice slices[] = {{0, 1, 1e-7}, {2, 1, 0.31}, {0, 2, -0.6}};
  const AnnulusRecipe recipe = {{0.5, 0.9}, 2, 2, .geometric_order = 5};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_annulus(&recipe, &mesh, &error));
  for (int s = 0; s < 3; s++) {
    const Raster raster = raster_of(slices[s]);
    uint8_t covered[PIXELS] = {0}, ink[PIXELS] = {0};
    for (int element = 0; element < mesh->element_count; element++) {
      if (!raster_sees(&raster, mesh, element)) continue;
      raster_fill(&raster, mesh, element, &(Brush){NULL, mark, covered, 4});
      raster_outline(&raster, mesh, element, ink);
    }
    raster_close_cracks(&raster, 0, covered);
    for (int pixel = 0; pixel < PIXELS; pixel++) {
      double x[DIM];
      pixel_centre(slices[s], pixel, x);
      const double outside = (fabs(tuple_norm(x) - 0.7) - 0.2) / 0.01; /* in pixels */
      if (fabs(outside) > 0.1) assert_int_equal(covered[pixel], outside < 0);
      if (fabs(outside) < 0.2) assert_true(ink[pixel] > 127);
      if (outside > 1.5) assert_int_equal(ink[pixel], 0);
    }
  }
  mesh_destroy(mesh);
}

static Folder folder;
static Results results;

static int write_sphere(void **state) {
  (void)state;
  folder = folder_make();
  analytic_run_write(&(AnalyticRun){"ball", turning_flow, .steps = 2, .status = RUN_FINISHED},
                     &folder);
  return results_open(folder.path, &results, NULL);
}

static int remove_sphere(void **state) {
  (void)state;
  results_close(&results);
  folder_remove(&folder);
  return 0;
}

TEST(each_pixel_holds_the_flow_at_its_centre) {
  static const Slice slices[] = {{0, 1, 0.2}, {0, 2, -0.3}};
  for (int s = 0; s < 2; s++) {
    const Raster raster = raster_of(slices[s]);
    StrakeError error;
    Arena arena = {0};
    FlowChannel channels[CHANNELS];
    assert_ok(flow_raster_make(&arena, results.checkpoint, &raster, true, channels, &error));
    assert_int_equal(channels[VORTICITY].magnitude, s == 1);
    for (int pixel = 0; pixel < PIXELS; pixel++) {
      double x[DIM];
      pixel_centre(slices[s], pixel, x);
      if (tuple_norm(x) < 0.49) assert_int_equal(channels[PRESSURE].pixels[pixel], PIXEL_OUTSIDE);
      if (tuple_norm(x) < 0.502) continue;
      assert_level(&channels[PRESSURE], pixel, 20 + x[0]);
      assert_level(&channels[VORTICITY], pixel, 2 * ROTATION);
    }
    arena_release(&arena);
  }
}

TEST(slices_pass_through_the_body_and_its_wake) {
  StrakeError error;
  Views views;
  assert_ok(views_choose(&results, &views, &error));
  assert_true(views.has_body && views.has_wall);
  static const double levels[SLICES] = {0, 0, 1};
  for (int s = 0; s < SLICES; s++) {
    assert_int_equal(slice_normal(views.flow[s].slice), 2 - s);
    assert_near(views.flow[s].slice.level, levels[s], 0.01);
    assert_true(views.flow[s].slice.level != 0);
  }
  assert_true(views.flow[0].x.low < -1 && views.flow[0].x.high > 3);
  assert_true(views.wall.y.low < 0.5 && views.wall.y.high > 0.5 && view_size(views.wall) < 0.2);
}

TEST(a_wall_shows_its_near_side) {
  const Camera camera = {.right = {0, 0, -1}, .up = {0, 1, 0}, .eye = {1, 0, 0}};
  const Slice seen = {2, 1, 0};
  const Raster raster = raster_of(seen);
  static WallPixel pixels[PIXELS];
  WallTable table;
  assert_true(wall_table(&results.walls[0], &table));
  wall_raster_fill(&table, &camera, &raster, WALL_FRICTION_SIZE, pixels);
  for (int pixel = 0; pixel < PIXELS; pixel++) {
    double x[DIM];
    pixel_centre(seen, pixel, x);
    if (tuple_norm(x) > 0.502) assert_near(pixels[pixel].facing, 0, 0);
    if (tuple_norm(x) > 0.45) continue;
    const double cosine = sqrt(1 - 4 * tuple_dot(x, x));
    assert_near(pixels[pixel].facing, cosine, 0.005);
    assert_near(pixels[pixel].value, fabs(0.4 * x[1] * (0.4 - cosine)) * hypot(cosine, 2 * x[1]),
                0.002);
  }
}

TEST(the_page_has_every_figure_and_survives_a_bad_surface_file) {
  static const char *const parts[] = {"in the plane z = 0<", "in the plane y = 0<",
                                      "Side force",          "Friction on the wall, from behind",
                                      "Integrals",           "Probes",
                                      "Close-up of the wall"};
  StrakeError error;
  assert_ok(report_write(folder.path, &error));
  char *page = folder_read(&folder, "report.html");
  for (size_t p = 0; p < sizeof parts / sizeof *parts; p++)
    assert_that(strstr(page, parts[p]), "the page lacks \"%s\"", parts[p]);
  free(page);
  folder_write(&folder, "surface-ball.csv",
               "x,y,z,cp,cf,cf_x,cf_y,cf_z,nx,ny,nz,area,face,part\n"
               "nan,0,0,1,1,1,1,1,1,0,0,1,0,0\n1e300,0,inf,1,1,1,1,1,0,-1,0,0,1,0\n"
               "0,1,0,nan,1,1,1,1,0,-1,0,-1,1,nan\n");
  assert_ok(report_write(folder.path, &error));
  page = folder_read(&folder, "report.html");
  assert_non_null(strstr(page, "Mesh in the plane"));
  assert_null(strstr(page, "on the wall"));
  free(page);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_slice_covers_just_the_shell),
      cmocka_unit_test(each_pixel_holds_the_flow_at_its_centre),
      cmocka_unit_test(slices_pass_through_the_body_and_its_wake),
      cmocka_unit_test(a_wall_shows_its_near_side),
      cmocka_unit_test(the_page_has_every_figure_and_survives_a_bad_surface_file),
  };
  return cmocka_run_group_tests(tests, write_sphere, remove_sphere);
}
