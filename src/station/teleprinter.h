/*
 * A real teleprinter at the station, as in ARTS Bulletin 24: its printer prints what is received,
 * and its keyboard types and keys the transmitter.
 *
 * In half duplex the two may be in series in one loop, where all that is printed comes back as if
 * typed. So the keyboard is not heard while the printer runs. Full duplex needs a leg for each.
 */
#ifndef STATION_TELEPRINTER_H
#define STATION_TELEPRINTER_H

#include "rig/keyboard_line.h"
#include "station/printer_loop.h"
#include "station/station.h"

typedef struct teleprinter teleprinter;

/*
 * Takes over the keyboard and the printer, even if it fails; either may be NULL. `signal` gives the
 * keyboard's code, and a pause of `hold_s` ends a transmission that the keyboard began.
 */
teleprinter *teleprinter_create(keyboard_line *keyboard, printer_loop *loop,
                                const rtty_signal *signal, double hold_s, rtty_error *error);
/* Takes any event, and never waits for a printer that has fallen behind. `self` may be NULL. */
void teleprinter_print(teleprinter *self, const rtty_event *event);
/* Call it many times a second. Trouble is left in the station's message. */
void teleprinter_run(teleprinter *self, station *our_station);
/* False if either line has failed. `self` may be NULL. */
bool teleprinter_close(teleprinter *self, rtty_error *error);

#endif
