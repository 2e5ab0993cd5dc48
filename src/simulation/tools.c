/* The commands that need no flow. */
#include "mesh/description/describe.h"
#include "mesh/sources.h"
#include "report/report.h"
#include "simulation/simulation.h"

StrakeStatus strake_describe_mesh(const char *path, bool json, char **text, StrakeError *error) {
  REQUIRE_ARGUMENT(text, error);
  *text = NULL;
  REQUIRE_ARGUMENT(path, error);
  Mesh *mesh = NULL;
  TRY(mesh_read_gmsh(path, 1, &mesh, error));
  const StrakeStatus status =
      json ? mesh_describe_json(mesh, text, error) : mesh_describe_text(mesh, text, error);
  mesh_destroy(mesh);
  return status;
}

StrakeStatus strake_starter_case(const char *mesh_path, char **text, StrakeError *error) {
  REQUIRE_ARGUMENT(text, error);
  *text = NULL;
  REQUIRE_ARGUMENT(mesh_path, error);
  return case_starter_text(mesh_path, text, error);
}

StrakeStatus strake_report(const char *folder, StrakeError *error) {
  REQUIRE_ARGUMENT(folder, error);
  Ranks *ranks = NULL;
  TRY(ranks_create(&ranks, error));
  StrakeStatus status = ranks_self(ranks) == 0 ? report_write(folder, error) : STRAKE_OK;
  status = ranks_agree(ranks, status, error);
  ranks_destroy(ranks);
  return status;
}
