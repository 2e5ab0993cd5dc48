#include "dg/shocks/added_viscosity.h"

#include "dg/shocks/sensor.h"

static void add_along_lines(const Reference *reference, int side, Lanes rate, const Lanes *values,
                            Lanes *integrals) {
  const int nodes = reference->line.nodes, modes = reference->modes;
  for (int n = 0; n < reference->face[side]->nodes; n++) {
    const NodeLine line = reference->node_line[side][n];
    for (int i = 0, m = line.first; i < nodes; i++, m += line.stride) {
      State sum = {0};
      for (int j = 0; j < nodes; j++) {
        const Lanes *given = values + line.first + j * line.stride;
        EACH(v, 0, VARIABLES) sum.of[v] += reference->line_decay[i][j] * given[v * modes];
      }
      const Lanes factor = rate * reference->mean_square[m];
      EACH(v, 0, VARIABLES) integrals[v * modes + m] -= factor * sum.of[v];
    }
  }
}

void added_viscosity_terms(const Reference *reference, const AddedViscosity *added,
                           const Lanes *coefficients, int axis, Lanes *integrals) {
  const Shape shape = reference->shape;
  const Lanes volume = reference->volume * added->determinant;
  for (int side = 0; side < reference->sides; side++) {
    if (!shape_side_has_opposite(shape, side) || !shape_side_is_upper(side)) continue;
    const int own = shape_side_axis(shape, side);
    if (axis == ALL_AXES || axis == own)
      add_along_lines(reference, side, volume * added->rate[own], coefficients, integrals);
  }
  if (shape == PRODUCT_SHAPE || axis != ALL_AXES) return;
  for (int m = 0; m < reference->modes; m++) {
    const Lanes factor =
        volume * added->rate[0] * (reference->mode_decay[m] * reference->mean_square[m]);
    EACH(v, 0, VARIABLES) {
      integrals[v * reference->modes + m] -= factor * coefficients[v * reference->modes + m];
    }
  }
}

void capturing_terms(const Space *space, const Batch *batch, const Lanes *coefficients,
                     Lanes *integrals) {
  const AddedViscosity added = space->capturing == CAPTURING_LIVE
                                   ? shock_sense(space, batch, coefficients).added
                                   : *batch->added;
  if (!added_viscosity_acts(&added)) return;
  added_viscosity_terms(batch_reference(space, batch), &added, coefficients, ALL_AXES, integrals);
}
