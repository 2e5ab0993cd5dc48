/* The public face of a case. */
#include "simulation/simulation.h"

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
