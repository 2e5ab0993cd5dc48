#include "command.h"

#include <stdlib.h>

static StrakeStatus describe(const Invocation *invocation, StrakeError *error) {
  char *text = NULL;
  const StrakeStatus status =
      strake_describe_mesh(invocation->operand, invocation->flags & FLAG_JSON, &text, error);
  if (status == STRAKE_OK) fputs(text, invocation->results);
  free(text);
  return status;
}

const Command MESH_COMMAND = {
    .name = "mesh",
    .operand = "FILE",
    .flags = FLAG_JSON,
    .purpose = "Describe and check a Gmsh mesh",
    .details = "Prints its counts, groups, area or volume and quality, or why it cannot be used.\n",
    .examples = "  strake mesh wing.msh\n"
                "  strake mesh wing.msh --json\n",
    .perform = describe,
};
