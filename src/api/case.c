/* The public face of a case. */
#include "api/api.h"

#include <stdlib.h>

/* An empty case when there is no path. */
static StrakeStatus describe(const char *path, StrakeCase **description, StrakeError *error) {
  StrakeCase *made = calloc(1, sizeof *made);
  REQUIRE(made, error, STRAKE_FAILURE, "out of memory for a case");
  const StrakeStatus status = path ? process_agree(case_read_file(path, &made->keys, error), error)
                                   : case_create(&made->keys, error);
  if (status == STRAKE_OK) *description = made;
  if (status != STRAKE_OK) strake_case_destroy(made);
  return status;
}

StrakeStatus strake_case_create(StrakeCase **description, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  *description = NULL;
  return describe(NULL, description, error);
}

StrakeStatus strake_case_read(const char *path, StrakeCase **description, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  *description = NULL;
  REQUIRE_ARGUMENT(path, error);
  return describe(path, description, error);
}

void strake_case_destroy(StrakeCase *description) {
  if (description) case_destroy(description->keys);
  free(description);
}

StrakeStatus strake_case_set(StrakeCase *description, const char *assignment, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  REQUIRE_ARGUMENT(assignment, error);
  return case_override(description->keys, assignment, error);
}

StrakeStatus strake_case_set_initial(StrakeCase *description, StrakeField field, void *context,
                                     StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  case_attach_initial(description->keys, (Field){field, context, false});
  return STRAKE_OK;
}

StrakeStatus strake_case_set_boundary(StrakeCase *description, const char *name, StrakeField field,
                                      void *context, bool unsteady, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  REQUIRE_ARGUMENT(name, error);
  return case_attach_boundary(description->keys, name, (Field){field, context, unsteady}, error);
}

StrakeStatus strake_case_set_source(StrakeCase *description, StrakeField field, void *context,
                                    bool unsteady, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  case_attach_source(description->keys, (Field){field, context, unsteady});
  return STRAKE_OK;
}

static StrakeStatus agree_on_dimension(const Ranks *ranks, const Case *keys, int *dimension,
                                       StrakeError *error) {
  /* The others need not see the mesh file. */
  const bool first = ranks_self(ranks) == 0;
  TRY(ranks_agree(ranks, first ? ENGINE_2D.case_dimension(keys, dimension, error) : STRAKE_OK,
                  error));
  ranks_broadcast(ranks, 0, dimension, sizeof *dimension);
  return STRAKE_OK;
}

StrakeStatus strake_case_dimension(const StrakeCase *description, int *dimension,
                                   StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  REQUIRE_ARGUMENT(dimension, error);
  Ranks *ranks = NULL;
  TRY(ranks_create(&ranks, error));
  const StrakeStatus status = agree_on_dimension(ranks, description->keys, dimension, error);
  ranks_destroy(ranks);
  return status;
}

StrakeStatus require_ready(int dimension, const StrakeOptions *options, const char *arrays,
                           StrakeError *error) {
  REQUIRE(dimension == 2 || options->max_dimension == 3, error, STRAKE_BAD_INPUT,
          "the case is 3D, and this program has not said that %s can take the longer arrays; size "
          "them by the case's dimension, and set max_dimension = 3 in StrakeOptions",
          arrays);
  return STRAKE_OK;
}

StrakeStatus dispatch_case(const StrakeCase *description, const StrakeOptions *options,
                           Dispatch *dispatch, StrakeError *error) {
  *dispatch = (Dispatch){0};
  TRY(ranks_create(&dispatch->ranks, error));
  Job *job = &dispatch->job;
  *job =
      (Job){.description = description->keys, .ranks = dispatch->ranks, .plane = ENGINE_2D.plane};
  TRY(ranks_agree(job->ranks, process_options(options, job->ranks, &job->options, error), error));
  int dimension = 0;
  TRY(agree_on_dimension(job->ranks, description->keys, &dimension, error));
  dispatch->engine = engine_for(dimension);
  if (!case_has_callbacks(description->keys)) return STRAKE_OK;
  return require_ready(dimension, &job->options, "its callbacks", error);
}
