/* --help, printed from the same tables that the parser reads. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <stdio.h>

#include "cli/command.h"

void print_program_help(FILE *out);
void print_command_help(FILE *out, const command *which);

#endif
