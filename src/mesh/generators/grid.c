#include "mesh/generators/grid.h"

#include "mesh/assembly/draft.h"

static int row_points(const Grid *grid) {
  return grid->cells[0] * grid->order + !grid->ring;
}

static int point_index(const Grid *grid, int i, int j) {
  return j * row_points(grid) + i % row_points(grid);
}

/* The upper triangle of a cell is the lower one turned by half a turn. */
static StrakeStatus add_cell(Draft *draft, const Grid *grid, const int cell[DIM], Shape shape,
                             bool upper, StrakeError *error) {
  const int order = grid->order;
  if (cell[1] < grid->layers)
    APPEND(draft->members, error, (DraftMember){draft->groups.count - 1, draft->cells.count});
  APPEND(draft->cells, error,
         (DraftCell){draft->cells.count + 1, draft->cell_points.count, shape, order});
  for (int j = 0; j <= order; j++)
    for (int i = 0; i <= (shape == TRIANGLE ? order - j : order); i++) {
      const int step[DIM] = {upper ? order - i : i, upper ? order - j : j};
      APPEND(draft->cell_points, error,
             point_index(grid, cell[0] * order + step[grid->ring],
                         cell[1] * order + step[!grid->ring]));
    }
  return STRAKE_OK;
}

static StrakeStatus add_group(Draft *draft, const char *name, int dimension, StrakeError *error) {
  APPEND(draft->groups, error,
         (MeshGroup){.name = name, .number = draft->groups.count + 1, .dimension = dimension});
  return STRAKE_OK;
}

static StrakeStatus add_boundary(Draft *draft, const Grid *grid, int axis, int end,
                                 StrakeError *error) {
  TRY(add_group(draft, grid->boundary[axis][end], DIM - 1, error));
  const int fixed = end * grid->cells[axis] * grid->order;
  for (int c = 0; c < grid->cells[1 - axis]; c++) {
    DraftLine line = {.group = draft->groups.count - 1};
    for (int n = 0; n < 2; n++) {
      const int along = (c + n) * grid->order;
      line.end[n] = axis == 0 ? point_index(grid, fixed, along) : point_index(grid, along, fixed);
    }
    APPEND(draft->lines, error, line);
  }
  return STRAKE_OK;
}

static StrakeStatus fill_draft(Draft *draft, const Grid *grid, StrakeError *error) {
  for (int j = 0; j <= grid->cells[1] * grid->order; j++)
    for (int i = 0; i < row_points(grid); i++)
      APPEND(draft->points, error, grid->place(grid->context, i, j));
  for (int axis = 0; axis < DIM; axis++)
    for (int end = 0; end < 2; end++)
      if (grid->boundary[axis][end]) TRY(add_boundary(draft, grid, axis, end, error));
  if (grid->layers > 0) TRY(add_group(draft, "layers", DIM, error));
  for (int j = 0; j < grid->cells[1]; j++)
    for (int i = 0; i < grid->cells[0]; i++) {
      const int cell[DIM] = {i, j};
      const bool cut =
          grid->shapes == CELLS_TRIANGLE || (grid->shapes == CELLS_MIXED && (i + j) % 2 == 1);
      TRY(add_cell(draft, grid, cell, cut ? TRIANGLE : QUADRILATERAL, false, error));
      if (cut) TRY(add_cell(draft, grid, cell, TRIANGLE, true, error));
    }
  return STRAKE_OK;
}

StrakeStatus grid_check_size(const Grid *grid, StrakeError *error) {
  REQUIRE(grid->order >= 1 && grid->order <= MAX_GEOMETRIC_ORDER, error, STRAKE_BAD_INPUT,
          "the geometric order is %d; choose 1 to %d", grid->order, MAX_GEOMETRIC_ORDER);
  REQUIRE(grid->cells[0] >= 1 && grid->cells[1] >= 1, error, STRAKE_BAD_INPUT,
          "a generated mesh needs at least one cell each way");
  const double cells = (double)grid->cells[0] * grid->cells[1];
  const double elements = cells * (grid->shapes == CELLS_QUADRILATERAL ? 1 : 2);
  REQUIRE(elements <= MAX_MESH_ELEMENTS &&
              cells * shape_modes(QUADRILATERAL, grid->order) <= MAX_MESH_NODES,
          error, STRAKE_BAD_INPUT,
          "%.0f cells pass the limit of %d elements and %d nodes; use fewer", cells,
          MAX_MESH_ELEMENTS, MAX_MESH_NODES);
  return STRAKE_OK;
}

StrakeStatus grid_make_mesh(const Grid *grid, Mesh **mesh, StrakeError *error) {
  Draft draft = {0};
  StrakeStatus status = fill_draft(&draft, grid, error);
  if (status == STRAKE_OK) status = mesh_assemble(&draft, mesh, error);
  draft_release(&draft);
  return status;
}
