#include "dg/build.h"
#include "mesh/neighbour.h"

/* Curved elements of other shapes are kept apart, since they need a full mass matrix. */
enum { CLASSES = 2 * SHAPES };

static int class_of(const MeshElement *element) {
  return 2 * (int)element->shape + (element->shape != PRODUCT_SHAPE && !element->affine);
}

static void add_batches(Space *space, Region region, bool ghost, const int *elements, int count) {
  Batch *open[CLASSES] = {0};
  for (int i = 0; i < count; i++) {
    const MeshElement *element = &space->in.mesh->elements[elements[i]];
    Batch *batch = open[class_of(element)];
    if (!batch || batch->count == LANES) {
      batch = open[class_of(element)] = &space->batches[space->batch_count++];
      *batch = (Batch){.shape = element->shape, .region = region, .ghost = ghost, .affine = true};
      for (int lane = 0; lane < LANES; lane++) batch->element[lane] = elements[i];
    }
    space->element_place[elements[i]] = (Place){(int)(batch - space->batches), batch->count};
    batch->element[batch->count++] = elements[i];
    batch->affine = batch->affine && element->affine;
  }
}

static bool is_ghost(const Space *space, int element) {
  if (space_owns(space, element)) return false;
  for (int side = 0; side < element_sides(space->in.mesh, element); side++) {
    const int neighbour = neighbour_across(space->in.mesh, element, side);
    if (neighbour >= 0 && space_owns(space, neighbour)) return true;
  }
  return false;
}

StrakeStatus build_batches(Arena *arena, Arena *scratch, Space *space, StrakeError *error) {
  const int elements = space->in.mesh->element_count;
  int *list;
  int held = 0;
  ALLOCATE(scratch, list, elements, error);
  ALLOCATE(arena, space->element_place, elements, error);
  for (int e = 0; e < elements; e++) {
    space->element_place[e].batch = -1;
    space->region_elements[space_region_of(space, e)]++;
    held += space_owns(space, e) || is_ghost(space, e);
  }
  if (space->in.mesh->share) {
    space->region_elements[IMPLICIT] = space->in.implicit_elements;
    space->region_elements[EXPLICIT] =
        mesh_whole_elements(space->in.mesh) - space->in.implicit_elements;
  }
  ALLOCATE(arena, space->batches, held / LANES + 2 * REGIONS * CLASSES, error);

  for (Region region = 0; region < (Region)REGIONS; region++) {
    const int count = order_region(scratch, space, region, list);
    REQUIRE(count >= 0, error, STRAKE_FAILURE, "out of memory; use a smaller mesh");
    space->region_start[region] = space->batch_count;
    add_batches(space, region, false, list, count);
    space->region_end[region] = space->batch_count;
  }
  for (Region region = 0; region < (Region)REGIONS; region++) {
    int count = 0;
    for (int e = 0; e < elements; e++) {
      if (space_region_of(space, e) == region && is_ghost(space, e)) list[count++] = e;
    }
    add_batches(space, region, true, list, count);
  }
  return STRAKE_OK;
}
