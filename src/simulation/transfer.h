/* Moves a checkpoint's flow into a solver; solver_resume must follow. Each rank keeps only the
 * part of the checkpoint that its own elements need. Collective. */
#ifndef STRAKE_SIMULATION_TRANSFER_H
#define STRAKE_SIMULATION_TRANSFER_H

#include "output/checkpoint/checkpoint.h"
#include "simulation/plane_services.h"
#include "simulation/simulation.h"

/* On the same mesh and at the same order, exactly. */
StrakeStatus transfer_copy(Simulation *simulation, Checkpoint *checkpoint, StrakeError *error);

/* How well the checkpoint's mesh covers the quadrature points of the new one. */
typedef struct {
  double points, outside;
  double farthest; /* of those outside, which take the nearest value */
} Coverage;

/* From any mesh and order, by L2 projection. */
StrakeStatus transfer_project(Simulation *simulation, Checkpoint *checkpoint, Coverage *coverage,
                              StrakeError *error);

/* The same two from a 2D flow, which then does not vary or move along z. The copy is false, and the
 * state spoilt, where the mesh or the order differs. */
bool transfer_copy_plane(Simulation *simulation, const PlaneFlow *flow);
Coverage transfer_project_plane(Simulation *simulation, const PlaneFlow *flow);

/* A 2D flow or its conserved variables, with nothing along z. Local. */
void transfer_widen(const double plane[PLANE_VALUES], double values[VARIABLES]);

/* One of the solver's memories, if the checkpoint has as many values; `taken` tells. That of steps
 * needs the same split, and comes after solver_resume. */
StrakeStatus transfer_memory(Simulation *simulation, Checkpoint *checkpoint, Memory memory,
                             bool *taken, StrakeError *error);

#endif
