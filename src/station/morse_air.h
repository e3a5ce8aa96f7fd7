/*
 * Keying on its way out: as a tone to a file, a pipe or a sound card, and to the key line.
 *
 * A file or pipe gets the whole of the time, between one lead and one tail. A radio gets one
 * transmission after another: the first key-down keys it and then waits out the lead, so that the
 * element is whole, and it is unkeyed once the key has been up for the tail. Between transmissions
 * nothing is written, and the delay that the lead caused is caught up.
 */
#ifndef STATION_MORSE_AIR_H
#define STATION_MORSE_AIR_H

#include "cw/keyer/sounder.h"
#include "cw/timing.h"
#include "station/air.h"

typedef struct {
    /* The caller's to set, before morse_air_start(). */
    air *output; /* NULL for none, which makes every call a quick success */
    double lead_s, tail_s;
    double cushion_s; /* for keying that arrives in real time: how late it may come */
    bool never_waits; /* the keying has a clock of its own, so its pauses need no pacing */
    bool continuous;  /* treat a sound card as a file is treated; only with no radio to key */
    /* Optional: adds other sound to `samples`, which start at sample `position` of the keying. */
    void (*mix)(void *context, int64_t position, float *samples, size_t count);
    void *context;
    bool held; /* while set, the transmission does not end; may be changed at any time */

    sounder tone;
    bool sending;
    int64_t position; /* in samples */
    int64_t ends_at;  /* the sample at which the transmission ends, if the key stays up */
    double started_s;
    rtty_error fault;
} morse_air;

bool morse_air_start(morse_air *self, double pitch_hz, double amplitude, rtty_error *error);
/* Can be called from a callback: a failure is kept for the next morse_air_advance(). */
void morse_air_key(morse_air *self, int64_t time_ns, bool down);
/* The key has not moved up to `time_ns`. Blocks as air_write() does. */
bool morse_air_advance(morse_air *self, int64_t time_ns, rtty_error *error);
/* Keys the radio now, with no key-down to ask for it. */
void morse_air_begin(morse_air *self);
/* Lifts the key, cuts the sound and unkeys at once. */
void morse_air_abort(morse_air *self);
/*
 * If the last call failed because of the time limit, clears the fault so that keying may start
 * again, and returns true.
 */
bool morse_air_recover(morse_air *self);
/* Real time since the start, on the keying's scale. */
int64_t morse_air_clock_ns(const morse_air *self);
/* Sends the tail. The output is still the caller's to close. */
bool morse_air_finish(morse_air *self, rtty_error *error);

#endif
