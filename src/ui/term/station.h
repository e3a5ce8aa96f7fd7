/*
 * The station behind the terminal: a receiver, a transmitter, the text of both, and the log.
 *
 * It has no screen or keyboard of its own: keys.h works it and view.h shows it. Trouble
 * with the radio or the log goes to the message line, since the operator is there to read it.
 */
#ifndef UI_TERM_STATION_H
#define UI_TERM_STATION_H

#include "audio/audio.h"
#include "rtty/receiver.h"
#include "station/air_sender.h"
#include "station/log.h"
#include "ui/term/macro.h"
#include "ui/term/outbox.h"
#include "ui/term/strip.h"

typedef struct {
    rtty_signal signal;
    bool reversed; /* whether `signal` already has its tones exchanged */
    rtty_receiver_config receiver;
    rtty_transmitter_config transmitter;
    contact who;
    const char *macros[MACRO_KEYS];
    const char *log_path; /* or NULL */
    bool full_duplex;
} station_config;

typedef enum { STATION_RECEIVING, STATION_SENDING, STATION_ENDING } station_state;

typedef struct {
    station_config config; /* as the operator has now set it */
    rtty_signal first_signal;
    size_t preset;
    station_state state;

    audio_source *input;
    rtty_receiver *receiver; /* NULL while our own signal would be heard */
    double deaf_until_s;
    tuning_strip *strip;
    double snr_db; /* NAN with no signal */
    pane_text traffic;
    log_direction last_traffic;
    double line_ends_s; /* when a received line that was left open is to be ended */
    bool bell_received;

    air *output;
    air_sender sender;
    outbox typed;
    char sent_line[256]; /* in full duplex, what has gone out and is not yet among the traffic */

    station_log log;
    rtty_error message; /* empty for none */
} station;

/* The input and output remain the caller's. */
station *station_create(const station_config *config, audio_source *input, air *output,
                        rtty_error *error);
/* Waits a moment for audio, and keeps both directions going. False if the audio has failed. */
bool station_run(station *self, rtty_error *error);
/* Cuts any transmission. False if the radio or the log was left in doubt. */
bool station_close(station *self, rtty_error *error);

void station_transmit(station *self);
/* Once all that has been typed has gone. */
void station_receive(station *self);
/* At once, and forgets what has not gone. */
void station_abort(station *self);
void station_type(station *self, uint32_t character);
void station_macro(station *self, size_t index);

void station_reverse(station *self);
void station_next_preset(station *self);
void station_next_squelch(station *self);
/* Whether a bell has been received since the last call. */
bool station_take_bell(station *self);
const char *station_preset_name(const station *self);
const rtty_signal *station_signal(const station *self);

#endif
