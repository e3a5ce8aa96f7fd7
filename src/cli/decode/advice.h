/* What decode tells the operator besides the text: what it found, and why copy was poor. */
#ifndef CLI_DECODE_ADVICE_H
#define CLI_DECODE_ADVICE_H

#include "band/band.h"
#include "cli/options/iq.h"
#include "measure/lookout.h"

/* Starts with its first five fields set. It keeps what has been said, so as to say it once. */
typedef struct {
    const audio_source_info *audio;
    radio_input radio;
    rtty_signal told;          /* as it applies to this input */
    lookout *lookout;          /* for audio; its owner feeds it until there is copy */
    const char *configured_in; /* the file that told the signal, or NULL */
    rtty_signal last_found;
    double looked_s; /* when the lookout was last asked */
    bool said_reversed, said_nearby, said_silent, said_elsewhere, said_full;
    uint8_t characters_due[BAND_MAX_STATIONS]; /* until each station's find is told; else 0 */
} adviser;

/*
 * Takes every event. Soon after one that `begins` a transmission, gives the signal as options that
 * can be pasted back, unless it was all told.
 */
void advise_found(adviser *self, const rtty_event *event, bool begins);
/* Now and then during live audio, whose end may be days away. */
void advise_meanwhile(adviser *self, const rtty_report *report);
void advise_at_end(adviser *self, const rtty_report *report);
/* For when the recording's start time is to be printed. */
void advise_on_start_time(const audio_source_info *audio);
/* True if it has said that the audio looks like I/Q, or has a signal above the search. */
bool advise_elsewhere(const char *name, lookout *wide, const rtty_signal *told);

#endif
