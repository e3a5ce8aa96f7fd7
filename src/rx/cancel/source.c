#include "rx/cancel/source.h"

#include <string.h>

#include "dsp/phasor.h"

void source_cover(source *self, const sampling *span)
{
    self->epoch_s -= ceil((self->epoch_s - span->from_s) / self->period_s) * self->period_s;
    const double frames = ceil((sampling_end_s(span) - self->epoch_s) / self->period_s);
    self->slot_count = min_size((size_t)frames * self->frame_slots, MAX_SLOTS);
    memset(self->sent, SENT_NOTHING, sizeof self->sent);
}

double source_turn(const source *self, size_t slot, unsigned tone)
{
    const double step_hz = self->tone_hz[!tone] - self->tone_hz[tone];
    return self->continuous ? step_hz * (source_slot_s(self, slot) - self->epoch_s) : 0;
}

keying_span source_span(const source *self)
{
    keying_span span = {INFINITY, -INFINITY, 0};
    for (size_t slot = 0; slot < self->slot_count; slot++) {
        if (!is_keyed(self->sent[slot]))
            continue;
        span.from_s = span.keyed_slots++ ? span.from_s : source_slot_s(self, slot);
        span.to_s = source_slot_s(self, slot + 1);
    }
    return span;
}

static burst burst_of(const source *self, size_t slot, float scale)
{
    return (burst){source_slot_s(self, slot), source_slot_s(self, slot + 1), self->ramp_s,
                   self->tone_hz[tone_of(self->sent[slot])], scale * self->amplitude[slot]};
}

void source_render(const source *self, const sampling *at, float complex *out)
{
    for (size_t slot = 0; slot < self->slot_count; slot++) {
        const burst sent = burst_of(self, slot, 1);
        if (self->sent[slot] != SENT_NOTHING)
            burst_add(&sent, at, out);
    }
}

void source_subtract(const source *self, const sampling *at, float scale, float *audio)
{
    for (size_t slot = 0; slot < self->slot_count; slot++) {
        const burst sent = burst_of(self, slot, scale);
        if (self->sent[slot] != SENT_NOTHING)
            burst_subtract(&sent, at, audio);
    }
}
