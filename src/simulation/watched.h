/* A case's probes and integrals, as the recorder takes them. Local. */
#ifndef STRAKE_SIMULATION_WATCHED_H
#define STRAKE_SIMULATION_WATCHED_H

#include "case/case.h"
#include "output/recorder.h"

typedef struct {
  Probe *probes;
  Integral *integrals;
} Watched;

/* `output` must outlive them. */
StrakeStatus watched_list(Arena *arena, const OutputSettings *output, Watched *watched,
                          StrakeError *error);

#endif
