#include "cli/command.h"

/* Each command is defined in commands/NAME.c. `rtty-tu --help` lists them in this order. */
extern const command decode_command;
extern const command send_command;
extern const command tune_command;
extern const command skim_command;
extern const command repeat_command;
extern const command term_command;
extern const command serve_command;
extern const command cw_command;
extern const command keyer_command;
extern const command tape_command;
extern const command devices_command;

const command *const commands[] = {
    &decode_command, &send_command, &tune_command,  &skim_command, &repeat_command,  &term_command,
    &serve_command,  &cw_command,   &keyer_command, &tape_command, &devices_command, NULL,
};
