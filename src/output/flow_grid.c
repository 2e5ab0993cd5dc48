#include "output/flow_grid.h"

#include "element/quadrature.h"
#include "output/grid_tables.h"

struct FlowGrid {
  int points, side;
  SideFrame frame;
  GridTables solution, geometry;
};

StrakeStatus flow_grid_create(Arena *arena, const MeshElement *kind, int order,
                              const GridPoints *points, FlowGrid **grid, StrakeError *error) {
  ALLOCATE(arena, *grid, 1, error);
  FlowGrid *made = *grid;
  made->points = points->count;
  made->side = points->side;
  if (points->side != NO_SIDE) made->frame = shape_side_frame(kind->shape, points->side);
  TRY(grid_tables_make(arena, SOLUTION_BASIS, kind->shape, order, points, &made->solution, error));
  return grid_tables_make(arena, LATTICE_BASIS, kind->shape, kind->order, points, &made->geometry,
                          error);
}

static StrakeStatus allocate_arrays(Arena *arena, Lanes **arrays, int count, int size,
                                    StrakeError *error) {
  for (int a = 0; a < count; a++) ALLOCATE(arena, arrays[a], size, error);
  return STRAKE_OK;
}

StrakeStatus grid_flow_create(Arena *arena, const Solution *solution, int points, GridFlow *flow,
                              StrakeError *error) {
  const int order = solution->order > MAX_GEOMETRIC_ORDER ? solution->order : MAX_GEOMETRIC_ORDER;
  const int modes = IN_CELL(order + 1);
  /* Between factors there are points along some axes, and still modes along the others. */
  const int stage = IN_CELL(MAX_LINE_POINTS);
  ALLOCATE(arena, flow->coefficients, modes, error);
  for (int s = 0; s < 2; s++) TRY(allocate_arrays(arena, flow->stage[s], DIM + 1, stage, error));
  for (int v = 0; v < VARIABLES; v++)
    TRY(allocate_arrays(arena, flow->slopes[v], DIM, points, error));
  for (int d = 0; d < DIM; d++) TRY(allocate_arrays(arena, flow->jacobian[d], DIM, points, error));
  TRY(allocate_arrays(arena, flow->position, DIM, points, error));
  TRY(allocate_arrays(arena, flow->flow, MEAN_QUANTITIES, points, error));
  TRY(allocate_arrays(arena, flow->normal, DIM, points, error));
  TRY(allocate_arrays(arena, flow->curl, DIM, points, error));
  ALLOCATE(arena, flow->measure, points, error);
  ALLOCATE(arena, flow->vorticity, points, error);
  ALLOCATE(arena, flow->q_criterion, points, error);
  return STRAKE_OK;
}

static void evaluate_geometry(const FlowGrid *grid, const Mesh *mesh, const GridBatch *batch,
                              const GridFlow *flow) {
  for (int d = 0; d < DIM; d++) {
    Lanes origin = {0};
    for (int lane = 0; lane < LANES; lane++) {
      const int element = batch->element[lane < batch->count ? lane : 0];
      double(*nodes)[DIM] = mesh->nodes + mesh->elements[element].first_node;
      /* Offsets from one node keep the digits of thin cells far from the origin. */
      origin[lane] = nodes[0][d];
      for (int n = 0; n < grid->geometry.modes; n++)
        flow->coefficients[n][lane] = nodes[n][d] - nodes[0][d];
    }
    grid_tables_apply(&grid->geometry, flow->coefficients, flow, flow->position[d],
                      flow->jacobian[d]);
    for (int p = 0; p < grid->points; p++) flow->position[d][p] += origin;
  }
}

static void evaluate_quantities(const FlowGrid *grid, const GridBatch *batch, bool with_slopes,
                                const GridFlow *flow) {
  const int modes = grid->solution.modes;
  for (int q = 0; q < (batch->averaged ? MEAN_QUANTITIES : VARIABLES); q++) {
    for (int lane = 0; lane < LANES; lane++) {
      const double *from = batch->coefficients[lane < batch->count ? lane : 0] + q * modes;
      for (int m = 0; m < modes; m++) flow->coefficients[m][lane] = from[m];
    }
    grid_tables_apply(&grid->solution, flow->coefficients, flow, flow->flow[q],
                      with_slopes && q < ENERGY ? flow->slopes[q] : NULL);
  }
}

/* In place, from the conserved variables and their slopes. */
static void convert_to_flow(Gas gas, int points, bool with_slopes, GridFlow flow) {
  for (int p = 0; p < points; p++) {
    const Lanes density = flow.flow[DENSITY][p], volume = 1 / density;
    Lanes speed_squared = {0};
    EACH(i, 0, DIM) {
      const Lanes velocity = flow.flow[MOMENTUM + i][p] * volume;
      flow.flow[FLOW_VELOCITY + i][p] = velocity;
      speed_squared += velocity * velocity;
      if (!with_slopes) continue;
      EACH(j, 0, DIM) {
        Lanes *slope = &flow.slopes[MOMENTUM + i][j][p];
        *slope = (*slope - velocity * flow.slopes[DENSITY][j][p]) * volume;
      }
    }
    const Lanes pressure = (gas.gamma - 1) * (flow.flow[ENERGY][p] - 0.5 * density * speed_squared);
    flow.flow[FLOW_PRESSURE][p] = pressure;
    flow.flow[MEAN_TEMPERATURE][p] = pressure * volume * (1 / gas.gas_constant);
    /* A corner's pressure can be negative while that at every quadrature point is not. */
    flow.flow[MEAN_MACH][p] = lanes_sqrt(speed_squared / lanes_abs(gas.gamma * pressure * volume));
  }
}

/* As matrix_cofactors, of the Jacobian at a point. */
INLINE Lanes cofactors_at(const GridFlow *flow, int p, Lanes cofactor[DIM][DIM]) {
  Lanes jacobian[DIM][DIM];
  EACH(i, 0, DIM) EACH(j, 0, DIM) jacobian[i][j] = flow->jacobian[i][j][p];
  EACH(i, 0, DIM) EACH(j, 0, DIM) {
    const Lanes *next = jacobian[(i + 1) % DIM];
    const int a = (j + 1) % DIM;
    cofactor[j][i] = DIM == 2 ? (i == j ? 1.0 : -1.0) * next[a]
                              : next[a] * jacobian[(i + 2) % DIM][(j + 2) % DIM] -
                                    jacobian[(i + 2) % DIM][a] * next[(j + 2) % DIM];
  }
  Lanes determinant = {0};
  EACH(i, 0, DIM) determinant += jacobian[i][0] * cofactor[0][i];
  return determinant;
}

INLINE void set_normal(const GridFlow *flow, int p, const SideFrame *frame,
                       Lanes cofactor[DIM][DIM]) {
  Lanes normal[DIM] = {0}, squared = {0};
  EACH(i, 0, DIM) {
    EACH(j, 0, DIM) normal[i] += frame->normal[j] * cofactor[j][i];
    squared += normal[i] * normal[i];
  }
  flow->measure[p] = lanes_sqrt(squared);
  EACH(i, 0, DIM) flow->normal[i][p] = normal[i] / flow->measure[p];
}

INLINE void set_vorticity(const GridFlow *flow, int p, Lanes cofactor[DIM][DIM],
                          Lanes determinant) {
  const Lanes scale = lanes_select(determinant != 0, 1 / determinant, lanes_of(0));
  Lanes gradient[DIM][DIM] = {0}, squared = {0}, q = {0};
  EACH(i, 0, DIM) EACH(k, 0, DIM) {
    EACH(j, 0, DIM) gradient[i][k] += flow->slopes[FLOW_VELOCITY + i][j][p] * cofactor[j][k];
    gradient[i][k] *= scale;
  }
  if (DIM == 2) {
    flow->vorticity[p] = gradient[1][0] - gradient[0][1];
    return;
  }
  EACH(i, 0, DIM) {
    const int a = (i + 1) % DIM, b = (i + 2) % DIM;
    const Lanes curl = gradient[b][a] - gradient[a][b];
    flow->curl[i][p] = curl;
    squared += curl * curl;
    /* Half of |rotation|^2 - |strain|^2. */
    q -= 0.5 * gradient[i][i] * gradient[i][i] + gradient[a][b] * gradient[b][a];
  }
  flow->vorticity[p] = lanes_sqrt(squared);
  flow->q_criterion[p] = q;
}

static void apply_metrics(const FlowGrid *grid, bool with_vorticity, GridFlow flow) {
  for (int p = 0; p < grid->points; p++) {
    Lanes cofactor[DIM][DIM];
    const Lanes determinant = cofactors_at(&flow, p, cofactor);
    flow.measure[p] = determinant;
    if (grid->side != NO_SIDE) set_normal(&flow, p, &grid->frame, cofactor);
    if (with_vorticity) set_vorticity(&flow, p, cofactor, determinant);
  }
}

void flow_grid_evaluate(const FlowGrid *grid, const Solution *solution, const GridBatch *batch,
                        bool with_vorticity, const GridFlow *flow) {
  evaluate_geometry(grid, solution->mesh, batch, flow);
  evaluate_quantities(grid, batch, with_vorticity, flow);
  if (!batch->averaged) convert_to_flow(solution->gas, grid->points, with_vorticity, *flow);
  apply_metrics(grid, with_vorticity, *flow);
}
