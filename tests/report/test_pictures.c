#include "mesh/sources.h"
#include "report/analytic_run.h"
#include "report/colours.h"
#include "report/element_raster.h"
#include "report/flow_raster.h"
#include "support/check.h"

#include <stdio.h>

enum { WIDTH = 300, HEIGHT = 200, PIXELS = WIDTH * HEIGHT };

static const Raster raster = {{.x = {-1, 2}, .y = {-0.75, 1.25}}, WIDTH, HEIGHT};

static void pixel_centre(int pixel, double position[DIM]) {
  const int row = pixel / WIDTH;
  position[0] = -1 + 0.01 * (pixel % WIDTH + 0.5);
  position[1] = 1.25 - 0.01 * (row + 0.5);
}

static void mark(void *context, size_t pixel, const double values[CHANNELS]) {
  (void)values;
  ((uint8_t *)context)[pixel] = 1;
}

/* Eight straight sides would miss the circles by 3.8 and 5.3 pixels. */
TEST(curved_elements_of_both_shapes_cover_just_the_ring) {
  const AnnulusRecipe recipe = {{0.5, 0.7}, 2, 8, .shapes = CELLS_MIXED, .geometric_order = 4};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_annulus(&recipe, &mesh, &error));
  static uint8_t covered[PIXELS], ink[PIXELS];
  for (int element = 0; element < mesh->element_count; element++) {
    raster_fill(&raster, mesh, element, &(Brush){NULL, mark, covered, 4});
    raster_outline(&raster, mesh, element, ink);
  }
  mesh_destroy(mesh);
  raster_close_cracks(&raster, 0, covered);
  for (int pixel = 0; pixel < PIXELS; pixel++) {
    double x[DIM];
    pixel_centre(pixel, x);
    const double outside = (fabs(hypot(x[0], x[1]) - 0.6) - 0.1) / 0.01; /* in pixels */
    if (fabs(outside) > 0.1) assert_int_equal(covered[pixel], outside < 0);
    if (fabs(outside) < 0.3) assert_true(ink[pixel] > 127);
    /* A line reaches 1.25 pixels, and its chords of eight stray 0.16 from a radius of 50. */
    if (outside > 1.42) assert_int_equal(ink[pixel], 0);
  }
}

static void assert_level(const FlowChannel *channel, int pixel, double expected) {
  const double step = range_length(channel->scale) / (LAST_LEVEL - FIRST_LEVEL);
  assert_near(channel->scale.low + step * (channel->pixels[pixel] - FIRST_LEVEL),
              range_clamp(channel->scale, expected), step);
}

TEST(each_pixel_holds_the_flow_at_its_centre) {
  const Folder folder = folder_make();
  analytic_run_write(&(AnalyticRun){"wall", turning_flow, .steps = 1}, &folder);
  char path[128];
  snprintf(path, sizeof path, "%s/checkpoint.h5", folder.path);
  StrakeError error;
  Arena arena = {0};
  Checkpoint *checkpoint;
  FlowChannel channels[CHANNELS];
  assert_ok(checkpoint_open(path, NULL, &checkpoint, &error));
  assert_ok(flow_raster_make(&arena, checkpoint, &raster, true, channels, &error));
  checkpoint_close(checkpoint);
  folder_remove(&folder);

  assert_near(channels[PRESSURE].scale.low, 19, 0.05);
  assert_near(channels[PRESSURE].scale.high, 22, 0.05);
  assert_near(channels[VORTICITY].scale.low, -2 * ROTATION, 1e-6);
  for (int pixel = 0; pixel < PIXELS; pixel++) {
    double x[DIM];
    pixel_centre(pixel, x);
    const double radius = hypot(x[0], x[1]);
    if (radius < 0.499) assert_int_equal(channels[MACH].pixels[pixel], PIXEL_OUTSIDE);
    if (radius < 0.501) continue;
    assert_level(&channels[PRESSURE], pixel, 20 + x[0]);
    assert_level(&channels[MACH], pixel, ROTATION * radius / sqrt(1.4 * (20 + x[0])));
    assert_level(&channels[VORTICITY], pixel, 2 * ROTATION);
  }
  arena_release(&arena);
}

static double linear_light(uint8_t level) {
  return level <= 10 ? level / 255.0 / 12.92 : pow((level / 255.0 + 0.055) / 1.055, 2.4);
}

/* CIE L*, which is a different measure from the one that the maps are built in. */
static double lightness(ColourMap map, double share) {
  const Colour colour = colour_at(map, share);
  return 116 * cbrt(0.2126 * linear_light(colour.red) + 0.7152 * linear_light(colour.green) +
                    0.0722 * linear_light(colour.blue)) -
         16;
}

TEST(lightness_changes_evenly_along_each_colour_map) {
  for (ColourMap map = COLOURS_COOL; map <= COLOURS_DIVERGING; map++) {
    const double end = map == COLOURS_DIVERGING ? 0.5 : 1;
    const double mean_step = (lightness(map, end) - lightness(map, 0)) / 10;
    assert_true(mean_step > 6);
    for (int i = 0; i < 10; i++)
      assert_near(lightness(map, end * (i + 1) / 10) - lightness(map, end * i / 10), mean_step,
                  0.2 * mean_step);
  }
  for (int i = 0; i < 10; i++)
    assert_near(lightness(COLOURS_DIVERGING, 0.05 * i), lightness(COLOURS_DIVERGING, 1 - 0.05 * i),
                4);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(curved_elements_of_both_shapes_cover_just_the_ring),
      cmocka_unit_test(each_pixel_holds_the_flow_at_its_centre),
      cmocka_unit_test(lightness_changes_evenly_along_each_colour_map),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
