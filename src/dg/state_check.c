/* Finds and describes the first element whose state is not physical. */
#include "base/tuples.h"
#include "dg/boundary_situation.h"
#include "dg/state.h"
#include "mesh/geometry.h"

#include <float.h>
#include <limits.h>

/* A point of the volume's rule, or after those, of each side's in turn. */
typedef struct {
  int element, point;
  double density, pressure;
} Fault;

static void find_faults(const Gas *gas, const Batch *batch, const Point *points, int first,
                        int count, Fault *fault) {
  for (int p = 0; p < count; p++) {
    const Primitive flow = primitive_of(gas, points[p].value);
    const unsigned sound = physical_lanes(flow) & lanes_positive(DBL_MAX - flow.pressure);
    for (int lane = 0; lane < batch->count && sound != ALL_LANES; lane++) {
      if (sound >> lane & 1 || batch->element[lane] >= fault->element) continue;
      *fault = (Fault){batch->element[lane], first + p, flow.density[lane], flow.pressure[lane]};
    }
  }
}

static void check_batch(const Space *space, const Batch *batch, const Lanes *state, Fault *fault) {
  const Reference *reference = batch_reference(space, batch);
  const int count = space_face_points(space);
  Point *points = space_scratch(space);
  reference->kernels.values(reference, state + batch->offset, &points->value);
  find_faults(&space->gas, batch, points, 0, reference->points, fault);
  Lanes sides[reference->sides * reference->side_size];
  reference->kernels.trace(reference, state + batch->offset, false, sides);
  for (int side = 0; side < reference->sides; side++) {
    space_side_kernels(space)->values(space_line(space), sides + side * reference->side_size,
                                      &points->value);
    find_faults(&space->gas, batch, points, reference->points + side * count, count, fault);
  }
}

static StrakeStatus describe(const Space *space, const Lanes *state, Fault fault,
                             StrakeError *error) {
  const MeshElement *element = &space->in.mesh->elements[fault.element];
  const Reference *reference = &space->reference[element->shape];
  const int on_sides = fault.point - reference->points, count = space_face_points(space);
  double where[DIM], position[DIM];
  if (on_sides >= 0) {
    shape_side_point(element->shape, on_sides / count, reference->side_rule.point[on_sides % count],
                     where);
  }
  mesh_map(space->in.mesh, fault.element,
           on_sides >= 0 ? where : reference->rule.point[fault.point], position, NULL);
  return FAIL(
      error, STRAKE_FLOW_FAILED,
      "the flow is non-physical in %s element %lld at position %s: density %.4g, pressure %.4g%s",
      space->in.implicit[fault.element] ? "implicit" : "explicit", (long long)element->tag,
      position_text(position).text, fault.density, fault.pressure,
      boundary_situation(space, state, fault.element).text);
}

StrakeStatus state_check(const Space *space, const Lanes *state, StrakeError *error) {
  Fault first = {.element = INT_MAX};
#pragma omp parallel num_threads(space->in.threads)
  {
    Fault own = {.element = INT_MAX};
#pragma omp for nowait
    for (int b = 0; b < space->region_end[IMPLICIT]; b++)
      check_batch(space, &space->batches[b], state, &own);
#pragma omp critical(strake_first_fault)
    if (own.element < first.element) first = own;
  }
  const bool sound = first.element == INT_MAX;
  return ranks_agree(space->in.ranks, sound ? STRAKE_OK : describe(space, state, first, error),
                     error);
}
