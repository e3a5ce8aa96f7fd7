#include "rx/detect/envelope/envelopes.h"

/*
 * Where the bank spans both tones, an offset near the other would hear a space as a mark. So there
 * the offsets stop well short of midway.
 */
#define SPANNED_BAUDS 2.5
#define SHORT_OF_MIDWAY 0.35

bool envelopes_init(envelopes *self, double rate_hz, unsigned antennas)
{
    return bank_init(&self->bank, rate_hz, antennas);
}

void envelopes_free(envelopes *self)
{
    bank_free(&self->bank);
}

void envelopes_start(envelopes *self, const double *tone_hz, double baud, rtty_tones only,
                     double start_s)
{
    bank_start(&self->bank, tone_hz, baud, start_s);
    metric_start(&self->metric, &self->bank, only);
    rivals_start(&self->rivals, only == RTTY_TONES_BOTH && bank_has_close_tones(&self->bank));
}

static int offset_at(const bank *aimed, double hz)
{
    const double shift_hz = fabs(bank_shift_hz(aimed));
    const double most_hz =
        shift_hz < SPANNED_BAUDS * aimed->baud ? SHORT_OF_MIDWAY * shift_hz : INFINITY;
    return (int)clamp(round(CENTRE_OFFSET + clamp(hz, -most_hz, most_hz) / bank_spacing_hz(aimed)),
                      0, OFFSETS - 1);
}

void envelopes_limit(envelopes *self, double lowest_hz, double highest_hz)
{
    self->metric.lowest = offset_at(&self->bank, lowest_hz);
    self->metric.highest = offset_at(&self->bank, highest_hz);
}

bool envelopes_advance(envelopes *self, const history *audio, int64_t end)
{
    const size_t unit = kept(self->bank.steps) / GRID_STEPS;
    bank_unit newest;
    if (!bank_read(&self->bank, audio, end, &newest))
        return false;
    for (unsigned tone = 0; tone < TONES; tone++)
        self->tone_hz[unit][tone] = bank_tone_hz(&self->bank, tone);
    const int64_t first = self->metric.steps;
    metric_take(&self->metric, &newest);
    if (self->metric.steps > first)
        rivals_advance(&self->rivals, &self->metric.units, first);
    return true;
}
