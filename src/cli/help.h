/* -h and --help, printed from the same tables that the parser reads. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <stdio.h>

#include "cli/command.h"

void print_program_help(FILE *out);
/* For -h: the first examples and the main options, on one screen of 24 lines by 80 columns. */
void print_brief_help(FILE *out, const command *which);
/* For --help: every example and every option. */
void print_full_help(FILE *out, const command *which);

#endif
