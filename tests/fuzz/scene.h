/*
 * Audio from a fuzzer's bytes. Random samples would never pass a squelch, so the bytes are a list
 * of passages: keyed tones, noise, or samples of any bit pattern at all.
 *
 *     passage = kind, level, length, then `length` bytes
 */
#ifndef TESTS_FUZZ_SCENE_H
#define TESTS_FUZZ_SCENE_H

#include <float.h>

#include "base/numbers.h"
#include "code/sitor.h"
#include "fuzz/target.h"

#define TAKE_ONE_OF(input, table) (table)[take_byte(input) % COUNT_OF(table)]

/* Eight seconds at 8 kHz: long enough to find, copy and lose a signal, and short enough to fuzz. */
enum { SCENE_SAMPLES = 1 << 16, NOISE_SAMPLES_PER_BYTE = 256 };

typedef enum {
    PASSAGE_RTTY,
    PASSAGE_MORSE,
    PASSAGE_NOISE,
    PASSAGE_RAW,
    PASSAGE_KINDS
} passage_kind;

/* Set the first six fields; the rest start as zeros. */
typedef struct {
    double rate_hz;
    unsigned channels;
    double tones_hz[2]; /* space, mark */
    double baud;
    bool eight_bits; /* a character has eight bits, and not five */
    bool sitor;      /* a character is a pair of slots */

    double phase, due_frames;
    unsigned repeats[REPEAT_SLOTS / 2];
    size_t count;
    float samples[SCENE_SAMPLES];
} scene;

/* Mostly a level that a radio could give; otherwise whatever a float can hold. */
static inline float take_level(supply *input)
{
    static const float extremes[] = {0, FLT_TRUE_MIN, FLT_MIN, 1e-20F, 4, 1e20F, FLT_MAX, NAN};
    const unsigned byte = take_byte(input);
    return byte < COUNT_OF(extremes) ? extremes[byte] : exp2f(((float)byte - 255) / 12);
}

static inline void add_sample(scene *self, float sample)
{
    if (self->count < SCENE_SAMPLES)
        self->samples[self->count++] = sample;
}

/* Each channel is half as loud as the one before. */
static inline void add_tone(scene *self, double tone_hz, float level, double units)
{
    self->due_frames += units * self->rate_hz / self->baud;
    while (self->due_frames >= 1 && self->count < SCENE_SAMPLES) {
        self->due_frames -= 1;
        self->phase += TWO_PI * tone_hz / self->rate_hz;
        const float sample = level * (float)sin(self->phase);
        for (unsigned channel = 0; channel < self->channels; channel++)
            add_sample(self, ldexpf(sample, -(int)channel));
    }
}

/* Any bits of the byte that are left over lengthen the stop. */
static inline void add_character(scene *self, unsigned byte, float level)
{
    const unsigned bits = self->eight_bits ? 8 : 5;
    add_tone(self, self->tones_hz[0], level, 1);
    for (unsigned bit = 0; bit < bits; bit++)
        add_tone(self, self->tones_hz[byte >> bit & 1], level, 1);
    add_tone(self, self->tones_hz[1], level, 1 + 0.25 * (byte >> bits));
}

static inline void add_pair(scene *self, unsigned pair, float level)
{
    const unsigned units = sitor_pattern(sitor_dx_symbol(pair)) | sitor_pattern(self->repeats[0])
                                                                      << SLOT_UNITS;
    self->repeats[0] = self->repeats[1];
    self->repeats[1] = sitor_rx_symbol(pair);
    for (unsigned unit = 0; unit < PAIR_UNITS; unit++)
        add_tone(self, self->tones_hz[units >> unit & 1], level, 1);
}

static inline void add_noise(scene *self, uint32_t seed, float level)
{
    for (size_t i = 0; i < NOISE_SAMPLES_PER_BYTE; i++) {
        seed = seed * 1664525U + 1013904223U;
        add_sample(self, level * (ldexpf((float)seed, -31) - 1));
    }
}

static inline void add_passage(scene *self, supply *input)
{
    const passage_kind kind = (passage_kind)(take_byte(input) % PASSAGE_KINDS);
    const float level = take_level(input);
    uint32_t bits = 0;
    for (unsigned left = take_byte(input); left > 0 && self->count < SCENE_SAMPLES; left--) {
        const unsigned byte = take_byte(input);
        bits = bits << 8 | byte;
        if (kind == PASSAGE_RTTY && self->sitor) {
            add_pair(self, byte % SITOR_PAIRS, level);
        } else if (kind == PASSAGE_RTTY) {
            add_character(self, byte, level);
        } else if (kind == PASSAGE_MORSE) {
            add_tone(self, self->tones_hz[1], level, byte % 16);
            add_tone(self, self->tones_hz[1], 0, byte >> 4);
        } else if (kind == PASSAGE_NOISE) {
            add_noise(self, bits + left, level);
        } else {
            float sample;
            memcpy(&sample, &bits, sizeof sample);
            add_sample(self, sample);
        }
    }
}

/* Uses up the input, and returns the count of frames. */
static inline size_t compose_scene(scene *self, supply *input)
{
    while (input->count && self->count < SCENE_SAMPLES)
        add_passage(self, input);
    return self->count / self->channels;
}

/* One byte a setting: 0 is its usual value, the last few are wild, and the rest span its range. */
static inline double take_setting(supply *input, double usual, double low, double high)
{
    static const double wild[] = {NAN, INFINITY, -DBL_MAX, DBL_TRUE_MIN};
    const unsigned byte = take_byte(input);
    const unsigned steps = UINT8_MAX - COUNT_OF(wild);
    if (byte > steps)
        return wild[byte - steps - 1];
    return byte ? low + (high - low) * (byte - 1) / (steps - 1) : usual;
}

/* Takes three bytes, for the rate, the channels and the block size, which it returns. */
static inline size_t take_form(scene *self, supply *input)
{
    static const double rates_hz[] = {8000,  4000,  5512.5, 11025, 15999,
                                      16000, 22050, 48000,  768000};
    static const unsigned channels[] = {1, 2, 1, 2, 3, 64};
    memset(self, 0, sizeof *self);
    self->rate_hz = TAKE_ONE_OF(input, rates_hz);
    self->channels = TAKE_ONE_OF(input, channels);
    return (size_t)SCENE_SAMPLES >> take_byte(input) % 17;
}

#endif
