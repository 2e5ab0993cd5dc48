#include "split/step_formula.h"

#include "base/tuples.h"
#include "mesh/geometry.h"
#include "mesh/neighbour.h"
#include "split/stability_region.h"

#include <math.h>
#include <string.h>

/* A prism is a product with a triangle among its factors. */
typedef enum { TRIANGULAR, PRODUCT, TETRAHEDRAL, PYRAMIDAL, FAMILIES } Family;

static Family family_of(Shape shape) {
  if (shape_has_opposite_sides(shape)) return PRODUCT;
  if (DIM == 2) return TRIANGULAR;
  return shape_sides(shape) == DIM + 1 ? TETRAHEDRAL : PYRAMIDAL;
}

/* Whether a side belongs to a prism's triangle. */
static bool is_of_section(Shape shape, int side) {
  return shape_has_opposite_sides(shape) && !shape_side_has_opposite(shape, side);
}

/* Spectral radii on uniform periodic meshes, for orders 1 to 8: per unit speed / thickness, and per
 * unit diffusivity / thickness^2 at a penalty of 1. Measured by spectrum.h on stretched cells, and
 * for tetrahedra and pyramids on cut cubes. */
static const double CONVECTIVE_RADIUS[FAMILIES][MAX_ORDER] = {
    [TRIANGULAR] = {4.24, 7.5, 11.0, 15.7, 20.3, 26.3, 31.9, 39.5},
    [TETRAHEDRAL] = {6.23, 10.3, 14.1, 19.9, 25.0, 32.6, 39.2, 48.7},
    [PYRAMIDAL] = {4.44, 7.41, 11.1, 15.5, 20.8, 26.7, 33.5, 41.0},
    [PRODUCT] = {6, 11.8, 19.2, 27.8, 37.8, 49, 61.5, 75.6}};
static const double VISCOUS_RADIUS[FAMILIES][MAX_ORDER] = {
    [TRIANGULAR] = {63.4, 257, 723, 1657, 3276, 5894, 9798, 15440},
    [TETRAHEDRAL] = {115, 445, 1139, 2568, 4871, 8700, 14150, 22190},
    [PYRAMIDAL] = {66.9, 263, 729, 1645, 3237, 5770, 9573, 14990},
    [PRODUCT] = {36, 146, 420, 976, 1964, 3568, 6003, 9510}};

/* The viscous radius is the penalty's part less that of the consistency terms, in this ratio. */
static const double CONSISTENCY_SHARE = 0.4;

/* Blends between two simple bounds, chosen to match the same spectra on square and skewed cells:
 * the share of the sum in a running wave's inverse thickness, the rest being the norm; the share of
 * the flow that adds to standing sound; and the overlap of convective and viscous modes. */
static const double RUNNING_SUM_SHARE[FAMILIES] = {
    [TRIANGULAR] = 0.3, [PRODUCT] = 0.1, [TETRAHEDRAL] = 0.3, [PYRAMIDAL] = 0.3};
static const double STANDING_FLOW_SHARE = 0.6;
static const double MODE_OVERLAP = 0.7;

/* The height of an upwind spectrum over its radius. */
static const double SPECTRUM_HEIGHT = 0.6;

/* The share of their viscous rate that lines can hold on top, by bisection. */
static const double VISCOUS_COVER = 0.05;

/* A prism's first direction is its axis. */
static int direction_of(Shape shape, int side) {
  if (shape == PRODUCT_SHAPE) return shape_side_axis(shape, side);
  return shape_has_opposite_sides(shape) && side > 0 ? side - 1 : side;
}

static void directions_at(const Mesh *mesh, int element, const double where[DIM],
                          double direction[MAX_DIRECTIONS][DIM]) {
  const Shape shape = mesh->elements[element].shape;
  double jacobian[DIM][DIM], cofactor[DIM][DIM];
  mesh_map(mesh, element, where, NULL, jacobian);
  const double scale = 0.5 / matrix_cofactors(jacobian, cofactor);
  memset(direction, 0, MAX_DIRECTIONS * sizeof *direction);
  for (int side = 0; side < shape_sides(shape); side++) {
    if (shape_side_has_opposite(shape, side) && !shape_side_is_upper(side)) continue;
    const SideFrame frame = shape_side_frame(shape, side);
    for (int j = 0; j < DIM; j++) {
      for (int d = 0; d < DIM; d++)
        direction[direction_of(shape, side)][d] += scale * frame.normal[j] * cofactor[j][d];
    }
  }
}

/* A curved or tapered element is about as stiff as it is at its thinnest outermost node. */
static void find_directions(const Mesh *mesh, int element, double outermost,
                            ElementStiffness *stiffness) {
  const MeshElement *cell = &mesh->elements[element];
  double(*direction)[DIM] = stiffness->direction;
  double centre[DIM], least[MAX_DIRECTIONS];
  shape_centre(cell->shape, centre);
  directions_at(mesh, element, centre, direction);
  for (int j = 0; j < MAX_DIRECTIONS; j++) least[j] = tuple_norm(direction[j]);
  for (int corner = 0; corner < shape_vertices(cell->shape) && !cell->affine; corner++) {
    double where[DIM];
    double here[MAX_DIRECTIONS][DIM];
    shape_vertex(cell->shape, corner, where);
    for (int d = 0; d < DIM; d++) where[d] = centre[d] + outermost * (where[d] - centre[d]);
    directions_at(mesh, element, where, here);
    for (int j = 0; j < MAX_DIRECTIONS; j++) {
      least[j] = fmin(least[j], tuple_norm(here[j]));
      if (tuple_norm(here[j]) > tuple_norm(direction[j]))
        memcpy(direction[j], here[j], sizeof here[j]);
    }
  }
  for (int j = 0; j < MAX_DIRECTIONS; j++)
    stiffness->evenness[j] = least[j] > 0 ? least[j] / tuple_norm(direction[j]) : 1;
}

/* The root of the sum of squares of the angles, between the ends of a square's middle lines, or of
 * two edges of a triangle. */
static double turning_along(const Mesh *mesh, int element, int side) {
  double turning = 0;
  const bool product = shape_side_shape(mesh->elements[element].shape, side) == PRODUCT_FACE;
  for (int c = 0; c < SIDE_DIM; c++) {
    double normal[2][DIM], cross[3];
    for (int end = 0; end < 2; end++) {
      double along[SIDE_DIM];
      for (int other = 0; other < SIDE_DIM; other++) along[other] = product ? 0 : -1;
      along[c] = 2 * end - 1;
      mesh_side_map(mesh, element, side, along, NULL, normal[end]);
    }
    tuple_cross(normal[0], normal[1], cross);
    turning = hypot(turning, atan2(hypot(hypot(cross[0], cross[1]), cross[2]),
                                   tuple_dot(normal[0], normal[1])));
  }
  return turning;
}

static void find_turning(const Mesh *mesh, int element, double turning[DIM]) {
  const MeshElement *cell = &mesh->elements[element];
  const bool flat = cell->affine || (DIM == 2 && cell->order == 1);
  for (int side = 0; side < shape_sides(cell->shape) && !flat; side++) {
    if (!shape_side_has_opposite(cell->shape, side)) continue;
    double *most = &turning[direction_of(cell->shape, side)];
    *most = fmax(*most, turning_along(mesh, element, side));
  }
}

static double running_length(Family family, double sum, double norm) {
  if (family != PRODUCT) norm *= M_SQRT2;
  return norm + RUNNING_SUM_SHARE[family] * (sum - norm);
}

static void combine_directions(ElementStiffness *stiffness) {
  const Family family = family_of(stiffness->shape);
  const bool prism = family == PRODUCT && stiffness->shape != PRODUCT_SHAPE;
  double sum = 0, norm = 0;
  for (int j = prism; j < MAX_DIRECTIONS; j++) {
    const double length = tuple_norm(stiffness->direction[j]);
    sum += length;
    if (length > 0) norm = hypot(norm, length);
  }
  if (prism) {
    const double section = running_length(TRIANGULAR, sum, norm),
                 axis = tuple_norm(stiffness->direction[0]);
    sum = section + axis;
    norm = hypot(section, axis);
  }
  stiffness->running = running_length(family, sum, norm);
  stiffness->standing = family == PRODUCT ? sum : stiffness->running;
}

/* So that one radius serves all of a prism's directions. */
static void rescale_section(int order, ElementStiffness *stiffness) {
  const double ratio =
      CONVECTIVE_RADIUS[TRIANGULAR][order - 1] / CONVECTIVE_RADIUS[PRODUCT][order - 1];
  for (int side = 0; side < shape_sides(stiffness->shape); side++) {
    for (int d = 0; d < DIM && is_of_section(stiffness->shape, side); d++)
      stiffness->direction[direction_of(stiffness->shape, side)][d] *= ratio;
  }
}

/* The penalty on a side over that which the element would have among its like. A thinner neighbour
 * raises it, but is then either the stiffer of the two or implicit; and of the two interfaces, only
 * the Dirichlet one passes that on. */
static double penalty_ratio(const Mesh *mesh, const double *volume, Coupling coupling, int element,
                            int side) {
  const int neighbour = neighbour_across(mesh, element, side);
  if (neighbour < 0 || coupling == COUPLING_CONSERVATIVE) return 1;
  return fmax(1, volume[element] / volume[neighbour]);
}

static void find_viscous_parts(const Mesh *mesh, const double *volume, const SpaceMethod *method,
                               int element, double reach, ElementStiffness *stiffness) {
  const Shape shape = mesh->elements[element].shape;
  for (int side = 0; side < shape_sides(shape); side++) {
    const int j = direction_of(shape, side);
    const double ratio = penalty_ratio(mesh, volume, method->coupling, element, side);
    const double radius = VISCOUS_RADIUS[is_of_section(shape, side) ? TRIANGULAR : family_of(shape)]
                                        [method->order - 1] /
                          reach;
    const double part =
        radius * tuple_dot(stiffness->direction[j], stiffness->direction[j]) *
        fmax(1, (method->dg_penalty * ratio - CONSISTENCY_SHARE) / (1 - CONSISTENCY_SHARE));
    stiffness->viscous_part[j] = fmax(stiffness->viscous_part[j], part);
  }
  for (int j = 0; j < MAX_DIRECTIONS; j++) stiffness->viscous += stiffness->viscous_part[j];
}

static double strongest_sponge(const Mesh *mesh, const Field *sponge, int element) {
  const Shape shape = mesh->elements[element].shape;
  double strongest = 0;
  for (int corner = 0; sponge->evaluate && corner < shape_vertices(shape); corner++) {
    double where[DIM];
    double position[DIM];
    double strength = 0;
    shape_vertex(shape, corner, where);
    mesh_map(mesh, element, where, position, NULL);
    sponge->evaluate(sponge->context, position, 0, &strength);
    strongest = fmax(strongest, strength);
  }
  return strongest;
}

/* The stable step for an upwind spectrum of radius one: a closed curve through -1 and 0 that
 * clings the more to the imaginary axis the higher the order. */
static double convective_reach(const Tableau *tableau, int order) {
  double reach = INFINITY;
  for (int i = 1; i <= 64; i++) {
    const double angle = M_PI * i / 64;
    const double damping = pow(0.5 - 0.5 * cos(angle), 1 + 0.5 * order);
    reach = fmin(reach, stable_step_for_rate(tableau, -damping + SPECTRUM_HEIGHT * sin(angle) * I));
  }
  return reach;
}

StrakeStatus element_stiffnesses(const Mesh *mesh, const Problem *problem,
                                 const SpaceMethod *method, const Tableau *tableau,
                                 ElementStiffness *stiffness, StrakeError *error) {
  Arena scratch = {0};
  double *volume;
  ALLOCATE(&scratch, volume, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) volume[e] = mesh_element_volume(mesh, e);
  const int order = method->order;
  const double outermost = basis_make(PRODUCT_SHAPE, order).node[order];
  const double real_reach = stable_step_for_rate(tableau, -1);
  const double wave_reach = convective_reach(tableau, order);
  for (int e = 0; e < mesh->element_count; e++) {
    const Shape shape = mesh->elements[e].shape;
    stiffness[e].shape = shape;
    find_directions(mesh, e, outermost, &stiffness[e]);
    find_viscous_parts(mesh, volume, method, e, real_reach, &stiffness[e]);
    rescale_section(order, &stiffness[e]);
    combine_directions(&stiffness[e]);
    find_turning(mesh, e, stiffness[e].turning);
    stiffness[e].convective = CONVECTIVE_RADIUS[family_of(shape)][order - 1] / wave_reach;
    stiffness[e].relaxation = strongest_sponge(mesh, &problem->sponge, e) / real_reach;
    stiffness[e].of_sources = 1 / real_reach;
  }
  arena_release(&scratch);
  return STRAKE_OK;
}

/* Sound that runs with the flow crosses one way at a time. Standing sound is damped on every side
 * at once, and the flow adds less to that. */
static double crossing_rate(const ElementStiffness *stiffness, const ElementFlow *flow) {
  double carried = 0;
  for (int j = 0; j < MAX_DIRECTIONS; j++)
    carried += fabs(tuple_dot(flow->velocity, stiffness->direction[j]));
  return fmax(carried + flow->signal * stiffness->running,
              STANDING_FLOW_SHARE * carried + flow->signal * stiffness->standing);
}

double element_crossing_time(const ElementStiffness *stiffness, const ElementFlow *flow) {
  return 1 / crossing_rate(stiffness, flow);
}

double element_stable_step(const ElementStiffness *stiffness, const ElementFlow *flow) {
  const double convective = stiffness->convective * crossing_rate(stiffness, flow);
  const double viscous = stiffness->viscous * flow->diffusivity;
  /* The two act on partly different modes, so together they are less than their sum. */
  const double overlap = MODE_OVERLAP * convective * viscous / (convective + viscous);
  const double sources = stiffness->relaxation + stiffness->of_sources * flow->source_rate;
  return 1 / (convective + viscous - overlap + sources);
}

ElementStiffness element_stiffness_at_best(const ElementStiffness *stiffness) {
  ElementStiffness best = *stiffness;
  best.viscous = 0;
  for (int j = 0; j < MAX_DIRECTIONS; j++) {
    for (int d = 0; d < DIM; d++) best.direction[j][d] *= best.evenness[j];
    best.viscous_part[j] *= best.evenness[j] * best.evenness[j];
    best.viscous += best.viscous_part[j];
  }
  combine_directions(&best);
  return best;
}

/* Where a side turns, the finest tangential mode has a normal part that is zero at the nodes. The
 * quadrature sees it and the lines do not, so its acoustic damping stays explicit, unless it is
 * small beside the viscous damping that they do hold. */
static double rate_of_turning(const ElementStiffness *stiffness, int axis,
                              const ElementFlow *flow) {
  const double unseen = stiffness->turning[axis] * stiffness->turning[axis] / 16;
  const double acoustic =
      stiffness->convective * flow->signal * tuple_norm(stiffness->direction[axis]);
  return fmax(0, unseen * acoustic -
                     VISCOUS_COVER * stiffness->viscous_part[axis] * flow->diffusivity);
}

double element_line_step(const ElementStiffness *stiffness, int side, const ElementFlow *flow) {
  const int axis = direction_of(stiffness->shape, side);
  ElementStiffness across = *stiffness;
  across.viscous = across.viscous_part[axis] = 0;
  for (int d = 0; d < DIM; d++) across.direction[axis][d] = 0;
  for (int j = 0; j < MAX_DIRECTIONS; j++) across.viscous += across.viscous_part[j];
  combine_directions(&across);
  across.relaxation += rate_of_turning(stiffness, axis, flow);
  return LINE_SHARE * element_stable_step(&across, flow);
}
