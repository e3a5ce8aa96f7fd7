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

static const offset_row powers_of_two = {0x1p0F,  0x1p1F,  0x1p2F,  0x1p3F, 0x1p4F,  0x1p5F,
                                         0x1p6F,  0x1p7F,  0x1p8F,  0x1p9F, 0x1p10F, 0x1p11F,
                                         0x1p12F, 0x1p13F, 0x1p14F, 0x1p15F};

/* A power scores its product with the weight, less the price. */
typedef struct {
    offset_row weight, price;
} scoring;

/* What all antennas have added up to in one unit. */
typedef struct {
    offset_row score[TONES][GRID_STEPS];
    offset_row power[TONES][GRID_STEPS];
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
KERNEL void add_scores(offset_row *restrict sum, const offset_row *restrict power,
                       const scoring *terms, const metric *self)
{
    offset_row snr[GRID_STEPS];
    FOR_EACH_STEP
        FOR_EACH_OFFSET
            snr[step][i] = power[step][i] * terms->weight[i];
    float tops[GRID_STEPS], gain[GRID_STEPS];
    reduce_rows(BY_MAXIMUM, snr, tops);
    FOR_EACH_STEP {
        const float top = larger(tops[step], KNEE);
        gain[step] = top / (top + (top - KNEE) * (top - KNEE) * self->contrast / HEADROOM);
    }
    for (int step = 0; self->shifts_vary && step < GRID_STEPS; step++) {
        const float spread = MAX_SPREAD * smaller(1, SPREAD_A_LOSS * (1 - gain[step]));
        offset_row beside;
        row_neighbours(snr[step], 1, beside);
        FOR_EACH_OFFSET
            snr[step][i] = larger(snr[step][i], smaller(spread * beside[i], 2 * snr[step][i]));
    }
    FOR_EACH_STEP
        FOR_EACH_OFFSET
            sum[step][i] += snr[step][i] * gain[step] - terms->price[i];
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
        const offset_row *restrict heard = self->waiting.power[antenna][tone];
        add_scores(sum->score[tone], heard, &terms, self);
        FOR_EACH_STEP
            FOR_EACH_OFFSET
                sum->power[tone][step][i] += heard[step][i];
    }
}

/*
 * A character may be read long after it was framed. Reading needs only the powers and the better
 * tone, so only those are kept for that long.
 */
KERNEL void keep_for_reading(unit_scores *restrict units, const unit_sum *restrict sum,
                             int64_t first)
{
    for (unsigned tone = 0; tone < TONES; tone++)
        FOR_EACH_STEP
            FOR_EACH_OFFSET
                units->power[kept(first) + (size_t)step][tone][i] =
                    shortened(sum->power[tone][step][i]);
    /* Each offset's bit is a power of two, so a row's sum is its word of bits. */
    offset_row bits[GRID_STEPS];
    FOR_EACH_STEP {
        const offset_row *score = units->llr[near(first) + (size_t)step];
        FOR_EACH_OFFSET {
            const float bit = powers_of_two[i];
            bits[step][i] = score[MARK_TONE][i] > score[SPACE_TONE][i] ? bit : 0;
        }
    }
    float words[GRID_STEPS];
    reduce_rows(BY_SUM, bits, words);
    for (size_t step = 0; step < GRID_STEPS; step++)
        units->marks[kept(first) + step] = (uint16_t)words[step];
}

/*
 * A tone that is held for any length scores the mean of the units within it, with half a unit more
 * of the first and the last. Without those halves it would gain by running on past its end.
 */
KERNEL void publish_tone(metric *restrict self, const unit_sum *restrict sum,
                         const offset_row *restrict lift, unsigned tone)
{
    unit_scores *units = &self->units;
    offset_row(*llr)[TONES] = &units->llr[near(self->steps)];
    /* Each score is kept between two bounds, which costs less than choosing at each step. */
    offset_row ceiling, least_bit, least_held, least_added;
    FOR_EACH_OFFSET {
        const float floor = is_wanted(self, i) ? NEVER : UNWANTED;
        ceiling[i] = is_wanted(self, i) ? -NEVER : UNWANTED;
        least_bit[i] = sum->steady[tone][i] ? 0 : floor;
        least_held[i] = sum->steady[tone][i] ? STEADY_HOLD_SCORE : NEVER;
        least_added[i] = floor / GRID_STEPS;
    }
    FOR_EACH_STEP {
        offset_row score, added;
        FOR_EACH_OFFSET {
            const float own = sum->score[tone][step][i] + lift[step][i];
            const float held = larger(own, least_held[i]);
            const float rise = (held - self->last_held[tone][i]) / 2;
            self->last_held[tone][i] = held;
            score[i] = smaller(larger(own, least_bit[i]), ceiling[i]);
            added[i] =
                smaller(larger(held / GRID_STEPS + rise, least_added[i]), ceiling[i] / GRID_STEPS);
        }
        row_copy(llr[step][tone], score);
        row_copy(units->held[step][tone], added);
    }
}

KERNEL void publish_scores(metric *restrict self, const unit_sum *restrict sum)
{
    unit_scores *units = &self->units;
    const size_t first = near(self->steps);
    offset_row lift[GRID_STEPS]; /* which brings a unit that has faded whole up to ERASED_SCORE */
    FOR_EACH_STEP {
        const float *mark = sum->score[MARK_TONE][step], *space = sum->score[SPACE_TONE][step];
        FOR_EACH_OFFSET
            lift[step][i] = larger(ERASED_SCORE - larger(mark[i], space[i]), 0);
    }
    for (unsigned tone = 0; tone < TONES; tone++)
        publish_tone(self, sum, lift, tone);
    for (size_t at = first; at < first + GRID_STEPS; at++)
        FOR_EACH_OFFSET
            units->either[at][i] =
                larger(units->llr[at][MARK_TONE][i], units->llr[at][SPACE_TONE][i]);
    /* The two tones' rows alternate, and so do their tops. */
    for (size_t at = first; at < first + GRID_STEPS; at += GRID_STEPS / TONES)
        reduce_rows(BY_MAXIMUM, units->llr[at], units->top[at]);
}

VECTORISED static void score_waiting_unit(metric *self)
{
    memset(self->units.noise[kept(self->steps) / GRID_STEPS], 0, sizeof self->units.noise[0]);
    unit_sum sum = {0};
    for (unsigned antenna = 0; antenna < self->antennas; antenna++)
        add_antenna(&sum, self, antenna);
    publish_scores(self, &sum);
    keep_for_reading(&self->units, &sum, self->steps);
    self->steps += GRID_STEPS;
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
