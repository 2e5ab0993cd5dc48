#ifndef STRAKE_SIMULATION_SHOCK_NOTES_H
#define STRAKE_SIMULATION_SHOCK_NOTES_H

#include "simulation/simulation.h"

/* Says so if the solver has begun to capture shocks, or has met one that it may not capture. */
void simulation_note_shocks(const Simulation *simulation);

#endif
