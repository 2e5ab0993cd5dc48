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
    shape_side_point(shape->shape, corner, -1, where);
    for (int d = 0; d < DIM; d++) where[d] = centre[d] + outermost * (where[d] - centre[d]);
    directions_at(mesh, element, where, here);
    for (int j = 0; j < 3; j++) {
      if (hypot(here[j][0], here[j][1]) <= hypot(direction[j][0], direction[j][1])) continue;
      for (int d = 0; d < DIM; d++) direction[j][d] = here[j][d];
    }
  }
}

static void combine_directions(Shape shape, ElementStiffness *stiffness) {
  double sum = 0;
  double norm = 0;
  for (int j = 0; j < 3; j++) {
    const double length = hypot(stiffness->direction[j][0], stiffness->direction[j][1]);
    sum += length;
    norm = hypot(norm, length);
  }
  stiffness->running =
      shape == TRIANGLE ? 0.7 * M_SQRT2 * norm + 0.3 * sum : 0.9 * norm + 0.1 * sum;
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

static double viscous_sum(const Mesh *mesh, const double *volume, const SpaceMethod *method,
                          int element, const ElementStiffness *stiffness) {
  const Shape shape = mesh->elements[element].shape;
  double sum = 0;
  for (int j = 0; j < direction_count(shape); j++) {
    double ratio = penalty_ratio(mesh, volume, method->coupling, element, j);
    if (shape == QUADRILATERAL) {
      ratio = fmax(ratio, penalty_ratio(mesh, volume, method->coupling, element, j + 2));
    }
    const double *direction = stiffness->direction[j];
    sum += (direction[0] * direction[0] + direction[1] * direction[1]) *
           fmax(1, (method->dg_penalty * ratio - CONSISTENCY_SHARE) / (1 - CONSISTENCY_SHARE));
  }
  return sum;
}

static double strongest_sponge(const Mesh *mesh, const Field *sponge, int element) {
  double strongest = 0;
  for (int corner = 0; sponge->evaluate && corner < element_sides(mesh, element); corner++) {
    double where[DIM];
    double position[DIM];
    double strength = 0;
    shape_side_point(mesh->elements[element].shape, corner, -1, where);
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
    reach = fmin(reach, stable_step_for_rate(tableau, -damping + 0.6 * sin(angle) * I));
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
    stiffness[e].convective = CONVECTIVE_RADIUS[shape][order - 1] / wave_reach;
    stiffness[e].viscous = VISCOUS_RADIUS[shape][order - 1] / real_reach *
                           viscous_sum(mesh, volume, method, e, &stiffness[e]);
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
              0.6 * carried + flow->signal * stiffness->standing);
}

double element_crossing_time(const ElementStiffness *stiffness, const ElementFlow *flow) {
  return 1 / crossing_rate(stiffness, flow);
}

double element_stable_step(const ElementStiffness *stiffness, const ElementFlow *flow) {
  const double convective = stiffness->convective * crossing_rate(stiffness, flow);
  const double viscous = stiffness->viscous * flow->diffusivity;
  /* The two act on partly different modes, so together they are less than their sum. */
  const double overlap = 0.7 * convective * viscous / (convective + viscous);
  return 1 / (convective + viscous - overlap + stiffness->relaxation);
}
