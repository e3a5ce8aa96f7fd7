/*
 * Start-stop. The envelope detector says who is sending and reads what it can. A demodulator is
 * started on each sender for the rest, and the arbiter chooses between their readings.
 *
 *     audio -+-> tracker -> frame search -> squelch -> intake -> arbiter -> copier
 *            |                                           |          ^
 *            |                                           v          |
 *            +-------------------------------------> demodulator ---+
 */
#ifndef RX_FRAMING_START_STOP_FRAMING_H
#define RX_FRAMING_START_STOP_FRAMING_H

#include "rx/framing/framing.h"

/* Start-stop with the sequence detector as its demodulator. */
extern const framing start_stop_framing;
extern const trial_verbs start_stop_trial;

/* For a framing that is the same but for its demodulator. */
void *start_stop_create_with(const demodulator *kind, const settings *set,
                             const working_audio *audio, copier *out);
void start_stop_start(void *object, const framing_start *where);
void start_stop_advance(void *object, int64_t end);
void start_stop_stop(void *object, bool final);
const framing_status *start_stop_status(const void *object);
bool start_stop_covers(const void *object, const sighting *found);
void start_stop_destroy(void *object);

#define START_STOP_VERBS                                                                           \
    .trial = &start_stop_trial, .start = start_stop_start, .advance = start_stop_advance,          \
    .stop = start_stop_stop, .status = start_stop_status, .covers = start_stop_covers,             \
    .destroy = start_stop_destroy

#endif
