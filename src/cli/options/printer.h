/* A real teleprinter, for decode. */
#ifndef CLI_OPTIONS_PRINTER_H
#define CLI_OPTIONS_PRINTER_H

#include "cli/command.h"
#include "station/printer_loop.h"

/* --key-line, --loop-baud, --motor-line, --motor-hold */
extern const option_group printer_options;

/* True if --key-line names a teleprinter's loop. */
bool printer_is_wired(const invocation *call);
/* Leaves *loop NULL if there is no machine. */
bool open_printer_loop(const invocation *call, const rtty_signal *told, printer_loop **loop,
                       rtty_error *error);

#endif
