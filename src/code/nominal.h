/* The standard speeds, stops and shifts, and which of them a measured signal was meant to have. */
#ifndef CODE_NOMINAL_H
#define CODE_NOMINAL_H

#include "rtty/signal.h"

#define USUAL_BAUD 45.45

typedef struct {
    double baud;
    double five_unit, ascii; /* its prior cost with each kind of code, in nats */
} standard_speed;

enum { STANDARD_SPEEDS = 8 };
extern const standard_speed standard_speeds[STANDARD_SPEEDS];

double nearest_standard_stop(double stop_units);
/* The space tone of the 300 Bd telephone modem that has this mark tone, or 0 if none has. */
double modem_space_hz(double mark_hz);
/* Whether the speed, or the shift, is either a standard one or the one that was told. */
bool has_usual_speed(const rtty_signal *heard, const rtty_signal *told);
bool has_usual_shift(const rtty_signal *heard, const rtty_signal *told);

/* Rounds the speed and stop of `heard` to standard ones. Values that were told take priority. */
rtty_signal nominal_signal(const rtty_signal *heard, const rtty_signal *told);

#endif
