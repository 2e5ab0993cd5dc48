/* Says that an implicit region is too large for the memory, and what would fit. */
#ifndef STRAKE_SPLIT_REFUSAL_H
#define STRAKE_SPLIT_REFUSAL_H

#include "split/planner.h"

/* Always fails, and with STRAKE_BAD_INPUT unless even the estimate finds no memory. */
StrakeStatus refuse_for_memory(const ImplicitMethod *method, const bool *implicit, bool steady,
                               double allowed_bytes, StrakeError *error);

#endif
