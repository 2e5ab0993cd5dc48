/* What an extruded run needs of the 2D engine. No type here may depend on the dimension. */
#ifndef STRAKE_SIMULATION_PLANE_SERVICES_H
#define STRAKE_SIMULATION_PLANE_SERVICES_H

#include "case/case.h"
#include "simulation/engine.h"

enum { PLANE_VALUES = 4 };

/* A 2D checkpoint. */
typedef struct {
  Gas gas;
  bool has_freestream;
  double freestream[PLANE_VALUES], length;
  int order, element_count;
  bool steady;
  double time, step, first_residual, residual;
  long steps;
  struct PlaneStore *store;
} PlaneFlow;

typedef struct {
  double conserved[PLANE_VALUES];
  double outside; /* how far the point lies from the mesh; 0 in it */
  bool at_node;   /* of the basis, so that the values are the checkpoint's own numbers */
} PlaneSample;

struct PlaneServices {
  FootprintMaker make_footprint;
  /* Gives every rank the whole flow, in the arena. Collective. */
  StrakeStatus (*read_flow)(Arena *arena, const Ranks *ranks, const char *path, PlaneFlow *flow,
                            StrakeError *error);
  PlaneSample (*sample)(const PlaneFlow *flow, const double position[2]);
  /* The coefficients of the triangle that has a position at these reference coordinates, or NULL.
   */
  const double *(*triangle_at)(const PlaneFlow *flow, const double position[2],
                               const double reference[2]);
  void (*close_flow)(PlaneFlow *flow); /* also after a failure; before the arena is released */
};

extern const PlaneServices PLANE_SERVICES; /* in the 2D engine alone */

#endif
