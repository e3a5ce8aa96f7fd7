/*
 * A keyer in real time.
 *
 *     paddle thread --steps--> keyer and sidetone --reports--> the caller
 *
 * With a sidetone, the keyer runs inside the sound card's callback and its clock is the count of
 * samples, so a paddle is heard in the very next buffer and every element is exact. With none, it
 * runs in the paddle thread by the system's clock. Either way the caller may block, as on a slow
 * radio, and no movement of a paddle is missed.
 *
 * With a script on a pipe, the clock starts when the first line arrives, at the time that the line
 * gives. A line whose time has passed acts at once. The end of a script opens the paddles.
 */
#ifndef STATION_LIVE_KEYER_H
#define STATION_LIVE_KEYER_H

#include "audio/audio.h"
#include "rig/paddles.h"
#include "rtty/morse.h"
#include "station/mixer.h"

typedef struct {
    audio_spec card;
    double latency_s; /* 0 for the least that the card recommends */
    double pitch_hz, amplitude;
    mixer *mixer; /* or NULL; the caller polls it */
} sidetone_spec;

typedef enum {
    KEYER_REPORT_KEY,
    KEYER_REPORT_PADDLES,
    KEYER_REPORT_SPEED,
    KEYER_REPORT_STUCK
} keyer_report_kind;

typedef struct {
    keyer_report_kind kind;
    int64_t time_ns;
    unsigned value; /* whether the key is down, which paddles are closed, or the new wpm */
} keyer_report;

typedef struct live_keyer live_keyer;

/* `sidetone` may be NULL. The source is the keyer's alone until it is stopped. */
live_keyer *live_keyer_start(const rtty_keyer_config *config, paddle_source *source,
                             const sidetone_spec *sidetone, rtty_error *error);
/* Takes effect at once, and is then reported. */
void live_keyer_set_speed(live_keyer *self, unsigned wpm);
/* The sound card's own latency; 0 with no sidetone. */
double live_keyer_latency_s(const live_keyer *self);

typedef struct {
    int64_t clock_ns; /* all keying before this has been reported; negative until it starts */
    bool ended;       /* the script is over, and the last element has been heard */
    bool idle;        /* nothing more will be keyed until a paddle moves */
} keyer_progress;

/* False once the paddles or the sound card have failed. Call it often, then take the reports. */
bool live_keyer_check(live_keyer *self, keyer_progress *progress, rtty_error *error);
bool live_keyer_next(live_keyer *self, keyer_report *report);
/*
 * Call this after the program has been suspended, so that the pause is not taken for a lost card.
 */
void live_keyer_resume(live_keyer *self);
void live_keyer_stop(live_keyer *self);

#endif
