/* Result folders of flows known in closed form, made through the real writers. */
#ifndef STRAKE_TESTS_ANALYTIC_RUN_H
#define STRAKE_TESTS_ANALYTIC_RUN_H

#include "output/projection.h"
#include "output/recorder.h"

typedef struct {
  char path[64];
} Folder;

Folder folder_make(void);
void folder_remove(const Folder *folder);
/* The caller frees the text. */
char *folder_read(const Folder *folder, const char *name);
void folder_write(const Folder *folder, const char *name, const char *text);

/* Unit density and pressure 20 + x, turning as a solid body with vorticity 2 ROTATION. */
#define ROTATION 0.25
FlowFormula turning_flow;

/* Quadratic in space. The free stream has pressure 20 and dynamic pressure 1/2. */
double wall_pressure(const double position[DIM], double time);

typedef struct {
  const char *name; /* of the case, the probe and the wall; NULL: a box with no free stream */
  FlowFormula *flow;
  int steps; /* of 0.1; none: the run has only just been opened */
  bool steady;
  RunStatus status;
  const char *message;
  bool cavity; /* with a name: the box, of every shape, whose sides are the wall */
} AnalyticRun;

/* The mesh has radii 0.5 and 10, or is the box from -1 to 1. Cl has Strouhal number 0.2. */
void analytic_run_write(const AnalyticRun *run, const Folder *folder);

#endif
