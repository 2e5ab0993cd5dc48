#include "mesh/generators/grid.h"
#include "mesh/generators/radii.h"

typedef struct {
  int order, around_cells;
  double *radii, *angles; /* of the lines between cells */
} Annulus;

/* Each downstream quarter has 10 in 32 of the cells, and the rest are equal. */
static void find_angles(const AnnulusRecipe *recipe, double *angles) {
  const int count = recipe->around_cells, quarter = (10 * count + 16) / 32;
  angles[0] = 0;
  if (recipe->wake_angle == 0) {
    grade_lines(angles, count, 0, 2 * M_PI);
    return;
  }
  grade_lines(angles, quarter, recipe->wake_angle, M_PI / 2);
  grade_lines(angles + quarter, count - 2 * quarter, 0, 3 * M_PI / 2);
  for (int i = 0; i < quarter; i++) angles[count - i] = 2 * M_PI - angles[i];
}

static Coordinates place_in_annulus(const void *context, const int index[DIM]) {
  const int around = index[0], outward = index[1];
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
  REQUIRE(recipe->around_cells >= 3, error, STRAKE_BAD_INPUT,
          "the annulus has %d cells around; it needs at least 3", recipe->around_cells);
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
  TRY(annulus_radii(scratch, recipe, &annulus.radii, error));
  ALLOCATE(scratch, annulus.angles, recipe->around_cells + 1, error);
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
