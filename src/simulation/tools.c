/* The commands that need no flow. */
#include "mesh/description/describe.h"
#include "mesh/sources.h"
#include "output/files/files.h"
#include "report/report.h"
#include "simulation/simulation.h"

StrakeStatus tool_describe_mesh(const char *path, bool json, char **text, StrakeError *error) {
  Mesh *mesh = NULL;
  TRY(mesh_read_gmsh(path, 1, &mesh, error));
  const StrakeStatus status =
      json ? mesh_describe_json(mesh, text, error) : mesh_describe_text(mesh, text, error);
  mesh_destroy(mesh);
  return status;
}

StrakeStatus tool_report(const Ranks *ranks, const char *folder, StrakeError *error) {
  return ON_ROOT(ranks, report_write(folder, error), error);
}
