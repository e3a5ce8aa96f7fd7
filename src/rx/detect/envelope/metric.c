#include "rx/detect/envelope/metric.h"

/*
 * A unit's SNR is capped at this, so that bias, jitter and multipath cost a strong signal less than
 * its framing earns.
 */
#define MAX_UNIT_SNR 30.0F
/* Beyond about three bauds' shift, keying's sidebands in the other tone fall as its square. */
#define SIDEBAND_BAUDS_SQUARED 8.0F
/* Within this shift, what rises at one end of a tone's offsets is only the other tone. */
#define PARTNER_BAUDS 3.2F
/* A score above the knee, in nats, grows ever more slowly, by at most this much more. */
#define KNEE 2.0F
#define HEADROOM 20.0F
/*
 * A sender's shift may not be the bank's, and then no one offset is best for both tones. That would
 * cost a strong sender more than hopping between offsets costs a rival. So as scores saturate, each
 * offset may take up to MAX_SPREAD of its neighbour's SNR, though never more than twice its own.
 * That share is reached when saturation has taken a third off the scores.
 */
#define MAX_SPREAD 0.88F
#define SPREAD_A_LOSS 3.0F

/* A carrier counts as noise of this many times its least power, and its beats reach this many. */
#define CARRIER_NOISE 2.0F
#define CARRIER_BEATS 8.0F
/*
 * A carrier has no keying to be misfitted, so only this share of its power counts towards the
 * strongest tone.
 */
#define CARRIER_SHARE 0.1F
/* A tone is steady if its least power is this share of the noise, as noise's own never is. */
#define STEADY_SHARE 0.6F
/* A steady tone is no evidence for a bit or against it. As idle mark it just beats silence. */
#define STEADY_HOLD_SCORE 0.4F
/* Jamming that no character confirms is forgotten in about two seconds. */
#define JAMMING_MEMORY 0.99F
#define MIN_JAMMING 1e-6F

/* The SNR that is expected where no more has been seen: the weakest that can be copied. */
#define MIN_UNIT_SNR 2.0F
/*
 * A stronger tone is expected at this share of its recent peak, since noise and fading lift the
 * peak above the mean.
 */
#define MEAN_OVER_PEAK 0.5F
/*
 * A real tone is steadier than one in Rayleigh fading, so its absence is stronger evidence. The
 * price is raised by this share of its excess over the least, up to MAX_PRICE.
 */
#define STEADINESS 0.5F
#define MAX_PRICE 7.0F
/* A unit with neither tone has faded whole, and tells no more against a sender than this. */
#define ERASED_SCORE (-0.8F)
/* The score of an offset that is not wanted: too low for any path to rest there. */
#define UNWANTED (-30.0F)

/* A power scores its product with the weight, less the price. */
typedef struct {
    offset_row weight, price;
} scoring;

/* What all antennas have added up to in one unit. */
typedef struct {
    offset_row score[GRID_STEPS][TONES];
    offset_row power[GRID_STEPS][TONES];
    int32_t steady[TONES][OFFSETS];
} unit_sum;

void metric_start(metric *self, const bank *source, rtty_tones only)
{
    const float apart = only == RTTY_TONES_BOTH ? 1 - source->leakage : 1;
    self->antennas = source->antennas;
    self->only = only;
    self->shift_bauds = (float)(bank_shift_hz(source) / source->baud);
    self->contrast = apart * apart;
    self->lowest = 0;
    self->highest = OFFSETS - 1;
    self->idles[MARK_TONE] = self->idles[SPACE_TONE] = true;
    self->shifts_vary = false;
    self->steps = 0;
    memset(self->jamming, 0, sizeof self->jamming);
    memset(self->last_held, 0, sizeof self->last_held);
    for (unsigned antenna = 0; antenna < MAX_ANTENNAS; antenna++)
        for (unsigned tone = 0; tone < TONES; tone++)
            bank_levels_start(&self->levels[antenna][tone], bank_live_offsets(source, tone));
}

static intruders intruders_at(const metric *self, unsigned tone)
{
    const float partner_bauds = tone == MARK_TONE ? self->shift_bauds : -self->shift_bauds;
    const bool partner_near = fabsf(partner_bauds) < PARTNER_BAUDS;
    return (intruders){
        fabsf(partner_bauds) > CLOSE_TONES_BAUDS,
        self->idles[tone],
        {[LOW_END] = self->lowest > 0 && !(partner_near && partner_bauds < 0),
         [HIGH_END] = self->highest < OFFSETS - 1 && !(partner_near && partner_bauds > 0)}};
}

KERNEL bool is_wanted(const metric *self, int offset)
{
    return (offset >= self->lowest) & (offset <= self->highest);
}

/* The power of the strongest wanted tone near this unit, as far as it is keyed. */
KERNEL float keyed_peak(const metric *self, const bank_levels *levels)
{
    offset_row keyed;
    FOR_EACH_OFFSET {
        const float peak = levels->near_peak[i];
        const float own = larger(peak - CARRIER_BEATS * levels->carrier[i], CARRIER_SHARE * peak) -
                          2 * levels->leak[i];
        keyed[i] = is_wanted(self, i) ? own : 0;
    }
    return larger(0, row_top(keyed));
}

KERNEL void set_scoring(scoring *restrict out, const metric *self, const bank_levels *levels,
                        float misfit, float jamming)
{
    const float least_price = quick_log(1 + MIN_UNIT_SNR);
    FOR_EACH_OFFSET {
        const float peak = levels->recent_peak[i];
        const float noise =
            misfit + larger(larger(levels->noise, CARRIER_NOISE * levels->carrier[i]),
                            larger(levels->leak[i], jamming * peak));
        const float expected = larger(MIN_UNIT_SNR, MEAN_OVER_PEAK * peak / noise - 1);
        const float price = quick_log(1 + expected);
        const float weight = expected / ((1 + expected) * noise);
        out->weight[i] = is_wanted(self, i) ? weight : 0;
        /* The misfit is scored as if it were really there, or a clean gap would seem too quiet. */
        out->price[i] =
            smaller(price + STEADINESS * (price - least_price), MAX_PRICE) - misfit * weight;
    }
}

/* Saturation scales all offsets by one gain, so that the best of them still stands out. */
KERNEL void add_scores(float *restrict sum, const float *restrict power, const scoring *terms,
                       const metric *self)
{
    offset_row snr;
    FOR_EACH_OFFSET
        snr[i] = power[i] * terms->weight[i];
    const float top = larger(row_top(snr), KNEE);
    const float gain = top / (top + (top - KNEE) * (top - KNEE) * self->contrast / HEADROOM);
    const float spread =
        self->shifts_vary ? MAX_SPREAD * smaller(1, SPREAD_A_LOSS * (1 - gain)) : 0;
    offset_row beside;
    row_neighbours(snr, 1, beside);
    FOR_EACH_OFFSET {
        const float own = larger(snr[i], smaller(spread * beside[i], 2 * snr[i]));
        sum[i] += own * gain - terms->price[i];
    }
}

KERNEL void add_antenna(unit_sum *restrict sum, metric *restrict self, unsigned antenna)
{
    const bank_levels *levels = self->levels[antenna];
    const float sidebands =
        smaller(1, SIDEBAND_BAUDS_SQUARED / (self->shift_bauds * self->shift_bauds));
    float strongest[TONES];
    for (unsigned tone = 0; tone < TONES; tone++)
        strongest[tone] = tone_is_used(tone, self->only) ? keyed_peak(self, &levels[tone]) : 0;
    for (unsigned tone = 0; tone < TONES; tone++) {
        if (!tone_is_used(tone, self->only))
            continue;
        const float misfit =
            larger(strongest[tone], sidebands * strongest[!tone]) * self->contrast / MAX_UNIT_SNR;
        scoring terms;
        set_scoring(&terms, self, &levels[tone], misfit, self->jamming[tone]);
        self->units.noise[kept(self->steps) / GRID_STEPS][tone] += levels[tone].noise;
        FOR_EACH_OFFSET
            sum->steady[tone][i] |= levels[tone].carrier[i] > STEADY_SHARE * levels[tone].noise;
        for (int step = 0; step < GRID_STEPS; step++) {
            const float *restrict heard = self->waiting.power[antenna][tone][step];
            float *restrict power = sum->power[step][tone];
            add_scores(sum->score[step][tone], heard, &terms, self);
            FOR_EACH_OFFSET
                power[i] += heard[i];
        }
    }
}

/*
 * A character may be read long after it was framed. Reading needs only the powers and the better
 * tone, so only those are kept for that long.
 */
KERNEL void keep_for_reading(unit_scores *restrict units, const offset_row *restrict score,
                             const offset_row *restrict power, int64_t step)
{
    for (unsigned tone = 0; tone < TONES; tone++)
        FOR_EACH_OFFSET
            units->power[kept(step)][tone][i] = shortened(power[tone][i]);
    unsigned marks = 0;
    FOR_EACH_OFFSET
        marks |= (unsigned)(score[MARK_TONE][i] > score[SPACE_TONE][i]) << i;
    units->marks[kept(step)] = (uint16_t)marks;
}

/*
 * A tone that is held for any length scores the mean of the units within it, with half a unit more
 * of the first and the last. Without those halves it would gain by running on past its end.
 */
KERNEL void publish_step(metric *restrict self, const unit_sum *restrict sum, int64_t step)
{
    unit_scores *units = &self->units;
    const offset_row *raw = sum->score[in_unit(step)];
    offset_row lift;
    FOR_EACH_OFFSET
        lift[i] = larger(0, ERASED_SCORE - larger(raw[MARK_TONE][i], raw[SPACE_TONE][i]));
    offset_row score[TONES];
    for (unsigned tone = 0; tone < TONES; tone++) {
        offset_row held;
        FOR_EACH_OFFSET {
            const float own = raw[tone][i] + lift[i];
            const float as_bit = sum->steady[tone][i] ? larger(own, 0) : own;
            const float as_held = sum->steady[tone][i] ? larger(own, STEADY_HOLD_SCORE) : own;
            const float added = as_held / GRID_STEPS + (as_held - self->last_held[tone][i]) / 2;
            self->last_held[tone][i] = as_held;
            score[tone][i] = is_wanted(self, i) ? as_bit : UNWANTED;
            held[i] = is_wanted(self, i) ? added : UNWANTED / GRID_STEPS;
        }
        memcpy(units->held[in_unit(step)][tone], held, sizeof held);
        units->top[near(step)][tone] = row_top(score[tone]);
    }
    memcpy(units->llr[near(step)], score, sizeof score);
    keep_for_reading(units, score, sum->power[in_unit(step)], step);
    FOR_EACH_OFFSET
        units->either[near(step)][i] = larger(score[MARK_TONE][i], score[SPACE_TONE][i]);
}

VECTORISED static void score_waiting_unit(metric *self)
{
    const size_t first = kept(self->steps);
    memset(self->units.noise[first / GRID_STEPS], 0, sizeof self->units.noise[0]);
    unit_sum sum = {0};
    for (unsigned antenna = 0; antenna < self->antennas; antenna++)
        add_antenna(&sum, self, antenna);
    for (int step = 0; step < GRID_STEPS; step++)
        publish_step(self, &sum, self->steps++);
}

void metric_take(metric *self, const bank_unit *newest)
{
    for (unsigned tone = 0; tone < TONES; tone++) {
        for (unsigned antenna = 0; antenna < self->antennas; antenna++)
            bank_levels_take(&self->levels[antenna][tone], newest->power[antenna][tone],
                             intruders_at(self, tone));
        self->jamming[tone] *= self->jamming[tone] > MIN_JAMMING ? JAMMING_MEMORY : 0;
    }
    if (self->levels[0][0].units > 1)
        score_waiting_unit(self);
    memcpy(&self->waiting, newest, self->antennas * sizeof newest->power[0]);
}

bool metric_hears_carrier(const metric *self)
{
    for (unsigned antenna = 0; antenna < self->antennas; antenna++)
        for (unsigned tone = 0; tone < TONES; tone++)
            if (bank_levels_show_carrier(&self->levels[antenna][tone]))
                return true;
    return false;
}
