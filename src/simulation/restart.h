/* Goes on from a checkpoint. Collective. */
#ifndef STRAKE_SIMULATION_RESTART_H
#define STRAKE_SIMULATION_RESTART_H

#include "output/checkpoint/checkpoint.h"
#include "simulation/simulation.h"

static const char CHECKPOINT_NAME[] = "checkpoint.h5"; /* in a result folder */

/* Opens a checkpoint file, or the one in a result folder, and gives the simulation its flow and
 * clock. The caller closes `*checkpoint`, also after a failure, which may spoil the flow
 * if it was `touched`. A 2D checkpoint that starts an extruded run has no more to give, and leaves
 * it NULL. */
StrakeStatus restart_simulation(Simulation *simulation, const char *path, Checkpoint **checkpoint,
                                bool *touched, StrakeError *error);

/* Whether the clock and histories start again: a steady run's count iterations, not time. */
bool restart_is_afresh(const Simulation *simulation, const Checkpoint *checkpoint);

/* Puts the notes of the run that goes on before the simulation's own. */
void restart_carry_notes(Simulation *simulation, Checkpoint *checkpoint);

/* Whether a result folder has a checkpoint. */
bool restart_available(const Ranks *ranks, const char *folder);

#endif
