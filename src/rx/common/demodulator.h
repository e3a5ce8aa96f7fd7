/* What the receiver asks of a demodulator: audio of one signal in, framed codes out. */
#ifndef RX_COMMON_DEMODULATOR_H
#define RX_COMMON_DEMODULATOR_H

#include "dsp/history.h"
#include "rtty/receiver.h"

enum { MAX_ANTENNAS = 2 };

/*
 * Audio at the working rate, finite and free of DC. The second side is read only in diversity.
 * All that the front end still keeps before each pointer may be read too.
 */
typedef struct {
    const float *side[MAX_ANTENNAS];
    size_t count;
} audio_block;

/* The samples from `first` to before `end`, of one antenna or of both. */
static inline audio_block audio_between(const history *sides, bool both, int64_t first, int64_t end)
{
    return (audio_block){{history_at(&sides[0], first), both ? history_at(&sides[1], first) : NULL},
                         (size_t)(end - first)};
}

/* The signal as a demodulator now measures it. */
typedef struct {
    double mark_hz;
    double space_hz;
    double baud;
    double stop_units; /* 0 if characters come at uneven times */
    double snr_db;
} measurement;

typedef struct {
    unsigned code; /* data bits, then any parity bit */
    double start_s;
    double confidence; /* from 0, a guess, to 1; rx/copy/calibrator.h makes a probability of it */
    float bit_margins[RTTY_MAX_BITS]; /* the log-likelihood ratio in favour of each, as read */
    bool framing_error;
    measurement measured;
} frame;

typedef struct {
    void (*on_frame)(void *context, const frame *received);
    /* The signal that brought the last frame has gone. */
    void (*on_loss)(void *context);
    void *context;
    /* Optional: a squelch is holding this frame back, and may never deliver it. */
    void (*on_hold)(void *context, const frame *held);
} frame_sink;

typedef struct {
    double start_s;
    unsigned code;
} timed_code;

/* All that is known of a signal when a demodulator is put on it. */
typedef struct {
    rtty_signal signal;         /* with tones, speed and code */
    const timed_code *examples; /* some of its characters, as the envelope detector read them */
    size_t example_count;
    double start_s;    /* the time of the next sample that will be pushed */
    audio_block ahead; /* the audio from that sample on, as far as it has come */
    bool resumes;      /* the sender is the same as before, so its clock is known */
    bool narrow_beam;  /* do half the work, and lose a tenth of a decibel */
} briefing;

typedef struct {
    const char *name;
    /* Whether a character that the envelope detector is sure of need not wait for this one. */
    bool only_for_doubts;
    /* Keeps `config`, which has been checked. NULL means no memory. */
    void *(*create)(const rtty_receiver_config *config, double working_rate_hz, frame_sink sink);
    /* Starts afresh, without allocating. */
    void (*tune)(void *self, const briefing *known);
    void (*push)(void *self, audio_block audio);
    /* Delivers whatever is still pending. */
    void (*finish)(void *self);
    void (*destroy)(void *self);
} demodulator;

#endif
