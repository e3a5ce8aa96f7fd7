/*
 * One burst of SAME, from the audio to soft bits.
 *
 * Each tone has a matched filter, one bit long. A burst is found by the end of its preamble and its
 * first word, and an early-late gate then follows its clock. Both tones have whole cycles in a bit,
 * so each keeps its phase through the burst; where the sender's do, detection is coherent.
 */
#ifndef RX_FRAMING_SAME_BURST_H
#define RX_FRAMING_SAME_BURST_H

#include <complex.h>

#include "code/same.h"
#include "dsp/history.h"
#include "rx/common/tones.h"

enum { BYTE_BITS = 8, MAX_BURST_BITS = BYTE_BITS * SAME_MAX_BYTES };
/* The first bytes of a preamble are often cut off, so only this many are listened for. */
enum { SYNC_PREAMBLE_BYTES = 5, SYNC_BITS = BYTE_BITS * (SYNC_PREAMBLE_BYTES + SAME_WORD_BYTES) };
enum {
    STEPS_PER_BIT = 4,
    BYTE_STEPS = STEPS_PER_BIT * BYTE_BITS,
    SYNC_STEPS = STEPS_PER_BIT * SYNC_BITS
};
/* Reading goes on this far past a burst's end, to be sure that it has ended. */
enum { SPARE_BITS = 4 * BYTE_BITS };

typedef struct {
    double start_s, end_s; /* of its text */
    double baud, snr_db;
    bool is_ending;
    size_t bytes;
    float llr[MAX_BURST_BITS]; /* for mark against space, in nats */
} same_burst;

typedef struct {
    const history *audio;
    double rate_hz, tone_hz[TONES];
    bool has_heard_preamble; /* since it was started */

    /* While it searches. Positions are in samples. */
    double position;                 /* of the next step, or bit */
    uint64_t steps;                  /* since the search began */
    float soft_bits[SYNC_STEPS];     /* a ring: from -1 for a clear space to 1 for a clear mark */
    float preamble_fits[BYTE_STEPS]; /* a ring: the fit of a preamble that goes on, with no word */
    float best_fit;                  /* of the best sync so far; 0 if there is none */
    double best_position;            /* of its word */

    /* While it reads. */
    bool is_reading;
    double bit_samples;
    size_t bits;
    float level; /* the power of the keyed tone in the first word */
    float presence, most_presence;
    float complex outputs[MAX_BURST_BITS + SPARE_BITS][TONES];
    same_burst burst;
} burst_reader;

void burst_reader_start(burst_reader *self, const history *audio, double rate_hz,
                        const rtty_signal *signal, double from_s);
/*
 * Listens up to sample `end` and returns NULL, or returns a burst as soon as it is whole. The burst
 * is valid until the next call.
 */
const same_burst *burst_reader_next(burst_reader *self, int64_t end);
/* At the end of the audio, returns the burst that was being read, or NULL. */
const same_burst *burst_reader_finish(burst_reader *self);

#endif
