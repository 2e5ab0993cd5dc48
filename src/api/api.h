/* The public functions check their arguments and pick the engine of the right dimension. */
#ifndef STRAKE_API_API_H
#define STRAKE_API_API_H

#include "api/callbacks.h"

struct StrakeCase {
  Case *keys;
};

#define REQUIRE_ARGUMENT(pointer, error)                                                           \
  REQUIRE(pointer, error, STRAKE_BAD_INPUT, "%s: `%s` is NULL", __func__, #pointer)

/* Refuses to hand `arrays` of three dimensions to a program that has sized them for two. */
StrakeStatus require_ready(int dimension, const StrakeOptions *options, const char *arrays,
                           StrakeError *error);

static inline const Engine *engine_for(int dimension) {
  return dimension == 3 ? &ENGINE_3D : &ENGINE_2D;
}

/* A case, ready for its engine. */
typedef struct {
  const Engine *engine;
  Ranks *ranks;
  Callbacks *callbacks;
  Job job;
} Dispatch;

/* Collective. The caller releases the dispatch, also after a failure. */
StrakeStatus dispatch_case(const StrakeCase *description, const StrakeOptions *options,
                           Dispatch *dispatch, StrakeError *error);
void dispatch_release(Dispatch *dispatch);

/* ranks_agree, for calls that have no simulation. */
StrakeStatus process_agree(StrakeStatus status, StrakeError *error);

/* The caller's options, checked and with their defaults filled in. Local. */
StrakeStatus process_options(const StrakeOptions *given, const Ranks *ranks, StrakeOptions *options,
                             StrakeError *error);

#endif
