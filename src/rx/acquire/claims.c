#include "rx/acquire/claims.h"

/* A peak lies within this of a steady tone. */
#define SAME_IDLE_HZ 32.0

/*
 * A product comes and goes with its parent. Even hard clipping leaves it 9 dB down, where it must
 * follow its parent closely to be taken for one. The weaker it is the less that takes, until no
 * real signal is believed beside another at all.
 */
#define LOUDEST_PRODUCT_DB 7.0
#define PRODUCT_CORRELATION 0.7
#define FAINTEST_SIGNAL_DB 50.0

static bool holds_tone(const claim *taken, double hz)
{
    const sighting *seen = taken->seen;
    return (seen->keyed != RTTY_TONES_SPACE && fabs(hz - seen->signal.mark_hz) < taken->reach_hz) ||
           (seen->keyed != RTTY_TONES_MARK && fabs(hz - seen->signal.space_hz) < taken->reach_hz);
}

double claims_tone_free_s(const claims *self, double hz)
{
    double from_s = self->from_s;
    for (const claim *each = self->each; each < self->each + self->count; each++)
        if (holds_tone(each, hz))
            from_s = fmax(from_s, each->until_s);
    return from_s;
}

double claims_pair_free_s(const claims *self, const candidate *pair)
{
    return fmax(claims_tone_free_s(self, pair->tone_hz[pair->keyed != RTTY_TONES_SPACE]),
                claims_tone_free_s(self, pair->tone_hz[pair->keyed == RTTY_TONES_MARK]));
}

bool claims_watch(const claims *self, const candidate *pair)
{
    for (const claim *each = self->each; each < self->each + self->count; each++)
        if (holds_tone(each, pair->tone_hz[MARK_TONE]) ||
            holds_tone(each, pair->tone_hz[SPACE_TONE]))
            return true;
    return false;
}

bool claims_is_idle(const claims *self, double hz)
{
    for (const claim *each = self->each; each < self->each + self->count; each++)
        if (fabs(hz - each->idle_hz) < SAME_IDLE_HZ)
            return true;
    return false;
}

bool is_distortion_product(survey *band, double hz, double parent_hz)
{
    const double below_db = power_to_db(survey_power(band, parent_hz) / survey_power(band, hz));
    return below_db > LOUDEST_PRODUCT_DB &&
           fabs(survey_correlation(band, hz, parent_hz)) >
               PRODUCT_CORRELATION * (1 - below_db / FAINTEST_SIGNAL_DB);
}
