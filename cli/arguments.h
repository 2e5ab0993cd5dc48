/* Reads a command's arguments, and describes them. */
#ifndef STRAKE_CLI_ARGUMENTS_H
#define STRAKE_CLI_ARGUMENTS_H

#include "command.h"

/* `arguments` are those after the command's name, and end with NULL. */
StrakeStatus parse_arguments(const Command *command, char **arguments, Invocation *invocation,
                             StrakeError *error);

void print_command_help(const Command *command, FILE *stream);

#endif
