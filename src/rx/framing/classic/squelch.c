#include "rx/framing/classic/squelch.h"

#include <string.h>

#include "base/numbers.h"

/*
 * The thresholds of contrast lie midway between that of noise and that of a signal that is just
 * worth printing.
 */
#define TWO_TONE_THRESHOLD_DB 7.2
#define ONE_TONE_THRESHOLD_DB 13.0
/* Evidence is counted in dB over the threshold. */
#define OPENING_DB 10.0
#define CLOSING_DB 10.0
#define FRAMING_ERROR_DB 2.0
/* How far the threshold rises when the setting is doubled. */
#define DB_PER_DOUBLING 3.0
/*
 * The noise power is twice the variance that it gives the keyed level. This factor is larger,
 * because one character has few samples.
 */
#define NOISE_PER_VARIANCE 8.0
#define MIN_VARIANCE 1e-6
/* A fall in level this sudden is more often the end of the signal than a fade. */
#define COLLAPSE_RATIO 8.0
#define COLLAPSE_DB 3.0
/* A character this much weaker than the one that opens the squelch was noise before the signal. */
#define LEADING_NOISE_RATIO 4.0

/*
 * At a narrow shift the idle filter passes much of the keyed tone, and shows little contrast even
 * with no noise. The keyed level is then steady, so its variance gives a second bound on the noise.
 */
contrast contrast_of(const uart_character *character)
{
    const double tiny = 1e-40;
    double on_weight = tiny, on_sum = 0, on_power = tiny, off_weight = tiny, off_power = tiny;
    double one_sidedness = 0;
    for (unsigned k = UART_START; k < character->sample_count; k++) {
        const float *level = character->samples[k].level.of;
        const float *weight = character->samples[k].weight.of;
        const int on = character->samples[k].margin >= 0 ? MARK_TONE : SPACE_TONE;
        on_weight += weight[on] * weight[on];
        on_sum += weight[on] * weight[on] * (double)level[on];
        on_power += pow((double)weight[on] * level[on], 2);
        off_weight += weight[!on] * weight[!on];
        off_power += pow((double)weight[!on] * level[!on], 2);
        one_sidedness += fabsf(weight[MARK_TONE] - weight[SPACE_TONE]) /
                         (float)(character->sample_count - UART_START);
    }
    const double on = pow(on_sum / on_weight, 2) + tiny;
    const double variance = fmax(on_power / on_weight - on, MIN_VARIANCE * on);
    /* A lone tone may be keyed in only a sample or two, which is too few for a variance. */
    const double off = one_sidedness < 0.5
                           ? fmin(off_power / off_weight, NOISE_PER_VARIANCE * variance)
                           : off_power / off_weight;
    return (contrast){on, off, one_sidedness};
}

void squelch_init(squelch *self, double setting, frame_sink sink)
{
    *self = (squelch){.sink = sink, .setting = setting};
}

static void release(squelch *self)
{
    self->signal_power = self->held[self->held_count - 1].power;
    const double least = self->open ? 0 : self->signal_power / LEADING_NOISE_RATIO;
    unsigned first = 0;
    while (self->held[first].power < least)
        first++;
    for (unsigned i = first; i < self->held_count; i++)
        self->sink.on_frame(self->sink.context, &self->held[i].received);
    self->open = true;
    self->held_count = 0;
    self->evidence = 0;
}

void squelch_close(squelch *self)
{
    if (self->open)
        self->sink.on_loss(self->sink.context);
    self->open = false;
    self->held_count = 0;
    self->evidence = 0;
}

static double evidence_db(const squelch *self, const frame *received, contrast seen)
{
    const double threshold_db =
        TWO_TONE_THRESHOLD_DB +
        (ONE_TONE_THRESHOLD_DB - TWO_TONE_THRESHOLD_DB) * pow(seen.one_sidedness, 2) +
        DB_PER_DOUBLING * log2(self->setting);
    const bool collapsed = self->open && seen.on < self->signal_power / COLLAPSE_RATIO;
    return power_to_db(seen.on / seen.off) - threshold_db - COLLAPSE_DB * collapsed -
           FRAMING_ERROR_DB * received->framing_error;
}

void squelch_offer(squelch *self, const frame *received, contrast seen)
{
    if (self->held_count == SQUELCH_MAX_HELD) {
        if (self->open)
            squelch_close(self);
        else
            memmove(self->held, self->held + 1, --self->held_count * sizeof *self->held);
    }
    self->held[self->held_count].received = *received;
    self->held[self->held_count++].power = seen.on;
    if (self->setting > 0)
        self->evidence += evidence_db(self, received, seen);
    if (self->setting == 0 || self->evidence >= (self->open ? 0 : OPENING_DB))
        release(self);
    else if (self->evidence < (self->open ? -CLOSING_DB : 0))
        squelch_close(self);
}
