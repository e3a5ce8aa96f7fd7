#include "rx/framing/sighting.h"

#include "code/signal.h"

void sighting_set_tones(sighting *self, const sender_estimate *sender)
{
    self->signal.mark_hz = sender->tone_hz[MARK_TONE];
    self->signal.space_hz = sender->tone_hz[SPACE_TONE];
    signal_derive_tones(&self->signal);
    self->keyed = sender->keyed;
    self->power = sender->power;
}

void sighting_add(sighting *self, timed_code newest)
{
    if (self->count == MAX_SIGHTED)
        memmove(self->codes, self->codes + 1, --self->count * sizeof newest);
    self->codes[self->count++] = newest;
}

bool sighting_repeats(const sighting *self, const sighting *other)
{
    const double slack_s = SAME_START_UNITS / self->signal.baud;
    const timed_code *end = other->codes + other->count;
    size_t compared = 0;
    size_t same = 0;
    for (const timed_code *own = self->codes; other->count && own < self->codes + self->count;
         own++) {
        compared += own->start_s > other->codes->start_s - slack_s &&
                    own->start_s < end[-1].start_s + slack_s;
        for (const timed_code *each = other->codes; each < end; each++)
            same += own->code == each->code && fabs(own->start_s - each->start_s) < slack_s;
    }
    return 2 * same > compared;
}
