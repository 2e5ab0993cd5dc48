#include "report/chart.h"
#include "report/spectrum.h"
#include "support/check.h"

enum { POINTS = 100000 };

static double times[POINTS], values[POINTS];

static char *draw(Chart chart) {
  char *text;
  size_t size;
  FILE *out = open_memstream(&text, &size);
  chart.title = chart.x_label = chart.y_label = "label";
  chart_add(&chart, (Curve){NULL, POINTS, times, values, NULL});
  chart_write(out, &chart);
  fclose(out);
  return text;
}

typedef struct {
  int points, pieces;
  Range heights; /* as shares of the frame, from its top */
} Path;

/* Of the points at least `from` units into the frame. */
static Path read_path(char *text, double from) {
  const double height = strtod(strstr(text, "height=\"") + strlen("height=\""), NULL);
  Path path = {.heights = range_empty()};
  for (char *c = strstr(strstr(text, "class=\"curve\""), " d=\"") + 4; *c != '"'; path.points++) {
    path.pieces += *c == 'M';
    const double x = strtod(c + 1, &c), y = strtod(c, &c);
    if (x >= from) range_include(&path.heights, y / height);
  }
  return path;
}

static void fill_with_wave(double mean, double amplitude, double frequency) {
  for (int i = 0; i < POINTS; i++) {
    times[i] = 1e-3 * (i + 0.4 * sin(i));
    values[i] = mean + amplitude * sin(2 * M_PI * frequency * times[i]);
  }
}

TEST(thinning_keeps_lone_extremes_and_gaps) {
  fill_with_wave(0, 0.01, 3);
  values[33333] = 1;
  values[77777] = -1;
  values[50000] = NAN;
  char *text = draw((Chart){0});
  const Path path = read_path(text, 0);
  assert_true(path.points < 4 * FIGURE_HALF);
  assert_int_equal(path.pieces, 2);
  assert_true(path.heights.low >= 0 && path.heights.high <= 1);
  assert_true(range_length(path.heights) > 0.9);
  free(text);
}

TEST(a_spike_at_the_start_does_not_flatten_the_rest) {
  fill_with_wave(1.3, 0.03, 0.4);
  values[1] = 500;
  char *text = draw((Chart){.transient = 0.1});
  assert_true(range_length(read_path(text, 20).heights) > 0.3);
  assert_non_null(strstr(text, "runs off the scale"));
  free(text);
}

TEST(tick_texts_read_back_as_their_values_at_any_scale) {
  uint64_t seed = 1;
  for (int trial = 0; trial < 2000; trial++) {
    const double scale = pow(10, 12 * random_signed(&seed));
    const Range range =
        range_about(scale * random_signed(&seed), scale * pow(10, 4 * random_signed(&seed) - 3));
    const Ticks ticks = axis_ticks((Axis){.range = range}, 5);
    assert_in_range(ticks.count, 2, 6);
    for (int i = 0; i < ticks.count; i++) {
      const char *text = ticks.text[i].text;
      const bool negative = strncmp(text, "−", strlen("−")) == 0;
      const double read = negative ? -strtod(text + strlen("−"), NULL) : strtod(text, NULL);
      assert_near(read, ticks.value[i], 1e-6 * range_length(range));
      assert_near(range_share(range, read), 0.5, 0.5 + 1e-6);
    }
  }
}

TEST(a_sine_wave_peaks_at_its_frequency_and_amplitude) {
  fill_with_wave(1.3, 0.37, 0.2);
  StrakeError error;
  Arena arena = {0};
  Spectrum spectrum;
  assert_ok(spectrum_make(&arena, (Signal){POINTS, times, values}, 20, 90, &spectrum, &error));
  assert_near(spectrum.frequency[spectrum.peak], 0.2, 1e-12);
  assert_near(spectrum.amplitude[spectrum.peak], 0.37, 1e-6);
  assert_true(spectrum.amplitude[0] < 1e-9 && spectrum.amplitude[2 * spectrum.peak] < 1e-6);
  arena_release(&arena);
}

/* The test vectors of RFC 4648. */
TEST(base64_pads_each_length) {
  const char *const expected[] = {"", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"};
  for (size_t length = 0; length <= 6; length++) {
    char text[16] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    html_base64(out, (const unsigned char *)"foobar", length);
    fclose(out);
    assert_string_equal(text, expected[length]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(thinning_keeps_lone_extremes_and_gaps),
      cmocka_unit_test(a_spike_at_the_start_does_not_flatten_the_rest),
      cmocka_unit_test(tick_texts_read_back_as_their_values_at_any_scale),
      cmocka_unit_test(a_sine_wave_peaks_at_its_frequency_and_amplitude),
      cmocka_unit_test(base64_pads_each_length),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
