#include "dg/norms.h"

#include "dg/integrals.h"

#include <math.h>

void squares_of_departure(const Space *space, Region region, const Lanes *vector,
                          const double constant[VARIABLES], State *squares) {
  const int start = space->region_start[region], end = space->region_end[region];
#pragma omp parallel for num_threads(space_threads_for(space, end - start))
  for (int b = start; b < end; b++) {
    const Batch *batch = &space->batches[b];
    const Reference *reference = batch_reference(space, batch);
    State sum = {0};
    for (int m = 0; m < reference->modes; m++) {
      const double unit = constant ? reference->unit[m] : 0;
      EACH(v, 0, VARIABLES) {
        const Lanes departure =
            vector[batch->offset + v * reference->modes + m] - (constant ? unit * constant[v] : 0);
        sum.of[v] += reference->mean_square[m] * departure * departure;
      }
    }
    squares[b] = sum;
  }
}

/* Along every axis that joins opposite sides. A prism's lines run through the modes of its section,
 * which are orthonormal. */
static Lanes finest_on_lines(const Reference *reference, const Lanes *values) {
  Lanes sum = lanes_of(0);
  for (int side = 0; side < reference->sides; side++) {
    if (!shape_side_has_opposite(reference->shape, side) || !shape_side_is_upper(side)) continue;
    const FaceReference *face = reference->face[side];
    for (int n = 0; n < face->nodes; n++) {
      const NodeLine line = reference->node_line[side][n];
      const double share = face->shape == PRODUCT_FACE ? face->at_nodes.weight[n] : 1;
      Lanes highest = lanes_of(0);
      for (int j = 0; j < reference->line.nodes; j++)
        highest += reference->highest_degree[j] * values[line.first + j * line.stride];
      sum += share / face->area * highest * highest;
    }
  }
  return sum;
}

static Lanes finest_of_modes(const Reference *reference, const Lanes *values) {
  const int order = reference->basis.order;
  const int coarser =
      shape_modes(reference->shape, order - 1) / (reference->layers > 1 ? order : 1);
  Lanes sum = lanes_of(0);
  for (int first = 0; first < reference->modes; first += reference->section_modes) {
    for (int m = first + coarser; m < first + reference->section_modes; m++)
      sum += reference->mean_square[m] * values[m] * values[m];
  }
  return sum;
}

Lanes square_of_finest_part(const Reference *reference, const Lanes *values) {
  const Lanes on_lines = finest_on_lines(reference, values);
  return reference->shape == PRODUCT_SHAPE ? on_lines
                                           : on_lines + finest_of_modes(reference, values);
}

void squares_of_finest_part(const Space *space, const Lanes *vector, State *squares) {
  const int end = space->region_end[IMPLICIT];
#pragma omp parallel for num_threads(space_threads_for(space, end))
  for (int b = 0; b < end; b++) {
    const Batch *batch = &space->batches[b];
    const Reference *reference = batch_reference(space, batch);
    for (int v = 0; v < VARIABLES; v++) {
      squares[b].of[v] =
          square_of_finest_part(reference, vector + batch->offset + v * reference->modes);
    }
  }
}

Sizes sizes_from_squares(const Space *space, const State *squares, const double scale[VARIABLES]) {
  double sums[VARIABLES] = {0};
  for (int b = 0; b < space->region_end[IMPLICIT]; b++) {
    for (int lane = 0; lane < space->batches[b].count; lane++) {
      EACH(v, 0, VARIABLES) sums[v] += squares[b].of[v][lane];
    }
  }
  Sizes sizes = {0};
  for (int v = 0; v < VARIABLES; v++) {
    sizes.of[v == DENSITY || v == ENERGY ? SUBSTANCE : MOTION] += sums[v] / (scale[v] * scale[v]);
  }
  ranks_sum(space->in.ranks, sizes.of, SIZE_KINDS);
  for (int kind = 0; kind < SIZE_KINDS; kind++) {
    sizes.of[kind] = sqrt(sizes.of[kind] / mesh_whole_elements(space->in.mesh));
  }
  return sizes;
}
