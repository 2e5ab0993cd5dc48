/* The shell between two spheres, from a cube whose grid lines are equal angles apart. That makes
 * the cells at the cube's corners and at the middle of its edges limit the time step about alike.
 */
#include "mesh/generators/grid.h"
#include "mesh/generators/radii.h"
#include "mesh/outline.h"

enum { PANELS = 6, WALL = 0, OUTER, LAYERS };

/* The outward direction and the two along each side of the cube, right-handed. The first four form
 * a ring whose axes agree throughout, and the last two agree with the first. */
static const int PANEL_AXES[PANELS][DIM][DIM] = {
    {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},   {{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}},
    {{-1, 0, 0}, {0, -1, 0}, {0, 0, 1}}, {{0, -1, 0}, {1, 0, 0}, {0, 0, 1}},
    {{0, 0, 1}, {0, 1, 0}, {-1, 0, 0}},  {{0, 0, -1}, {0, 1, 0}, {1, 0, 0}}};

typedef struct {
  const AnnulusRecipe *recipe;
  int order, steps; /* between the nodes along an edge of the cube */
  double *radii;
} Shell;

/* A node on the cube, whose coordinates run from -steps to steps in twos. */
static void cube_node(const Shell *shell, int panel, int i, int j, int node[DIM]) {
  const int(*axes)[DIM] = PANEL_AXES[panel], steps = shell->steps;
  for (int d = 0; d < DIM; d++)
    node[d] = steps * axes[0][d] + (2 * i - steps) * axes[1][d] + (2 * j - steps) * axes[2][d];
}

static int component_along(const int axis[DIM], const int node[DIM]) {
  return axis[0] * node[0] + axis[1] * node[1] + axis[2] * node[2];
}

/* A node on an edge of the cube belongs to the first panel that has it. */
static int point_index(const Shell *shell, int level, int panel, int i, int j) {
  const int row = shell->steps + 1;
  int node[DIM], owner = 0;
  cube_node(shell, panel, i, j, node);
  while (owner < panel && component_along(PANEL_AXES[owner][0], node) != shell->steps) owner++;
  i = (component_along(PANEL_AXES[owner][1], node) + shell->steps) / 2;
  j = (component_along(PANEL_AXES[owner][2], node) + shell->steps) / 2;
  return ((level * PANELS + owner) * row + j) * row + i;
}

/* Scales the tangent of half the angle from +x, which keeps the shapes of the cells. */
static Coordinates drawn_to_wake(const AnnulusRecipe *recipe, Coordinates a) {
  const double scale = tan(recipe->wake_angle / 2) / tan(M_PI / 4 / recipe->around_cells);
  const double ahead = 1 + a.x, behind = scale * scale * (1 - a.x);
  return unit((Coordinates){ahead - behind, 2 * scale * a.y, 2 * scale * a.z});
}

static Coordinates direction_of(const Shell *shell, int panel, int i, int j) {
  int node[DIM];
  double on_cube[DIM];
  cube_node(shell, panel, i, j, node);
  for (int d = 0; d < DIM; d++) on_cube[d] = tan(M_PI / 4 * node[d] / shell->steps);
  const Coordinates direction = unit(vector_load(on_cube));
  return shell->recipe->wake_angle == 0 ? direction : drawn_to_wake(shell->recipe, direction);
}

static StrakeStatus add_points(Arena *scratch, Draft *draft, const Shell *shell,
                               StrakeError *error) {
  const int row = shell->steps + 1, count = PANELS * row * row;
  Coordinates *directions;
  ALLOCATE(scratch, directions, count, error);
  for (int n = 0; n < count; n++)
    directions[n] = direction_of(shell, n / row / row, n % row, n / row % row);
  for (int level = 0; level <= shell->recipe->radial_cells * shell->order; level++) {
    const double radius = grid_coordinate(shell->radii, shell->order, level);
    for (int n = 0; n < count; n++) APPEND(draft->points, error, times(radius, directions[n]));
  }
  return STRAKE_OK;
}

static StrakeStatus add_cell(Draft *draft, const Shell *shell, int outward, int panel, int i, int j,
                             StrakeError *error) {
  const int order = shell->order, row = order + 1, first = draft->cell_points.count;
  if (outward < shell->recipe->layers)
    APPEND(draft->members, error, (DraftMember){LAYERS, draft->cells.count});
  APPEND(draft->cells, error, (DraftCell){draft->cells.count + 1, first, HEXAHEDRON, order});
  for (int n = 0; n < IN_CELL(row); n++)
    APPEND(draft->cell_points, error,
           point_index(shell, outward * order + n % row, panel, i * order + n / row % row,
                       j * order + n / row / row));
  for (int end = WALL; end <= OUTER; end++) {
    if (outward != end * (shell->recipe->radial_cells - 1)) continue;
    DraftSide side = {.group = end};
    for (int c = 0; c < MAX_FACE_CORNERS; c++)
      side.corner[c] = point_index(shell, (outward + end) * order, panel, (i + c % 2) * order,
                                   (j + c / 2) * order);
    APPEND(draft->sides, error, side);
  }
  return STRAKE_OK;
}

static StrakeStatus fill_draft(Arena *scratch, Draft *draft, const AnnulusRecipe *recipe,
                               StrakeError *error) {
  const int edge = recipe->around_cells;
  Shell shell = {.recipe = recipe, .order = recipe->geometric_order ? recipe->geometric_order : 1};
  REQUIRE(recipe->shapes == CELLS_HEXAHEDRON, error, STRAKE_BAD_INPUT,
          "the sphere is made of hexahedra only; use `shape = hex`, or make the mesh with Gmsh");
  TRY(check_generated_size(PANELS * fmax(0, edge) * edge * recipe->radial_cells, recipe->shapes,
                           shell.order, error));
  REQUIRE(recipe->wake_angle >= 0 && recipe->wake_angle < M_PI / 2, error, STRAKE_BAD_INPUT,
          "the sphere's wake_angle is %g; it needs an angle between 0 and pi/2 radians",
          recipe->wake_angle);
  shell.steps = edge * shell.order;
  TRY(annulus_radii(scratch, recipe, &shell.radii, error));
  TRY(add_points(scratch, draft, &shell, error));
  TRY(draft_add_group(draft, "wall", DIM - 1, error));
  TRY(draft_add_group(draft, "outer", DIM - 1, error));
  TRY(draft_add_group(draft, "layers", DIM, error));
  for (int outward = 0; outward < recipe->radial_cells; outward++)
    for (int n = 0; n < PANELS * edge * edge; n++)
      TRY(add_cell(draft, &shell, outward, n / edge / edge, n % edge, n / edge % edge, error));
  return STRAKE_OK;
}

StrakeStatus mesh_make_annulus(const AnnulusRecipe *recipe, Mesh **mesh, StrakeError *error) {
  *mesh = NULL;
  Arena scratch = {0};
  Draft draft = {0};
  StrakeStatus status = fill_draft(&scratch, &draft, recipe, error);
  arena_release(&scratch);
  if (status == STRAKE_OK) status = mesh_assemble(&draft, mesh, error);
  draft_release(&draft);
  return status;
}
