#include "mesh/generators/grid.h"

static int box_order(const BoxRecipe *recipe) {
  return recipe->warp == 0 || recipe->geometric_order == 0 ? 1 : recipe->geometric_order;
}

static Coordinates place_in_box(const void *context, const int index[DIM]) {
  const BoxRecipe *recipe = context;
  const int steps = grid_steps(recipe->shapes, box_order(recipe));
  double at[DIM], size[DIM], phase[DIM];
  bool inside = true;
  for (int d = 0; d < DIM; d++) {
    const double *lines = recipe->lines[d];
    at[d] = grid_coordinate(lines, steps, index[d]);
    size[d] = lines[recipe->cells[d]] - lines[0];
    phase[d] = M_PI * (at[d] - lines[0]) / size[d];
    inside = inside && index[d] > 0 && index[d] < recipe->cells[d] * steps;
  }
  if (inside && recipe->warp != 0)
    for (int d = 0; d < DIM; d++)
      at[d] += recipe->warp * size[d] * sin(phase[d]) *
               sin(2 * phase[(d + 1) % DIM]) IN_3D(*sin(2 * phase[(d + 2) % DIM]));
  return vector_load(at);
}

StrakeStatus mesh_make_box(const BoxRecipe *recipe, Mesh **mesh, StrakeError *error) {
  *mesh = NULL;
  const Grid grid = {.cells = {recipe->cells[0], recipe->cells[1], IN_3D(recipe->cells[2])},
                     .order = box_order(recipe),
                     .shapes = recipe->shapes,
                     .boundary = {{"left", "right"}, {"bottom", "top"}, IN_3D({"back", "front"})},
                     .place = place_in_box,
                     .context = recipe};
  TRY(grid_check_size(&grid, error));
  for (int d = 0; d < DIM; d++)
    TRY(check_ascending(recipe->lines[d], recipe->cells[d], "box", d, error));
  return grid_make_mesh(&grid, mesh, error);
}
