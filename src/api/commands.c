/* The public face of the program's commands. */
#include "api/api.h"
#include "base/clock.h"

#include <stdlib.h>

StrakeStatus strake_run(const StrakeCase *description, const StrakeOptions *options,
                        const char *folder, const char *restart, bool overwrite, char **summary,
                        StrakeError *error) {
  const RunRequest request = {folder, restart, overwrite, .started = clock_seconds()};
  if (summary) *summary = NULL;
  REQUIRE_ARGUMENT(description, error);
  REQUIRE_ARGUMENT(folder, error);
  REQUIRE(*folder, error, STRAKE_BAD_INPUT, "the result folder has an empty name");
  Dispatch dispatch;
  StrakeStatus status = dispatch_case(description, options, &dispatch, error);
  if (status == STRAKE_OK) status = dispatch.engine->run(&dispatch.job, &request, summary, error);
  status = callbacks_settle(dispatch.callbacks, status, error);
  dispatch_release(&dispatch);
  return status;
}

StrakeStatus strake_plan_with(const StrakeCase *description, const StrakeOptions *options,
                              char **json, StrakeError *error) {
  REQUIRE_ARGUMENT(json, error);
  *json = NULL;
  REQUIRE_ARGUMENT(description, error);
  Dispatch dispatch;
  StrakeStatus status = dispatch_case(description, options, &dispatch, error);
  if (status == STRAKE_OK) status = dispatch.engine->plan(&dispatch.job, json, error);
  status = callbacks_settle(dispatch.callbacks, status, error);
  dispatch_release(&dispatch);
  if (status != STRAKE_OK) {
    free(*json);
    *json = NULL;
  }
  return status;
}

StrakeStatus strake_plan(const StrakeCase *description, char **json, StrakeError *error) {
  return strake_plan_with(description, NULL, json, error);
}

StrakeStatus strake_describe_mesh(const char *path, bool json, char **text, StrakeError *error) {
  REQUIRE_ARGUMENT(text, error);
  *text = NULL;
  REQUIRE_ARGUMENT(path, error);
  return engine_for(ENGINE_2D.mesh_dimension(path))->describe_mesh(path, json, text, error);
}

StrakeStatus strake_starter_case(const char *mesh_path, char **text, StrakeError *error) {
  REQUIRE_ARGUMENT(text, error);
  *text = NULL;
  REQUIRE_ARGUMENT(mesh_path, error);
  return engine_for(ENGINE_2D.mesh_dimension(mesh_path))->starter_case(mesh_path, text, error);
}

StrakeStatus strake_report(const char *folder, StrakeError *error) {
  REQUIRE_ARGUMENT(folder, error);
  Ranks *ranks = NULL;
  TRY(ranks_create(&ranks, error));
  int dimension = ranks_self(ranks) == 0 ? ENGINE_2D.results_dimension(folder) : 0;
  ranks_broadcast(ranks, 0, &dimension, sizeof dimension);
  const StrakeStatus status = engine_for(dimension)->report(ranks, folder, error);
  ranks_destroy(ranks);
  return status;
}
