#include "dg/build.h"

#include <omp.h>

int space_most_points(const Space *space) {
  int most = 0;
  for (int shape = 0; shape < SHAPES; shape++) {
    if (space->reference[shape].points > most) most = space->reference[shape].points;
  }
  return most;
}

int space_most_face_points(const Space *space) {
  int most = 0;
  for (int shape = 0; shape < FACE_SHAPES; shape++) {
    if (space->face_reference[shape].points > most) most = space->face_reference[shape].points;
  }
  return most;
}

const FaceBatch *space_next_outlet(const Space *space, const FaceBatch *last) {
  /* Boundary faces sort last. */
  for (int f = (last ? (int)(last - space->faces) : space->face_batch_count) - 1;
       f >= 0 && space->faces[f].kind == FACE_BOUNDARY; f--) {
    if (face_outlet_size(space, &space->faces[f]) > 0) return &space->faces[f];
  }
  return NULL;
}

bool space_allow_mixed(Space *space, bool allowed) {
  const bool before = space->mixed;
  space->mixed = allowed && space->viscous && space->in.method.formulation == HDG_MX &&
                 space->region_elements[IMPLICIT] > 0;
  return space->mixed != before;
}

Point *space_scratch(const Space *space) {
  return space->scratch + (size_t)omp_get_thread_num() * space_most_points(space);
}

static size_t place_batches(Space *space, int start, int end, size_t offset) {
  for (int b = start; b < end; b++) {
    Batch *batch = &space->batches[b];
    batch->offset = offset;
    offset += (size_t)batch_size(space, batch);
    if (!space_is_mixed(space, batch->region)) continue;
    batch->gradient_offset = space->gradient_size;
    space->gradient_size += (size_t)DIM * batch_size(space, batch);
  }
  return offset;
}

static void lay_out_state(Space *space) {
  space->implicit_size =
      place_batches(space, space->region_start[IMPLICIT], space->region_end[IMPLICIT], 0);
  space->unknown_size = space->implicit_size;
  for (int f = 0; f < space->face_batch_count; f++) {
    if (space->faces[f].kind != FACE_HYBRID) continue;
    space->faces[f].trace_offset = space->unknown_size;
    space->unknown_size += (size_t)space->faces[f].reference->block_size;
  }
  space->owned_size = place_batches(space, space->region_start[EXPLICIT],
                                    space->region_end[EXPLICIT], space->unknown_size);
  for (int f = 0; f < space->face_batch_count; f++) {
    space->faces[f].outlet_offset = space->owned_size;
    space->owned_size += (size_t)face_outlet_size(space, &space->faces[f]);
  }
  space->state_size =
      place_batches(space, space->region_end[IMPLICIT], space->batch_count, space->owned_size);
}

static StrakeStatus build_topology(Arena *arena, Space *space, StrakeError *error) {
  Arena scratch = {0};
  StrakeStatus status = build_batches(arena, &scratch, space, error);
  if (status == STRAKE_OK) status = build_face_batches(arena, &scratch, space, error);
  arena_release(&scratch);
  return status;
}

static StrakeStatus make_references(Arena *arena, Space *space, StrakeError *error) {
  const SpaceMethod *method = &space->in.method;
  const int side_blocks = space->mixed ? 1 + DIM : 1 + space->viscous;
  bool present[SHAPES] = {[PRODUCT_SHAPE] = true};
  for (int b = 0; b < space->batch_count; b++) present[space->batches[b].shape] = true;
  for (int shape = 0; shape < FACE_SHAPES; shape++) {
    TRY(face_reference_create(arena, (FaceShape)shape, method->order, method->quadrature,
                              &space->face_reference[shape], error));
  }
  for (int shape = 0; shape < SHAPES; shape++) {
    if (!present[shape]) continue;
    TRY(reference_create(arena, (Shape)shape, method->order, method->quadrature, side_blocks,
                         space->face_reference, &space->reference[shape], error));
  }
  return STRAKE_OK;
}

StrakeStatus space_create(Arena *arena, const SpaceInputs *inputs, Space **result,
                          StrakeError *error) {
  Space *space;
  ALLOCATE(arena, space, 1, error);
  space->in = *inputs;
  SpaceMethod *method = &space->in.method;
  if (!inputs->approximate) method->quadrature = space_quadrature_degree(inputs->mesh, method);
  space->gas = inputs->problem->gas;
  space->viscous = space->gas.viscosity > 0;
  if (inputs->problem->has_freestream) {
    double conserved[VARIABLES];
    flow_to_conserved(&space->gas, inputs->problem->freestream, conserved);
    for (int v = 0; v < VARIABLES; v++) space->freestream.of[v] = lanes_of(conserved[v]);
  }
  TRY(build_topology(arena, space, error));
  space_allow_mixed(space, true);

  TRY(make_references(arena, space, error));
  ALLOCATE(arena, space->scratch, (size_t)inputs->threads * space_most_points(space), error);
  lay_out_state(space);
  ALLOCATE(arena, space->side_viscosity, (size_t)MAX_SIDES * inputs->mesh->element_count, error);
  AddedViscosity *added;
  ALLOCATE(arena, added, space->batch_count, error);
  for (int b = 0; b < space->batch_count; b++) space->batches[b].added = added + b;
  TRY(build_element_metrics(arena, space, error));
  TRY(build_face_metrics(arena, space, error));
  TRY(build_fields(arena, space, error));
  *result = space;
  return STRAKE_OK;
}
