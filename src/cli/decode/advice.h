/* What decode tells the operator besides the text: what it found, and why copy was poor. */
#ifndef CLI_DECODE_ADVICE_H
#define CLI_DECODE_ADVICE_H

#include "band/band.h"
#include "cli/decode/listener.h"
#include "cli/options/iq.h"

/* Tones that a receiver has suggested, and how often they have been tried. */
typedef struct {
    double mark_hz, space_hz;
    unsigned tries;
    bool works;
} suggestion;

/* Starts with its first six fields set. It keeps what has been said, so as to say it once. */
typedef struct {
    const audio_source_info *audio;
    radio_input radio;
    rtty_signal told;            /* as it applies to this input */
    rtty_receiver_config config; /* this and `listener` are unused for I/Q */
    listener *listener;          /* fed by the adviser's owner; NULL once there is copy */
    const char *configured_in;   /* the configuration file that set the signal, or NULL */
    rtty_signal last_found;
    double looked_s; /* when the listener was last asked */
    suggestion nearby, reversed;
    bool said_reversed, said_nearby, said_silent, said_elsewhere, said_full;
    /* Characters to go until each station is reported, or 0. */
    uint8_t characters_due[BAND_MAX_STATIONS];
} adviser;

/*
 * Takes every event. Soon after one that `begins` a transmission, gives the signal as options that
 * can be pasted back, unless it was all told.
 */
void advise_found(adviser *self, const rtty_event *event, bool begins);
/*
 * Call this now and then as the audio comes. For live audio it gives its advice at once, since the
 * end may be days away.
 */
void advise_meanwhile(adviser *self, const rtty_report *report);
void advise_at_end(adviser *self, const rtty_report *report);
/* Warns if the recording's start time, which is about to be printed, may be a local time. */
void advise_on_start_time(const audio_source_info *audio);
/*
 * Prints a note, and returns true, if the audio looks like I/Q or has a signal above the range
 * searched.
 */
bool advise_elsewhere(const char *name, const second_opinion *opinion);

#endif
