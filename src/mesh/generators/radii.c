#include "mesh/generators/radii.h"

#include "mesh/words.h"

#include <math.h>

static double series_sum(double first, double ratio, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) sum = sum * ratio + first;
  return sum;
}

void grade_lines(double *lines, int count, double first, double end) {
  const double span = end - lines[0];
  double low = 0, high = first > 0 ? span / first : 0;
  for (int step = 0; step < 200 && first > 0; step++) {
    const double middle = (low + high) / 2;
    if (series_sum(first, middle, count) < span)
      low = middle;
    else
      high = middle;
  }
  for (int i = 1; i < count; i++)
    lines[i] = first > 0 ? lines[i - 1] + first * pow(low, i - 1) : lines[0] + span * i / count;
  lines[count] = end;
}

static StrakeStatus find_radii(const AnnulusRecipe *recipe, double *radii, StrakeError *error) {
  const int layers = recipe->layers, rest = recipe->radial_cells - layers;
  const double outer = recipe->radii[1];
  radii[0] = recipe->radii[0];
  if (recipe->outer_size == 0) {
    grade_lines(radii, recipe->radial_cells, 0, outer);
    return STRAKE_OK;
  }
  for (int i = 0; i < layers; i++)
    radii[i + 1] = radii[i] + recipe->wall_size *
                                  pow(recipe->outer_size / recipe->wall_size, (double)i / layers);
  REQUIRE(radii[layers] + (rest > 1 ? recipe->outer_size : 0) < outer, error, STRAKE_BAD_INPUT,
          "the " ANNULUS_WORD
          "'s layers and first outer cell reach radius %g, past the outer radius %g; "
          "use fewer layers or smaller sizes",
          radii[layers] + recipe->outer_size, outer);
  grade_lines(radii + layers, rest, recipe->outer_size, outer);
  return STRAKE_OK;
}

StrakeStatus annulus_radii(Arena *arena, const AnnulusRecipe *recipe, double **radii,
                           StrakeError *error) {
  REQUIRE(recipe->radii[0] > 0 && recipe->radii[0] < recipe->radii[1] && isfinite(recipe->radii[1]),
          error, STRAKE_BAD_INPUT,
          "the " ANNULUS_WORD "'s radii are %g and %g; give 0 < inner < outer", recipe->radii[0],
          recipe->radii[1]);
  REQUIRE(recipe->layers >= 0 && recipe->layers < recipe->radial_cells + (recipe->outer_size == 0),
          error, STRAKE_BAD_INPUT,
          "the " ANNULUS_WORD " has %d layers in %d radial cells; use fewer layers", recipe->layers,
          recipe->radial_cells);
  REQUIRE(recipe->outer_size >= 0, error, STRAKE_BAD_INPUT,
          "the " ANNULUS_WORD "'s outer_size is %g; it must be positive", recipe->outer_size);
  REQUIRE(recipe->layers == 0 || (recipe->wall_size > 0) == (recipe->outer_size > 0), error,
          STRAKE_BAD_INPUT,
          "the " ANNULUS_WORD "'s layers need both a positive wall_size and outer_size");
  ALLOCATE(arena, *radii, recipe->radial_cells + 1, error);
  return find_radii(recipe, *radii, error);
}
