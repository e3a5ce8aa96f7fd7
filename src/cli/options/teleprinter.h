/* A real teleprinter's keyboard, for send and term; and its printer, for term. */
#ifndef CLI_OPTIONS_TELEPRINTER_H
#define CLI_OPTIONS_TELEPRINTER_H

#include "cli/command.h"
#include "station/teleprinter.h"

extern const option_group keyboard_options;        /* --keyboard, --keyboard-hold, --loop-baud */
extern const option_group station_printer_options; /* --printer */

bool keyboard_is_wired(const invocation *call);
double keyboard_hold_s(const invocation *call);
/* Refuses or warns of wiring in which what is printed would be sent. Call it before opening a port.
 */
bool check_keyboard_wiring(const invocation *call, rtty_error *error);
/* Call these once the radio's lines are open. `signal` has every field filled in. */
keyboard_line *open_keyboard(const invocation *call, const rtty_signal *signal, rtty_error *error);
/* If nothing is wired, this returns a teleprinter that does nothing. */
teleprinter *open_teleprinter(const invocation *call, const rtty_signal *signal, rtty_error *error);

#endif
