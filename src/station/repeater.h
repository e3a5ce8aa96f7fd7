/*
 * The regenerative repeater: each code that the receiver decides is sent on with fresh timing.
 *
 * Codes pass, not text, so shifts, bells and line ends arrive as they were sent, and a printer
 * at the far end does what it would have done at this one. Nothing is added between them but
 * steady mark. The output keeps time with the input, and is silent while there is no signal.
 */
#ifndef STATION_REPEATER_H
#define STATION_REPEATER_H

#include <stdint.h>

#include "rtty/receiver.h"
#include "rtty/transmitter.h"
#include "station/air.h"

typedef struct {
    rtty_signal from; /* as told to the receiver */
    rtty_signal to;   /* if it has no speed, each signal is sent at its own nominal settings */
    rtty_receiver_config receiver;
    rtty_transmitter_config transmitter;
    bool input_can_wait; /* if not, codes are dropped when the buffer is full */
    void (*on_note)(const char *note);
} repeater_config;

typedef struct {
    uint64_t passed;
    uint64_t dropped; /* for want of room in the buffer */
    uint64_t cut;     /* transmissions ended by the time limit */
} repeater_counts;

typedef struct repeater repeater;

repeater *repeater_create(const repeater_config *config, air *output, rtty_error *error);
/* While a radio may be keyed, call this ten times a second, with no frames if none have come. */
bool repeater_push(repeater *self, const float *frames, size_t frame_count, rtty_error *error);
/* The input has ended: sends all that is left. */
bool repeater_finish(repeater *self, rtty_error *error);
const repeater_counts *repeater_counts_of(const repeater *self);
void repeater_destroy(repeater *self);

#endif
