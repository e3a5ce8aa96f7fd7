/* A transmitter on the air: its samples go to the audio, and its codes to the key line. */
#ifndef STATION_AIR_SENDER_H
#define STATION_AIR_SENDER_H

#include <stdint.h>

#include "rtty/transmitter.h"
#include "station/air.h"
#include "station/cw_id.h"

/* A sender must not be moved while it is open, since its transmitter's callbacks point to it. */
typedef struct {
    rtty_transmitter *transmitter; /* give it text directly */
    rtty_signal signal; /* as asked for, filled in; a UART may lengthen the transmitter's stop */
    air *output;
    uint64_t samples_sent; /* by the transmitter, so not counting the Morse ID */
    cw_id id;
    bool owes_id;
} air_sender;

/* Takes the rate from `output`. Keys nothing. */
bool air_sender_open(air_sender *self, air *output, const rtty_signal *signal,
                     const rtty_transmitter_config *config, rtty_error *error);
/* From now on, a transmission that is not cut short ends with `call` in Morse, if there is one. */
bool air_sender_identify(air_sender *self, const char *call, double level_db, rtty_error *error);
/*
 * Sends one short block of audio, keying the radio first if need be. When the transmission is over
 * it clears *more and unkeys as air_end() does. After a failure the transmitter is empty and ended.
 */
bool air_sender_step(air_sender *self, bool *more, rtty_error *error);
/* Cuts the sound, unkeys, and empties and ends the transmitter. */
bool air_sender_abort(air_sender *self, rtty_error *error);
/* Leaves the air open. Does nothing to a zeroed sender. */
void air_sender_close(air_sender *self);

line_framing framing_of(const rtty_signal *signal);

#endif
