/*
 * Makes any audio fit to demodulate: finite, at a low working rate, free of DC and, if asked, of
 * static. It comes out in blocks of one fixed length, whatever lengths went in, and that is why
 * nothing after it can depend on how the caller cut the stream.
 */
#ifndef RX_FRONT_END_H
#define RX_FRONT_END_H

#include "dsp/history.h"
#include "rx/settings.h"

/* How far back the audio can be replayed. */
#define REPLAY_S 12.0
/* With no finder it need only outlast the squelch's longest wait, and a character's lead. */
#define FRUGAL_REPLAY_S 8.5
/* Examples older than this may have left the audio that is kept. */
#define OLDEST_EXAMPLE_S (REPLAY_S - 1.0)
#define FRUGAL_OLDEST_EXAMPLE_S (FRUGAL_REPLAY_S - 1.0)

typedef struct {
    double rate_hz;
    size_t block;  /* samples that arrive at a time */
    size_t count;  /* of sides */
    history *side; /* the channels that the config lets us use */
} working_audio;

/* The time of the newest sample. */
static inline double working_audio_s(const working_audio *audio)
{
    return (double)audio->side->end / audio->rate_hz;
}

typedef struct front_end front_end;

/* Keeps from 0 Hz to the top of what the settings need. NULL means no memory. */
front_end *front_end_create(const settings *set);
const working_audio *front_end_audio(const front_end *self);
/* Takes frames until the audio grows by a block or they run out. Returns how many it took. */
size_t front_end_push(front_end *self, const float *frames, size_t frame_count);
/* Grows the audio by a block, as if silence had followed it. */
void front_end_pad(front_end *self);
/* Fills in the length and levels of what was pushed. */
void front_end_report(const front_end *self, rtty_report *report);
void front_end_destroy(front_end *self);

#endif
