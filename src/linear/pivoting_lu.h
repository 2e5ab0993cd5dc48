/* SuperLU, for the rare matrix that needs pivoting between blocks. */
#ifndef STRAKE_LINEAR_PIVOTING_LU_H
#define STRAKE_LINEAR_PIVOTING_LU_H

#include "linear/scaling.h"

typedef struct PivotingLu PivotingLu;

/* Of the scaled matrix. A singular one may pass, so check a residual. The caller destroys `*lu`
 * after a failure too. */
StrakeStatus pivoting_lu_create(const BlockMatrix *matrix, const Scaling *scaling, PivotingLu **lu,
                                StrakeError *error);
void pivoting_lu_solve(PivotingLu *lu, double *vector);
void pivoting_lu_destroy(PivotingLu *lu);

#endif
