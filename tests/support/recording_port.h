/*
 * A recording stand-in for a serial port. A test program that includes this, once, has its own
 * ioctl(), which plays the part of the modem lines and the UART's settings. Give the program a
 * terminal as its port, such as /dev/ptmx. Four files, named in the environment, stand for the
 * far end of the cable:
 *
 *   RTTY_PORT_LOG        gains "SECONDS rts|dtr|break 0|1" for each change that is asked for,
 *                        "SECONDS uart BAUD BITS STOP_BITS", "SECONDS byte CODE" as it is written,
 *                        and "SECONDS sent CODE" with the time at which its stop will end
 *   RTTY_PORT_INPUTS     holds the words cts and dsr while those lines are raised
 *   RTTY_PORT_TYPING     holds "SECONDS BAUD CODE...": five-unit codes that raise DCD for space,
 *                        from that time of monotonic_s() on
 *   RTTY_PORT_UNPLUGGED  makes every request fail, once it exists
 *
 * RTTY_PORT_WATCHED names the one device to record. As on Linux, each opening of it raises RTS and
 * DTR. Libraries get this ioctl() and open() too, so what Hamlib does is recorded with the rest.
 *
 * The UART is a 16550, unless RTTY_PORT_DRIVER is ftdi_sio or cdc-acm. RTTY_PORT_SLOWEST is the
 * lowest speed that it has, and RTTY_PORT_DELAY_S is how long a byte takes to reach it.
 */
#ifndef TESTS_SUPPORT_RECORDING_PORT_H
#define TESTS_SUPPORT_RECORDING_PORT_H

#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "sys/clock.h"

/* From <sys/ioctl.h>, whose own ioctl() would clash with ours. */
enum { LINE_DTR = 0x02, LINE_RTS = 0x04, LINE_CTS = 0x20, LINE_DCD = 0x40, LINE_DSR = 0x100 };
long syscall(long number, ...);

#define SEEN_BY_LIBRARIES __attribute__((visibility("default")))

static struct termios2 uart_settings;
static bool is_uart[1024]; /* by descriptor */
static _Atomic double uart_empty_s;

/* NAN means now. The clock is read under the lock, so that two threads' lines stay in order. */
static void record_at(double time_s, const char *what, unsigned value)
{
    const char *path = getenv("RTTY_PORT_LOG");
    const int log = path ? openat(AT_FDCWD, path, O_WRONLY | O_CREAT | O_APPEND, 0600) : -1;
    if (log >= 0) {
        flock(log, LOCK_EX);
        dprintf(log, "%.6f %s %u\n", isnan(time_s) ? monotonic_s() : time_s, what, value);
        flock(log, LOCK_UN);
        close(log);
    }
}

static void record(const char *what, unsigned value)
{
    record_at(NAN, what, value);
}

static bool is_watched(int descriptor)
{
    const char *path = getenv("RTTY_PORT_WATCHED");
    struct stat watched, opened;
    return path && fstat(descriptor, &opened) == 0 && S_ISCHR(opened.st_mode) &&
           stat(path, &watched) == 0 && watched.st_rdev == opened.st_rdev;
}

static void record_lines(int descriptor, int asked, int raised)
{
    if (getenv("RTTY_PORT_WATCHED") && !is_watched(descriptor))
        return;
    if (asked & LINE_RTS)
        record("rts", (raised & LINE_RTS) != 0);
    if (asked & LINE_DTR)
        record("dtr", (raised & LINE_DTR) != 0);
}

static bool keyboard_is_at_space(void)
{
    const double character_units = 7.5;
    char text[512] = "", *rest = text;
    const char *path = getenv("RTTY_PORT_TYPING");
    FILE *file = path ? fopen(path, "r") : NULL;
    if (!file)
        return false;
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    const double elapsed_s = monotonic_s() - strtod(rest, &rest);
    const double units = elapsed_s * strtod(rest, &rest);
    for (long skipped = 0; units >= 0; skipped++) {
        const char *before = rest;
        const long marks = (strtol(rest, &rest, 10) | 0x60) << 1; /* with the start and the stop */
        const double unit = units - (double)skipped * character_units;
        if (rest == before || unit < character_units)
            return rest > before && !(marks >> (int)unit & 1);
    }
    return false;
}

static int read_inputs(void)
{
    char words[32] = "";
    const char *path = getenv("RTTY_PORT_INPUTS");
    FILE *file = path ? fopen(path, "r") : NULL;
    if (file) {
        words[fread(words, 1, sizeof words - 1, file)] = '\0';
        fclose(file);
    }
    return (strstr(words, "cts") ? LINE_CTS : 0) | (strstr(words, "dsr") ? LINE_DSR : 0) |
           (keyboard_is_at_space() ? LINE_DCD : 0);
}

static bool driver_is(const char *name)
{
    const char *driver = getenv("RTTY_PORT_DRIVER");
    return driver && strcmp(driver, name) == 0;
}

static void shift_out(unsigned code)
{
    const char *delay_s = getenv("RTTY_PORT_DELAY_S");
    const unsigned bits = 5 + (uart_settings.c_cflag & CSIZE) / CS6;
    const double long_stop_units = bits == 5 && !driver_is("cdc-acm") ? 1.5 : 2;
    const double units = 1 + bits + (uart_settings.c_cflag & CSTOPB ? long_stop_units : 1);
    const double arrives_s = monotonic_s() + (delay_s ? strtod(delay_s, NULL) : 0);
    uart_empty_s = fmax(uart_empty_s, arrives_s) + units / uart_settings.c_ospeed;
    record("byte", code);
    record_at(uart_empty_s, "sent", code);
}

static void set_uart(int descriptor, const struct termios2 *settings)
{
    const char *slowest = getenv("RTTY_PORT_SLOWEST");
    is_uart[descriptor] = true;
    uart_settings = *settings;
    if (slowest && settings->c_ospeed < strtoul(slowest, NULL, 10))
        uart_settings.c_ospeed = (speed_t)strtoul(slowest, NULL, 10);
    if (driver_is("ftdi_sio") && (settings->c_cflag & CSIZE) == CS6)
        uart_settings.c_cflag |= CS8;
    char what[32];
    snprintf(what, sizeof what, "uart %u %u", uart_settings.c_ospeed,
             5 + (settings->c_cflag & CSIZE) / CS6);
    record(what, settings->c_cflag & CSTOPB ? 2 : 1);
}

SEEN_BY_LIBRARIES int ioctl(int descriptor, unsigned long request, ...)
{
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);

    int *bits = argument;
    const char *unplugged = getenv("RTTY_PORT_UNPLUGGED");
    if (request >= TIOCMGET && request <= TIOCMSET && unplugged && access(unplugged, F_OK) == 0) {
        errno = EIO;
        return -1;
    }
    if (request == TIOCMSET)
        record_lines(descriptor, LINE_RTS | LINE_DTR, *bits);
    else if (request == TIOCMBIS || request == TIOCMBIC)
        record_lines(descriptor, *bits, request == TIOCMBIS ? *bits : 0);
    else if (request == TIOCMGET)
        *bits = read_inputs();
    else if (request == TIOCSBRK || request == TIOCCBRK)
        record("break", request == TIOCSBRK);
    else if (request == TIOCSERGETLSR && !driver_is("cdc-acm"))
        *bits = monotonic_s() >= uart_empty_s ? TIOCSER_TEMT : 0;
    else if (request == TCSETS2)
        set_uart(descriptor, argument);
    else if (request == TCGETS2)
        *(struct termios2 *)argument = uart_settings;
    else
        return (int)syscall(SYS_ioctl, descriptor, request, argument);
    return 0;
}

/* The name that 32-bit glibc gives ioctl() in a program whose time has 64 bits. */
SEEN_BY_LIBRARIES int __ioctl_time64(int descriptor, unsigned long request, ...)
    __attribute__((alias("ioctl")));

/* Hamlib may call open() or open64(). Here <fcntl.h> would give both the second name. */
SEEN_BY_LIBRARIES int open_and_raise(const char *path, int flags, ...) __asm__("open");
SEEN_BY_LIBRARIES int open64_and_raise(const char *path, int flags, ...) __asm__("open64")
    __attribute__((alias("open")));

int open_and_raise(const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    const mode_t mode = flags & O_CREAT ? va_arg(rest, mode_t) : 0;
    va_end(rest);

    const int descriptor = openat(AT_FDCWD, path, flags, mode);
    if (descriptor >= 0 && is_watched(descriptor))
        record_lines(descriptor, LINE_RTS | LINE_DTR, LINE_RTS | LINE_DTR);
    return descriptor;
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved */
ssize_t write(int descriptor, const void *bytes, size_t count)
{
    if ((size_t)descriptor >= sizeof is_uart || !is_uart[descriptor])
        return syscall(SYS_write, descriptor, bytes, count);
    for (size_t i = 0; i < count; i++)
        shift_out(((const unsigned char *)bytes)[i]);
    return (ssize_t)count;
}

#endif
