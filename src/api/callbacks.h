/* A host's array callbacks, which can fail, and its observer. Each simulation or command has its
 * own copies, so that one's failure is no other's. */
#ifndef STRAKE_API_CALLBACKS_H
#define STRAKE_API_CALLBACKS_H

#include "simulation/engine.h"

/* The field to attach to a case, which keeps its context. It runs only in callbacks_bind's copy. */
StrakeStatus callbacks_make_field(Case *keys, StrakeArrayField function, void *context,
                                  bool unsteady, Field *field, StrakeError *error);

typedef struct Callbacks Callbacks;

/* Points the job at copies of its case and observer. The case's copy shares the original's keys.
 * The caller destroys the result, also after a failure. Local. */
StrakeStatus callbacks_bind(Job *job, int dimension, Callbacks **result, StrakeError *error);
void callbacks_destroy(Callbacks *callbacks);

StrakeStatus callbacks_set_observer_share(Callbacks *callbacks, double share, StrakeError *error);

/* Ends a public call. If a callback has failed, that is its outcome, whatever the failure led to,
 * and the callbacks may run again. Collective. */
StrakeStatus callbacks_settle(Callbacks *callbacks, StrakeStatus status, StrakeError *error);

#endif
