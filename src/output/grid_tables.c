#include "output/grid_tables.h"

#include "element/basis.h"
#include "element/lattice.h"
#include "element/quadrature.h"

#include <math.h>
#include <string.h>

typedef struct GridFactor Factor;

/* Of the basis's first factor->modes modes, with slopes along its first `axes` axes. */
static StrakeStatus make_dense(Arena *arena, TableBasis kind, const Basis *basis,
                               const GridPoints *points, int axes, Factor *factor,
                               StrakeError *error) {
  const int modes = factor->modes;
  factor->points = points->count;
  ALLOCATE(arena, factor->value, points->count * modes, error);
  for (int d = 0; d < axes; d++) ALLOCATE(arena, factor->slope[d], points->count * modes, error);
  for (int p = 0; p < points->count; p++) {
    double values[MAX_MODES], gradients[MAX_MODES][DIM];
    if (kind == SOLUTION_BASIS)
      basis_evaluate(basis, points->reference[p], values, gradients);
    else
      lattice_evaluate(basis->shape, basis->order, points->reference[p], values, gradients);
    memcpy(factor->value + p * modes, values, modes * sizeof *values);
    for (int m = 0; m < modes; m++)
      for (int d = 0; d < axes; d++) factor->slope[d][p * modes + m] = gradients[m][d];
  }
  return STRAKE_OK;
}

/* Along one axis, for every `stride`th of the grid's points. */
static StrakeStatus make_line(Arena *arena, TableBasis kind, const Basis *basis,
                              const GridPoints *points, int axis, int stride, Factor *factor,
                              StrakeError *error) {
  const int order = basis->order, modes = factor->modes = order + 1;
  double nodes[MAX_ORDER + 1];
  for (int i = 0; i < modes; i++)
    nodes[i] = kind == SOLUTION_BASIS ? basis->node[i] : (double)(2 * i - order) / order;
  ALLOCATE(arena, factor->value, factor->points * modes, error);
  ALLOCATE(arena, factor->slope[axis], factor->points * modes, error);
  for (int p = 0; p < factor->points; p++)
    lagrange_evaluate(modes, nodes, points->reference[p * stride][axis], factor->value + p * modes,
                      factor->slope[axis] + p * modes);
  return STRAKE_OK;
}

static StrakeStatus make_product(Arena *arena, TableBasis kind, const Basis *basis,
                                 const GridPoints *points, Factor *factors, StrakeError *error) {
  const bool on_side = points->side != NO_SIDE;
  const int across = on_side ? shape_side_axis(basis->shape, points->side) : -1;
  const int each_way = (int)lround(pow(points->count, 1.0 / (on_side ? SIDE_DIM : DIM)));
  for (int d = 0, stride = 1; d < DIM; stride *= factors[d++].points) {
    factors[d].points = d == across ? 1 : each_way;
    TRY(make_line(arena, kind, basis, points, d, stride, &factors[d], error));
  }
  return STRAKE_OK;
}

/* At the first node along a prism's last axis, its first modes are the triangle's. */
static StrakeStatus make_prism(Arena *arena, TableBasis kind, const Basis *basis,
                               const GridPoints *points, Factor *factors, StrakeError *error) {
  enum { LAST = DIM - 1 };
  double reference[MAX_SIDE_POINTS][DIM];
  GridPoints section = {0, reference, NO_SIDE};
  for (; section.count < points->count &&
         points->reference[section.count][LAST] == points->reference[0][LAST];
       section.count++) {
    memcpy(reference[section.count], points->reference[section.count], sizeof *reference);
    reference[section.count][LAST] = kind == SOLUTION_BASIS ? basis->node[0] : -1;
  }
  factors[0].modes = basis->modes / (basis->order + 1);
  TRY(make_dense(arena, kind, basis, &section, LAST, &factors[0], error));
  while (factors[1].points * section.count < points->count) factors[1].points++;
  return make_line(arena, kind, basis, points, LAST, section.count, &factors[1], error);
}

StrakeStatus grid_tables_make(Arena *arena, TableBasis basis, Shape shape, int order,
                              const GridPoints *points, GridTables *tables, StrakeError *error) {
  const Basis polynomials = basis_make(shape, order);
  *tables = (GridTables){.modes = polynomials.modes, .factor_count = 1};
  if (shape_has_opposite_sides(shape)) {
    const bool product = shape == PRODUCT_SHAPE;
    tables->factor_count = product ? DIM : 2;
    return (product ? make_product : make_prism)(arena, basis, &polynomials, points,
                                                 tables->factors, error);
  }
  tables->factors->modes = polynomials.modes;
  return make_dense(arena, basis, &polynomials, points, DIM, tables->factors, error);
}

/* One factor's share of the work: from [outer][mode][inner] to [outer][point][inner]. */
typedef struct {
  int outer, modes, points, inner;
} Extent;

INLINE void contract_few(int modes, Extent extent, const double *table, const Lanes *from,
                         Lanes *to) {
  for (int o = 0; o < extent.outer; o++)
    for (int i = 0; i < extent.inner; i++) {
      Lanes line[MAX_ORDER + 1];
      EACH(m, 0, modes) line[m] = from[(o * modes + m) * extent.inner + i];
      for (int p = 0; p < extent.points; p++) {
        Lanes sum = table[p * modes] * line[0];
        EACH(m, 1, modes) sum += table[p * modes + m] * line[m];
        to[(o * extent.points + p) * extent.inner + i] = sum;
      }
    }
}

enum { POINTS_AT_ONCE = 4 }; /* since each sum must wait for its last term */

INLINE void contract_points(int count, Extent extent, const double *table, const Lanes *from,
                            Lanes *to) {
  Lanes sum[POINTS_AT_ONCE] = {0};
  for (int m = 0; m < extent.modes; m++)
    EACH(p, 0, count) sum[p] += table[p * extent.modes + m] * from[m * extent.inner];
  EACH(p, 0, count) to[p * extent.inner] = sum[p];
}

static void contract_many(Extent extent, const double *table, const Lanes *from, Lanes *to) {
  for (int o = 0; o < extent.outer; o++)
    for (int i = 0; i < extent.inner; i++) {
      const Lanes *modes = from + o * extent.modes * extent.inner + i;
      Lanes *points = to + o * extent.points * extent.inner + i;
      int p = 0;
      for (; p + POINTS_AT_ONCE <= extent.points; p += POINTS_AT_ONCE)
        contract_points(POINTS_AT_ONCE, extent, table + p * extent.modes, modes,
                        points + p * extent.inner);
      for (; p < extent.points; p++)
        contract_points(1, extent, table + p * extent.modes, modes, points + p * extent.inner);
    }
}

static void contract(Extent extent, const double *table, const Lanes *from, Lanes *to) {
  if (extent.modes == 2)
    contract_few(2, extent, table, from, to);
  else if (extent.modes == 3)
    contract_few(3, extent, table, from, to);
  else if (extent.modes == 4)
    contract_few(4, extent, table, from, to);
  else if (extent.modes == 5)
    contract_few(5, extent, table, from, to);
  else
    contract_many(extent, table, from, to);
}

void grid_tables_apply(const GridTables *tables, const Lanes *coefficients, const GridFlow *flow,
                       Lanes *values, Lanes *const *slopes) {
  const Lanes *value = coefficients, *slope[DIM] = {0};
  Extent extent = {.outer = tables->modes, .inner = 1};
  for (int f = 0; f < tables->factor_count; f++, extent.inner *= extent.points) {
    const Factor *factor = &tables->factors[f];
    const bool last = f + 1 == tables->factor_count;
    Lanes *const *stage = flow->stage[f % 2];
    extent = (Extent){extent.outer / factor->modes, factor->modes, factor->points, extent.inner};
    for (int d = 0; slopes && d < DIM; d++) {
      Lanes *to = last ? slopes[d] : stage[d];
      if (factor->slope[d])
        contract(extent, factor->slope[d], value, to);
      else if (slope[d])
        contract(extent, factor->value, slope[d], to);
      else
        continue;
      slope[d] = to;
    }
    contract(extent, factor->value, value, last ? values : stage[DIM]);
    value = stage[DIM];
  }
}
