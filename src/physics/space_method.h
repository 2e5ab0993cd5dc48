/* The choices that fix the discretisation in space. */
#ifndef STRAKE_PHYSICS_SPACE_METHOD_H
#define STRAKE_PHYSICS_SPACE_METHOD_H

typedef enum { FLUX_UPWIND, FLUX_LAX_FRIEDRICHS, FLUX_ROE, FLUX_HLL, FLUX_HLLEM } FluxType;
typedef enum { HDG_IP, HDG_MX, DG_IP } Formulation;
typedef enum { COUPLING_CONSERVATIVE, COUPLING_DIRICHLET } Coupling;

typedef struct {
  int order;      /* 1 to 8 */
  int quadrature; /* degree, 2 * order to 31 */
  FluxType flux;
  Formulation formulation; /* of the implicit region */
  Coupling coupling;
  double dg_penalty, hdg_penalty;
} SpaceMethod;

#endif
