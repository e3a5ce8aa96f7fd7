/*
 * Turns the bank's powers into log-likelihood ratios: how much better "this tone was on for the
 * last unit" explains the audio than noise does.
 *
 * A unit scores as a Rayleigh-fading tone, which asks little of how well its level is known. Its
 * noise is the largest of the levels that it must be set against, and a share of the strongest
 * tone besides, for no model fits a real signal exactly. Scores saturate, as a limiter's output
 * does, so that the shape of the keying counts and not its strength.
 */
#ifndef RX_DETECT_ENVELOPE_METRIC_H
#define RX_DETECT_ENVELOPE_METRIC_H

#include "rx/detect/envelope/bank.h"
#include "rx/detect/envelope/levels.h"

/* Each entry describes the unit that ends with its step. */
typedef struct {
    short_float power[KEPT_STEPS][TONES][OFFSETS];
    uint16_t marks[KEPT_STEPS]; /* a bit for each offset, set where mark outscores space */
    float noise[KEPT_STEPS / GRID_STEPS][TONES];
    offset_row llr[NEAR_STEPS][TONES];  /* the score */
    float top[NEAR_STEPS][TONES];       /* the best score at any offset */
    offset_row either[NEAR_STEPS];      /* the score of the better tone */
    offset_row held[GRID_STEPS][TONES]; /* what a tone adds by staying on for that step */
} unit_scores;

typedef struct {
    unsigned antennas;
    rtty_tones only;
    float shift_bauds; /* from the bank's mark up to its space */
    float contrast;    /* the share of a unit's SNR that tells its two tones apart */

    int lowest, highest; /* the offsets that are wanted */
    bool idles[TONES];   /* a typist may be resting on that tone */
    bool shifts_vary;    /* the next sender's may be a little wider or narrower than the bank's */
    /* Of each tone's peak, the share that a decoder has found to be there while it is off. */
    float jamming[TONES];

    int64_t steps;     /* how many have been scored */
    bank_unit waiting; /* a unit is scored when the one after it has come */
    bank_levels levels[MAX_ANTENNAS][TONES];
    offset_row last_held[TONES];
    unit_scores units;
} metric;

KERNEL float unit_power(const unit_scores *units, int64_t step, unsigned tone, int offset)
{
    return lengthened(units->power[kept(step)][tone][offset]);
}

void metric_start(metric *self, const bank *source, rtty_tones only);
/* Takes a unit from the bank, and scores the one before it, if there is one. */
void metric_take(metric *self, const bank_unit *newest);
/* Whether a steady tone stands above the noise near either tone. */
bool metric_hears_carrier(const metric *self);

#endif
