#include "rx/cancel/kalman.h"

/* The share of a gain's power that fading renews in a second, on a path of 0.5 to 1 Hz spread. */
#define FADING_A_SECOND 0.3

void kalman_start(kalman *self, const mixture *mix)
{
    memset(self, 0, sizeof *self);
    for (size_t i = 0; i < TONES * mix->source_count; i++)
        self->gains[i].covariance[i].re += mix->sources[i / TONES].power;
}

KERNEL void add_product(phasors *sum, const phasors *a, const phasors *b)
{
    sum->re += a->re * b->re - a->im * b->im;
    sum->im += a->re * b->im + a->im * b->re;
}

/* Adds the product of `a` and the conjugate of `b`. */
KERNEL void add_cross_product(phasors *sum, const phasors *a, const phasors *b)
{
    sum->re += a->re * b->re + a->im * b->im;
    sum->im += a->im * b->re - a->re * b->im;
}

KERNEL void find_sent(const kalman *self, const observation *sample, phasors *sent)
{
    for (size_t i = 0; i < sample->gain_count; i++) {
        const tracked_gain *own = &self->gains[i];
        const float ramp = sample->ramp[i / TONES];
        const floats re = own->before.re + ramp * (own->after.re - own->before.re);
        const floats im = own->before.im + ramp * (own->after.im - own->before.im);
        const float complex carrier = sample->carrier[i];
        sent[i] = (phasors){re * crealf(carrier) - im * cimagf(carrier),
                            re * cimagf(carrier) + im * crealf(carrier)};
    }
}

/* The covariance of each gain with the sample. Only half of the matrix is kept. */
KERNEL void find_cross_covariance(const kalman *self, size_t count, const phasors *sent,
                                  phasors *cross)
{
    for (size_t i = 0; i < count; i++) {
        phasors lower = {0};
        phasors upper = {0};
        for (size_t j = 0; j <= i; j++)
            add_cross_product(&lower, &self->gains[i].covariance[j], &sent[j]);
        for (size_t j = i + 1; j < count; j++)
            add_product(&upper, &self->gains[j].covariance[i], &sent[j]);
        cross[i] = (phasors){lower.re + upper.re, lower.im - upper.im};
    }
}

VECTORISED static void update(kalman *self, const observation *sample, update_terms *terms)
{
    const size_t count = sample->gain_count;
    phasors sent[MAX_GAINS];
    phasors cross[MAX_GAINS];
    find_sent(self, sample, sent);
    find_cross_covariance(self, count, sent, cross);
    phasors expected = {0};
    floats model_variance = {0};
    for (size_t i = 0; i < count; i++) {
        add_product(&expected, &sent[i], &self->gains[i].gain);
        model_variance += sent[i].re * cross[i].re - sent[i].im * cross[i].im;
    }
    const phasors innovation = {crealf(sample->heard) - expected.re,
                                cimagf(sample->heard) - expected.im};
    floats variance;
    floats log_variance;
    for (int lane = 0; lane < VECTOR_WIDTH; lane++) {
        variance[lane] = sample->noise + larger(model_variance[lane], 0);
        log_variance[lane] = quick_log(variance[lane]);
    }
    const floats weight = 1 / variance;
    self->score -=
        (innovation.re * innovation.re + innovation.im * innovation.im) * weight + log_variance;

    for (size_t i = 0; i < count; i++) {
        const phasors kalman_gain = {cross[i].re * weight, cross[i].im * weight};
        const phasors opposite = {-kalman_gain.re, -kalman_gain.im};
        add_product(&self->gains[i].gain, &kalman_gain, &innovation);
        for (size_t j = 0; j <= i; j++)
            add_cross_product(&self->gains[i].covariance[j], &opposite, &cross[j]);
        if (terms) {
            terms->sent[i] = phasor_in(&sent[i], 0);
            terms->kalman_gain[i] = phasor_in(&kalman_gain, 0);
        }
    }
    if (terms)
        terms->scaled_innovation = phasor_in(&innovation, 0) * weight[0];
}

void kalman_observe(kalman *self, const observation *sample, update_terms *terms)
{
    update(self, sample, terms);
}

/*
 * Fading draws a gain back to its mean power. A stray phase keeps the power that it has now, and
 * only moves some of it from the estimate to the variance.
 */
void kalman_age(kalman *self, const mixture *mix, size_t gain, const floats *coherence, ageing *out)
{
    const source *sender = &mix->sources[gain / TONES];
    tracked_gain *own = &self->gains[gain];
    const float renewed = (float)(FADING_A_SECOND / sender->baud);
    const floats power =
        own->gain.re * own->gain.re + own->gain.im * own->gain.im + own->covariance[gain].re;
    out->kept = sqrtf(1 - renewed) * *coherence;
    out->added = renewed * sender->power + (1 - renewed) * (1 - *coherence * *coherence) * power;

    own->gain = (phasors){own->gain.re * out->kept, own->gain.im * out->kept};
    for (size_t other = 0; other < TONES * mix->source_count; other++) {
        phasors *shared =
            other <= gain ? &own->covariance[other] : &self->gains[other].covariance[gain];
        *shared = (phasors){shared->re * out->kept, shared->im * out->kept};
    }
    own->covariance[gain] = (phasors){own->covariance[gain].re * out->kept + out->added, {0}};
}

void kalman_copy_lane(kalman *to, int to_lane, const kalman *from, int from_lane, size_t gain_count)
{
    to->score[to_lane] = from->score[from_lane];
    for (size_t i = 0; i < gain_count; i++) {
        tracked_gain *copy = &to->gains[i];
        const tracked_gain *own = &from->gains[i];
        phasor_put(&copy->gain, to_lane, phasor_in(&own->gain, from_lane));
        phasor_put(&copy->before, to_lane, phasor_in(&own->before, from_lane));
        phasor_put(&copy->after, to_lane, phasor_in(&own->after, from_lane));
        for (size_t j = 0; j <= i; j++)
            phasor_put(&copy->covariance[j], to_lane, phasor_in(&own->covariance[j], from_lane));
    }
}
