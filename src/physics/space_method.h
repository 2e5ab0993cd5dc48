/* The choices that fix the discretisation in space. */
#ifndef STRAKE_PHYSICS_SPACE_METHOD_H
#define STRAKE_PHYSICS_SPACE_METHOD_H

#include <stdbool.h>

typedef enum { FLUX_UPWIND, FLUX_LAX_FRIEDRICHS, FLUX_ROE, FLUX_HLL, FLUX_HLLEM } FluxType;
typedef enum { HDG_IP, HDG_MX, DG_IP, DG_LINE } Formulation;
typedef enum { COUPLING_CONSERVATIVE, COUPLING_DIRICHLET } Coupling;

/* Their keywords in case files and results. */
#define FLUX_NAMES                                                                                 \
  [FLUX_UPWIND] = "upwind", [FLUX_LAX_FRIEDRICHS] = "lax-friedrichs", [FLUX_ROE] = "roe",          \
  [FLUX_HLL] = "hll", [FLUX_HLLEM] = "hllem"
#define FORMULATION_NAMES                                                                          \
  [HDG_IP] = "hdg-ip", [HDG_MX] = "hdg-mx", [DG_IP] = "dg-ip", [DG_LINE] = "line"
#define COUPLING_NAMES [COUPLING_CONSERVATIVE] = "conservative", [COUPLING_DIRICHLET] = "dirichlet"

static inline const char *formulation_name(Formulation formulation) {
  static const char *const names[] = {FORMULATION_NAMES};
  return names[formulation];
}

static inline bool formulation_has_traces(Formulation formulation) {
  return formulation == HDG_IP || formulation == HDG_MX;
}

typedef struct {
  int order;      /* 1 to 8 */
  int quadrature; /* degree, 2 * order to 31 */
  FluxType flux;
  Formulation formulation; /* of the implicit region */
  Coupling coupling;
  double dg_penalty, hdg_penalty;
} SpaceMethod;

#endif
