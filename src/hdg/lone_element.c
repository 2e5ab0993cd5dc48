#include "hdg/lone_element.h"

#include "dg/element_terms.h"
#include "dg/face_transfer.h"
#include "dg/shocks/sensor.h"
#include "dg/spread.h"
#include "hdg/hybrid_terms.h"
#include "hdg/mixed_gradient.h"
#include "mesh/neighbour.h"

StrakeStatus lone_element_create(Arena *arena, const Space *space, LoneElement *lone,
                                 StrakeError *error) {
  const int size = VARIABLES * space->reference[PRODUCT_SHAPE].modes;
  int mass_count = 0;
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++) {
    const int count = batch_mass_count(space, &(Batch){.shape = shape});
    if (count > mass_count) mass_count = count;
  }
  lone->space = space;
  ALLOCATE(arena, lone->metric, space_most_points(space), error);
  ALLOCATE(arena, lone->sponge, space_most_points(space), error);
  ALLOCATE(arena, lone->position, space_most_points(space), error);
  ALLOCATE(arena, lone->inverse_mass, mass_count, error);
  ALLOCATE(arena, lone->coefficients, size, error);
  ALLOCATE(arena, lone->gradient, DIM * size, error);
  ALLOCATE(arena, lone->all_sides, MAX_SIDES * space_side_size(space), error);
  for (LoneSide *side = lone->sides; side < lone->sides + MAX_SIDES; side++) {
    ALLOCATE(arena, side->beyond, space_side_size(space), error);
    ALLOCATE(arena, side->metric, space_most_face_points(space), error);
    ALLOCATE(arena, side->given, space_most_face_points(space), error);
  }
  return STRAKE_OK;
}

static void load_side(LoneElement *lone, const Lanes *state, int element, int index) {
  const Space *space = lone->space;
  const Mesh *mesh = space->in.mesh;
  const int face_number = mesh->elements[element].face[index];
  const int half = half_of_face(mesh, element, index);
  const Place place = space->face_place[face_number];
  const FaceBatch *face = &space->faces[place.batch];
  LoneSide *side = &lone->sides[index];
  face_spread(space, face_number, &side->face, side->metric, side->given, &side->turn);
  side->side = half ^ space_left_of(space, face_number);
  side->neighbour = NULL;
  side->neighbour_side = 0;
  side->orientation = space_side_orientation(space, face_number, half);
  side->orientation_beyond = ORIENTATION_SAME;
  if (face->kind == FACE_HYBRID) {
    lanes_spread(state + face->trace_offset, place.lane,
                 face->reference->block_size * sizeof(Lanes), side->beyond);
  } else if (face->kind != FACE_BOUNDARY) {
    const Place other = space->element_place[mesh->faces[face_number].element[1 - half]];
    side->neighbour = &space->batches[other.batch];
    side->neighbour_side = mesh->faces[face_number].side[1 - half];
    side->orientation_beyond = space_side_orientation(space, face_number, 1 - half);
    const int blocks = side_blocks(side_input(space, side->neighbour->region));
    element_trace(space, side->neighbour, state + side->neighbour->offset, NULL, lone->all_sides);
    lanes_spread(lone->all_sides + side->neighbour_side * space_side_size(space), other.lane,
                 sizeof(Lanes) * blocks * space_block_room(space), side->beyond);
    side_orient(space, face->reference, side->orientation_beyond, blocks, side->beyond);
  }
}

void lone_element_load(LoneElement *lone, const Lanes *state, int element) {
  const Space *space = lone->space;
  const Place place = space->element_place[element];
  const Batch *batch = &space->batches[place.batch];
  lone->batch = *batch;
  lone->batch.metric = lone->metric;
  lone->batch.inverse_mass = lone->inverse_mass;
  lone->batch.added = &lone->added;
  lanes_spread(batch->added, place.lane, sizeof lone->added, &lone->added);
  lone->batch.source = lone->batch.target = NULL; /* no part of a Jacobian */
  lanes_spread(state + batch->offset, place.lane, batch_size(space, batch) * sizeof(Lanes),
               lone->coefficients);
  lanes_spread(batch->metric, place.lane, batch_metric_count(space, batch) * sizeof(Metric),
               lone->metric);
  lanes_spread(batch->inverse_mass, place.lane, batch_mass_count(space, batch) * sizeof(Lanes),
               lone->inverse_mass);
  if (batch->position) {
    lone->batch.position = lone->position;
    lanes_spread(batch->position, place.lane,
                 batch_reference(space, batch)->points * sizeof(Vector), lone->position);
  }
  if (batch->sponge) {
    lone->batch.sponge = lone->sponge;
    lanes_spread(batch->sponge, place.lane, batch_reference(space, batch)->points * sizeof(Lanes),
                 lone->sponge);
  }
  for (int side = 0; side < shape_sides(batch->shape); side++)
    load_side(lone, state, element, side);
}

void lone_orient_sides(const LoneElement *lone, bool back, SideContent content, Lanes *sides) {
  for (int s = 0; s < shape_sides(lone->batch.shape); s++) {
    const int orientation = lone->sides[s].orientation;
    side_orient(lone->space, lone->sides[s].face.reference,
                back ? orientation_inverse(orientation) : orientation, side_blocks(content),
                sides + s * space_side_size(lone->space));
  }
}

static FaceSides sides_of(const LoneSide *side, Lanes *nodes, Lanes *beyond) {
  FaceSides sides = {0};
  sides.nodes[side->side] = nodes;
  sides.nodes[1 - side->side] = beyond;
  sides.wanted[side->side] = true;
  return sides;
}

void lone_side_terms(const Space *space, const LoneSide *side, Lanes *nodes, Lanes *beyond,
                     Lanes *balance) {
  const FaceSides sides = sides_of(side, nodes, beyond);
  face_terms(space, &side->face, &sides, beyond, balance);
}

void lone_element_sense(LoneElement *lone) {
  if (lone->space->capturing != CAPTURING_LIVE) return;
  lone->added = shock_sense(lone->space, &lone->batch, lone->coefficients);
  for (int s = 0; s < shape_sides(lone->batch.shape); s++)
    lone->sides[s].face.weights.added_viscosity[lone->sides[s].side] = lone->added.on_side[s];
}

void lone_element_evaluate(LoneElement *lone, LoneResidual *residual) {
  const Space *space = lone->space;
  const Reference *reference = batch_reference(space, &lone->batch);
  Lanes *sides = lone->all_sides;
  Lanes *gradient = lone->gradient;
  lone_element_sense(lone);
  if (space->mixed) {
    reference->kernels.trace(reference, lone->coefficients, false, sides);
    lone_orient_sides(lone, false, SIDE_VALUES, sides);
    for (int s = 0; s < reference->sides; s++) {
      LoneSide *side = &lone->sides[s];
      const FaceSides both = sides_of(side, sides + s * reference->side_size, side->beyond);
      gradient_face_terms(space, &side->face, &both, side->beyond);
    }
    lone_orient_sides(lone, true, SIDE_TENSOR, sides);
    element_gradient(space, &lone->batch, lone->coefficients, sides, gradient);
  }
  element_trace(space, &lone->batch, lone->coefficients, gradient, sides);
  lone_orient_sides(lone, false, side_input(space, IMPLICIT), sides);
  for (int s = 0; s < reference->sides; s++) {
    lone_side_terms(space, &lone->sides[s], sides + s * reference->side_size, lone->sides[s].beyond,
                    residual->balance[s]);
  }
  lone_orient_sides(lone, true, side_output(space, IMPLICIT), sides);
  element_rate(space, &lone->batch, lone->coefficients, gradient, sides, &(Lookahead){0},
               residual->rate);
}
