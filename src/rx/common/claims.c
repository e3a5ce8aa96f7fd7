#include "rx/common/claims.h"

bool claim_holds(const claim *taken, double hz)
{
    for (unsigned tone = 0; tone < TONES; tone++)
        if (tone_is_used(tone, taken->keyed) && fabs(hz - taken->tone_hz[tone]) < taken->reach_hz)
            return true;
    return false;
}

double claims_tone_free_s(const claims *self, double hz)
{
    double from_s = self->from_s;
    for (const claim *each = self->each; each < self->each + self->count; each++) {
        if (claim_holds(each, hz))
            from_s = fmax(from_s, each->until_s);
        for (unsigned tone = 0; tone < TONES; tone++)
            if (fabs(hz - each->former_hz[tone]) < each->reach_hz)
                from_s = fmax(from_s, each->former_until_s);
    }
    return from_s;
}

double claims_pair_free_s(const claims *self, const double *tone_hz, rtty_tones keyed)
{
    return fmax(claims_tone_free_s(self, tone_hz[keyed != RTTY_TONES_SPACE]),
                claims_tone_free_s(self, tone_hz[keyed == RTTY_TONES_MARK]));
}

bool claims_watch(const claims *self, const double *tone_hz)
{
    for (const claim *each = self->each; each < self->each + self->count; each++)
        if (claim_holds(each, tone_hz[MARK_TONE]) || claim_holds(each, tone_hz[SPACE_TONE]))
            return true;
    return false;
}

double claims_clearance_hz(const claims *self, const double *tone_hz, rtty_tones keyed)
{
    double least_hz = INFINITY;
    for (const claim *each = self->each; each < self->each + self->count; each++)
        for (unsigned taken = 0; isinf(each->until_s) && taken < TONES; taken++)
            for (unsigned tone = 0; tone < TONES; tone++)
                if (tone_is_used(taken, each->keyed) && tone_is_used(tone, keyed))
                    least_hz = fmin(least_hz, fabs(tone_hz[tone] - each->tone_hz[taken]));
    return least_hz;
}
