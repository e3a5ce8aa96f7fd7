/*
 * What a radioteletype signal is: two tones, a speed and a code.
 *
 * The line rests at mark. A character is one unit of space, its data bits with the lowest
 * first, and a stop of mark. Zero in any field means "not told": a receiver finds the value,
 * and a transmitter takes the usual one.
 */
#ifndef RTTY_SIGNAL_H
#define RTTY_SIGNAL_H

#include <stdbool.h>
#include <stddef.h>

#include "rtty/error.h"
#include "rtty/library.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    RTTY_CODE_AUTO,
    RTTY_CODE_US,   /* five-unit, with the figures of US teleprinters */
    RTTY_CODE_ITA2, /* five-unit, with the international figures */
    RTTY_CODE_TDD,  /* five-unit, with the figures of text telephones */
    RTTY_CODE_ASCII7,
    RTTY_CODE_ASCII8,
    RTTY_CODE_MTK2,    /* five-unit, with a third shift for Cyrillic */
    RTTY_CODE_BYTES,   /* eight bits that are data, not text */
    RTTY_CODE_SITOR_B, /* synchronous, seven units, each character twice; NAVTEX uses it */
    RTTY_CODE_ANY,     /* for a receiver: as AUTO, and every other mode that it can find */
    /*
     * For a receiver. The mark is the pitch, and the space is 0 or the same. The speed is in dots a
     * second, which is words a minute over 1.2.
     */
    RTTY_CODE_MORSE,
    RTTY_CODE_SAME /* for a receiver: the headers of emergency alerts in the United States */
} rtty_code;

typedef enum {
    RTTY_PARITY_NONE,
    RTTY_PARITY_EVEN,
    RTTY_PARITY_ODD,
    RTTY_PARITY_MARK,
    RTTY_PARITY_SPACE
} rtty_parity;

/* Unshift on space: whether a space returns a five-unit printer to letters. */
typedef enum { RTTY_USOS_AUTO, RTTY_USOS_ON, RTTY_USOS_OFF } rtty_usos;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): released fields cannot move. */
typedef struct {
    size_t size;
    rtty_code code;
    rtty_parity parity; /* ASCII only */
    rtty_usos usos;     /* the habit to expect of the sender */
    double mark_hz;
    double space_hz;
    double shift_hz; /* how far apart the tones are; read only while one of them is not told */
    double baud;
    double stop_units;
    bool verbatim; /* CR, LF and bell pass as they are, and no line is wrapped */
} rtty_signal;

#define RTTY_SIGNAL_DEFAULTS                                                                       \
    {                                                                                              \
        .size = sizeof(rtty_signal)                                                                \
    }
void rtty_signal_defaults(rtty_signal *signal, size_t size);

/*
 * Sets *signal to "wide", "ham", "ham75", "weather", "navtex", "balloon", "same", "tdd" or
 * "type20:N" (N from 1 to 18); or to a telephone's "bell103", "bell202", "v21", "v23" or
 * "caller-id".
 */
bool rtty_signal_preset(rtty_signal *signal, const char *name, rtty_error *error);

#ifdef __cplusplus
}
#endif

#endif
