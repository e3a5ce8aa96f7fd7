/*
 * The mixer of RCA circuit 35: a receiver or a tape on one input, and the side tone on the other.
 *
 * The audio waits in a ring, from which each outlet takes it at its own pace, so the phones and a
 * recorder can both have it. A sound card's clock is not the outlet's: an outlet that runs dry
 * adds silence, and one that falls far behind skips ahead.
 */
#ifndef STATION_MIXER_H
#define STATION_MIXER_H

#include "audio/audio.h"

/* A sound card's audio starts with this much silence, which covers its coming in bursts. */
#define MIXER_CUSHION_S 0.25

typedef struct mixer mixer;

/* Set the first two fields; the last starts as zero. */
typedef struct {
    mixer *from;
    bool waits; /* block for audio that has not come; only for the thread that calls mixer_poll() */
    int64_t next;
} mixer_outlet;

/*
 * The source stays the caller's. Its channels are averaged, and the outlets must run at its sample
 * rate.
 */
mixer *mixer_create(audio_source *source, double tone_amplitude, rtty_error *error);
audio_source *mixer_source(const mixer *self);
/* Takes in what has come, without waiting. Call it often. False once the source has failed. */
bool mixer_poll(mixer *self, rtty_error *error);
/* Adds the next of the audio to the side tone in `samples`. It blocks only if it `waits`. */
void mixer_add(mixer_outlet *outlet, float *samples, size_t count);
void mixer_destroy(mixer *self);

#endif
