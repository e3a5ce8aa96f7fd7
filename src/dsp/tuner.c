#include "dsp/tuner.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/fir.h"
#include "dsp/phasor.h"
#include "dsp/vector.h"

/* The taps follow the tone only once it has moved this far: a small part of the narrowest band. */
#define RECENTRE_HZ 3.0

/*
 * The mixer's phase is computed afresh after this many readings, so that rounding errors cannot
 * build up.
 */
enum { EXACT_EVERY = 256 };
/* A vector holds so many complex outputs, which one tuner or a pair may share. */
enum { FILTERED_AT_ONCE = VECTOR_WIDTH / 2, MAX_TUNERS = 2 };

bool tuner_init(tuner *self, double rate_hz, double steepest_skirt_hz)
{
    const size_t room = round_up(2 * fir_reach(steepest_skirt_hz / rate_hz) + 1, DOT_STRIDE);
    *self = (tuner){.rate_hz = rate_hz,
                    .stepped_hz = NAN,
                    .low_pass = allocate_aligned(2 * room * sizeof(float))};
    if (!self->low_pass)
        return false;
    self->in_phase = self->low_pass + room;
    self->quadrature = self->in_phase + room / 2;
    return true;
}

static void centre_taps(tuner *self)
{
    const double cycles = -(self->tone_hz + self->band_offset_hz) / self->rate_hz;
    const float complex step = turned(cycles);
    float complex mixer = 2;
    memset(self->in_phase, 0, self->length / 2 * sizeof(float));
    memset(self->quadrature, 0, self->length / 2 * sizeof(float));
    for (size_t i = 0; i <= self->reach; i++) {
        const float complex tap = mixer * self->low_pass[self->reach + i];
        self->in_phase[i] = crealf(tap);
        self->quadrature[i] = cimagf(tap);
        mixer = times(mixer, step);
    }
    self->in_phase[0] /= 2; /* the middle sample is taken from both sides */
    self->filter_hz = self->tone_hz;
}

void tuner_start_between(tuner *self, double tone_hz, double low_hz, double high_hz,
                         double skirt_hz)
{
    self->reach = fir_reach(skirt_hz / self->rate_hz);
    self->length = round_up(2 * self->reach + 1, DOT_STRIDE);
    self->tone_hz = tone_hz;
    self->anchor = self->anchor_cycles = 0;
    const double below_hz = clamp(tone_hz, 0, tone_hz - low_hz);
    const double above_hz = clamp(self->rate_hz / 2 - tone_hz, 0, high_hz - tone_hz);
    self->band_offset_hz = (above_hz - below_hz) / 2;
    fir_low_pass(self->low_pass, self->reach, (below_hz + above_hz) / 2 / self->rate_hz);
    centre_taps(self);
}

void tuner_start(tuner *self, double tone_hz, double half_width_hz, double skirt_hz)
{
    tuner_start_between(self, tone_hz, tone_hz - half_width_hz, tone_hz + half_width_hz, skirt_hz);
}

double tuner_cycles(const tuner *self, double position)
{
    return self->anchor_cycles + (position - self->anchor) * self->tone_hz / self->rate_hz;
}

void tuner_retune(tuner *self, double tone_hz, double position)
{
    self->anchor_cycles = tuner_cycles(self, position);
    self->anchor = position;
    self->tone_hz = tone_hz;
    if (fabs(tone_hz - self->filter_hz) > RECENTRE_HZ)
        centre_taps(self);
}

/*
 * Filters the audio about each of some middle samples, for each tuner, in phase and in quadrature.
 * The taps on either side of the middle are conjugate, so the two sides are folded together first,
 * which serves all the tuners.
 */
KERNEL void filter_about(const tuner *tuners, size_t tones, const float *const *middles, float *out)
{
    const size_t readings = FILTERED_AT_ONCE / tones;
    floats sums[VECTOR_WIDTH] = {0};
    for (size_t done = 0; done < tuners->length / 2; done += VECTOR_WIDTH) {
#pragma GCC unroll 4
        for (size_t n = 0; n < readings; n++) {
            const floats late = *(const loose_floats *)(middles[n] + done);
            const floats x = *(const loose_floats *)(middles[n] - done - (VECTOR_WIDTH - 1));
            const floats early = {x[7], x[6], x[5], x[4], x[3], x[2], x[1], x[0]};
#pragma GCC unroll 2
            for (size_t tone = 0; tone < tones; tone++) {
                floats *sum = &sums[2 * (n * tones + tone)];
                sum[0] += (late + early) * *(const loose_floats *)(tuners[tone].in_phase + done);
                sum[1] += (late - early) * *(const loose_floats *)(tuners[tone].quadrature + done);
            }
        }
    }
    reduce_each(BY_SUM, sums, out);
}

KERNEL void read_tones(const tuner *tuners, size_t tones, const history *audio, double position,
                       double stride, size_t count, float complex *const *out)
{
    const size_t readings = FILTERED_AT_ONCE / tones;
    const int64_t whole = tuners->whole_stride;
    int64_t sample = (int64_t)floor(position + 0.5);
    double fraction = position + 0.5 - (double)sample;
    float complex mixer[MAX_TUNERS];
    for (size_t tone = 0; tone < tones; tone++)
        mixer[tone] = turned(-tuner_cycles(&tuners[tone], (double)sample));
    for (size_t done = 0; done < count; done += readings) {
        const float *middles[FILTERED_AT_ONCE];
        int carries[FILTERED_AT_ONCE];
#pragma GCC unroll 4
        for (size_t n = 0; n < readings; n++) {
            middles[n] = history_at(audio, sample);
            fraction += stride - (double)whole;
            carries[n] = fraction >= 1;
            fraction -= carries[n];
            /* The audio may end at the last reading, so any after that one only repeat it. */
            sample += done + n + 1 < count ? whole + carries[n] : 0;
        }
        float parts[VECTOR_WIDTH];
        filter_about(tuners, tones, middles, parts);
        for (size_t n = 0; n < min_size(readings, count - done); n++) {
            for (size_t tone = 0; tone < tones; tone++) {
                const float *own = &parts[2 * (n * tones + tone)];
                out[tone][done + n] = times(mixer[tone], phasor(own[0], own[1]));
                mixer[tone] = times(mixer[tone], tuners[tone].mixer_steps[carries[n]]);
            }
        }
    }
}

VECTORISED static void read_run(const tuner *tuners, size_t tones, const history *audio,
                                double position, double stride, size_t count,
                                float complex *const *out)
{
    /* Each call is compiled for its own number of tones. */
    if (tones == 1)
        read_tones(tuners, 1, audio, position, stride, count, out);
    else
        read_tones(tuners, MAX_TUNERS, audio, position, stride, count, out);
}

/* Positions are rounded to samples, so they lie a whole stride apart, or one sample more. */
static void set_mixer_steps(tuner *self, int64_t whole_stride)
{
    self->whole_stride = whole_stride;
    self->stepped_hz = self->tone_hz;
    for (int more = 0; more < 2; more++)
        self->mixer_steps[more] =
            turned(-self->tone_hz / self->rate_hz * (double)(whole_stride + more));
}

static void read_together(tuner *tuners, size_t tones, const history *audio, double position,
                          double stride, size_t count, float complex *out)
{
    for (tuner *each = tuners; each < tuners + tones; each++)
        if (each->stepped_hz != each->tone_hz || each->whole_stride != (int64_t)stride)
            set_mixer_steps(each, (int64_t)stride);
    for (size_t done = 0; done < count; done += EXACT_EVERY) {
        float complex *const rest[MAX_TUNERS] = {out + done, out + (tones - 1) * count + done};
        read_run(tuners, tones, audio, position + (double)done * stride, stride,
                 min_size(EXACT_EVERY, count - done), rest);
    }
}

void tuner_read(tuner *self, const history *audio, double position, double stride, size_t count,
                float complex *out)
{
    read_together(self, 1, audio, position, stride, count, out);
}

void tuner_read_pair(tuner *pair, const history *audio, double position, double stride,
                     size_t count, float complex *out)
{
    read_together(pair, MAX_TUNERS, audio, position, stride, count, out);
}

void tuner_free(tuner *self)
{
    free_aligned(self->low_pass);
}
