#include "output/grid_tables.h"

#include "element/basis.h"
#include "element/lattice.h"

#include <math.h>

typedef struct GridFactor Factor;

static StrakeStatus make_dense(Arena *arena, TableBasis kind, const Basis *basis,
                               const GridPoints *points, Factor *factor, StrakeError *error) {
  const int modes = basis->modes;
  *factor = (Factor){.modes = modes, .points = points->count};
  ALLOCATE(arena, factor->value, points->count * modes, error);
  for (int d = 0; d < DIM; d++) ALLOCATE(arena, factor->slope[d], points->count * modes, error);
  for (int p = 0; p < points->count; p++) {
    double *values = factor->value + p * modes, gradients[MAX_MODES][DIM];
    if (kind == SOLUTION_BASIS)
      basis_evaluate(basis, points->reference[p], values, gradients);
    else
      lattice_evaluate(basis->shape, basis->order, points->reference[p], values, gradients);
    for (int m = 0; m < modes; m++)
      for (int d = 0; d < DIM; d++) factor->slope[d][p * modes + m] = gradients[m][d];
  }
  return STRAKE_OK;
}

static StrakeStatus make_product(Arena *arena, TableBasis kind, const Basis *basis,
                                 const GridPoints *points, Factor *factors, StrakeError *error) {
  const int order = basis->order, modes = order + 1;
  const bool on_side = points->side != NO_SIDE;
  const int across = on_side ? shape_side_axis(basis->shape, points->side) : -1;
  const int each_way = (int)lround(pow(points->count, 1.0 / (on_side ? SIDE_DIM : DIM)));
  double nodes[MAX_ORDER + 1];
  for (int i = 0; i < modes; i++)
    nodes[i] = kind == SOLUTION_BASIS ? basis->node[i] : (double)(2 * i - order) / order;
  for (int d = 0, stride = 1; d < DIM; stride *= factors[d++].points) {
    Factor *factor = &factors[d];
    *factor = (Factor){.modes = modes, .points = d == across ? 1 : each_way};
    ALLOCATE(arena, factor->value, factor->points * modes, error);
    ALLOCATE(arena, factor->slope[d], factor->points * modes, error);
    for (int p = 0; p < factor->points; p++)
      lagrange_evaluate(modes, nodes, points->reference[p * stride][d], factor->value + p * modes,
                        factor->slope[d] + p * modes);
  }
  return STRAKE_OK;
}

StrakeStatus grid_tables_make(Arena *arena, TableBasis basis, Shape shape, int order,
                              const GridPoints *points, GridTables *tables, StrakeError *error) {
  const Basis polynomials = basis_make(shape, order);
  const bool product = shape == PRODUCT_SHAPE;
  *tables = (GridTables){.modes = polynomials.modes, .factor_count = product ? DIM : 1};
  return (product ? make_product : make_dense)(arena, basis, &polynomials, points, tables->factors,
                                               error);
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

static void contract_many(Extent extent, const double *table, const Lanes *from, Lanes *to) {
  for (int o = 0; o < extent.outer; o++)
    for (int p = 0; p < extent.points; p++)
      for (int i = 0; i < extent.inner; i++) {
        Lanes sum = {0};
        for (int m = 0; m < extent.modes; m++)
          sum += table[p * extent.modes + m] * from[(o * extent.modes + m) * extent.inner + i];
        *to++ = sum;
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
