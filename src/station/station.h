/*
 * The station: a receiver, a transmitter, the text that waits to go, and the log.
 *
 * It has no screen or keyboard of its own. A terminal, a logger or both control it, from one
 * thread, and are told of its traffic. Trouble with the radio or the log does not stop it, but is
 * left in `message` for the operator to read.
 */
#ifndef STATION_STATION_H
#define STATION_STATION_H

#include "dsp/history.h"
#include "station/air_sender.h"
#include "station/dial_watch.h"
#include "station/log.h"
#include "station/macro.h"
#include "station/monitor.h"
#include "station/outbox.h"
#include "station/tuning.h"

/* Text in UTF-8. A line ends before each change of direction. Sent text has a confidence of 1. */
typedef void traffic_callback(void *context, log_direction direction, const char *text,
                              double confidence);

typedef struct {
    rtty_signal signal;
    rtty_receiver_config receiver;
    rtty_transmitter_config transmitter;
    contact who;
    const char *cw_id; /* the call that ends each transmission in Morse; NULL or empty for none */
    const char *log_path; /* or NULL */
    bool full_duplex;
    bool netting;
    bool follows_radio; /* keeps mark the higher on the air, whatever the sideband */
    bool monitors;      /* for callers, and for signals that are reversed or off tune */
    traffic_callback *on_traffic;
    void (*on_event)(void *context, const rtty_event *event); /* the tuned receiver's, or NULL */
    void *context;
} station_config;

typedef enum { STATION_RECEIVING, STATION_SENDING, STATION_ENDING } station_state;

typedef struct {
    station_config config; /* with the calls and the squelch as they now are */
    tuning tuned;
    station_state state;
    dial_watch dial;
    dial_sideband sideband; /* the last sideband that was followed or warned of */

    history audio;           /* interleaved */
    int64_t copied;          /* the first sample in `audio` that the receiver has not had */
    rtty_receiver *receiver; /* NULL if it is to be made afresh for the next audio */
    monitor *monitor;
    double deaf_until_s;
    double snr_db;           /* NAN with no signal */
    log_direction open_line; /* the direction of the unfinished line, or LOG_NOTHING */
    log_direction last_traffic;
    double line_ends_s; /* when a received line that was left open is to be ended */
    bool bell_received;

    air *output;
    air_sender sender;
    outbox typed;
    bool sends_carrier; /* steady mark, and no text */
    bool was_cut;       /* the last transmission did not come to its own end */
    double fed_s;       /* when the transmitter last had its turn */
    double caught_up_s, stale_until_s;
    char sent_line[256]; /* in full duplex, what has gone out and is not yet among the traffic */

    station_log log;
    rtty_error message; /* empty for none */
} station;

/* The output remains the caller's. */
station *station_create(const station_config *config, air *output, rtty_error *error);
/* Takes audio of the form in the receiver's config. False if memory has run out. */
bool station_hear(station *self, const float *frames, size_t frame_count, rtty_error *error);
/* Keeps the transmitter fed. Call it many times a second. */
void station_run(station *self);
/* Cuts any transmission. False if the radio or the log was left in doubt. */
bool station_close(station *self, rtty_error *error);

/*
 * Call station_note_caught_up() whenever no request is waiting. If a second passes without that
 * call, as when the program was suspended, requests count as stale until shortly after the next
 * one. A stale request keys nothing.
 */
void station_note_caught_up(station *self);
bool station_requests_are_stale(const station *self);

/* Keys the radio, or cancels an ending that has begun. On false, `message` says why. */
bool station_key(station *self);
/* As station_key(). If already on the air, it also removes every receive marker. */
bool station_transmit(station *self);
/* Keys, and sends steady mark to tune up on. */
bool station_send_carrier(station *self);
/* Returns to receive once all that has been typed has gone. */
void station_receive(station *self);
/* Returns to receive at once, and forgets what has not gone. */
void station_abort(station *self);
/* Forgets what has not gone. A transmission that was to end still does. */
void station_erase_waiting(station *self);
void station_type(station *self, uint32_t character);
/* The bytes may be in any encoding that code/text.h reads. */
void station_type_text(station *self, const char *bytes, size_t count);
/*
 * Types a macro, and obeys its {tx} and {rx}. True if it holds {log}, which the caller must obey.
 */
bool station_macro(station *self, const char *macro);

/* On false nothing has changed. A new offset to send at waits for the next transmission. */
bool station_retune(station *self, const tuning *wanted);
void station_next_preset(station *self);
/* The two values are as in rtty_receiver_config. On false nothing has changed. */
bool station_adjust_receiver(station *self, double squelch, double afc_hz);
void station_next_squelch(station *self);
/* As monitor_report(). */
bool station_is_missing(const station *self, missed_signal *missed);
/* The callers of the last pile-up. The list is empty if the station does not monitor. */
const caller_list *station_callers(const station *self);
/* Tunes to the signal that station_is_missing() reports, and replays what that signal has sent. */
void station_go_to_missed(station *self);
/* Whether a bell has been received since the last call. */
bool station_take_bell(station *self);

#endif
