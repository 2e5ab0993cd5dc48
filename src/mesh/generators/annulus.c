#include "mesh/generators/grid.h"

typedef struct {
  int order, around_cells;
  double *radii, *angles; /* of the lines between cells */
} Annulus;

static double series_sum(double first, double ratio, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) sum = sum * ratio + first;
  return sum;
}

/* Fills lines[1..count] from lines[0] to `end`, with steps that grow geometrically from `first`;
 * with equal steps if that is 0. Needs first < end - lines[0]. */
static void grade(double *lines, int count, double first, double end) {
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
    grade(radii, recipe->radial_cells, 0, outer);
    return STRAKE_OK;
  }
  for (int i = 0; i < layers; i++)
    radii[i + 1] = radii[i] + recipe->wall_size *
                                  pow(recipe->outer_size / recipe->wall_size, (double)i / layers);
  REQUIRE(radii[layers] + (rest > 1 ? recipe->outer_size : 0) < outer, error, STRAKE_BAD_INPUT,
          "the annulus's layers and first outer cell reach radius %g, past the outer radius %g; "
          "use fewer layers or smaller sizes",
          radii[layers] + recipe->outer_size, outer);
  grade(radii + layers, rest, recipe->outer_size, outer);
  return STRAKE_OK;
}

/* Each downstream quarter has 10 in 32 of the cells, and the rest are equal. */
static void find_angles(const AnnulusRecipe *recipe, double *angles) {
  const int count = recipe->around_cells, quarter = (10 * count + 16) / 32;
  angles[0] = 0;
  if (recipe->wake_angle == 0) {
    grade(angles, count, 0, 2 * M_PI);
    return;
  }
  grade(angles, quarter, recipe->wake_angle, M_PI / 2);
  grade(angles + quarter, count - 2 * quarter, 0, 3 * M_PI / 2);
  for (int i = 0; i < quarter; i++) angles[count - i] = 2 * M_PI - angles[i];
}

static Coordinates place_in_annulus(const void *context, int around, int outward) {
  const Annulus *annulus = context;
  /* The lower half mirrors the upper exactly, so the mesh itself gives no lift. */
  const int mirror = annulus->around_cells * annulus->order - around;
  const double sign = (around < mirror) - (around > mirror);
  const double radius = grid_coordinate(annulus->radii, annulus->order, outward);
  const double angle =
      grid_coordinate(annulus->angles, annulus->order, around < mirror ? around : mirror);
  return (Coordinates){radius * cos(angle), sign * radius * sin(angle)};
}

static StrakeStatus check_recipe(const AnnulusRecipe *recipe, StrakeError *error) {
  REQUIRE(recipe->radii[0] > 0 && recipe->radii[0] < recipe->radii[1] && isfinite(recipe->radii[1]),
          error, STRAKE_BAD_INPUT, "the annulus's radii are %g and %g; give 0 < inner < outer",
          recipe->radii[0], recipe->radii[1]);
  REQUIRE(recipe->around_cells >= 3, error, STRAKE_BAD_INPUT,
          "the annulus has %d cells around; it needs at least 3", recipe->around_cells);
  REQUIRE(recipe->layers >= 0 && recipe->layers < recipe->radial_cells + (recipe->outer_size == 0),
          error, STRAKE_BAD_INPUT, "the annulus has %d layers in %d radial cells; use fewer layers",
          recipe->layers, recipe->radial_cells);
  REQUIRE(recipe->outer_size >= 0, error, STRAKE_BAD_INPUT,
          "the annulus's outer_size is %g; it must be positive", recipe->outer_size);
  REQUIRE(recipe->layers == 0 || (recipe->wall_size > 0) == (recipe->outer_size > 0), error,
          STRAKE_BAD_INPUT, "the annulus's layers need both a positive wall_size and outer_size");
  REQUIRE(recipe->wake_angle == 0 || (recipe->wake_angle > 0 && recipe->wake_angle < M_PI / 2 &&
                                      recipe->around_cells >= 6),
          error, STRAKE_BAD_INPUT,
          "the annulus's wake_angle is %g with %d cells around; it needs an angle between 0 and "
          "pi/2 radians and at least 6 cells",
          recipe->wake_angle, recipe->around_cells);
  return STRAKE_OK;
}

static StrakeStatus make(Arena *scratch, const AnnulusRecipe *recipe, Mesh **mesh,
                         StrakeError *error) {
  Annulus annulus = {.order = recipe->geometric_order ? recipe->geometric_order : 1,
                     .around_cells = recipe->around_cells};
  const Grid grid = {.cells = {recipe->around_cells, recipe->radial_cells},
                     .order = annulus.order,
                     .shapes = recipe->shapes,
                     .ring = true,
                     .boundary = {[1] = {"wall", "outer"}},
                     .layers = recipe->layers,
                     .place = place_in_annulus,
                     .context = &annulus};
  TRY(grid_check_size(&grid, error));
  TRY(check_recipe(recipe, error));
  ALLOCATE(scratch, annulus.radii, recipe->radial_cells + 1, error);
  ALLOCATE(scratch, annulus.angles, recipe->around_cells + 1, error);
  TRY(find_radii(recipe, annulus.radii, error));
  find_angles(recipe, annulus.angles);
  return grid_make_mesh(&grid, mesh, error);
}

StrakeStatus mesh_make_annulus(const AnnulusRecipe *recipe, Mesh **mesh, StrakeError *error) {
  *mesh = NULL;
  Arena scratch = {0};
  const StrakeStatus status = make(&scratch, recipe, mesh, error);
  arena_release(&scratch);
  return status;
}
