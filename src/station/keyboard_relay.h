/*
 * A teleprinter's keyboard keying a transmitter, as in ARTS Bulletin 24. Its codes go out as they
 * are, with fresh timing. The first code keys the radio, and a pause in the typing unkeys it.
 */
#ifndef STATION_KEYBOARD_RELAY_H
#define STATION_KEYBOARD_RELAY_H

#include "rig/keyboard_line.h"
#include "station/air_sender.h"

typedef struct {
    keyboard_line *keyboard;
    air_sender *sender; /* with no diddles, since a LTRS would undo the typist's FIGS */
    double hold_s;      /* the pause that ends a transmission */
    void (*on_note)(const rtty_error *note);
} keyboard_relay;

/* Runs until an interrupt. False, with the radio unkeyed, at a fault or the time limit. */
bool keyboard_relay_run(const keyboard_relay *relay, rtty_error *error);

#endif
