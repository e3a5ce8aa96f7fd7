/*
 * A real teleprinter on a serial line. Received codes go to it with fresh timing, so it prints
 * whatever the receiver can copy, however distorted. Its motor runs only while there is traffic.
 */
#ifndef STATION_PRINTER_LOOP_H
#define STATION_PRINTER_LOOP_H

#include "rig/wiring.h"
#include "rtty/receiver.h"

typedef struct printer_loop printer_loop;

typedef struct {
    line_wiring loop;
    line_wiring motor;
    double baud; /* the machine's own speed; 0 for that of the signal */
    double motor_hold_s;
} printer_wiring;

printer_loop *printer_loop_open(const printer_wiring *wiring, const rtty_signal *told,
                                rtty_error *error);
/*
 * Takes any event, but prints no Morse or SAME; `self` may be NULL. Waits while the machine is
 * minutes behind. A failure interrupts the program (sys/interrupt.h), and is reported by the close.
 */
void printer_loop_print(printer_loop *self, const rtty_event *event);
/*
 * The first says whether everything has been printed, and the second whether printer_loop_print()
 * would now have to wait.
 */
bool printer_loop_is_idle(printer_loop *self);
bool printer_loop_is_full(printer_loop *self);
/* Lets the machine finish, unless interrupted, and stops its motor. `self` may be NULL. */
bool printer_loop_close(printer_loop *self, rtty_error *error);

#endif
