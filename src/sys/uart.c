#include "sys/uart.h"

#include <math.h>
#include <unistd.h>

#include "base/error.h"

#ifdef RTTY_HAVE_LINUX
#include <asm/termbits.h>
#include <sys/ioctl.h>
#endif

/* The words that an error message uses for one direction of the UART. */
typedef struct {
    const char *pin, *verb, *cure;
} uart_use;

static const uart_use SENDING = {"TXD", "send", "key rts or dtr instead"};
static const uart_use RECEIVING = {"RXD", "read", "use cts, dsr or dcd instead"};

#if defined(RTTY_HAVE_LINUX) && defined(TCSETS2)

/* A speed error this large moves the sampling of the stop bit by an eighth of a unit. */
static const double SPEED_TOLERANCE = 0.02;
/* An FTDI chip divides 3 MHz by at most 2^14. Its driver accepts any lower speed all the same. */
static const double FTDI_SLOWEST_BAUD = 3e6 / (1 << 14);

/* Asks for a word length and the rest of `settings`, which then holds what the driver granted. */
static bool grants(int descriptor, struct termios2 *settings, unsigned bits)
{
    static const tcflag_t word_lengths[] = {[5] = CS5, [6] = CS6, [7] = CS7, [8] = CS8};
    settings->c_cflag = (settings->c_cflag & ~(tcflag_t)CSIZE) | word_lengths[bits];
    return ioctl(descriptor, TCSETS2, settings) == 0 && ioctl(descriptor, TCGETS2, settings) == 0 &&
           (settings->c_cflag & CSIZE) == word_lengths[bits];
}

/*
 * FTDI's chips have only 7 and 8 bits. Their driver claims to grant 5 bits and then sends 8, for
 * the sake of some smart-card readers. It does refuse 6 bits, which every UART with 5 also has, so
 * asking for 6 detects it.
 */
static bool is_beyond_ftdi(int descriptor, struct termios2 trial, const line_framing *framing)
{
    return (framing->bits < 7 || framing->baud < FTDI_SLOWEST_BAUD) &&
           !grants(descriptor, &trial, 6);
}

/* False if the driver cannot see the shift register, as with most USB adapters. */
static bool read_line_status(int descriptor, unsigned *status)
{
    return ioctl(descriptor, TIOCSERGETLSR, status) == 0;
}

/*
 * A 16550 makes its long stop 1.5 units after five bits, but cdc-acm makes it 2, and no call tells
 * which. Assuming too short a stop would cut off the end of a transmission, so 1.5 is assumed only
 * if the driver can report that everything has been sent.
 */
static double long_stop_units(int descriptor, unsigned bits)
{
    unsigned status = 0;
    return bits == 5 && read_line_status(descriptor, &status) ? 1.5 : 2;
}

static bool configure(serial_port *port, line_framing *framing, uart_use use, rtty_error *error)
{
    if (framing->synchronous)
        return refuse(error, "%s can %s only start-stop characters: %s", use.pin, use.verb,
                      use.cure);
    if (framing->bits > 8)
        return refuse(error, "%s cannot %s 8 bits and parity: %s", use.pin, use.verb, use.cure);

    const int descriptor = serial_descriptor(port);
    struct termios2 settings;
    if (ioctl(descriptor, TCGETS2, &settings) != 0)
        return serial_lost(port, error);
    const struct termios2 before = settings;
    /*
     * IXON is cleared so that an echoed XOFF cannot stop our output. Breaks and framing errors are
     * ignored, so that an open loop is not read as characters.
     */
    settings.c_iflag = IGNBRK | INPCK | IGNPAR;
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    settings.c_cflag &= ~(tcflag_t)(CBAUD | CIBAUD | CSTOPB | PARENB);
    settings.c_cflag |= BOTHER | CREAD | (framing->stop_units > 1 ? CSTOPB : 0);
    settings.c_ispeed = settings.c_ospeed = (speed_t)lround(framing->baud);

    if (is_beyond_ftdi(descriptor, settings, framing) ||
        !grants(descriptor, &settings, framing->bits) ||
        fabs(settings.c_ospeed / framing->baud - 1) > SPEED_TOLERANCE) {
        ioctl(descriptor, TCSETS2, &before); /* the caller may go on with its last framing */
        return failure(error, "the adapter at %s cannot %s %u-bit characters at %g Bd on %s: %s",
                       serial_name(port), use.verb, framing->bits, framing->baud, use.pin,
                       use.cure);
    }
    framing->baud = settings.c_ospeed;
    framing->stop_units =
        settings.c_cflag & CSTOPB ? long_stop_units(descriptor, framing->bits) : 1;
    return true;
}

/* tcdrain() would block, and the guard would then take the program for hung. */
bool uart_is_sending(const serial_port *port)
{
    const int descriptor = serial_descriptor(port);
    int queued = 0;
    unsigned status = 0;
    return (ioctl(descriptor, TIOCOUTQ, &queued) == 0 && queued > 0) ||
           (read_line_status(descriptor, &status) && !(status & TIOCSER_TEMT));
}

#else

static bool configure(serial_port *port, line_framing *framing, uart_use use, rtty_error *error)
{
    return failure(error, "only Linux can set %s of %s to %g Bd: %s", use.pin, serial_name(port),
                   framing->baud, use.cure);
}

bool uart_is_sending(const serial_port *port)
{
    (void)port;
    return false;
}

#endif

bool uart_configure(serial_port *port, line_framing *framing, rtty_error *error)
{
    return configure(port, framing, SENDING, error);
}

bool uart_configure_input(serial_port *port, line_framing *framing, rtty_error *error)
{
    return configure(port, framing, RECEIVING, error);
}

bool uart_send(serial_port *port, unsigned code, rtty_error *error)
{
    const unsigned char byte = (unsigned char)code;
    return write(serial_descriptor(port), &byte, 1) == 1 || serial_lost(port, error);
}
