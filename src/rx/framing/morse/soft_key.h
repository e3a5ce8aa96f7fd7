/*
 * The soft key: the audio of one pitch in, runs of key-down and key-up out, each with its evidence.
 *
 *     audio -> tuner -> coherence.h -> levels.h -> runs
 *
 * It decides nothing. Every run that has any weight is passed on, for the fist to keep or overrule.
 */
#ifndef RX_FRAMING_MORSE_SOFT_KEY_H
#define RX_FRAMING_MORSE_SOFT_KEY_H

#include "cw/fist/fist.h"
#include "dsp/tuner.h"
#include "rx/framing/morse/coherence.h"
#include "rx/framing/morse/levels.h"

/* The tuner is 6 dB down at half of this from the pitch, and passes nothing beyond it. */
#define KEY_REACH_HZ 110.0

typedef struct {
    double pitch_hz, snr_db;
    float level;
} key_measure;

/*
 * The chunks whose measures are kept. They outlast the fist's wait for an element, at any usual
 * speed.
 */
enum { KEPT_MEASURES = 64 };

typedef struct {
    pitch_meter meter;
    tuner tuner;
    const history *audio;
    double from_s, to_s; /* of the sender's turn */
    int64_t chunks;      /* that have been weighed */
    key_window heard;
    key_noise noise;
    key_levels levels;
    key_measure measures[KEPT_MEASURES]; /* a ring, by chunk */

    /* Page's cumulative sum finds where each run ends. */
    keyed_run run;
    double run_from_s;
    float counter_evidence; /* the evidence against the run, since `run.end_s` */
    float last_llr;
} soft_key;

/* The soft key must lie at the start of memory from allocate_aligned(). False means no memory. */
bool soft_key_init(soft_key *self, double rate_hz);
void soft_key_free(soft_key *self);

void soft_key_start(soft_key *self, const history *audio, double pitch_hz, double from_s);
/* Nothing after this time is the sender's, so nothing need wait for more audio. */
void soft_key_end_at(soft_key *self, double to_s);
/* Gives the next chunk's runs to a fist. False if the audio up to `heard_s` is not enough. */
bool soft_key_advance(soft_key *self, double heard_s, fist *search);

/* The end of the last chunk. */
double soft_key_weighed_s(const soft_key *self);
key_measure soft_key_measure_at(const soft_key *self, double time_s);

#endif
