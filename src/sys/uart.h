/*
 * A serial port's own UART, set to a teleprinter's speed and word length.
 * Many USB adapters cannot go so low and quietly do something else, so the settings are read back.
 */
#ifndef SYS_UART_H
#define SYS_UART_H

#include "sys/serial.h"

/* A start unit, `bits` more (parity included), and the stop. */
typedef struct {
    double baud;
    unsigned bits;
    double stop_units;
    bool synchronous; /* there is no start or stop, and each edge is keyed by itself */
} line_framing;

/*
 * Changes *framing to the nearest that the UART offers: 45 Bd for 45.45, a stop of 1.5 for 1.42. If
 * the UART's stop cannot be known, the longest possible is assumed. A refusal leaves the UART as it
 * was.
 */
bool uart_configure(serial_port *port, line_framing *framing, rtty_error *error);
/* As uart_configure(), for receiving. A break, or a character with no stop bit, is discarded. */
bool uart_configure_input(serial_port *port, line_framing *framing, rtty_error *error);
bool uart_send(serial_port *port, unsigned code, rtty_error *error);
/* Whether the driver knows of anything that has yet to leave. Never blocks. */
bool uart_is_sending(const serial_port *port);

#endif
