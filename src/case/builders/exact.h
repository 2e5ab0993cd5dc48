/* The built-in exact solutions. */
#ifndef STRAKE_CASE_BUILDERS_EXACT_H
#define STRAKE_CASE_BUILDERS_EXACT_H

#include "physics/problem.h"

/* Gassner, Lörcher and Munz's travelling wave: density and each momentum are
 * f = sin(2 pi (x + y [+ z]) - 200 pi t) + 4, and the energy is f^2. `gas` must outlive the fields.
 */
Field exact_wave(Gas *gas);
Field exact_wave_source(Gas *gas);

typedef struct {
  double gamma;
  double period[2]; /* of the lattice of vortices; at least 1, so that they do not interact */
} Vortex;

/* An isentropic vortex of radius 0.1 and strength 0.2, which starts at the origin and is carried
 * at (0.5, 0) by gas of unit density and speed of sound. In 3D its axis is z. `vortex` must outlive
 * the field. */
Field exact_vortex(Vortex *vortex);

#endif
