#include "dg/boundary_situation.h"

#include "base/tuples.h"
#include "dg/state.h"
#include "mesh/geometry.h"
#include "mesh/neighbour.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_NAMED = 2 };

/* Flow crosses an open boundary above this share of its speed, and a wall above this Mach number.
 */
static const double CROSSING = 0.01;
static const double WALL_CROSSING = 0.05;

static const char *const TYPE_NAME[] = {
    [FARFIELD] = "far field",           [ADIABATIC_WALL] = "wall", [ISOTHERMAL_WALL] = "wall",
    [SLIP_WALL] = "slip wall",          [INFLOW] = "inflow",       [OUTFLOW] = "outflow",
    [DIRICHLET] = "dirichlet boundary", [HEAT_FLUX_WALL] = "wall", [TOTAL_INFLOW] = "inflow",
    [NONREFLECTING] = "outlet"};

/* The flow at a boundary. The Mach numbers are of the element's mean, which outlives the states at
 * its points; they are NaN if even that is not physical. */
typedef struct {
  bool enters, leaves; /* at some point */
  double mach, outward_mach;
} Crossing;

static void state_from_basis(const Reference *reference, const double *coefficients,
                             const double *basis, double values[VARIABLES]) {
  memset(values, 0, VARIABLES * sizeof *values);
  for (int i = 0; i < VARIABLES * reference->modes; i++) {
    values[i / reference->modes] += basis[i % reference->modes] * coefficients[i];
  }
}

/* The part of a vector along the outward normal at the middle of a side. */
static double outward_part(const Mesh *mesh, int element, int side, const double vector[DIM]) {
  double middle[SIDE_DIM], normal[DIM];
  face_centre(shape_side_shape(mesh->elements[element].shape, side), middle);
  mesh_side_map(mesh, element, side, middle, NULL, normal);
  return tuple_dot(vector, normal);
}

/* The boundary is `side` of `host`, which is the element itself or a neighbour. */
static Crossing find_crossing(const Space *space, const Lanes *state, int element, int host,
                              int side) {
  const Mesh *mesh = space->in.mesh;
  const Reference *reference = &space->reference[mesh->elements[element].shape];
  double coefficients[MAX_COEFFICIENTS] = {0};
  double values[VARIABLES], flow[FLOW_VALUES];
  state_read(space, state, element, coefficients);
  state_from_basis(reference, coefficients, reference->mean, values);
  conserved_to_flow(&space->gas, values, flow);
  const double *velocity = flow + FLOW_VELOCITY;
  const double sound = sqrt(space->gas.gamma * flow[FLOW_PRESSURE] / flow[FLOW_DENSITY]);
  Crossing crossing = {.mach = tuple_norm(velocity) / sound,
                       .outward_mach = outward_part(mesh, host, side, velocity) / sound};
  const SideQuadrature *rule =
      &space->face_reference[shape_side_shape(mesh->elements[host].shape, side)].rule;
  for (int p = 0; p < rule->count; p++) {
    if (host == element) {
      double where[DIM], basis[MAX_MODES];
      shape_side_point(reference->shape, side, rule->point[p], where);
      basis_evaluate(&reference->basis, where, basis, NULL);
      state_from_basis(reference, coefficients, basis, values);
    }
    const double outward = outward_part(mesh, host, side, values + MOMENTUM);
    const double least = CROSSING * tuple_norm(values + MOMENTUM);
    crossing.enters |= outward < -least;
    crossing.leaves |= outward > least;
  }
  return crossing;
}

static const char *describe_flow(BoundaryType type, Crossing crossing) {
  if (isnan(crossing.mach) && !crossing.enters && !crossing.leaves) return "has broken down";
  if (boundary_is_wall(type)) {
    if (crossing.outward_mach < -WALL_CROSSING) return "pulls away from it";
    return crossing.outward_mach > WALL_CROSSING ? "runs into it" : "runs along it";
  }
  if (boundary_is_outlet(type) && crossing.enters) return "re-enters";
  if ((type == INFLOW || type == TOTAL_INFLOW) && crossing.leaves) return "turns back and leaves";
  if (crossing.enters) return crossing.leaves ? "both enters and leaves" : "enters";
  return crossing.leaves ? "leaves" : "runs along it";
}

static void add_boundary(Situation *situation, const Boundary *boundary, bool touches,
                         Crossing crossing) {
  char speed[48] = "";
  if (isfinite(crossing.mach)) {
    snprintf(speed, sizeof speed, "%s at Mach %.2g", crossing.mach > 1 ? " and is supersonic," : "",
             crossing.mach);
  }
  const bool backflow = boundary_is_outlet(boundary->type) && crossing.enters;
  const size_t used = strlen(situation->text);
  snprintf(situation->text + used, sizeof situation->text - used,
           ", %s%s the %s '%.60s', where the flow %s%s%s", used ? "and " : "",
           touches ? "at" : "near", TYPE_NAME[boundary->type], boundary->name,
           describe_flow(boundary->type, crossing), speed,
           backflow ? " (move it downstream, or make it a far field)" : "");
}

Situation boundary_situation(const Space *space, const Lanes *state, int element) {
  const Mesh *mesh = space->in.mesh;
  const Problem *problem = space->in.problem;
  Situation situation = {0};
  int named = 0;
  int last = -1;
  /* Its own sides first, then those of its neighbours. */
  for (int across = -1; across < element_sides(mesh, element); across++) {
    const int host = across < 0 ? element : neighbour_across(mesh, element, across);
    for (int side = 0; host >= 0 && side < element_sides(mesh, host); side++) {
      if (mesh->elements[host].face[side] < 0 || neighbour_across(mesh, host, side) >= 0) continue;
      const int boundary = problem->face_boundary[mesh->elements[host].face[side]];
      if (boundary == last || named == MOST_NAMED) continue;
      add_boundary(&situation, &problem->boundaries[boundary], host == element,
                   find_crossing(space, state, element, host, side));
      last = boundary;
      named++;
    }
  }
  return situation;
}

Whereabouts element_whereabouts(const Space *space, const Lanes *state, int element) {
  Whereabouts whereabouts = {0};
  if (element >= 0) {
    double centre[DIM];
    mesh_element_centre(space->in.mesh, element, centre);
    snprintf(whereabouts.text, sizeof whereabouts.text, "element %lld at position %.80s%s",
             (long long)space->in.mesh->elements[element].tag, position_text(centre).text,
             boundary_situation(space, state, element).text);
  }
  double teller = element >= 0 ? ranks_self(space->in.ranks) : 0;
  ranks_max(space->in.ranks, &teller, 1);
  ranks_broadcast(space->in.ranks, (int)teller, &whereabouts, sizeof whereabouts);
  return whereabouts;
}
