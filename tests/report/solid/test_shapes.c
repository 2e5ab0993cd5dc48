/* Pictures of a box of hexahedra, prisms, pyramids and tetrahedra. */
#include "mesh/sources.h"
#include "report/analytic_run.h"
#include "report/element_raster.h"
#include "report/report.h"
#include "report/slice_holes.h"
#include "report/solid/pixels.h"
#include "report/solid/wall_raster.h"

#include <stdio.h>

static const Slice slices[] = {{0, 1, -0.55}, {2, 1, 0.31}, {0, 2, 0.6}};

typedef struct {
  const Mesh *mesh;
  Slice slice;
  int element, owner[PIXELS];
} Cover;

static void sample_position(void *context, const double reference[DIM], double position[DIM],
                            double values[CHANNELS]) {
  const Cover *cover = context;
  const Shape shape = cover->mesh->elements[cover->element].shape;
  assert_true(shape_distance_outside(shape, reference) < 1e-14);
  mesh_map(cover->mesh, cover->element, reference, position, NULL);
  memcpy(values, position, DIM * sizeof *values);
}

static void take_pixel(void *context, size_t pixel, const double values[CHANNELS]) {
  Cover *cover = context;
  assert_near(values[slice_normal(cover->slice)], cover->slice.level, 0.001);
  cover->owner[pixel] = cover->element + 1;
}

static bool has_one_owner(const Cover *cover, int pixel, int reach) {
  bool one = true;
  for (int j = -reach; j <= reach; j++)
    for (int i = -reach; i <= reach; i++)
      one = one && cover->owner[pixel + j * SIDE + i] == cover->owner[pixel];
  return one;
}

TEST(curved_cuts_lie_in_the_plane_fill_it_and_are_outlined) {
  static const double lines[] = {-1, -0.3, 0.2, 1};
  const BoxRecipe box = {{3, 3, 3}, {lines, lines, lines}, CELLS_MIXED, 0.04, 3};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_box(&box, &mesh, &error));
  for (int s = 0; s < 3; s++) {
    const Raster raster = raster_of(slices[s]);
    Cover cover = {mesh, .slice = slices[s]};
    uint8_t ink[PIXELS] = {0};
    for (; cover.element < mesh->element_count; cover.element++) {
      if (!raster_sees(&raster, mesh, cover.element)) continue;
      raster_fill(&raster, mesh, cover.element, &(Brush){sample_position, take_pixel, &cover, 4});
      raster_outline(&raster, mesh, cover.element, ink);
    }
    for (int y = 4; y < SIDE - 4; y++)
      for (int pixel = y * SIDE + 4; pixel < (y + 1) * SIDE - 4; pixel++) {
        if (!cover.owner[pixel]) assert_true(ink[pixel] > 200); /* a crack, under a line */
        if (cover.owner[pixel] != cover.owner[pixel + 1])
          assert_true(ink[pixel] + ink[pixel + 1] > 127);
        if (has_one_owner(&cover, pixel, 4)) assert_int_equal(ink[pixel], 0);
      }
  }
  mesh_destroy(mesh);
}

static void assert_flow(Results *results, Slice slice) {
  const Raster raster = raster_of(slice);
  StrakeError error;
  Arena arena = {0};
  FlowChannel channels[CHANNELS];
  assert_ok(flow_raster_make(&arena, results->checkpoint, &raster, true, channels, &error));
  for (int pixel = 0; pixel < PIXELS; pixel++) {
    double x[DIM];
    pixel_centre(slice, pixel, x);
    assert_level(&channels[PRESSURE], pixel, 20 + x[0]);
    assert_level(&channels[VORTICITY], pixel, 2 * ROTATION);
  }
  arena_release(&arena);
}

/* The side that the camera looks at from inside. Straight diagonals 8 pixels long miss its
 * quadratic pressure by up to 0.0128. */
static void assert_far_wall(const WallTable *table, int axis, int way) {
  const Slice seen = {(axis + 1) % DIM, (axis + 2) % DIM, -way};
  const Raster raster = raster_of(seen);
  Camera camera = {0};
  camera.right[seen.right] = camera.up[seen.up] = 1;
  camera.eye[axis] = way;
  static WallPixel pixels[PIXELS];
  wall_raster_fill(table, &camera, &raster, WALL_CP, pixels);
  for (int pixel = 0; pixel < PIXELS; pixel++) {
    double x[DIM];
    pixel_centre(seen, pixel, x);
    assert_near(pixels[pixel].facing, 1, 1e-12);
    assert_near(pixels[pixel].value, 2 * (wall_pressure(x, 0.2) - 20), 0.0128);
  }
}

TEST(holes_in_the_fluid_are_closed_but_not_those_in_a_body) {
  const AnnulusRecipe recipe = {{0.03, 2}, 2, 2, .geometric_order = 2};
  const Raster raster = raster_of((Slice){0, 1, 0});
  enum { MIDDLE = (SIDE + 1) * SIDE / 2, HOLE = 50 * SIDE + 50 };
  StrakeError error;
  Mesh *mesh;
  uint8_t pixels[PIXELS];
  memset(pixels, 7, sizeof pixels);
  for (int i = 0; i < 4; i++)
    pixels[MIDDLE - i / 2 * SIDE - i % 2] = pixels[HOLE + i / 2 * SIDE + i % 2] = 0;
  assert_ok(mesh_make_annulus(&recipe, &mesh, &error));
  assert_ok(slice_close_holes(&raster, mesh, (uint8_t *[]){pixels}, 1, &error));
  for (int i = 0; i < 4; i++) {
    assert_int_equal(pixels[MIDDLE - i / 2 * SIDE - i % 2], 0);
    assert_int_equal(pixels[HOLE + i / 2 * SIDE + i % 2], 7);
  }
  mesh_destroy(mesh);
}

TEST(a_cavity_shows_its_flow_its_walls_and_its_shapes) {
  const Folder folder = folder_make();
  analytic_run_write(&(AnalyticRun){"box", turning_flow, 2, .status = RUN_FINISHED, .cavity = true},
                     &folder);
  StrakeError error;
  Results results;
  WallTable table;
  assert_ok(results_open(folder.path, &results, &error));
  assert_true(wall_table(&results.walls[0], &table) && table.corners);
  for (int axis = 0; axis < DIM; axis++) {
    assert_flow(&results, slices[axis]);
    for (int way = -1; way <= 1; way += 2) assert_far_wall(&table, axis, way);
  }
  const Mesh *mesh = results.info->mesh;
  int pyramids = 0;
  for (int e = 0; e < mesh->element_count; e++) pyramids += mesh->elements[e].shape == PYRAMID;
  char count[32];
  snprintf(count, sizeof count, " prisms, %d pyramids, ", pyramids);
  results_close(&results);
  assert_ok(report_write(folder.path, &error));
  char *page = folder_read(&folder, "report.html");
  assert_non_null(strstr(page, count));
  free(page);
  folder_remove(&folder);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(curved_cuts_lie_in_the_plane_fill_it_and_are_outlined),
      cmocka_unit_test(holes_in_the_fluid_are_closed_but_not_those_in_a_body),
      cmocka_unit_test(a_cavity_shows_its_flow_its_walls_and_its_shapes),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
