/*
 * Everything that `tune` shows: audio in; spectra, levels and a list of measured signals out.
 *
 * The receiver searches the whole passband for any mode, since a signal that is mistuned or
 * reversed is just what an operator needs to see.
 */
#ifndef MEASURE_ANALYSER_H
#define MEASURE_ANALYSER_H

#include <math.h>

#include "measure/panorama.h"
#include "measure/roll.h"
#include "measure/stretches.h"

typedef struct analyser analyser;

enum { MAX_MORSE_STRETCHES = 32 };

typedef struct {
    double peak; /* full scale is 1 */
    double clipped_fraction;
} audio_level;

/* Brings a level meter up to date with the level of the latest few milliseconds. */
static inline void audio_level_follow(audio_level *self, audio_level latest, double seconds)
{
    const double memory_s = 0.7;
    const double keep = exp(-seconds / memory_s);
    self->peak = fmax(latest.peak, keep * keep * self->peak);
    self->clipped_fraction = keep * self->clipped_fraction + (1 - keep) * latest.clipped_fraction;
}

typedef struct {
    rtty_signal wanted;
    bool is_iq;
    double bottom_hz, top_hz; /* the spectra are valid between these */
    double audio_s;
    audio_level whole, recent;
    const working_audio *audio;
    double audio_dial_hz; /* for I/Q, the offset that lies at 0 Hz in `audio` */
    panorama spectra;
    signal_roll roll;
    stretch morse; /* the latest Morse; its speed is 0 if there has been none */
    stretch morse_stretches[MAX_MORSE_STRETCHES]; /* the longest; sorted by time at the finish */
    size_t morse_count;
} findings;

/* How much to look for. Each takes less processor time than the one before. */
typedef enum {
    EVERY_SIGNAL,
    ONE_SIGNAL,        /* one at a time, in any mode */
    ONE_UNUSUAL_SIGNAL /* one at a time, in the modes that are not searched by default */
} analyser_scope;

/* Of the config, only the audio's rate, channels and channel are read. `wanted` may be NULL. */
analyser *analyser_create(const rtty_signal *wanted, const rtty_receiver_config *config,
                          analyser_scope scope, rtty_error *error);
/* Call before any audio is pushed. The observer gets the last stretches at the finish. */
void analyser_observe(analyser *self, stretch_observer observer);
void analyser_push(analyser *self, const float *frames, size_t frame_count);
void analyser_finish(analyser *self);
const findings *analyser_findings(const analyser *self);
void analyser_destroy(analyser *self);

#endif
