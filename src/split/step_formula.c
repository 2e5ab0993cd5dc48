#include "split/step_formula.h"

#include "dg/neighbour.h"
#include "mesh/geometry.h"
#include "split/stability_region.h"

#include <math.h>

/* Spectral radii on uniform periodic meshes, for orders 1 to 8: per unit speed / thickness, and per
 * unit diffusivity / thickness^2 at a penalty of 1. Measured by spectrum.h on stretched cells. */
static const double CONVECTIVE_RADIUS[SHAPES][MAX_ORDER] = {
    [TRIANGLE] = {4.24, 7.5, 11.0, 15.7, 20.3, 26.3, 31.9, 39.5},
    [QUADRILATERAL] = {6, 11.8, 19.2, 27.8, 37.8, 49, 61.5, 75.6}};
static const double VISCOUS_RADIUS[SHAPES][MAX_ORDER] = {
    [TRIANGLE] = {63.4, 257, 723, 1657, 3276, 5894, 9798, 15440},
    [QUADRILATERAL] = {36, 146, 420, 976, 1964, 3568, 6003, 9510}};

/* The viscous radius is the penalty's part less that of the consistency terms, in this ratio. */
static const double CONSISTENCY_SHARE = 0.4;

/* Blends between two simple bounds, chosen to match the same spectra on square and skewed cells:
 * the share of the sum in a running wave's inverse thickness, the rest being the norm; the share of
 * the flow that adds to standing sound; and the overlap of convective and viscous modes. */
static const double RUNNING_SUM_SHARE[SHAPES] = {[TRIANGLE] = 0.3, [QUADRILATERAL] = 0.1};
static const double STANDING_FLOW_SHARE = 0.6;
static const double MODE_OVERLAP = 0.7;

/* The height of an upwind spectrum over its radius. */
static const double SPECTRUM_HEIGHT = 0.6;

/* Beside the implicit terms of lines, by bisection: the share of the explicit step that is stable,
 * and the share of their viscous rate that they can hold on top. */
static const double LINE_SHARE = 0.95;
static const double VISCOUS_COVER = 0.05;

static int direction_count(Shape shape) {
  return shape == TRIANGLE ? 3 : 2;
}

static void directions_at(const Mesh *mesh, int element, const double where[DIM],
                          double direction[3][DIM]) {
  double jacobian[DIM][DIM];
  mesh_map(mesh, element, where, NULL, jacobian);
  const double scale = 0.5 / (jacobian[0][0] * jacobian[1][1] - jacobian[0][1] * jacobian[1][0]);
  const bool triangle = mesh->elements[element].shape == TRIANGLE;
  for (int d = 0; d < DIM; d++) {
    const double sign = d == 0 ? scale : -scale;
    direction[0][d] = -sign * jacobian[1 - d][0];
    direction[1][d] = sign * jacobian[1 - d][1];
    direction[2][d] = 0;
    if (!triangle) continue;
    direction[2][d] = direction[1][d];
    direction[1][d] += direction[0][d];
  }
}

/* Direction j is normal to side j. A curved or tapered element is about as stiff as it is at its
 * thinnest outermost node. */
static void find_directions(const Mesh *mesh, int element, double outermost,
                            double direction[3][DIM]) {
  const MeshElement *shape = &mesh->elements[element];
  double centre[DIM];
  shape_centre(shape->shape, centre);
  directions_at(mesh, element, centre, direction);
  for (int corner = 0; corner < shape_sides(shape->shape) && !shape->affine; corner++) {
    double where[DIM];
    double here[3][DIM];
    shape_edge_point(shape->shape, corner, -1, where);
    for (int d = 0; d < DIM; d++) where[d] = centre[d] + outermost * (where[d] - centre[d]);
    directions_at(mesh, element, where, here);
    for (int j = 0; j < 3; j++) {
      if (hypot(here[j][0], here[j][1]) <= hypot(direction[j][0], direction[j][1])) continue;
      for (int d = 0; d < DIM; d++) direction[j][d] = here[j][d];
    }
  }
}

static double turning_along(const Mesh *mesh, int element, int side, int direction) {
  double normal[2][3][DIM];
  for (int end = 0; end < 2; end++) {
    double where[DIM];
    shape_edge_point(QUADRILATERAL, side, 2 * end - 1, where);
    directions_at(mesh, element, where, normal[end]);
  }
  const double *a = normal[0][direction], *b = normal[1][direction];
  return fabs(atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]));
}

static void combine_directions(Shape shape, ElementStiffness *stiffness) {
  double sum = 0;
  double norm = 0;
  for (int j = 0; j < 3; j++) {
    const double length = hypot(stiffness->direction[j][0], stiffness->direction[j][1]);
    sum += length;
    norm = hypot(norm, length);
  }
  if (shape == TRIANGLE) norm *= M_SQRT2;
  stiffness->running = norm + RUNNING_SUM_SHARE[shape] * (sum - norm);
  stiffness->standing = shape == TRIANGLE ? stiffness->running : sum;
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
                               int element, double radius, ElementStiffness *stiffness) {
  const Shape shape = mesh->elements[element].shape;
  for (int j = 0; j < direction_count(shape); j++) {
    double ratio = penalty_ratio(mesh, volume, method->coupling, element, j);
    if (shape == QUADRILATERAL) {
      ratio = fmax(ratio, penalty_ratio(mesh, volume, method->coupling, element, j + 2));
    }
    const double *direction = stiffness->direction[j];
    stiffness->viscous_part[j] =
        radius * (direction[0] * direction[0] + direction[1] * direction[1]) *
        fmax(1, (method->dg_penalty * ratio - CONSISTENCY_SHARE) / (1 - CONSISTENCY_SHARE));
    stiffness->viscous += stiffness->viscous_part[j];
  }
}

static double strongest_sponge(const Mesh *mesh, const Field *sponge, int element) {
  double strongest = 0;
  for (int corner = 0; sponge->evaluate && corner < element_sides(mesh, element); corner++) {
    double where[DIM];
    double position[DIM];
    double strength = 0;
    shape_edge_point(mesh->elements[element].shape, corner, -1, where);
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
  const double outermost = basis_make(QUADRILATERAL, order).node[order];
  const double real_reach = stable_step_for_rate(tableau, -1);
  const double wave_reach = convective_reach(tableau, order);
  for (int e = 0; e < mesh->element_count; e++) {
    const Shape shape = mesh->elements[e].shape;
    find_directions(mesh, e, outermost, stiffness[e].direction);
    combine_directions(shape, &stiffness[e]);
    for (int j = 0; j < DIM && shape == QUADRILATERAL && mesh->elements[e].order > 1; j++) {
      stiffness[e].turning[j] =
          fmax(turning_along(mesh, e, j, j), turning_along(mesh, e, shape_opposite_side(j), j));
    }
    stiffness[e].convective = CONVECTIVE_RADIUS[shape][order - 1] / wave_reach;
    find_viscous_parts(mesh, volume, method, e, VISCOUS_RADIUS[shape][order - 1] / real_reach,
                       &stiffness[e]);
    stiffness[e].relaxation = strongest_sponge(mesh, &problem->sponge, e) / real_reach;
  }
  arena_release(&scratch);
  return STRAKE_OK;
}

/* Sound that runs with the flow crosses one way at a time. Standing sound is damped on every side
 * at once, and the flow adds less to that. */
static double crossing_rate(const ElementStiffness *stiffness, const ElementFlow *flow) {
  double carried = 0;
  for (int j = 0; j < 3; j++) {
    const double *direction = stiffness->direction[j];
    carried += fabs(flow->velocity[0] * direction[0] + flow->velocity[1] * direction[1]);
  }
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
  return 1 / (convective + viscous - overlap + stiffness->relaxation);
}

/* Where a side turns, the finest tangential mode has a normal part that is zero at the nodes. The
 * quadrature sees it and the lines do not, so its acoustic damping stays explicit, unless it is
 * small beside the viscous damping that they do hold. */
static double rate_of_turning(const ElementStiffness *stiffness, int side,
                              const ElementFlow *flow) {
  const double *direction = stiffness->direction[side];
  const double unseen = stiffness->turning[side] * stiffness->turning[side] / 16;
  const double acoustic = stiffness->convective * flow->signal * hypot(direction[0], direction[1]);
  return fmax(0, unseen * acoustic -
                     VISCOUS_COVER * stiffness->viscous_part[side] * flow->diffusivity);
}

double element_line_step(const ElementStiffness *stiffness, int side, const ElementFlow *flow) {
  ElementStiffness across = *stiffness;
  across.viscous = across.viscous_part[side] = 0;
  for (int d = 0; d < DIM; d++) across.direction[side][d] = 0;
  for (int j = 0; j < DIM; j++) across.viscous += across.viscous_part[j];
  combine_directions(QUADRILATERAL, &across);
  across.relaxation += rate_of_turning(stiffness, side, flow);
  return LINE_SHARE * element_stable_step(&across, flow);
}
