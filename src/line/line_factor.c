/* Block elimination up each stack, in double precision and in units of the flow's scales. */
#include "line/line_parts.h"
#include "linear/dense.h"

#include <float.h>
#include <math.h>
#include <omp.h>
#include <string.h>

enum { MOST_RANK = 2 * VARIABLES, MOST_BLOCK = MAX_NODES * VARIABLES };

/* One line in one cell. */
typedef struct {
  const LineSystem *system;
  Lines *lines;
  int lane, level;
  double row_factor[MAX_NODES]; /* the weight over each node's mass */
} Link;

/* A rank x rank part of a face's matrix. */
typedef struct {
  const double *first;
  int height;
} FacePart;

static FacePart face_part(LineSizes sizes, const double *matrices, int node, int row, int column) {
  const int height = 2 * sizes.rank;
  return (FacePart){matrices + (node * height + column * sizes.rank) * height + row * sizes.rank,
                    height};
}

/* The block x rank matrix that lifts a face's response into the cell through one end. */
static void lift(const Link *link, int end, FacePart part, double *lifted) {
  const LineSizes sizes = link->system->sizes;
  memset(lifted, 0, sizeof(double) * sizes.block * sizes.rank);
  for (int kind = 0; kind < sizes.rank / VARIABLES; kind++) {
    for (int j = 0; j < sizes.nodes; j++) {
      const double share = link->row_factor[j] * part_at(link->system, end, kind, j);
      for (int column = 0; column < sizes.rank; column++) {
        const double *from = part.first + column * part.height + kind * VARIABLES;
        double *to = lifted + column * sizes.block + j * VARIABLES;
        EACH(v, 0, VARIABLES) to[v] += share * from[v];
      }
    }
  }
}

/* matrix -= lifted * (what the face at one end sees of the cell) */
static void subtract_seen(const LineSystem *system, int end, const double *lifted, double *matrix) {
  const LineSizes sizes = system->sizes;
  const int run = VARIABLES * sizes.block;
  for (int kind = 0; kind < sizes.rank / VARIABLES; kind++) {
    for (int j = 0; j < sizes.nodes; j++) {
      const double share = part_at(system, end, kind, j);
#pragma omp simd
      for (int i = 0; i < run; i++) matrix[j * run + i] -= share * lifted[kind * run + i];
    }
  }
}

/* What the top face sees of each column of a block x rank matrix. */
static void see_from_top(const LineSystem *system, const double *matrix, double *seen) {
  const LineSizes sizes = system->sizes;
  memset(seen, 0, sizeof(double) * sizes.rank * sizes.rank);
  for (int column = 0; column < sizes.rank; column++, matrix += sizes.block) {
    for (int kind = 0; kind < sizes.rank / VARIABLES; kind++, seen += VARIABLES) {
      for (int j = 0; j < sizes.nodes; j++) {
        EACH(v, 0, VARIABLES) seen[v] += part_at(system, TOP, kind, j) * matrix[j * VARIABLES + v];
      }
    }
  }
}

/* Stores a matrix, whose columns lie `height` apart, in the link's lane and the flow's own units.
 */
static void keep(const Link *link, const double *matrix, int rows, int columns, int height,
                 NarrowState *kept) {
  const LineSystem *system = link->system;
  for (int column = 0; column < columns; column++, matrix += height) {
    NarrowState *first = kept + column % VARIABLES * system->variable_stride + column / VARIABLES;
    double unit[VARIABLES];
    EACH(v, 0, VARIABLES) unit[v] = system->scale[v] / system->scale[column % VARIABLES];
    for (int j = 0; j < rows / VARIABLES; j++) {
      EACH(v, 0, VARIABLES) {
        const float entry = (float)(unit[v] * matrix[j * VARIABLES + v]);
        first[j * (columns / VARIABLES)].of[v][link->lane] = fabsf(entry) < FLT_MIN ? 0 : entry;
      }
    }
  }
}

static void keep_inflow(const Link *link, int end, FacePart part, double weight) {
  const LineSystem *system = link->system;
  for (int column = 0; column < system->sizes.rank; column++) {
    for (int v = 0; v < VARIABLES; v++) {
      link->lines->inflow_by[end][column].of[v][link->lane] =
          weight * part.first[column * part.height + v] * system->scale[v] /
          system->scale[column % VARIABLES];
    }
  }
}

/* The matrices of a cell's two faces, for one line. A part is absent where the stack ends. */
typedef struct {
  FacePart own[ENDS], beyond[ENDS];
} Surroundings;

/* Turns the cell's `matrix` into its inverse. `carried` brings from the cell below, and takes to
 * the one above, how the top of the line so far answers a change above it. */
static bool eliminate(const Link *link, const Surroundings *faces, int height, double *matrix,
                      double *carried, LineWorkshop *shop) {
  const LineSystem *system = link->system;
  const LineSizes sizes = system->sizes;
  NarrowState *upwards = link->lines->upwards + (size_t)link->level * upward_size(sizes);
  double lifted[MOST_BLOCK * MOST_RANK];
  double coupling[MOST_BLOCK * MOST_RANK];
  for (int column = 0; column < sizes.block; column++) {
    double *entries = matrix + column * sizes.block;
    for (int j = 0; j < sizes.nodes; j++) {
      EACH(v, 0, VARIABLES) entries[j * VARIABLES + v] *= -link->row_factor[j];
    }
    entries[column] += 1;
  }
  for (int end = 0; end < ENDS; end++) {
    lift(link, end, faces->own[end], lifted);
    if (end == BOTTOM && faces->beyond[BOTTOM].first) {
      lift(link, BOTTOM, faces->beyond[BOTTOM], coupling);
      keep(link, faces->beyond[BOTTOM].first, sizes.rank, sizes.rank, faces->beyond[BOTTOM].height,
           upwards);
      dense_multiply(sizes.block, sizes.rank, sizes.rank, 1, coupling, carried, 1, lifted);
    }
    subtract_seen(system, end, lifted, matrix);
  }
  if (!dense_invert(sizes.block, matrix, shop->work, shop->pivots)) return false;
  keep(link, matrix, sizes.block, sizes.block, sizes.block, upwards + from_below_size(sizes));
  if (!faces->beyond[TOP].first) return true;
  lift(link, TOP, faces->beyond[TOP], lifted);
  dense_multiply(sizes.block, sizes.block, sizes.rank, 1, matrix, lifted, 0, coupling);
  keep(link, coupling, sizes.block, sizes.rank, sizes.block,
       link->lines->downwards + (size_t)(height - 1 - link->level) * downward_size(sizes));
  see_from_top(system, coupling, carried);
  return true;
}

/* Returns the element that is singular, or -1. */
static int factor_stack(const LineSystem *system, const LinePoint *point, double weight,
                        const Bundle *bundle, int lane) {
  const LineSizes sizes = system->sizes;
  const int stack = bundle->stack[lane];
  const int height = stack_height(system->stacks, stack);
  LineWorkshop *shop = &system->workshops[omp_get_thread_num()];
  line_face_jacobian(point, stack_end(system->stacks, stack, BOTTOM), false, shop->faces[0]);
  for (int level = 0; level < height; level++) {
    const StackCell cell = system->stacks->cells[system->stacks->start[stack] + level];
    const bool last = level == height - 1;
    const double *below = shop->faces[level % 2];
    double *above = shop->faces[1 - level % 2];
    line_cell_jacobian(point, cell, shop->cell);
    line_face_jacobian(point, cell, !last, above);
    for (int line = 0; line < bundle->line_count; line++) {
      Link link = {system, &bundle->lines[line], lane, level, {0}};
      for (int j = 0; j < sizes.nodes; j++) {
        link.row_factor[j] = weight / link.lines->mass[level * sizes.nodes + j][lane];
        link.lines->row_factor[level * sizes.nodes + j][lane] = link.row_factor[j];
      }
      Surroundings faces = {.own[TOP] = face_part(sizes, above, line, 0, 0)};
      if (level == 0) {
        faces.own[BOTTOM] = face_part(sizes, below, line, 0, 0);
        keep_inflow(&link, BOTTOM, faces.own[BOTTOM], weight);
      } else {
        faces.own[BOTTOM] = face_part(sizes, below, line, 1, 1);
        faces.beyond[BOTTOM] = face_part(sizes, below, line, 1, 0);
      }
      if (last) keep_inflow(&link, TOP, faces.own[TOP], weight);
      if (!last) faces.beyond[TOP] = face_part(sizes, above, line, 0, 1);
      if (!eliminate(&link, &faces, bundle->height, shop->cell + line * sizes.block * sizes.block,
                     shop->carried + line * sizes.rank * sizes.rank, shop)) {
        return cell.element;
      }
    }
  }
  return -1;
}

StrakeStatus line_system_factor(LineSystem *system, const Lanes *state, double weight,
                                StrakeError *error) {
  const LinePoint point = {system->space, state, system->scale};
  int singular = -1;
#pragma omp parallel for num_threads(system->threads) schedule(dynamic) reduction(max : singular)
  for (int b = 0; b < system->bundle_count; b++) {
    for (int lane = 0; lane < system->bundles[b].count; lane++) {
      const int element = factor_stack(system, &point, weight, &system->bundles[b], lane);
      if (element > singular) singular = element;
    }
  }
  REQUIRE(singular < 0, error, STRAKE_FLOW_FAILED, "the Jacobian of element %lld is singular",
          (long long)system->space->in.mesh->elements[singular].tag);
  return STRAKE_OK;
}
