/* The equations to solve, in the case's own units. */
#ifndef STRAKE_PHYSICS_PROBLEM_H
#define STRAKE_PHYSICS_PROBLEM_H

#include "base/dimension.h"
#include "base/field.h"

typedef struct {
  double gamma, gas_constant, prandtl;
  double viscosity; /* zero for Euler; with Sutherland's law, the value at reference_temperature */
  bool sutherland;
  double reference_temperature, sutherland_temperature;
} Gas;

/* The values that a flow field gives. A boundary's field gives one more, which tells of heat. */
enum {
  FLOW_DENSITY = 0,
  FLOW_VELOCITY = 1,
  FLOW_PRESSURE = DIM + 1,
  FLOW_VALUES = DIM + 2,
  WALL_TEMPERATURE = FLOW_VALUES,
  WALL_HEAT_FLUX = FLOW_VALUES, /* into the fluid */
  TOTAL_TEMPERATURE = FLOW_VALUES,
  BOUNDARY_VALUES,
};

typedef enum {
  FARFIELD,        /* incoming waves from the given flow */
  ADIABATIC_WALL,  /* velocity; only its part along the wall counts */
  ISOTHERMAL_WALL, /* the same, and temperature */
  SLIP_WALL,       /* no values; also a symmetry plane */
  INFLOW,          /* density and velocity; pressure too where supersonic */
  OUTFLOW,         /* pressure, where subsonic; density and velocity for gas that enters */
  DIRICHLET,       /* the whole flow */
  HEAT_FLUX_WALL,  /* velocity and heat flux */
  TOTAL_INFLOW,    /* total pressure and temperature; a direction, or zero for the normal */
  NONREFLECTING,   /* as an outflow, but it holds only the mean of the pressure */
  BOUNDARY_TYPES
} BoundaryType;

/* A no-slip wall that leaves its temperature to the flow. */
static inline bool boundary_gives_heat_flux(BoundaryType type) {
  return type == ADIABATIC_WALL || type == HEAT_FLUX_WALL;
}

static inline bool boundary_is_no_slip(BoundaryType type) {
  return boundary_gives_heat_flux(type) || type == ISOTHERMAL_WALL;
}

static inline bool boundary_is_wall(BoundaryType type) {
  return boundary_is_no_slip(type) || type == SLIP_WALL;
}

static inline bool boundary_is_outlet(BoundaryType type) {
  return type == OUTFLOW || type == NONREFLECTING;
}

typedef struct {
  const char *name;
  BoundaryType type;
  Field values;      /* BOUNDARY_VALUES, of which the type reads its own; absent on slip walls */
  double relaxation; /* of a nonreflecting outlet: its rate over the speed of sound */
} Boundary;

/* Arrays with an entry for each point. */
typedef struct {
  int count;
  const double *time, *position[DIM], *flow[FLOW_VALUES], *temperature, *mach;
} SourcePoints;

/* Rates that depend on the flow. Safe from many threads. */
typedef struct {
  void (*evaluate)(const void *context, int variable, const SourcePoints *points, double *rates);
  const void *context;
  bool acts_on[VARIABLES];
  bool unsteady;
} FlowSource; /* absent when `evaluate` is NULL */

typedef struct {
  Gas gas;
  bool has_freestream;
  double freestream[FLOW_VALUES];
  double length; /* of the body, for coefficients and the accuracy limit on the step */
  double area;   /* for coefficients; in 2D the length, for each unit of depth */
  Field initial; /* FLOW_VALUES */
  Field exact;   /* FLOW_VALUES; may be absent */
  Field source;  /* VARIABLES rates; may be absent */
  FlowSource flow_source;
  double gravity[DIM];
  Field sponge;        /* one rate of relaxation; may be absent */
  Field sponge_target; /* FLOW_VALUES; absent for the free stream */
  int boundary_count;
  const Boundary *boundaries;
  const int *face_boundary; /* for each mesh face, its index in `boundaries`; -1 inside */
} Problem;

static inline bool problem_has_gravity(const Problem *problem) {
  for (int d = 0; d < DIM; d++) {
    if (problem->gravity[d] != 0) return true;
  }
  return false;
}

static inline bool problem_has_sources(const Problem *problem) {
  return problem->source.evaluate || problem->flow_source.evaluate || problem->sponge.evaluate ||
         problem_has_gravity(problem);
}

static inline bool problem_has_unsteady_sources(const Problem *problem) {
  return problem->source.unsteady || problem->flow_source.unsteady || problem->sponge.unsteady ||
         problem->sponge_target.unsteady;
}

static inline void flow_to_conserved(const Gas *gas, const double *flow, double *conserved) {
  conserved[DENSITY] = flow[FLOW_DENSITY];
  conserved[ENERGY] = flow[FLOW_PRESSURE] / (gas->gamma - 1);
  for (int d = 0; d < DIM; d++) {
    conserved[MOMENTUM + d] = flow[FLOW_DENSITY] * flow[FLOW_VELOCITY + d];
    conserved[ENERGY] += 0.5 * conserved[MOMENTUM + d] * flow[FLOW_VELOCITY + d];
  }
}

static inline void conserved_to_flow(const Gas *gas, const double *conserved, double *flow) {
  double kinetic = 0;
  flow[FLOW_DENSITY] = conserved[DENSITY];
  for (int d = 0; d < DIM; d++) {
    flow[FLOW_VELOCITY + d] = conserved[MOMENTUM + d] / conserved[DENSITY];
    kinetic += 0.5 * conserved[MOMENTUM + d] * flow[FLOW_VELOCITY + d];
  }
  flow[FLOW_PRESSURE] = (gas->gamma - 1) * (conserved[ENERGY] - kinetic);
}

#endif
