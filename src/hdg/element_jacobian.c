#include "hdg/element_jacobian.h"

#include "dg/element_terms.h"
#include "dg/face_transfer.h"
#include "dg/shocks/added_viscosity.h"
#include "mesh/neighbour.h"

#include <string.h>

void links_add(Links *links, int side, int size) {
  links->link[links->count].side = side;
  links->link[links->count].start = links->size;
  links->link[links->count++].size = size;
  links->size += size;
}

Links element_links(const Space *space, int element) {
  const Mesh *mesh = space->in.mesh;
  Links links = {.kind = formulation_links(space->in.method.formulation)};
  for (int side = 0; side < element_sides(mesh, element); side++) {
    const int neighbour = neighbour_across(mesh, element, side);
    if (neighbour < 0 || !space->in.implicit[neighbour]) continue;
    const int size = links.kind == LINKS_TO_ELEMENTS
                         ? VARIABLES * element_reference(space, neighbour)->modes
                         : element_reference(space, element)->face[side]->block_size;
    links_add(&links, side, size);
  }
  return links;
}

StrakeStatus element_jacobian_create(Arena *arena, const Space *space, LinkKind kind,
                                     ElementJacobian *jacobian, StrakeError *error) {
  const size_t own = (size_t)VARIABLES * space->reference[PRODUCT_SHAPE].modes;
  const size_t link_size[] = {[LINKS_TO_TRACES] = space_block_room(space),
                              [LINKS_TO_ELEMENTS] = own,
                              [LINKS_TO_SIDES] = space_side_size(space)};
  const size_t links = MAX_SIDES * link_size[kind];
  const size_t traces = kind == LINKS_TO_TRACES ? links : 0;
  ALLOCATE(arena, jacobian->rate_by_own, own * own, error);
  ALLOCATE(arena, jacobian->rate_by_link, own * links, error);
  ALLOCATE(arena, jacobian->balance_by_own, traces * own, error);
  ALLOCATE(arena, jacobian->balance_by_link, traces * traces, error);
  ALLOCATE(arena, jacobian->sides, MAX_SIDES * space_side_size(space), error);
  TRY(lone_element_create(arena, space, &jacobian->lone, error));
  TRY(point_slopes_create(arena, space_most_points(space), &jacobian->inside, error));
  for (int s = 0; s < MAX_SIDES; s++) {
    TRY(point_slopes_create(arena, space_most_face_points(space), &jacobian->on_side[s], error));
  }
  return basis_samples_create(arena, space, &jacobian->basis, error);
}

/* In place of a link's index, for the element's own unknowns. */
enum { OWN = -1 };

static void subtract(Lanes *ahead, const Lanes *behind, int size) {
  for (int i = 0; i < size; i++) ahead[i] -= behind[i];
}

/* Moves each lane's own entry of `values`, and keeps what was there. */
static void move_columns(const ElementJacobian *jacobian, ColumnGroup group, int sign,
                         Lanes *values, double original[LANES]) {
  for (int lane = 0; lane < LANES; lane++) {
    const int column = group_column(group, lane);
    if (column < 0) continue;
    original[lane] = values[column][lane];
    values[column][lane] += sign * jacobian->step.of[column / group.entries][lane];
  }
}

static void restore_columns(ColumnGroup group, const double original[LANES], Lanes *values) {
  for (int lane = 0; lane < LANES; lane++) {
    const int column = group_column(group, lane);
    if (column >= 0) values[column][lane] = original[lane];
  }
}

/* Few elements have any, so it is left out of the point slopes. */
static void add_held_viscosity(ElementJacobian *jacobian, ColumnGroup group, Lanes *rate) {
  LoneElement *lone = &jacobian->lone;
  Lanes terms[2][jacobian->size];
  memset(terms, 0, sizeof terms);
  for (int sign = -1; sign <= 1; sign += 2) {
    double original[LANES];
    move_columns(jacobian, group, sign, lone->coefficients, original);
    added_viscosity_terms(lone->space, &lone->batch, lone->coefficients, ALL_AXES, terms[sign > 0]);
    restore_columns(group, original, lone->coefficients);
  }
  subtract(terms[1], terms[0], jacobian->size);
  element_apply_inverse_mass(lone->space, &lone->batch, terms[1]);
  for (int i = 0; i < jacobian->size; i++) rate[i] += terms[1][i];
}

static void difference_element(ElementJacobian *jacobian, int link, ColumnGroup group,
                               LoneResidual *change) {
  LoneElement *lone = &jacobian->lone;
  const Links *links = &jacobian->links;
  Lanes *values = link == OWN ? lone->coefficients : lone->sides[links->link[link].side].beyond;
  LoneResidual *behind = &jacobian->behind;
  for (int sign = -1; sign <= 1; sign += 2) {
    double original[LANES];
    move_columns(jacobian, group, sign, values, original);
    lone_element_evaluate(lone, sign < 0 ? behind : change);
    restore_columns(group, original, values);
  }
  lone_element_sense(lone);
  subtract(change->rate, behind->rate, jacobian->size);
  for (int l = 0; l < links->count && links->kind == LINKS_TO_TRACES; l++) {
    const int side = links->link[l].side;
    subtract(change->balance[side], behind->balance[side], links->link[l].size);
  }
}

/* Moves the element's own side, or what lies `beyond` it, by a row of `table`. */
static void difference_face(ElementJacobian *jacobian, int s, bool beyond, SampleTable table,
                            int entry, Lanes *nodes, Lanes *balance) {
  const Space *space = jacobian->lone.space;
  LoneSide *side = &jacobian->lone.sides[s];
  const int side_size = batch_reference(space, &jacobian->lone.batch)->side_size;
  const FaceReference *face = side->face.reference;
  const int count = face->nodes, room = space_block_room(space);
  const uint8_t *own_node = face->oriented[beyond ? side->orientation_beyond : side->orientation];
  const Sample *samples = samples_of(table, entry);
  const Lanes *own = jacobian->sides + s * side_size;
  Lanes nodes_behind[side_size];
  Lanes balance_behind[VARIABLES * count];
  Lanes moved_beyond[side_size];
  for (int sign = -1; sign <= 1; sign += 2) {
    Lanes *result = sign < 0 ? nodes_behind : nodes;
    if (beyond) memcpy(result, own, side_size * sizeof *own);
    const Lanes *from = beyond ? side->beyond : own;
    Lanes *to = beyond ? moved_beyond : result;
    for (int first = 0, start = 0; first < table.length; first += count, start += room) {
      for (int n = 0; n < count; n++) {
        const Lanes weight = (double)sign * sample_lanes(samples[first + own_node[n]]);
        EACH(v, 0, VARIABLES) {
          const int i = start + v * count + n;
          to[i] = from[i] + weight * jacobian->step.of[v];
        }
      }
    }
    lone_side_terms(space, side, result, beyond ? moved_beyond : side->beyond,
                    sign < 0 ? balance_behind : balance);
  }
  for (int block = 0; block < side_blocks(side_output(space, IMPLICIT)); block++)
    subtract(nodes + block * room, nodes_behind + block * room, face->block_size);
  if (side->face.kind == FACE_HYBRID) subtract(balance, balance_behind, VARIABLES * count);
}

static bool has_point_slopes(const LoneSide *side) {
  return !side->face.turn;
}

static void find_point_slopes(ElementJacobian *jacobian) {
  const LoneElement *lone = &jacobian->lone;
  const Reference *reference = batch_reference(lone->space, &lone->batch);
  element_trace(lone->space, &lone->batch, lone->coefficients, NULL, jacobian->sides);
  lone_orient_sides(lone, false, side_input(lone->space, IMPLICIT), jacobian->sides);
  slopes_find_inside(&jacobian->inside, lone, jacobian->step);
  for (int s = 0; s < reference->sides; s++) {
    if (!has_point_slopes(&lone->sides[s])) continue;
    slopes_find_on_side(&jacobian->on_side[s], lone->space, &lone->sides[s],
                        jacobian->sides + s * reference->side_size, jacobian->step);
  }
}

static void change_by_own(ElementJacobian *jacobian, int mode, LoneResidual *change) {
  const LoneElement *lone = &jacobian->lone;
  const Space *space = lone->space;
  const Reference *reference = batch_reference(space, &lone->batch);
  const BasisSamples *basis = &jacobian->basis;
  const Shape shape = reference->shape;
  Lanes *sides = lone->all_sides;
  Sample room[space_most_face_points(space) * POINT_PARTS];
  slopes_apply_inside(&jacobian->inside, lone, samples_of(basis->inside[shape], mode),
                      change->rate);
  for (int s = 0; s < reference->sides; s++) {
    Lanes *nodes = sides + s * reference->side_size;
    if (has_point_slopes(&lone->sides[s])) {
      slopes_apply_on_side(
          &jacobian->on_side[s], space, &lone->sides[s], false,
          samples_oriented(basis, reference, s, lone->sides[s].orientation, mode, room), nodes,
          change->balance[s]);
    } else {
      difference_face(jacobian, s, false, basis->side_nodes[shape][s], mode, nodes,
                      change->balance[s]);
    }
  }
  lone_orient_sides(lone, true, side_output(space, IMPLICIT), sides);
  reference->kernels.lift(reference, sides, space->viscous, change->rate);
  element_apply_inverse_mass(space, &lone->batch, change->rate);
}

/* Sets `rate` to what the reference's `lift` gives when only one side holds anything. */
static void lift_side(const Reference *reference, int side, SampleTable table, const Lanes *nodes,
                      Lanes *rate) {
  const int count = reference->face[side]->nodes;
  for (int m = 0; m < reference->modes; m++) {
    const Sample *samples = samples_of(table, m);
    State sum = {0};
    for (int first = 0, start = 0; first < table.length;
         first += count, start += reference->block_room) {
      for (int n = 0; n < count; n++) {
        const double weight = samples[first + n].of[m % ENTRY_LANES];
        if (DIM == 3 && weight == 0) continue; /* all but one node's, on a product shape */
        EACH(v, 0, VARIABLES) sum.of[v] += weight * nodes[start + v * count + n];
      }
    }
    EACH(v, 0, VARIABLES) rate[v * reference->modes + m] = sum.of[v];
  }
}

/* Of the balances, sets only that of side `s`: the others do not change. */
static void change_by_link(ElementJacobian *jacobian, int s, int entry, LoneResidual *change) {
  const LoneElement *lone = &jacobian->lone;
  const Space *space = lone->space;
  const LoneSide *side = &lone->sides[s];
  const BasisSamples *basis = &jacobian->basis;
  const FaceReference *face = side->face.reference;
  Lanes nodes[space_side_size(space)];
  if (side->face.kind == FACE_HYBRID && has_point_slopes(side)) {
    slopes_apply_on_side(&jacobian->on_side[s], space, side, true,
                         samples_of(basis->trace_points[face->shape][side->side], entry), nodes,
                         change->balance[s]);
  } else {
    SampleTable table = (side->neighbour ? basis->side_entries : basis->trace_nodes)[face->shape];
    if (side->neighbour && jacobian->links.kind == LINKS_TO_ELEMENTS) {
      table = basis->side_nodes[side->neighbour->shape][side->neighbour_side];
    }
    difference_face(jacobian, s, true, table, entry, nodes, change->balance[s]);
  }
  side_orient(space, face, orientation_inverse(side->orientation),
              side_blocks(side_output(space, IMPLICIT)), nodes);
  lift_side(batch_reference(space, &lone->batch), s, basis->side_nodes[lone->batch.shape][s], nodes,
            change->rate);
  element_apply_inverse_mass(space, &lone->batch, change->rate);
}

/* Writes `size` rows of a group's columns, which lie `height` apart. */
static void store_slopes(const ElementJacobian *jacobian, const Lanes *change, int size,
                         ColumnGroup group, int height, double *rows) {
  double unused[MAX_COEFFICIENTS];
  double *column[LANES];
  EACH(lane, 0, LANES) {
    const int index = group_column(group, lane);
    column[lane] = index < 0 ? unused : rows + index * height;
  }
  for (int v = 0, i = 0; v < VARIABLES; v++) {
    const Lanes factor = 1 / (2 * RELATIVE_STEP * jacobian->scale[v] * jacobian->step_share);
    for (const int end = i + size / VARIABLES; i < end; i++) {
      const Lanes slope = factor * change[i];
      EACH(lane, 0, LANES) column[lane][i] = slope[lane];
    }
  }
}

static void find_columns(ElementJacobian *jacobian, int link, int first_variable) {
  const Space *space = jacobian->lone.space;
  const Links *links = &jacobian->links;
  const int start = link == OWN ? 0 : links->link[link].start;
  double *rate = link == OWN ? jacobian->rate_by_own : jacobian->rate_by_link;
  double *balance = link == OWN ? jacobian->balance_by_own : jacobian->balance_by_link;
  const int entries = (link == OWN ? jacobian->size : links->link[link].size) / VARIABLES;
  const bool captured = space->capturing && added_viscosity_acts(&jacobian->lone.added);
  /* A live sensor couples all of an element's points. */
  const bool sensed = captured && space->capturing == CAPTURING_LIVE;
  for (int entry = 0; entry < entries; entry += ENTRY_LANES) {
    const ColumnGroup group = {first_variable, entry, entries};
    LoneResidual *change = &jacobian->change;
    if (space->mixed || (sensed && link == OWN)) {
      difference_element(jacobian, link, group, change);
    } else if (link == OWN) {
      change_by_own(jacobian, entry, change);
      if (captured) add_held_viscosity(jacobian, group, change->rate);
    } else {
      change_by_link(jacobian, links->link[link].side, entry, change);
    }
    store_slopes(jacobian, change->rate, jacobian->size, group, jacobian->size,
                 rate + start * jacobian->size);
    for (int l = 0; l < links->count && links->kind == LINKS_TO_TRACES; l++) {
      if (!space->mixed && link != OWN && link != l) continue;
      store_slopes(jacobian, change->balance[links->link[l].side], links->link[l].size, group,
                   links->size, balance + start * links->size + links->link[l].start);
    }
  }
}

/* Beside a strong shock, an element's own scales can be far below the flow's. */
static void fit_step_to_element(ElementJacobian *jacobian) {
  const LoneElement *lone = &jacobian->lone;
  const Reference *reference = batch_reference(lone->space, &lone->batch);
  State mean = {0};
  for (int i = 0; i < jacobian->size; i++)
    mean.of[i / reference->modes] += reference->mean[i % reference->modes] * lone->coefficients[i];
  const Primitive flow = primitive_of(&lone->space->gas, mean);
  const Lanes sound = sound_speed(&lone->space->gas, flow);
  for (int v = 0; v < VARIABLES; v++) {
    const Lanes own = v == DENSITY  ? flow.density
                      : v == ENERGY ? flow.density * sound * sound
                                    : flow.density * sound;
    const Lanes share = lanes_min(own / jacobian->scale[v], lanes_of(1));
    jacobian->step_share = lanes_select(jacobian->step.of[v] != 0, share, jacobian->step_share);
    jacobian->step.of[v] *= share;
  }
}

void element_jacobian_compute(ElementJacobian *jacobian, const Lanes *state,
                              const double scale[VARIABLES], int element, const Links *links) {
  const Space *space = jacobian->lone.space;
  lone_element_load(&jacobian->lone, state, element);
  jacobian->size = batch_size(space, &jacobian->lone.batch);
  jacobian->links = *links;
  jacobian->scale = scale;
  if (links->kind == LINKS_TO_TRACES) {
    memset(jacobian->balance_by_link, 0,
           sizeof(double) * jacobian->links.size * jacobian->links.size);
  }
  for (int variable = 0; variable < VARIABLES; variable += VARIABLE_LANES) {
    jacobian->step = group_step(variable, scale);
    jacobian->step_share = lanes_of(1);
    if (space->capturing) fit_step_to_element(jacobian);
    if (!space->mixed) find_point_slopes(jacobian);
    for (int link = OWN; link < jacobian->links.count; link++) {
      find_columns(jacobian, link, variable);
    }
  }
}
