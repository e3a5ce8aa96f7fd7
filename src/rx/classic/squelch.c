#include "rx/classic/squelch.h"

#include <string.h>

#include "base/numbers.h"

/* Contrasts midway between what noise shows and what a signal shows that is just worth printing. */
#define TWO_TONE_BAR_DB 7.5
#define ONE_TONE_BAR_DB 9.0
/* Evidence is counted in dB over the bar. */
#define OPENING_DB 10.0
#define CLOSING_DB 6.0
#define FRAMING_ERROR_DB 2.0
/* How far the bar rises when the setting is doubled. */
#define DB_PER_DOUBLING 3.0

contrast contrast_of(const uart_character *character)
{
    double power[2] = {0}, weight[2] = {0}, one_sidedness = 0;
    for (unsigned k = 0; k < character->sample_count; k++) {
        const slice *sample = &character->samples[k];
        for (int tone = 0; tone < TONES; tone++) {
            const bool keyed = (sample->margin >= 0) == (tone == MARK);
            const double share = sample->weight.of[tone] * sample->weight.of[tone];
            power[keyed] += share * sample->level.of[tone] * sample->level.of[tone];
            weight[keyed] += share;
        }
        one_sidedness += fabsf(sample->weight.of[MARK] - sample->weight.of[SPACE]);
    }
    const double tiny = 1e-40;
    return (contrast){power[true] / (weight[true] + tiny) + tiny,
                      power[false] / (weight[false] + tiny) + tiny,
                      one_sidedness / character->sample_count};
}

void squelch_init(squelch *self, double setting, frame_sink sink)
{
    *self = (squelch){.sink = sink, .setting = setting};
}

static void release(squelch *self)
{
    for (unsigned i = 0; i < self->held_count; i++)
        self->sink.on_frame(self->sink.context, &self->held[i]);
    self->open = true;
    self->held_count = 0;
    self->evidence = 0;
}

void squelch_close(squelch *self, double time_s)
{
    if (self->open)
        self->sink.on_loss(self->sink.context, self->held_count ? self->held[0].start_s : time_s);
    self->open = false;
    self->held_count = 0;
    self->evidence = 0;
}

static double evidence_db(const squelch *self, const frame *received, contrast seen)
{
    const double bar_db = TWO_TONE_BAR_DB +
                          (ONE_TONE_BAR_DB - TWO_TONE_BAR_DB) * seen.one_sidedness +
                          DB_PER_DOUBLING * log2(self->setting);
    return power_to_db(seen.on / seen.off) - bar_db - FRAMING_ERROR_DB * received->framing_error;
}

void squelch_offer(squelch *self, const frame *received, contrast seen)
{
    if (self->held_count == SQUELCH_MAX_HELD) {
        if (self->open)
            squelch_close(self, received->start_s);
        else
            memmove(self->held, self->held + 1, --self->held_count * sizeof *self->held);
    }
    self->held[self->held_count++] = *received;
    if (self->setting > 0)
        self->evidence += evidence_db(self, received, seen);
    if (self->setting == 0 || self->evidence >= (self->open ? 0 : OPENING_DB))
        release(self);
    else if (self->evidence < (self->open ? -CLOSING_DB : 0))
        squelch_close(self, received->start_s);
}
