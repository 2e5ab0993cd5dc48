/* Moves a checkpoint's flow into a solver; solver_resume must follow. Each rank keeps only the
 * part of the checkpoint that its own elements need. Collective. */
#ifndef STRAKE_SIMULATION_TRANSFER_H
#define STRAKE_SIMULATION_TRANSFER_H

#include "output/checkpoint/checkpoint.h"
#include "simulation/simulation.h"

/* On the same mesh and at the same order, exactly. */
StrakeStatus transfer_copy(StrakeSimulation *simulation, Checkpoint *checkpoint,
                           StrakeError *error);

/* How well the checkpoint's mesh covers the quadrature points of the new one. */
typedef struct {
  double points, outside;
  double farthest; /* of those outside, which take the nearest value */
} Coverage;

/* From any mesh and order, by L2 projection. */
StrakeStatus transfer_project(StrakeSimulation *simulation, Checkpoint *checkpoint,
                              Coverage *coverage, StrakeError *error);

/* The solver's memory of earlier steps, from a checkpoint with the same split and as many values.
 */
size_t transfer_memory_size(const StrakeSimulation *simulation);
StrakeStatus transfer_memory(StrakeSimulation *simulation, Checkpoint *checkpoint,
                             StrakeError *error);

#endif
