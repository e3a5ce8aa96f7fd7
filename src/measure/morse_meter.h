/*
 * Is this keying Morse, and at what speed and pitch?
 *
 * The tape keyer keys on anything that comes and goes, such as one tone of a teleprinter. So the
 * likelihood of the timing as Morse (cw/tape/fist.h) is set against rival accounts of it: that the
 * lengths are random, that they are a teleprinter's runs of bits, or that they repeat with some
 * short period, as idling and time signals do. Page's cumulative sum keeps the score against each,
 * and Morse must be well ahead of them all.
 */
#ifndef MEASURE_MORSE_METER_H
#define MEASURE_MORSE_METER_H

#include <stdbool.h>
#include <stdint.h>

/* All zeros if there is nothing to tell. Speed and pitch are those of the last few letters. */
typedef struct {
    double from_s, to_s;
    double pitch_hz;
    double wpm; /* within letters */
} morse_reading;

typedef struct morse_meter morse_meter;

/* NULL if out of memory. */
morse_meter *morse_meter_create(void);
/* A key event, and the pitch of the latest mark. */
void morse_meter_key(morse_meter *self, int64_t time_ns, bool down, double pitch_hz);
/* The keying that has proved to be Morse. */
morse_reading morse_meter_proven(const morse_meter *self);
/* The keying since the last call, taken on trust to be Morse. */
morse_reading morse_meter_take_over(morse_meter *self);
void morse_meter_destroy(morse_meter *self);

#endif
