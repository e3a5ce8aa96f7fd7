#include "cli/command.h"

/* Each is defined in the file of its name. They stand in the order of --help. */
extern const command devices_command;

const command *const commands[] = {
    &devices_command,
    NULL,
};
