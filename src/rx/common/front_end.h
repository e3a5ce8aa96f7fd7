/*
 * Makes any audio fit to demodulate: finite, at a low working rate, free of DC and, if asked, of
 * static. It comes out in blocks of one fixed length, whatever lengths went in, and that is why
 * nothing after it can depend on how the caller cut the stream.
 */
#ifndef RX_COMMON_FRONT_END_H
#define RX_COMMON_FRONT_END_H

#include "dsp/history.h"
#include "rtty/receiver.h"

/* How far back the audio can be replayed. */
#define REPLAY_S 12.0
/* Silence added after the audio: more than all the filters' delays at the lowest speed. */
#define FLUSH_S 0.35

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

/* The earliest time that is safe to read again, with room before it for filters and a lead. */
static inline double working_audio_oldest_s(const working_audio *audio)
{
    const double room_s = 1;
    return working_audio_s(audio) - (double)audio->side->depth / audio->rate_hz + room_s;
}

/* Whether a side's last few seconds only repeat an earlier side's, like mono on a stereo card. */
bool working_audio_is_repeated(const working_audio *audio, size_t side, double seconds);

/* What is done to the audio. */
typedef struct {
    double top_hz;   /* every frequency below this is kept */
    double replay_s; /* how much past audio is kept */
    bool flat;       /* no droop at the top, which would upset a comparison of two tones */
    bool blanked;    /* crashes of static are turned down */
    bool levelled;   /* the drops in gain of a radio's AGC are undone */
    bool compact;    /* less memory is used, and samples are moved more often */
} front_end_plan;

typedef struct front_end front_end;

/* Of the config it reads the rate and the channels. NULL means no memory. */
front_end *front_end_create(const rtty_receiver_config *config, const front_end_plan *plan);
const working_audio *front_end_audio(const front_end *self);
/* Whether it can change to a plan that differs in its top and its levelling. */
bool front_end_suits(const front_end *self, const front_end_plan *plan);
void front_end_change_plan(front_end *self, const front_end_plan *plan);
/* Starts the audio again, from time 0. */
void front_end_reset(front_end *self);
/* Takes frames until the audio grows by a block or they run out. Returns how many it took. */
size_t front_end_push(front_end *self, const float *frames, size_t frame_count);
/* Grows the audio by a block, as if silence had followed it. */
void front_end_pad(front_end *self);
/* Fills in the length and levels of what was pushed. */
void front_end_report(const front_end *self, rtty_report *report);
void front_end_destroy(front_end *self);

#endif
