/* The page that presents a run. */
#ifndef STRAKE_REPORT_REPORT_H
#define STRAKE_REPORT_REPORT_H

#include "strake/status.h"

/* Replaces report.html in `folder` atomically, from the result files there alone. The run may be
 * finished, interrupted, failed or still going: the page shows whichever files exist, and names
 * those that it cannot read. A folder with no results is bad input. Call it from one rank. */
StrakeStatus report_write(const char *folder, StrakeError *error);

#endif
