/* Whether stored results are 2D or 3D. Either dimension's build gives the same answers, and this
 * header needs no STRAKE_DIM. */
#ifndef STRAKE_OUTPUT_RESULT_DIMENSION_H
#define STRAKE_OUTPUT_RESULT_DIMENSION_H

#include "base/ranks.h"

/* Checks the header alone, and fails as checkpoint_open would. Collective and agreed. */
StrakeStatus checkpoint_dimension(const char *path, const Ranks *ranks, int *dimension,
                                  StrakeError *error);

/* From a result folder's checkpoint, or else its summary. It is 2 where neither says, so that the
 * 2D report_write can tell what is wrong with the folder. Local. */
int folder_dimension(const char *folder);

#endif
