/* The convective stabilisation S of the hybrid flux F(trace) + S (state - trace), for each
 * Riemann solver (Vila-Perez, Giacomini, Sevilla and Huerta 2021). */
#ifndef STRAKE_PHYSICS_STABILISATION_H
#define STRAKE_PHYSICS_STABILISATION_H

#include "physics/space_method.h"
#include "physics/waves.h"

/* The eigenvalues of S for the side whose outward normal is `outward` (1 or -1) times that of
 * `waves`. Floored magnitudes keep the trace equation regular where a wave stands still. */
INLINE WaveFactors stabilisation_factors(FluxType type, Waves waves, WaveFactors magnitude,
                                         double outward) {
  const WaveFactors speed = wave_speeds(waves);
  const WaveFactors leaving = {0.5 * (magnitude.backward + outward * speed.backward),
                               0.5 * (magnitude.carried + outward * speed.carried),
                               0.5 * (magnitude.forward + outward * speed.forward)};
  const Lanes fastest = magnitude.carried + waves.sound;
  const Lanes fastest_leaving = outward > 0 ? leaving.forward : leaving.backward;
  switch (type) {
  case FLUX_UPWIND:
    return leaving;
  case FLUX_ROE:
    return magnitude;
  case FLUX_LAX_FRIEDRICHS:
    return (WaveFactors){fastest, fastest, fastest};
  case FLUX_HLL:
    return (WaveFactors){fastest_leaving, fastest_leaving, fastest_leaving};
  case FLUX_HLLEM:
    break;
  }
  return (WaveFactors){fastest_leaving, fastest_leaving * magnitude.carried / fastest,
                       fastest_leaving};
}

#endif
