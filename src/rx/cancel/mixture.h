/*
 * Some seconds of one frequency, as complex samples, and the senders that are thought to be in it.
 * The samples are scaled to a mean power of 1.
 */
#ifndef RX_CANCEL_MIXTURE_H
#define RX_CANCEL_MIXTURE_H

#include "rx/cancel/source.h"

/* The search's work grows as the square of the senders, and a fifth is seldom readable. */
enum { MAX_SOURCES = 4, MAX_SAMPLES = 8192 };

typedef struct {
    sampling at;
    float scale; /* from these samples to the audio's */
    float complex heard[MAX_SAMPLES];
    float complex residual[MAX_SAMPLES]; /* what the sources leave unexplained */
    float noise[MAX_SAMPLES];            /* the power that white noise as harmful would have */
    size_t source_count;
    source sources[MAX_SOURCES];
} mixture;

/* Works the residual out from the sources' amplitudes. */
void mixture_subtract_sources(mixture *self);
/* The share of the power that the sources leave unexplained. */
double mixture_residual_power(const mixture *self);

/* Where the senders are, and the format that they share. */
typedef struct {
    double tone_hz[TONES];
    double reach_hz; /* a sender's tones may be this far from those */
    double baud;
    unsigned frame_slots;
    bool may_be_reversed;
} sender_prior;

/* Running sums of samples that have been mixed down by a tone, from which any stretch is read. */
typedef struct {
    const sampling *at;
    float complex sums[MAX_SAMPLES + 1];
} tone_sums;

void tone_sums_take(tone_sums *self, const sampling *at, const float complex *samples, double hz);

/* A time, in samples. Each sample is taken to fill the time that is nearest to it. */
typedef struct {
    uint32_t whole;
    float part;
} sample_place;

static inline sample_place sample_place_at(const sampling *at, double time_s)
{
    const double place = clamp((time_s - at->from_s) * at->rate_hz + 0.5, 0, (double)at->count);
    const uint32_t whole = (uint32_t)min_size((uint32_t)place, at->count - 1);
    return (sample_place){whole, (float)(place - whole)};
}

static inline float complex tone_sums_before(const tone_sums *self, sample_place place)
{
    const float complex *sums = self->sums + place.whole;
    return sums[0] + place.part * (sums[1] - sums[0]);
}

/* The sum of the samples before a time. */
static inline float complex tone_sums_at(const tone_sums *self, double time_s)
{
    return tone_sums_before(self, sample_place_at(self->at, time_s));
}

/* The tone's mean amplitude between two times. */
static inline float complex tone_mean(const tone_sums *self, double from_s, double to_s)
{
    return (tone_sums_at(self, to_s) - tone_sums_at(self, from_s)) /
           (float)((to_s - from_s) * self->at->rate_hz);
}

/* Replaces each value by the mean of those within `reach` of it. `sums` has room for count + 1. */
void moving_average(float *values, size_t count, size_t reach, double *sums);

#endif
