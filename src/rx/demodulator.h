/* What the receiver asks of a demodulator: audio of one signal in, framed codes out. */
#ifndef RX_DEMODULATOR_H
#define RX_DEMODULATOR_H

#include "rtty/receiver.h"

enum { MAX_ANTENNAS = 2 };

/*
 * Audio at the working rate, finite and free of DC. The second side is read only in diversity.
 * The second or so before each pointer may be read too.
 */
typedef struct {
    const float *side[MAX_ANTENNAS];
    size_t count;
} audio_block;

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
    double confidence;
    bool framing_error;
    measurement measured;
} frame;

typedef struct {
    void (*on_frame)(void *context, const frame *received);
    /* The signal that brought the last frame has gone. */
    void (*on_loss)(void *context, double time_s);
    void *context;
} frame_sink;

typedef struct {
    /* Keeps `config`, which has been checked. NULL means no memory. */
    void *(*create)(const rtty_receiver_config *config, double working_rate_hz, frame_sink sink);
    /*
     * Starts afresh, without allocating, on a signal whose tones, speed and code are all given.
     * The next sample pushed lies `start_s` into the audio.
     */
    void (*tune)(void *self, const rtty_signal *signal, double start_s);
    void (*push)(void *self, audio_block audio);
    /* Delivers whatever is still pending. */
    void (*finish)(void *self);
    void (*destroy)(void *self);
} demodulator;

extern const demodulator classic_demodulator;
extern const demodulator sequence_demodulator;

#endif
