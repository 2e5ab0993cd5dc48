/* Finds and describes the first element whose state is not physical. */
#include "base/tuples.h"
#include "dg/boundary_situation.h"
#include "dg/state.h"
#include "mesh/geometry.h"

#include <float.h>
#include <limits.h>

typedef struct {
  int element, side, point; /* side is INSIDE for a point of the volume's rule */
  double density, pressure;
} Fault;

enum { INSIDE = -1 };

static void find_faults(const Gas *gas, const Batch *batch, const Point *points, int side,
                        int count, Fault *fault) {
  for (int p = 0; p < count; p++) {
    const Primitive flow = primitive_of(gas, points[p].value);
    const unsigned sound = physical_lanes(flow) & lanes_positive(DBL_MAX - flow.pressure);
    for (int lane = 0; lane < batch->count && sound != ALL_LANES; lane++) {
      if (sound >> lane & 1 || batch->element[lane] >= fault->element) continue;
      *fault = (Fault){batch->element[lane], side, p, flow.density[lane], flow.pressure[lane]};
    }
  }
}

static void check_batch(const Space *space, const Batch *batch, const Lanes *state, Fault *fault) {
  const Reference *reference = batch_reference(space, batch);
  Point *points = space_scratch(space);
  reference->kernels.values(reference, state + batch->offset, &points->value);
  find_faults(&space->gas, batch, points, INSIDE, reference->points, fault);
  Lanes sides[reference->sides * reference->side_size];
  reference->kernels.trace(reference, state + batch->offset, false, sides);
  for (int side = 0; side < reference->sides; side++) {
    const FaceReference *face = reference->face[side];
    face->kernels.values(face, sides + side * reference->side_size, &points->value);
    find_faults(&space->gas, batch, points, side, face->points, fault);
  }
}

static StrakeStatus describe(const Space *space, const Lanes *state, Fault fault,
                             StrakeError *error) {
  const MeshElement *element = &space->in.mesh->elements[fault.element];
  const Reference *reference = &space->reference[element->shape];
  double where[DIM], position[DIM];
  if (fault.side != INSIDE) {
    shape_side_point(element->shape, fault.side,
                     reference->face[fault.side]->rule.point[fault.point], where);
  }
  mesh_map(space->in.mesh, fault.element,
           fault.side != INSIDE ? where : reference->rule.point[fault.point], position, NULL);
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
