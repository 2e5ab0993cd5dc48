/* What `strake mesh` prints: counts, groups, volume and quality. The caller frees each string. */
#ifndef STRAKE_MESH_DESCRIPTION_DESCRIBE_H
#define STRAKE_MESH_DESCRIPTION_DESCRIBE_H

#include "mesh/mesh.h"

/* Lines for a person, ending in a newline. */
StrakeStatus mesh_describe_text(const Mesh *mesh, char **text, StrakeError *error);

/* One JSON object, ending in a newline. */
StrakeStatus mesh_describe_json(const Mesh *mesh, char **text, StrakeError *error);

#endif
