#include "mesh/generators/grid.h"

#include "mesh/generators/pieces.h"
#include "mesh/outline.h"

static int points_along(const Grid *grid, int axis) {
  return grid->cells[axis] * grid_steps(grid->shapes, grid->order) + !(grid->ring && axis == 0);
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

/* A node of a piece, in the grid's indices. */
static void locate_node(const Grid *grid, const int cell[DIM], const Piece *piece, int node,
                        int index[DIM]) {
  const int order = grid->order, steps = grid_steps(grid->shapes, order);
  double reference[DIM];
  int at[DIM];
  lattice_point(piece->shape, order, node, reference);
  for (int j = 0; j < DIM; j++)
    at[j] = (int)rint((reference[grid->ring ? 1 - j : j] + 1) / 2 * order);
  for (int d = 0; d < DIM; d++) {
    int halves = order * piece->origin[d];
    for (int j = 0; j < DIM; j++) halves += at[j] * (piece->end[j][d] - piece->origin[d]);
    index[d] = cell[d] * steps + (steps == order ? halves / 2 : halves);
  }
}

/* Lists a side if it lies on a boundary. The draft's first groups are the boundaries, in order. */
static StrakeStatus add_side(Draft *draft, const Grid *grid, const int cell[DIM],
                             const Piece *piece, int side, StrakeError *error) {
  const int corners = face_modes(shape_side_shape(piece->shape, side), 1);
  const int steps = grid_steps(grid->shapes, grid->order);
  DraftSide listed = {.corner[MAX_FACE_CORNERS - 1] = NO_POINT};
  int on_end[DIM][2] = {0};
  for (int c = 0; c < corners; c++) {
    int index[DIM];
    const int vertex = vertex_of_side(piece->shape, side, c);
    locate_node(grid, cell, piece, node_of_vertex(piece->shape, grid->order, vertex), index);
    listed.corner[c] = point_index(grid, index);
    for (int n = 0; n < 2 * DIM; n++)
      on_end[n / 2][n % 2] += index[n / 2] == n % 2 * grid->cells[n / 2] * steps;
  }
  for (int n = 0; n < 2 * DIM; n++) {
    if (!grid->boundary[n / 2][n % 2]) continue;
    if (on_end[n / 2][n % 2] == corners) APPEND(draft->sides, error, listed);
    listed.group++;
  }
  return STRAKE_OK;
}

static StrakeStatus add_piece(Draft *draft, const Grid *grid, const int cell[DIM],
                              const Piece *piece, StrakeError *error) {
  if (cell[1] < grid->layers)
    APPEND(draft->members, error, (DraftMember){draft->groups.count - 1, draft->cells.count});
  APPEND(draft->cells, error,
         (DraftCell){draft->cells.count + 1, draft->cell_points.count, piece->shape, grid->order});
  for (int n = 0; n < shape_modes(piece->shape, grid->order); n++) {
    int index[DIM];
    locate_node(grid, cell, piece, n, index);
    APPEND(draft->cell_points, error, point_index(grid, index));
  }
  bool outermost = false;
  for (int d = 0; d < DIM; d++) outermost |= cell[d] == 0 || cell[d] == grid->cells[d] - 1;
  for (int side = 0; outermost && side < shape_sides(piece->shape); side++)
    TRY(add_side(draft, grid, cell, piece, side, error));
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
      if (grid->boundary[axis][end])
        TRY(draft_add_group(draft, grid->boundary[axis][end], DIM - 1, error));
  if (grid->layers > 0) TRY(draft_add_group(draft, "layers", DIM, error));
  do {
    const Filling filling = cell_filling(grid->shapes, cell);
    for (int p = 0; p < filling.count; p++)
      TRY(add_piece(draft, grid, cell, &filling.pieces[p], error));
  } while (advance(cell, grid->cells));
  return STRAKE_OK;
}

StrakeStatus check_generated_size(double cells, CellShapes shapes, int order, StrakeError *error) {
  REQUIRE(order >= 1 && order <= MAX_GEOMETRIC_ORDER, error, STRAKE_BAD_INPUT,
          "the geometric order is %d; choose 1 to %d", order, MAX_GEOMETRIC_ORDER);
  REQUIRE(cells >= 1, error, STRAKE_BAD_INPUT, "a generated mesh needs at least one cell each way");
  const double elements = cells * cell_filling(shapes, (int[DIM]){1}).count; /* at most */
  const double nodes = (DIM == 2 ? cells : elements) * shape_modes(PRODUCT_SHAPE, order);
  REQUIRE(elements <= MAX_MESH_ELEMENTS && nodes <= MAX_MESH_NODES, error, STRAKE_BAD_INPUT,
          "%.0f cells pass the limit of %d elements and %d nodes; use fewer", cells,
          MAX_MESH_ELEMENTS, MAX_MESH_NODES);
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
