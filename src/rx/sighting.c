#include "rx/sighting.h"

#include <string.h>

#include "base/numbers.h"
#include "code/signal.h"

/* A demodulator follows a change of this share of the speed in a tone, or in the speed itself. */
#define FOLLOWED_TONE_BAUDS 0.4
#define FOLLOWED_SPEED 0.04
/* Even hard clipping leaves its products 9 dB down; channels that share a text are about level. */
#define LOUDEST_ECHO 0.2
#define SAME_START_UNITS 0.4

/*
 * Twice the speed passes 95 % of a lone unit's energy. Where the shift is narrow the channels are
 * close too, and shutting out the neighbours is worth more than the last tenth.
 */
#define WIDEST_BAUDS 2.0
#define NARROWEST_BAUDS 1.2
#define WIDTH_IN_SHIFTS 0.55

double listening_width_hz(const double *tone_hz, double baud)
{
    return clamp(WIDTH_IN_SHIFTS * fabs(tone_hz[MARK_TONE] - tone_hz[SPACE_TONE]),
                 NARROWEST_BAUDS * baud, WIDEST_BAUDS * baud);
}

bool sighting_is_same(const rtty_signal *a, const rtty_signal *b)
{
    const double reach_hz = FOLLOWED_TONE_BAUDS * a->baud;
    return fabs(a->mark_hz - b->mark_hz) < reach_hz && fabs(a->space_hz - b->space_hz) < reach_hz &&
           fabs(b->baud / a->baud - 1) < FOLLOWED_SPEED && signal_bits(a) == signal_bits(b);
}

void sighting_add(sighting *self, timed_code newest)
{
    while (self->count &&
           self->codes[self->count - 1].start_s > newest.start_s - 1 / self->signal.baud)
        self->count--;
    if (self->count == MAX_SIGHTED)
        memmove(self->codes, self->codes + 1, --self->count * sizeof newest);
    self->codes[self->count++] = newest;
}

/* How many of one's codes lie in the time that the other's cover, and how many are the same. */
static size_t compare(const sighting *self, const sighting *other, size_t *same)
{
    const double slack_s = SAME_START_UNITS / self->signal.baud;
    const timed_code *end = other->codes + other->count;
    size_t compared = *same = 0;
    for (const timed_code *own = self->codes; other->count && own < self->codes + self->count;
         own++) {
        compared += own->start_s > other->codes->start_s - slack_s &&
                    own->start_s < end[-1].start_s + slack_s;
        for (const timed_code *each = other->codes; each < end; each++)
            *same += own->code == each->code && fabs(own->start_s - each->start_s) < slack_s;
    }
    return compared;
}

bool sighting_repeats(const sighting *self, const sighting *other)
{
    size_t same;
    const size_t compared = compare(self, other, &same);
    return 2 * same > compared;
}

bool sighting_is_echo(const sighting *self, const sighting *of)
{
    if (self->keyed == RTTY_TONES_BOTH)
        return self->power < LOUDEST_ECHO * of->power && sighting_repeats(self, of);
    /* Between a signal's tones there is only the sweep of its edges. */
    const double hz = self->keyed == RTTY_TONES_MARK ? self->signal.mark_hz : self->signal.space_hz;
    const bool between = (hz - of->signal.mark_hz) * (hz - of->signal.space_hz) < 0;
    size_t same;
    return between ? compare(self, of, &same) > 0 : sighting_repeats(self, of);
}
