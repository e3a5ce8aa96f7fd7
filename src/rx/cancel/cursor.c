#include "rx/cancel/cursor.h"

#include "dsp/phasor.h"

static double ramp_start_s(const source *sender, size_t slot)
{
    return slot < sender->slot_count ? source_slot_s(sender, slot) - sender->ramp_s / 2 : INFINITY;
}

void cursor_start(cursor *self, const mixture *mix)
{
    const sampling *at = &mix->at;
    *self = (cursor){.mix = mix, .sample.gain_count = TONES * mix->source_count};
    for (size_t i = 0; i < mix->source_count; i++)
        self->next_ramp_s[i] = ramp_start_s(&mix->sources[i], 0);
    for (size_t i = 0; i < self->sample.gain_count; i++) {
        const double hz = mix->sources[i / TONES].tone_hz[i % TONES] - at->centre_hz;
        self->carrier_step[i] = turned(hz / at->rate_hz);
        self->sample.carrier[i] = turned(hz * (at->from_s - 1 / at->rate_hz));
    }
}

cursor_event cursor_next(cursor *self)
{
    const mixture *mix = self->mix;
    if (self->next_sample == mix->at.count)
        return CURSOR_ENDED;
    const double now_s = mix->at.from_s + (double)self->next_sample / mix->at.rate_hz;
    for (size_t i = 0; i < mix->source_count; i++) {
        if (self->next_ramp_s[i] > now_s)
            continue;
        self->edge = (boundary){i, self->next_slot[i]++};
        self->ramp_from_s[i] = self->next_ramp_s[i];
        self->next_ramp_s[i] = ramp_start_s(&mix->sources[i], self->next_slot[i]);
        return CURSOR_BOUNDARY;
    }
    observation *sample = &self->sample;
    sample->heard = mix->heard[self->next_sample];
    sample->noise = mix->noise[self->next_sample++];
    for (size_t i = 0; i < sample->gain_count; i++)
        sample->carrier[i] = times(sample->carrier[i], self->carrier_step[i]);
    for (size_t i = 0; i < mix->source_count; i++)
        sample->ramp[i] =
            (float)clamp((now_s - self->ramp_from_s[i]) / mix->sources[i].ramp_s, 0, 1);
    return CURSOR_SAMPLE;
}

void cursor_enter_slot(const cursor *self, kalman *filter, const uint8_t *symbols, ageing *aged)
{
    const source *sender = &self->mix->sources[self->edge.source];
    tracked_gain *tones = &filter->gains[TONES * self->edge.source];
    for (unsigned tone = 0; tone < TONES; tone++)
        tones[tone].before = tones[tone].after;
    for (unsigned tone = 0; tone < TONES; tone++) {
        const float complex turn = turned(source_turn(sender, self->edge.slot, tone));
        floats coherence;
        for (int lane = 0; lane < VECTOR_WIDTH; lane++) {
            const bool is_on = symbols[lane] != SENT_NOTHING && tone_of(symbols[lane]) == tone;
            const float complex own = phasor_in(&tones[tone].before, lane);
            const float complex other = phasor_in(&tones[!tone].before, lane);
            const float complex entering = other != 0 ? times(other, turn) : 1;
            phasor_put(&tones[tone].after, lane, !is_on ? 0 : own != 0 ? own : entering);
            coherence[lane] = is_on && own == 0 ? sender->coherence : 1;
        }
        kalman_age(filter, self->mix, TONES * self->edge.source + tone, &coherence, &aged[tone]);
    }
}
