#include "sys/uart.h"

#include <math.h>
#include <unistd.h>

#include "base/error.h"

#ifdef RTTY_HAVE_LINUX
#include <asm/termbits.h>
#include <sys/ioctl.h>
#endif

#if defined(RTTY_HAVE_LINUX) && defined(TCSETS2)

/* By the stop bit this has moved the far end's sampling by an eighth of a unit. */
static const double SPEED_TOLERANCE = 0.02;

bool uart_configure(serial_port *port, line_framing *framing, rtty_error *error)
{
    static const tcflag_t word_lengths[] = {[5] = CS5, [6] = CS6, [7] = CS7, [8] = CS8};
    if (framing->bits > 8)
        return refuse(error, "TXD cannot send 8 bits and parity: key rts or dtr instead");

    const int descriptor = serial_descriptor(port);
    const tcflag_t word = word_lengths[framing->bits];
    struct termios2 settings;
    if (ioctl(descriptor, TCGETS2, &settings) != 0)
        return serial_lost(port, error);
    settings.c_cflag &= ~(tcflag_t)(CBAUD | CIBAUD | CSIZE | CSTOPB | PARENB);
    settings.c_cflag |= BOTHER | word | (framing->stop_units > 1 ? CSTOPB : 0);
    settings.c_ispeed = settings.c_ospeed = (speed_t)lround(framing->baud);

    if (ioctl(descriptor, TCSETS2, &settings) != 0 || ioctl(descriptor, TCGETS2, &settings) != 0 ||
        (settings.c_cflag & CSIZE) != word ||
        fabs(settings.c_ospeed / framing->baud - 1) > SPEED_TOLERANCE)
        return failure(error,
                       "the adapter at %s cannot send %u-bit characters at %g Bd on TXD: "
                       "key rts or dtr instead",
                       serial_name(port), framing->bits, framing->baud);

    framing->baud = settings.c_ospeed;
    framing->stop_units = !(settings.c_cflag & CSTOPB) ? 1 : word == CS5 ? 1.5 : 2;
    return true;
}

#else

bool uart_configure(serial_port *port, line_framing *framing, rtty_error *error)
{
    return failure(error, "only Linux can set TXD of %s to %g Bd: key rts or dtr instead",
                   serial_name(port), framing->baud);
}

#endif

bool uart_send(serial_port *port, unsigned code, rtty_error *error)
{
    const unsigned char byte = (unsigned char)code;
    return write(serial_descriptor(port), &byte, 1) == 1 || serial_lost(port, error);
}
