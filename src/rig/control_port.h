/*
 * RTS and DTR of the serial ports that Hamlib opens.
 *
 * Opening a port raises both, and many radios can be keyed by either. So each line of the control
 * port is given one job: PTT, handshaking, our key line, the level that the user set, or else
 * to stay low.
 */
#ifndef RIG_CONTROL_PORT_H
#define RIG_CONTROL_PORT_H

#include "rig/hamlib.h"
#include "sys/serial.h"

#ifdef RTTY_HAVE_HAMLIB

typedef struct {
    const char *rest_levels[PIN_DTR + 1]; /* by pin, "ON" or "OFF"; NULL if not ours to set */
    const serial_line *shared_key_line; /* the key line, if Hamlib opens its port too; else NULL */
} control_port;

/*
 * Gives each line its job. Call it after the user's settings have been applied. Refuses a key line
 * that already has another job.
 */
bool control_port_plan(control_port *self, const hamlib *library, const serial_line *key_line,
                       rtty_error *error);
/* As hamlib_open(). */
int control_port_open(const control_port *self, const hamlib *library);

#endif

#endif
