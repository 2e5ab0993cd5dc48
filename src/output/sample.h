/* The flow at points. */
#ifndef STRAKE_OUTPUT_SAMPLE_H
#define STRAKE_OUTPUT_SAMPLE_H

#include "mesh/locate.h"
#include "output/solution.h"

typedef struct {
  const char *name;
  double position[DIM];
} Probe;

/* Holds doubles only. */
typedef struct {
  double density, velocity[DIM], pressure, temperature, mach;
  double vorticity; /* signed in 2D, its magnitude in 3D */
  double curl[3];   /* the vorticity as a vector */
} FlowSample;

/* From one element's conserved variables, as [variable][mode]. Local; safe in threads. */
FlowSample sample_element(const Mesh *mesh, const Gas *gas, int order, int element,
                          const double *coefficients, const double reference[DIM]);

#define SAMPLE_TOLERANCE 1e-3

/* That share of an element's size. Local. */
double sample_tolerance(const Mesh *mesh, int element);

/* Finds a point. One that misses the mesh by more than the nearest element's tolerance
 * is STRAKE_BAD_INPUT; a nearer one, as on a curved wall, moves onto the mesh.
 * Collective; the element is -1 on all ranks but its owner. */
StrakeStatus sample_locate(const Mesh *mesh, const MeshLocator *locator, const double position[DIM],
                           MeshPlace *place, StrakeError *error);

/* At places from sample_locate; every rank gets the same samples. Collective. */
void sample_solution(const Solution *solution, const MeshPlace *places, int count,
                     FlowSample *samples);

/* Whether the flow reaches this Mach number at the centre of some element. Collective. */
bool sample_reaches_mach(const Solution *solution, double mach);

#endif
