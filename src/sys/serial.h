/*
 * A serial port whose lines are used for keying.
 *
 * The system raises RTS and DTR whenever a port is opened, and either may key a radio. So a port is
 * opened once however many parts of the program ask for it, under whatever names, and both lines
 * are put to rest straight away. If another program is using RTS/CTS handshaking on the port, only
 * DTR is touched. Open and close ports from one thread.
 */
#ifndef SYS_SERIAL_H
#define SYS_SERIAL_H

#include <stdbool.h>
#include <stddef.h>

#include "rtty/error.h"

enum { WIRING_NAME_BYTES = 256 };

typedef enum { PIN_NONE, PIN_TXD, PIN_RTS, PIN_DTR } serial_pin;

/* [-]txd|rts|dtr:DEVICE. A line is active when raised, or with the minus sign when lowered. */
typedef struct {
    serial_pin pin;
    bool inverted;
    char device[WIRING_NAME_BYTES];
} line_wiring;

const char *pin_name(serial_pin pin);

typedef struct serial_port serial_port;

/* One output of a port. With a NULL port it is not wired, and setting it does nothing. */
typedef struct {
    serial_port *port;
    serial_pin pin;
    bool inverted;
} serial_line;

/*
 * Opens the lines at rest, and refuses one that is already in use. Lines that may share a port
 * are best opened together and first, since an inverted one is low until it is opened.
 */
bool serial_lines_open(serial_line *lines, const line_wiring *wiring, size_t count,
                       rtty_error *error);
/* An active TXD is a break: steady space. `error` may be NULL. */
bool serial_line_set(const serial_line *line, bool active, rtty_error *error);
/* Makes the line inactive, and drops whatever a UART has yet to send on it. */
void serial_line_rest(const serial_line *line);
void serial_lines_close(serial_line *lines, size_t count);

typedef enum { INPUT_NONE, INPUT_RXD, INPUT_CTS, INPUT_DSR, INPUT_DCD } serial_input;

/* Opens a port in order to read its inputs. */
serial_port *serial_port_open(const char *device, rtty_error *error);
bool serial_read_inputs(serial_port *port, bool *cts, bool *dsr, rtty_error *error);
/* Reads any input but RXD, which only the UART can see. */
bool serial_read_input(serial_port *port, serial_input input, bool *raised, rtty_error *error);
void serial_port_close(serial_port *port);

int serial_descriptor(const serial_port *port);
const char *serial_name(const serial_port *port);
/* The error for a line that already has a job. Returns false. */
bool serial_pin_taken(serial_pin pin, const char *device, rtty_error *error);
/* Describes errno as the loss of this port, and returns false. */
bool serial_lost(const serial_port *port, rtty_error *error);

#endif
