#include "command.h"

#include <stdlib.h>

static StrakeStatus print_starter(const Invocation *invocation, StrakeError *error) {
  char *text = NULL;
  const StrakeStatus status = strake_starter_case(invocation->operand, &text, error);
  if (status == STRAKE_OK) fputs(text, invocation->results);
  free(text);
  return status;
}

const Command INIT_COMMAND = {
    .name = "init",
    .operand = "MESH",
    .purpose = "Print a commented starter case for a Gmsh mesh",
    .details = "It has a section for each boundary; check their types before you run it.\n",
    .examples = "  strake init wing.msh > wing.ini\n",
    .perform = print_starter,
};
