#include "rx/detect/envelope/levels.h"

/*
 * The noise is read from the middle rank of the offsets, which lies below a tone's main lobe and
 * above a narrow filter's skirts. In white noise that rank holds this share of the mean power.
 */
enum { QUIET_RANK = OFFSETS / 2 - 1 };
#define QUIET_SHARE 0.8F
/*
 * The noise is a mean over this many units. It follows at once a change by more than CHANCE_RATIO,
 * which chance does not cause.
 */
#define NOISE_UNITS 10.0F
#define CHANCE_RATIO 2.5F
/* A peak is remembered for a five-unit character, so that it spans a tone's absence. */
enum { RECENT_UNITS = 9 };

/* A carrier drifts and beats, so the nulls of its response are filled in by these shares. */
#define NEXT_OFFSET_SHARE 0.5F
#define SECOND_OFFSET_SHARE 0.15F
/* Noise in a narrow filter also outlasts a character, but falls below this share of its peak. */
#define STEADY_SHARE_OF_PEAK 0.1F

/* A neighbour shows as power that rises over the last few offsets. */
enum { RISE_OFFSETS = 2 };
/* Power up to this many times the least is a carrier's, which has no keying to leak. */
#define CARRIER_RIPPLE 2.0F

/* Offsets that hear nothing take the lowest ranks, and so move the middle one down. */
void bank_levels_start(bank_levels *self, double live_offsets)
{
    const double least_live = 0.6 * OFFSETS; /* at a half, the middle rank would hear nothing */
    *self = (bank_levels){.quiet_share = QUIET_SHARE *
                                         (float)log2(2 * fmax(live_offsets, least_live) / OFFSETS)};
}

KERNEL void follow_noise(bank_levels *restrict self, const offset_row *restrict power)
{
    /* Steps that are less than half a unit apart tell nothing new. */
    const float quiet = self->quiet[self->units % NEAR_UNITS] =
        (value_of_rank(power[GRID_STEPS / 2 - 1], OFFSETS, QUIET_RANK) +
         value_of_rank(power[GRID_STEPS - 1], OFFSETS, QUIET_RANK)) /
        (2 * self->quiet_share);
    const float nearby = (self->quiet[0] + self->quiet[1] + self->quiet[2]) / NEAR_UNITS;
    const float mean =
        self->noise + (quiet - self->noise) / smaller((float)self->units + 1, NOISE_UNITS);
    self->noise =
        larger(MIN_NOISE, smaller(larger(mean, nearby / CHANCE_RATIO), nearby * CHANCE_RATIO));
}

KERNEL void note_extremes(bank_levels *restrict self, const offset_row *restrict power)
{
    offset_row least;
    offset_row most;
    row_copy(least, power[0]);
    row_copy(most, power[0]);
    float low = 0;
    float high = 0;
    for (int step = 0; step < GRID_STEPS; step++) {
        FOR_EACH_OFFSET {
            least[i] = smaller(least[i], power[step][i]);
            most[i] = larger(most[i], power[step][i]);
        }
        low = larger(low, power[step][0] - power[step][RISE_OFFSETS]);
        high = larger(high, power[step][OFFSETS - 1] - power[step][OFFSETS - 1 - RISE_OFFSETS]);
    }
    row_copy(self->least[self->units % STEADY_UNITS], least);
    row_copy(self->most[self->units % STEADY_UNITS], most);
    self->beyond[self->units % NEAR_UNITS][LOW_END] = low;
    self->beyond[self->units % NEAR_UNITS][HIGH_END] = high;
}

KERNEL void find_peaks(bank_levels *self)
{
    offset_row peak = {0};
    int unit = (int)(self->units % STEADY_UNITS);
    for (int count = 1; count <= RECENT_UNITS; count++, unit = (unit ? unit : STEADY_UNITS) - 1) {
        FOR_EACH_OFFSET
            peak[i] = larger(peak[i], self->most[unit][i]);
        if (count == NEAR_UNITS)
            row_copy(self->near_peak, peak);
    }
    row_copy(self->recent_peak, peak);
}

KERNEL void find_carriers(bank_levels *self, bool idles)
{
    offset_row least;
    row_copy(least, self->least[0]);
    for (int unit = 1; unit < STEADY_UNITS; unit++)
        FOR_EACH_OFFSET
            least[i] = smaller(least[i], self->least[unit][i]);
    const int64_t spans = (self->units + 1) / STEADY_UNITS;
    if ((self->units + 1) % STEADY_UNITS == 0)
        row_copy(self->span_least[(spans - 1) % IDLE_SPANS], least);
    for (int span = 0; idles && span < spans && span < IDLE_SPANS; span++)
        FOR_EACH_OFFSET
            least[i] = smaller(least[i], self->span_least[span][i]);
    offset_row next;
    offset_row second;
    row_neighbours(least, 1, next);
    row_neighbours(least, 2, second);
    FOR_EACH_OFFSET
        self->carrier[i] =
            larger(larger(least[i], NEXT_OFFSET_SHARE * next[i]), SECOND_OFFSET_SHARE * second[i]);
}

KERNEL void find_leak(bank_levels *self, intruders possible)
{
    /*
     * A neighbour's leakage halves with each offset from its end of the bank. There are two tables
     * because reading one backwards would stall the load.
     */
    static const offset_row inwards[ENDS] = {
        [LOW_END] = {0x1p0F, 0x1p-1F, 0x1p-2F, 0x1p-3F, 0x1p-4F, 0x1p-5F, 0x1p-6F, 0x1p-7F, 0x1p-8F,
                     0x1p-9F, 0x1p-10F, 0x1p-11F, 0x1p-12F, 0x1p-13F, 0x1p-14F, 0x1p-15F},
        [HIGH_END] = {0x1p-15F, 0x1p-14F, 0x1p-13F, 0x1p-12F, 0x1p-11F, 0x1p-10F, 0x1p-9F, 0x1p-8F,
                      0x1p-7F, 0x1p-6F, 0x1p-5F, 0x1p-4F, 0x1p-3F, 0x1p-2F, 0x1p-1F, 0x1p0F}};
    float power[ENDS] = {0};
    for (int end = 0; end < ENDS; end++) {
        const float carrier = self->carrier[end == LOW_END ? 0 : OFFSETS - 1];
        for (int unit = 0; possible.neighbours[end] && unit < NEAR_UNITS; unit++)
            power[end] = larger(power[end], self->beyond[unit][end] - CARRIER_RIPPLE * carrier);
    }
    FOR_EACH_OFFSET
        self->leak[i] =
            power[LOW_END] * inwards[LOW_END][i] + power[HIGH_END] * inwards[HIGH_END][i];
}

VECTORISED static void take(bank_levels *restrict self, const offset_row *restrict power,
                            intruders possible)
{
    follow_noise(self, power);
    note_extremes(self, power);
    find_peaks(self);
    if (possible.carriers)
        find_carriers(self, possible.idles);
    find_leak(self, possible);
    self->units++;
}

void bank_levels_take(bank_levels *self, const offset_row *power, intruders possible)
{
    take(self, power, possible);
}

bool bank_levels_show_carrier(const bank_levels *self)
{
    bool shown = false;
    FOR_EACH_OFFSET
        shown |=
            self->carrier[i] > larger(self->noise, STEADY_SHARE_OF_PEAK * self->recent_peak[i]);
    return shown;
}
