#include "tx/tone_keyer.h"

#include "base/numbers.h"

/* Keeps a 170 Hz shift within 560 Hz at -60 dB. A longer glide would cause errors in copy. */
#define GLIDE_UNITS 0.6
/*
 * When the shift is more than this many times the speed, most of a glide lies outside both of the
 * receiver's filters, which then lose half of a lone bit. So the glide is shortened in proportion.
 */
#define WIDE_SHIFT_PER_BAUD 8.0

static double glide_s(const rtty_signal *signal)
{
    return GLIDE_UNITS * fmin(1 / signal->baud, WIDE_SHIFT_PER_BAUD / signal->shift_hz);
}

void tone_keyer_init(tone_keyer *self, const rtty_signal *signal,
                     const rtty_transmitter_config *config)
{
    const double rate_hz = config->rate_hz;
    if (config->make_break) {
        *self = (tone_keyer){
            .rate_hz = rate_hz,
            .glide_samples = GLIDE_UNITS / signal->baud * rate_hz,
            .mark = {signal->mark_hz / rate_hz, db_to_amplitude(config->level_db)},
            .space = {signal->mark_hz / rate_hz, 0},
        };
        return;
    }
    const double mark_db = config->level_db - fmax(config->tilt_db, 0);
    *self = (tone_keyer){
        .rate_hz = rate_hz,
        .glide_samples = glide_s(signal) * rate_hz,
        .mark = {signal->mark_hz / rate_hz, db_to_amplitude(mark_db)},
        .space = {signal->space_hz / rate_hz, db_to_amplitude(mark_db + config->tilt_db)},
    };
}

void tone_keyer_key(tone_keyer *self, const line_element *element)
{
    self->elapsed_samples -= self->length_samples;
    self->length_samples = element->seconds * self->rate_hz;
    self->from = self->to;
    if (element->state == LINE_OFF)
        self->to.amplitude = 0;
    else
        self->to = element->state == LINE_MARK ? self->mark : self->space;
    if (self->from.amplitude == 0)
        self->from.cycles_per_sample = self->to.cycles_per_sample;
}

static keyed_tone tone_now(const tone_keyer *self)
{
    if (self->elapsed_samples >= self->glide_samples)
        return self->to;
    const double share = (1 - cos(M_PI * self->elapsed_samples / self->glide_samples)) / 2;
    return (keyed_tone){
        (1 - share) * self->from.cycles_per_sample + share * self->to.cycles_per_sample,
        (1 - share) * self->from.amplitude + share * self->to.amplitude,
    };
}

size_t tone_keyer_render(tone_keyer *self, float *samples, size_t count)
{
    size_t done = 0;
    for (; done < count && self->elapsed_samples < self->length_samples; done++) {
        const keyed_tone tone = tone_now(self);
        samples[done] = (float)(tone.amplitude * sin(TWO_PI * self->phase_cycles));
        self->phase_cycles += tone.cycles_per_sample;
        if (self->phase_cycles >= 1)
            self->phase_cycles -= 1;
        self->elapsed_samples += 1;
    }
    return done;
}
