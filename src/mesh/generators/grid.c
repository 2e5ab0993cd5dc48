#include "mesh/generators/grid.h"

#include "element/lattice.h"

static int points_along(const Grid *grid, int axis) {
  return grid->cells[axis] * grid->order + !(grid->ring && axis == 0);
}

static int point_index(const Grid *grid, const int index[DIM]) {
  int point = 0;
  for (int d = DIM - 1; d >= 0; d--)
    point = point * points_along(grid, d) + index[d] % points_along(grid, d);
  return point;
}

/* Steps through the indices below `counts`, the first fastest. False after the last. */
static bool advance(int index[DIM], const int counts[DIM]) {
  for (int d = 0; d < DIM; d++) {
    if (++index[d] < counts[d]) return true;
    index[d] = 0;
  }
  return false;
}

/* The upper triangle of a cell is the lower one turned by half a turn. */
static StrakeStatus add_cell(Draft *draft, const Grid *grid, const int cell[DIM], Shape shape,
                             bool upper, StrakeError *error) {
  const int order = grid->order;
  if (cell[1] < grid->layers)
    APPEND(draft->members, error, (DraftMember){draft->groups.count - 1, draft->cells.count});
  APPEND(draft->cells, error,
         (DraftCell){draft->cells.count + 1, draft->cell_points.count, shape, order});
  for (int n = 0; n < shape_modes(shape, order); n++) {
    double reference[DIM];
    int index[DIM];
    lattice_point(shape, order, n, reference);
    for (int d = 0; d < DIM; d++) {
      const int step = (int)rint((reference[grid->ring ? 1 - d : d] + 1) / 2 * order);
      index[d] = cell[d] * order + (upper ? order - step : step);
    }
    APPEND(draft->cell_points, error, point_index(grid, index));
  }
  return STRAKE_OK;
}

static StrakeStatus add_boundary(Draft *draft, const Grid *grid, int axis, int end,
                                 StrakeError *error) {
  TRY(draft_add_group(draft, grid->boundary[axis][end], DIM - 1, error));
  int cell[DIM] = {0}, counts[DIM];
  for (int d = 0; d < DIM; d++) counts[d] = d == axis ? 1 : grid->cells[d];
  do {
    DraftSide side = {.group = draft->groups.count - 1};
    for (int c = 0; c < ON_SIDE(2); c++) {
      int index[DIM];
      for (int d = 0; d < DIM; d++)
        index[d] = grid->order *
                   (d == axis ? end * grid->cells[d] : cell[d] + (c >> (d - (d > axis)) & 1));
      side.corner[c] = point_index(grid, index);
    }
    APPEND(draft->sides, error, side);
  } while (advance(cell, counts));
  return STRAKE_OK;
}

static StrakeStatus fill_draft(Draft *draft, const Grid *grid, StrakeError *error) {
  int index[DIM] = {0}, cell[DIM] = {0}, counts[DIM];
  for (int d = 0; d < DIM; d++) counts[d] = points_along(grid, d);
  do {
    APPEND(draft->points, error, grid->place(grid->context, index));
  } while (advance(index, counts));
  for (int axis = 0; axis < DIM; axis++)
    for (int end = 0; end < 2; end++)
      if (grid->boundary[axis][end]) TRY(add_boundary(draft, grid, axis, end, error));
  if (grid->layers > 0) TRY(draft_add_group(draft, "layers", DIM, error));
  do {
    Shape shape = PRODUCT_SHAPE;
#if STRAKE_DIM == 2
    if (grid->shapes == CELLS_TRIANGLE ||
        (grid->shapes == CELLS_MIXED && (cell[0] + cell[1]) % 2 == 1))
      shape = TRIANGLE;
#endif
    TRY(add_cell(draft, grid, cell, shape, false, error));
    if (shape != PRODUCT_SHAPE) TRY(add_cell(draft, grid, cell, shape, true, error));
  } while (advance(cell, grid->cells));
  return STRAKE_OK;
}

StrakeStatus check_generated_size(double cells, CellShapes shapes, int order, StrakeError *error) {
  REQUIRE(order >= 1 && order <= MAX_GEOMETRIC_ORDER, error, STRAKE_BAD_INPUT,
          "the geometric order is %d; choose 1 to %d", order, MAX_GEOMETRIC_ORDER);
  REQUIRE(cells >= 1, error, STRAKE_BAD_INPUT, "a generated mesh needs at least one cell each way");
  REQUIRE(DIM == 2 || shapes == CELLS_HEXAHEDRON, error, STRAKE_BAD_INPUT,
          "a 3D mesh can have only hexahedra; use `shape = hex`");
  const double elements = cells * (shapes == CELLS_QUADRILATERAL ? 1 : 2);
  REQUIRE(
      elements <= MAX_MESH_ELEMENTS && cells * shape_modes(PRODUCT_SHAPE, order) <= MAX_MESH_NODES,
      error, STRAKE_BAD_INPUT, "%.0f cells pass the limit of %d elements and %d nodes; use fewer",
      cells, MAX_MESH_ELEMENTS, MAX_MESH_NODES);
  return STRAKE_OK;
}

StrakeStatus grid_check_size(const Grid *grid, StrakeError *error) {
  double cells = 1;
  for (int d = 0; d < DIM; d++) cells *= fmax(0, grid->cells[d]);
  return check_generated_size(cells, grid->shapes, grid->order, error);
}

StrakeStatus check_ascending(const double *lines, int cells, const char *owner, int axis,
                             StrakeError *error) {
  for (int c = 0; c < cells; c++)
    REQUIRE(lines[c] < lines[c + 1] && isfinite(lines[c + 1] - lines[c]), error, STRAKE_BAD_INPUT,
            "the %s's %c coordinates must ascend, but %g follows %g", owner, "xyz"[axis],
            lines[c + 1], lines[c]);
  return STRAKE_OK;
}

StrakeStatus grid_make_mesh(const Grid *grid, Mesh **mesh, StrakeError *error) {
  Draft draft = {0};
  StrakeStatus status = fill_draft(&draft, grid, error);
  if (status == STRAKE_OK) status = mesh_assemble(&draft, mesh, error);
  draft_release(&draft);
  return status;
}
