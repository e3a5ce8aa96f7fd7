#include "cli/command.h"

/* Each is defined in the file of its name. They stand in the order of --help. */
extern const command decode_command;
extern const command send_command;
extern const command tune_command;
extern const command skim_command;
extern const command repeat_command;
extern const command term_command;
extern const command cw_command;
extern const command keyer_command;
extern const command tape_command;
extern const command devices_command;

const command *const commands[] = {
    &decode_command, &send_command,    &tune_command, &skim_command,
    &repeat_command, &term_command,    &cw_command,   &keyer_command,
    &tape_command,   &devices_command, NULL,
};
