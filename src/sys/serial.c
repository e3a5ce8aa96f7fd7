#define _DEFAULT_SOURCE /* the modem lines and CRTSCTS lie outside POSIX */
#define _DARWIN_C_SOURCE

#include "sys/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "base/error.h"
#include "sys/device.h"

struct serial_port {
    serial_port *next;
    dev_t identity;
    int descriptor;
    unsigned users;
    unsigned pins_in_use; /* a bit for each serial_pin */
    int raised_at_rest;   /* the modem bits of inverted lines */
    bool took_handshake;
    char name[WIRING_NAME_BYTES];
};

static serial_port *open_ports;

const char *pin_name(serial_pin pin)
{
    static const char *const names[] = {"none", "TXD", "RTS", "DTR"};
    return names[pin];
}

static int modem_bit(serial_pin pin)
{
    return pin == PIN_RTS ? TIOCM_RTS : pin == PIN_DTR ? TIOCM_DTR : 0;
}

static bool cannot_open(const char *device, rtty_error *error)
{
    const char *cure = errno == EACCES  ? "join the group that owns it, often dialout"
                       : errno == EBUSY ? "close the program that is using it"
                                        : "check its name and that it is plugged in";
    return failure(error, "cannot open the serial port %s: %s; %s", device, strerror(errno), cure);
}

static bool not_a_port(const char *device, rtty_error *error)
{
    return failure(error, "%s has no RTS and DTR lines: name a serial port, such as /dev/ttyUSB0",
                   device);
}

static bool identify(const char *device, dev_t *identity, rtty_error *error)
{
    struct stat status;
    if (stat(device, &status) != 0)
        return cannot_open(device, error);
    *identity = status.st_rdev;
    return S_ISCHR(status.st_mode) || not_a_port(device, error);
}

static bool is_handshaking(const serial_port *port)
{
    struct termios settings;
    return tcgetattr(port->descriptor, &settings) == 0 && (settings.c_cflag & CRTSCTS);
}

/* Some drivers raise RTS as they take up or give up flow control, so the lines are set again. */
static bool apply(const serial_port *port, const struct termios *settings)
{
    int raised = port->raised_at_rest;
    return tcsetattr(port->descriptor, TCSANOW, settings) == 0 &&
           ioctl(port->descriptor, TIOCMSET, &raised) == 0;
}

/*
 * Rests both lines in one step, and takes RTS from the driver. The speed and format stay as they
 * are, since another program may be talking to a radio on the same port.
 */
static bool take_both_lines(serial_port *port)
{
    struct termios settings;
    if (ioctl(port->descriptor, TIOCMSET, &port->raised_at_rest) != 0 ||
        tcgetattr(port->descriptor, &settings) != 0)
        return false;
    port->took_handshake = settings.c_cflag & CRTSCTS;
    settings.c_iflag &= ~(tcflag_t)IXOFF;
    settings.c_oflag &= ~(tcflag_t)OPOST;
    settings.c_lflag &= ~(tcflag_t)(ECHO | ECHONL | ICANON | IEXTEN | ISIG);
    settings.c_cflag &= ~(tcflag_t)(CRTSCTS | HUPCL);
    /* Hanging up on close is a second safeguard, unless lowering a line is what keys the radio. */
    settings.c_cflag |= CLOCAL | (port->raised_at_rest ? 0 : HUPCL);
    return apply(port, &settings);
}

/* A radio that handshakes with another program would fall silent if RTS were lowered. */
static bool put_to_rest(serial_port *port, bool open_elsewhere)
{
    if (!open_elsewhere || !is_handshaking(port))
        return take_both_lines(port);
    const serial_line dtr = {port, PIN_DTR, port->raised_at_rest & TIOCM_DTR};
    return serial_line_set(&dtr, false, NULL);
}

static void return_handshake(const serial_port *port)
{
    struct termios settings;
    if (port->took_handshake && tcgetattr(port->descriptor, &settings) == 0) {
        settings.c_cflag |= CRTSCTS;
        apply(port, &settings);
    }
}

static serial_port *share_or_open(const char *device, dev_t identity, int raised, rtty_error *error)
{
    for (serial_port *port = open_ports; port; port = port->next) {
        if (port->identity == identity) {
            port->users++;
            return port;
        }
    }
    serial_port *port = malloc(sizeof *port);
    if (!port) {
        out_of_memory(error);
        return NULL;
    }
    *port = (serial_port){
        .next = open_ports, .identity = identity, .users = 1, .raised_at_rest = raised};
    snprintf(port->name, sizeof port->name, "%s", device);
    open_ports = port;

    /* This search is slow, so it comes before open(), which raises the lines. */
    const bool open_elsewhere = device_is_open_elsewhere(device);
    port->descriptor = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->descriptor < 0)
        cannot_open(device, error);
    else if (!put_to_rest(port, open_elsewhere))
        not_a_port(device, error);
    else
        return port;
    serial_port_close(port);
    return NULL;
}

serial_port *serial_port_open(const char *device, rtty_error *error)
{
    dev_t identity = 0;
    return identify(device, &identity, error) ? share_or_open(device, identity, 0, error) : NULL;
}

void serial_port_close(serial_port *port)
{
    if (!port || --port->users > 0)
        return;
    serial_port **link = &open_ports;
    while (*link != port)
        link = &(*link)->next;
    *link = port->next;
    if (port->descriptor >= 0) {
        return_handshake(port);
        close(port->descriptor);
    }
    free(port);
}

static int raised_at_rest(dev_t port_identity, const line_wiring *wiring, size_t count)
{
    int raised = 0;
    for (size_t i = 0; i < count; i++) {
        dev_t identity = 0;
        if (wiring[i].inverted && identify(wiring[i].device, &identity, NULL) &&
            identity == port_identity)
            raised |= modem_bit(wiring[i].pin);
    }
    return raised;
}

static bool open_line(serial_line *line, const line_wiring *wired, const line_wiring *all,
                      size_t count, rtty_error *error)
{
    dev_t identity = 0;
    if (wired->pin == PIN_TXD && wired->inverted)
        return refuse(error, "a UART cannot invert TXD: use -rts or -dtr, or an inverting keyer");
    if (!identify(wired->device, &identity, error))
        return false;
    serial_port *port =
        share_or_open(wired->device, identity, raised_at_rest(identity, all, count), error);
    if (!port)
        return false;
    if (port->pins_in_use & 1U << wired->pin) {
        serial_port_close(port);
        return serial_pin_taken(wired->pin, wired->device, error);
    }
    if (wired->pin != PIN_DTR && is_handshaking(port)) {
        serial_port_close(port);
        return refuse(error,
                      "another program uses %s with RTS/CTS handshaking: use dtr or "
                      "another port, or turn its handshaking off",
                      wired->device);
    }
    port->pins_in_use |= 1U << wired->pin;
    *line = (serial_line){port, wired->pin, wired->inverted};
    if (wired->inverted && !(port->raised_at_rest & modem_bit(wired->pin))) {
        port->raised_at_rest |= modem_bit(wired->pin); /* the port was open already */
        serial_line_rest(line);
    }
    return true;
}

bool serial_lines_open(serial_line *lines, const line_wiring *wiring, size_t count,
                       rtty_error *error)
{
    memset(lines, 0, count * sizeof *lines);
    for (size_t i = 0; i < count; i++) {
        if (wiring[i].pin != PIN_NONE && !open_line(&lines[i], &wiring[i], wiring, count, error)) {
            serial_lines_close(lines, i);
            return false;
        }
    }
    return true;
}

bool serial_line_set(const serial_line *line, bool active, rtty_error *error)
{
    if (!line->port)
        return true;
    const int descriptor = line->port->descriptor;
    int bit = modem_bit(line->pin);
    const int result =
        line->pin == PIN_TXD
            ? ioctl(descriptor, active ? TIOCSBRK : TIOCCBRK, NULL)
            : ioctl(descriptor, active != line->inverted ? TIOCMBIS : TIOCMBIC, &bit);
    return result == 0 || serial_lost(line->port, error);
}

void serial_line_rest(const serial_line *line)
{
    if (line->pin == PIN_TXD)
        tcflush(line->port->descriptor, TCOFLUSH);
    serial_line_set(line, false, NULL);
}

void serial_lines_close(serial_line *lines, size_t count)
{
    for (serial_line *line = lines; line < lines + count; line++) {
        if (line->port) {
            serial_line_rest(line);
            line->port->pins_in_use &= ~(1U << line->pin);
            serial_port_close(line->port);
        }
        *line = (serial_line){0};
    }
}

bool serial_read_inputs(serial_port *port, bool *cts, bool *dsr, rtty_error *error)
{
    int bits = 0;
    if (ioctl(port->descriptor, TIOCMGET, &bits) != 0)
        return serial_lost(port, error);
    *cts = bits & TIOCM_CTS;
    *dsr = bits & TIOCM_DSR;
    return true;
}

bool serial_read_input(serial_port *port, serial_input input, bool *raised, rtty_error *error)
{
    int bits = 0;
    if (ioctl(port->descriptor, TIOCMGET, &bits) != 0)
        return serial_lost(port, error);
    *raised = bits & (input == INPUT_CTS ? TIOCM_CTS : input == INPUT_DSR ? TIOCM_DSR : TIOCM_CAR);
    return true;
}

int serial_descriptor(const serial_port *port)
{
    return port->descriptor;
}

const char *serial_name(const serial_port *port)
{
    return port->name;
}

bool serial_pin_taken(serial_pin pin, const char *device, rtty_error *error)
{
    return refuse(error, "%s of %s is given two jobs: use another line for one of them",
                  pin_name(pin), device);
}

bool serial_lost(const serial_port *port, rtty_error *error)
{
    return failure(error, "lost the serial port %s: %s; check its cable", port->name,
                   strerror(errno));
}
