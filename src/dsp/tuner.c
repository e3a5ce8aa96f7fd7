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

bool tuner_init(tuner *self, double rate_hz, double steepest_skirt_hz)
{
    const size_t room = round_up(2 * fir_reach(steepest_skirt_hz / rate_hz) + 1, DOT_STRIDE);
    *self = (tuner){.rate_hz = rate_hz,
                    .stepped_hz = NAN,
                    .low_pass = allocate_aligned(3 * room * sizeof(float))};
    if (!self->low_pass)
        return false;
    self->in_phase = self->low_pass + room;
    self->quadrature = self->in_phase + room;
    return true;
}

static void centre_taps(tuner *self)
{
    const double cycles = -(self->tone_hz + self->band_offset_hz) / self->rate_hz;
    const float complex step = turned(cycles);
    float complex mixer = 2;
    memset(self->in_phase, 0, self->length * sizeof(float));
    memset(self->quadrature, 0, self->length * sizeof(float));
    for (size_t i = 0; i <= self->reach; i++) {
        const float complex tap = mixer * self->low_pass[self->reach + i];
        self->in_phase[self->reach - i] = self->in_phase[self->reach + i] = crealf(tap);
        self->quadrature[self->reach - i] = -cimagf(tap);
        self->quadrature[self->reach + i] = cimagf(tap);
        mixer = times(mixer, step);
    }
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

VECTORISED static void read_run(const tuner *self, const history *audio, double position,
                                double stride, size_t count, float complex *out)
{
    enum { READINGS = VECTOR_WIDTH / 2 };
    const int64_t whole = self->whole_stride;
    int64_t sample = (int64_t)floor(position + 0.5);
    double fraction = position + 0.5 - (double)sample;
    float complex mixer = turned(-tuner_cycles(self, (double)sample));
    for (size_t done = 0; done < count; done += READINGS) {
        const float *heard[VECTOR_WIDTH], *taps[VECTOR_WIDTH];
        float complex mixers[READINGS];
#pragma GCC unroll 4
        for (size_t n = 0; n < READINGS; n++) {
            heard[2 * n] = heard[2 * n + 1] = history_at(audio, sample - (int64_t)self->reach);
            taps[2 * n] = self->in_phase;
            taps[2 * n + 1] = self->quadrature;
            mixers[n] = mixer;
            fraction += stride - (double)whole;
            const int carry = fraction >= 1;
            fraction -= carry;
            /* The audio may end at the last reading, so any after that one only repeat it. */
            sample += done + n + 1 < count ? whole + carry : 0;
            mixer = times(mixer, self->mixer_steps[carry]);
        }
        float parts[VECTOR_WIDTH];
        dot_each(heard, taps, self->length, parts);
        for (size_t n = 0; n < min_size(READINGS, count - done); n++)
            out[done + n] = times(mixers[n], phasor(parts[2 * n], parts[2 * n + 1]));
    }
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

void tuner_read(tuner *self, const history *audio, double position, double stride, size_t count,
                float complex *out)
{
    if (self->stepped_hz != self->tone_hz || self->whole_stride != (int64_t)stride)
        set_mixer_steps(self, (int64_t)stride);
    for (size_t done = 0; done < count; done += EXACT_EVERY)
        read_run(self, audio, position + (double)done * stride, stride,
                 min_size(EXACT_EVERY, count - done), out + done);
}

void tuner_free(tuner *self)
{
    free_aligned(self->low_pass);
}
