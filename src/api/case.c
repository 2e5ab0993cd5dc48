/* The public face of a case. */
#include "api/api.h"

#include <stdlib.h>

/* Takes the keys, which were read with this status. */
static StrakeStatus hand_over(Case *keys, StrakeStatus status, StrakeCase **description,
                              StrakeError *error) {
  StrakeCase *made = status == STRAKE_OK ? malloc(sizeof *made) : NULL;
  if (!made) {
    case_destroy(keys);
    return status == STRAKE_OK ? FAIL(error, STRAKE_FAILURE, "out of memory for a case") : status;
  }
  made->keys = keys;
  *description = made;
  return STRAKE_OK;
}

StrakeStatus strake_case_create(StrakeCase **description, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  *description = NULL;
  Case *keys = NULL;
  const StrakeStatus status = case_create(&keys, error);
  return hand_over(keys, status, description, error);
}

StrakeStatus strake_case_read(const char *path, StrakeCase **description, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  *description = NULL;
  REQUIRE_ARGUMENT(path, error);
  Case *keys = NULL;
  const StrakeStatus status = process_agree(case_read_file(path, &keys, error), error);
  return hand_over(keys, status, description, error);
}

StrakeStatus strake_case_parse(const char *text, size_t size, const char *path,
                               StrakeCase **description, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  *description = NULL;
  REQUIRE_ARGUMENT(text, error);
  Case *keys = NULL;
  const StrakeStatus status = case_read_text(text, size, path, &keys, error);
  return hand_over(keys, status, description, error);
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

StrakeStatus strake_case_get(const StrakeCase *description, const char *name, const char **value,
                             StrakeError *error) {
  REQUIRE_ARGUMENT(value, error);
  *value = NULL;
  REQUIRE_ARGUMENT(description, error);
  REQUIRE_ARGUMENT(name, error);
  return case_get(description->keys, name, value, error);
}

StrakeStatus strake_case_keys(const StrakeCase *description, char **names, StrakeError *error) {
  REQUIRE_ARGUMENT(names, error);
  *names = NULL;
  REQUIRE_ARGUMENT(description, error);
  return case_write_names(description->keys, names, error);
}

StrakeStatus strake_case_set_initial(StrakeCase *description, StrakeField field, void *context,
                                     StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  case_attach_initial(description->keys, (Field){field, context, false, NULL});
  return STRAKE_OK;
}

StrakeStatus strake_case_set_boundary(StrakeCase *description, const char *name, StrakeField field,
                                      void *context, bool unsteady, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  REQUIRE_ARGUMENT(name, error);
  return case_attach_boundary(description->keys, name, (Field){field, context, unsteady, NULL},
                              error);
}

StrakeStatus strake_case_set_source(StrakeCase *description, StrakeField field, void *context,
                                    bool unsteady, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  case_attach_source(description->keys, (Field){field, context, unsteady, NULL});
  return STRAKE_OK;
}

StrakeStatus strake_case_set_initial_array(StrakeCase *description, StrakeArrayField field,
                                           void *context, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  Field made;
  TRY(callbacks_make_field(description->keys, field, context, false, &made, error));
  case_attach_initial(description->keys, made);
  return STRAKE_OK;
}

StrakeStatus strake_case_set_boundary_array(StrakeCase *description, const char *name,
                                            StrakeArrayField field, void *context, bool unsteady,
                                            StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  REQUIRE_ARGUMENT(name, error);
  Field made;
  TRY(callbacks_make_field(description->keys, field, context, unsteady, &made, error));
  return case_attach_boundary(description->keys, name, made, error);
}

StrakeStatus strake_case_set_source_array(StrakeCase *description, StrakeArrayField field,
                                          void *context, bool unsteady, StrakeError *error) {
  REQUIRE_ARGUMENT(description, error);
  Field made;
  TRY(callbacks_make_field(description->keys, field, context, unsteady, &made, error));
  case_attach_source(description->keys, made);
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
  if (case_has_callbacks(description->keys))
    TRY(require_ready(dimension, &job->options, "its callbacks", error));
  return ranks_agree(job->ranks, callbacks_bind(job, dimension, &dispatch->callbacks, error),
                     error);
}

void dispatch_release(Dispatch *dispatch) {
  callbacks_destroy(dispatch->callbacks);
  ranks_destroy(dispatch->ranks);
}
