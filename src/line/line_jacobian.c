#include "line/line_jacobian.h"

#include "dg/element_terms.h"
#include "dg/face_terms.h"
#include "dg/face_transfer.h"
#include "dg/spread.h"
#include "mesh/neighbour.h"

#include <string.h>

/* Balances truncation against round-off: the derivatives keep about ten digits. */
static const double RELATIVE_STEP = 0x1p-18;

LineSizes line_sizes(const Space *space) {
  const int nodes = space_nodes(space);
  return (LineSizes){.most_lines = ON_SIDE(nodes),
                     .nodes = nodes,
                     .block = nodes * VARIABLES,
                     .rank = (space->viscous ? 2 : 1) * VARIABLES};
}

/* The step in the one lane that moves `column`, when lane 0 moves `first`. */
static Lanes move_of(const LinePoint *point, int first, int column) {
  Lanes move = lanes_of(0);
  move[column - first] = RELATIVE_STEP * point->scale[column % VARIABLES];
  return move;
}

static int end_of_group(int first, int columns) {
  return first + LANES < columns ? first + LANES : columns;
}

static void store_row(const LinePoint *point, Lanes difference, int row, int first, int end,
                      int height, double *matrix) {
  const Lanes slope = difference * (0.5 / (RELATIVE_STEP * point->scale[row % VARIABLES]));
  for (int column = first; column < end; column++) {
    matrix[column * height + row] = slope[column - first];
  }
}

void line_test_at_nodes(const Reference *reference, Lanes *integrals) {
  const int count = reference->section_modes;
  if (reference->layers == 1) return;
  for (int layer = 0; layer < reference->layers; layer++, integrals += count) {
    Lanes given[count];
    memcpy(given, integrals, sizeof given);
    for (int n = 0; n < count; n++) {
      integrals[n] = lanes_of(0);
      for (int m = 0; m < count; m++)
        integrals[n] += reference->face[0]->to_modes[n * count + m] * given[m];
    }
  }
}

void line_cell_jacobian(const LinePoint *point, StackCell cell, double *matrices) {
  const Space *space = point->space;
  const LineSizes sizes = line_sizes(space);
  const Place place = space->element_place[cell.element];
  const Batch *home = &space->batches[place.batch];
  const Reference *reference = batch_reference(space, home);
  const int size = batch_size(space, home), lines = top_face(space, cell)->nodes;
  Metric metric[batch_metric_count(space, home)];
  lanes_spread(home->metric, place.lane, sizeof metric, metric);
  AddedViscosity added;
  lanes_spread(home->added, place.lane, sizeof added, &added);
  Batch batch = *home;
  batch.added = &added;
  batch.metric = metric;

  int entry[lines][sizes.block];
  for (int line = 0; line < lines; line++) {
    const NodeLine nodes = line_nodes(reference, cell, line);
    for (int i = 0; i < sizes.block; i++) {
      entry[line][i] =
          i % VARIABLES * (size / VARIABLES) + nodes.first + i / VARIABLES * nodes.stride;
    }
  }
  for (int first = 0; first < sizes.block; first += LANES) {
    const int end = end_of_group(first, sizes.block);
    Lanes moved[size];
    Lanes terms[2][size];
    for (int way = 0; way < 2; way++) {
      lanes_spread(point->state + home->offset, place.lane, sizeof moved, moved);
      reference_convert_sections(reference, AT_NODES, moved);
      for (int column = first; column < end; column++) {
        const Lanes move = (way ? -1 : 1) * move_of(point, first, column);
        for (int line = 0; line < lines; line++) moved[entry[line][column]] += move;
      }
      reference_convert_sections(reference, IN_MODES, moved);
      element_axis_terms(space, &batch, moved, shape_side_axis(home->shape, cell.top), terms[way]);
      for (int v = 0; v < VARIABLES; v++)
        line_test_at_nodes(reference, terms[way] + v * reference->modes);
    }
    for (int line = 0; line < lines; line++) {
      for (int row = 0; row < sizes.block; row++) {
        store_row(point, terms[0][entry[line][row]] - terms[1][entry[line][row]], row, first, end,
                  sizes.block, matrices + line * sizes.block * sizes.block);
      }
    }
  }
}

enum { OWN, BEYOND };

/* One face in every lane. The arrays run over OWN and BEYOND. */
typedef struct {
  FaceBatch batch;
  Rotation turn;
  int side[2];                 /* LEFT or RIGHT */
  double outward[2];           /* the sign that makes the derivative across an outward one */
  int node[2][MAX_SIDE_NODES]; /* of each line */
  Lanes *nodes[2];
} LoneFace;

static void load_side(const LinePoint *point, int element, int side, Lanes *nodes) {
  const Space *space = point->space;
  const Place place = space->element_place[element];
  const Batch *batch = &space->batches[place.batch];
  const int side_size = batch_reference(space, batch)->side_size;
  Lanes sides[MAX_SIDES * side_size];
  element_trace(space, batch, point->state + batch->offset, NULL, sides);
  lanes_spread(sides + side * side_size, place.lane, side_size * sizeof(Lanes), nodes);
}

static void load_sides(const LinePoint *point, StackCell cell, LoneFace *face) {
  const Space *space = point->space;
  const Mesh *mesh = space->in.mesh;
  const int number = mesh->elements[cell.element].face[cell.top];
  const int half = half_of_face(mesh, cell.element, cell.top);
  const FaceReference *top = face->batch.reference;
  for (int who = OWN; who < face_sides(&face->batch); who++) {
    if (who == BEYOND) cell = stack_cell_beyond(mesh, cell);
    const int orientation = space_side_orientation(space, number, half ^ who);
    face->side[who] = half ^ who ^ space_left_of(space, number);
    face->outward[who] = shape_side_is_upper(cell.top) ? 1 : -1;
    load_side(point, cell.element, cell.top, face->nodes[who]);
    side_orient(space, top, orientation, side_blocks(side_input(space, IMPLICIT)),
                face->nodes[who]);
    for (int line = 0; line < top->nodes; line++) {
      face->node[who][line] =
          top->oriented[orientation_inverse(orientation)][line_end(top, cell, line)];
    }
  }
}

/* Replaces the first `wanted` sides' nodes by what they lift along their lines. */
static void lift_along_lines(const Space *space, const LoneFace *face, int wanted,
                             Lanes *const nodes[2]) {
  const FaceBatch *batch = &face->batch;
  const SideContent content = side_input(space, IMPLICIT);
  const int count = batch->reference->points;
  Point points[2][count];
  for (int who = OWN; who < face_sides(batch); who++) {
    face_to_points(space, batch, face->side[who], content, nodes[who], points[face->side[who]]);
  }
  if (batch->kind == FACE_BOUNDARY) {
    boundary_point_terms(space, batch, points[LEFT]);
  } else {
    dg_point_terms(space, batch, points[LEFT], points[RIGHT]);
  }
  for (int who = OWN; who < wanted; who++) {
    Point *own = points[face->side[who]];
    for (int p = 0; p < count; p++) {
      for (int d = 1; d < DIM; d++) own[p].derivative[d] = (State){0};
    }
    face_from_points(space, batch, face->side[who], content, own, nodes[who]);
  }
}

void line_face_jacobian(const LinePoint *point, StackCell cell, bool joined, double *matrices) {
  const Space *space = point->space;
  const LineSizes sizes = line_sizes(space);
  const int sides = joined ? 2 : 1;
  const int height = 2 * sizes.rank;
  const int size = space_side_size(space);
  const FaceReference *top = top_face(space, cell);
  FaceMetric metric[top->points];
  BoundaryValues given[top->points];
  Lanes unmoved[2][size];
  LoneFace face = {.nodes = {unmoved[OWN], unmoved[BEYOND]}};
  memset(unmoved, 0, sizeof unmoved);
  face_spread(space, space->in.mesh->elements[cell.element].face[cell.top], &face.batch, metric,
              given, &face.turn);
  load_sides(point, cell, &face);
  for (int first = 0; first < sides * sizes.rank; first += LANES) {
    const int end = end_of_group(first, sides * sizes.rank);
    Lanes nodes[2][2][size];
    for (int way = 0; way < 2; way++) {
      memcpy(nodes[way], unmoved, sizeof unmoved);
      for (int column = first; column < end; column++) {
        const int who = column / sizes.rank;
        const int i = column % sizes.rank;
        const double sign = (way ? -1 : 1) * (i < VARIABLES ? 1 : face.outward[who]);
        const Lanes move = sign * move_of(point, first, column);
        for (int n = 0; n < top->nodes; n++)
          nodes[way][who][side_row_start(space, top, i) + n] += move;
      }
      lift_along_lines(space, &face, sides, (Lanes *[]){nodes[way][OWN], nodes[way][BEYOND]});
    }
    for (int row = 0; row < sides * sizes.rank; row++) {
      const int who = row / sizes.rank;
      const int i = row % sizes.rank;
      const double sign = i < VARIABLES ? 1 : face.outward[who];
      for (int n = 0; n < top->nodes; n++) {
        const int at = side_row_start(space, top, i) + face.node[who][n];
        store_row(point, sign * (nodes[0][who][at] - nodes[1][who][at]), row, first, end, height,
                  matrices + n * height * height);
      }
    }
  }
}
