#include "rx/finder/evidence.h"

#include <stdlib.h>

#include "dsp/phasor.h"

/* A tone is keyed if its power while on is this many times that while off. */
#define KEYED_RATIO 2.2
/* What a unit gains, in nats, when noise is read as keying: ln(4/3), and more by its timing. */
#define HISS_GAIN 0.38
#define ONE_TONE_HISS_GAIN 0.5
/* No gap counts as quieter than this share of the mean, or a few would outweigh all else. */
#define DEEPEST_OFF 0.03
/* Noise is allowed this many standard deviations above its mean before it counts as a fault. */
#define NOISE_SIGMAS 2.0
/* Below this score a unit, in nats, or this SNR, the odd one is misread. */
#define FAINT_UNIT_SCORE 4.0
#define FAINT_UNIT_SNR 16.0
/* A true signal, however weak, seldom falls this many nats behind the rival. */
#define OTHER_DEFICIT 14.0
/* A phase sum as small as that of a few weak units says nothing of the tuning. */
#define TUNING_DAMPING 4.0F
/* A gentle edge pulls the tone towards the other, so the middle of a run counts for more. */
#define NEAR_EDGE_WEIGHT 0.3F

typedef struct {
    double on_units, off_units;
    double on, off;             /* total SNR, as the sounding weighs it */
    double on_power, off_power; /* total power, as it is */
    double on_square;           /* total of the SNR squared */
} tone_totals;

typedef struct {
    tone_totals tones[TONES];
    double units, score;
} totals;

static totals add_up(const framing *read, const sounding *heard, unsigned bits)
{
    totals sum = {.units = (double)read->count * (bits + 2)};
    for (size_t n = 0; n < read->count; n++) {
        sum.score -= framing_code_cost(bits);
        for (unsigned unit = 0; unit < bits + 2; unit++) {
            const unsigned tone = unit_tone(read->characters[n].code, bits, unit);
            const int end = read->characters[n].start + (int)(unit + 1) * TRIAL_STEPS;
            tone_totals *on = &sum.tones[tone];
            tone_totals *off = &sum.tones[!tone];
            on->on_units++;
            on->on += heard->snr[tone][end];
            on->on_square += heard->snr[tone][end] * heard->snr[tone][end];
            on->on_power += heard->power[tone][end];
            off->off_units++;
            off->off += heard->snr[!tone][end];
            off->off_power += heard->power[!tone][end];
            sum.score += heard->score[tone][end];
        }
    }
    return sum;
}

/*
 * How much better each tone's power is told as one level while on and another while off than as
 * one level throughout, less what choosing the louder tone would gain from noise alone.
 */
static double over_hiss(const totals *sum, const sounding *heard)
{
    double gain = 0;
    for (const tone_totals *tone = sum->tones; tone < sum->tones + TONES; tone++) {
        const double mean = (tone->on + tone->off) / sum->units;
        const double on = tone->on / tone->on_units;
        const double off = fmax(tone->off / tone->off_units, DEEPEST_OFF * mean);
        if (on > off)
            gain += tone->on_units * log(mean / on) + tone->off_units * log(mean / off);
    }
    const bool both = heard->heard[MARK_TONE] && heard->heard[SPACE_TONE];
    return gain -
           sum->units * (both ? HISS_GAIN * (1 - sounding_leakage(heard)) : ONE_TONE_HISS_GAIN);
}

static rtty_tones keyed_tones(const totals *sum, const sounding *heard)
{
    double contrast[TONES];
    bool both = true;
    for (unsigned tone = 0; tone < TONES; tone++) {
        const double on = sum->tones[tone].on / sum->tones[tone].on_units;
        const double off = sum->tones[tone].off / sum->tones[tone].off_units;
        contrast[tone] = heard->heard[tone] ? on - off : -INFINITY;
        both = both && heard->heard[tone] && on > KEYED_RATIO * fmax(off, 1);
    }
    if (both)
        return RTTY_TONES_BOTH;
    return contrast[MARK_TONE] > contrast[SPACE_TONE] ? RTTY_TONES_MARK : RTTY_TONES_SPACE;
}

static void weigh_levels(evidence *found, const totals *sum, const sounding *heard)
{
    double power = 0, noise = 0, overlap = 0, variance = 0, square = 0;
    for (unsigned tone = 0; tone < TONES; tone++) {
        const tone_totals *own = &sum->tones[tone];
        if (!heard->heard[tone])
            continue;
        const double unit_noise = heard->floor[tone] * heard->baud;
        power += own->on_power;
        noise += own->on_units * unit_noise;
        overlap +=
            own->off_power - (own->off_units + NOISE_SIGMAS * sqrt(own->off_units)) * unit_noise;
        variance += own->on_square - own->on * own->on / own->on_units;
        square += own->on * own->on / own->on_units;
    }
    const double tiny = 1e-30;
    power = fmax(power - noise, tiny);
    found->snr_db = power_to_db(power / fmax(noise, tiny) * heard->baud / SNR_BANDWIDTH_HZ);
    found->faint = sum->score < FAINT_UNIT_SCORE * sum->units || power < FAINT_UNIT_SNR * noise;
    found->power = power / sum->units;
    found->overlap = overlap / power - sounding_leakage(heard);
    /* Noise adds twice its own share to the variance of a steady tone's power. */
    found->unevenness = variance / fmax(square, tiny) - 2 * noise / power;
}

static int gap_before(const framing *read, size_t n)
{
    return read->characters[n].start - read->characters[n - 1].start;
}

/* The usual gap is the one that has most others within a step of it. */
static void weigh_clock(evidence *found, const framing *read, unsigned bits)
{
    for (size_t n = 1; n < read->count; n++) {
        const bool broken = read->characters[n].arrives;
        found->breaks += broken;
        found->pauses += !broken && gap_before(read, n) >= 2 * read->frame_steps;
    }
    for (int usual = read->frame_steps; usual <= read->frame_steps + LONGEST_REST_STEPS; usual++) {
        size_t count = 0;
        double sum = 0;
        for (size_t n = 1; n < read->count; n++) {
            const bool near = abs(gap_before(read, n) - usual) <= 1;
            count += near;
            sum += near ? gap_before(read, n) : 0;
        }
        if (count > found->on_clock) {
            found->on_clock = count;
            found->stop_units = fmax(1, sum / (double)count / TRIAL_STEPS - (bits + 1));
        }
    }
}

static double lead_units(const framing *read, const sounding *heard)
{
    int units = 0;
    for (int end = read->characters->start; end >= TRIAL_STEPS; end -= TRIAL_STEPS, units++)
        if (heard->score[MARK_TONE][end] <= fmaxf(0, heard->score[SPACE_TONE][end]))
            break;
    return units;
}

static size_t variety(const framing *read)
{
    bool met[1 << MAX_BITS] = {false};
    size_t count = 0;
    for (size_t n = 0; n < read->count; n++) {
        count += !met[read->characters[n].code];
        met[read->characters[n].code] = true;
    }
    return count;
}

evidence evidence_weigh(const framing *read, const sounding *heard, unsigned bits)
{
    evidence found = {.count = read->count, .over_keying = read->score - read->rival_score};
    if (read->count == 0)
        return found;
    const totals sum = add_up(read, heard, bits);
    found.variety = variety(read);
    found.over_noise = sum.score;
    found.over_hiss = over_hiss(&sum, heard);
    found.keyed = keyed_tones(&sum, heard);
    found.lead_units = lead_units(read, heard);
    weigh_levels(&found, &sum, heard);
    weigh_clock(&found, read, bits);
    return found;
}

int evidence_onset(const framing *read)
{
    int onset = 0;
    double deepest = -OTHER_DEFICIT;
    for (const framed *each = read->characters; each < read->characters + read->count; each++) {
        const double lead = each->before - read->rival[each->start];
        if (lead < deepest) {
            deepest = lead;
            onset = each->start;
        }
    }
    return onset;
}

/* The turn in phase between the half units on each side of a step, weighed as an SNR. */
static float complex turn_at(const sounding *heard, unsigned tone, int step)
{
    enum { HALF = TRIAL_STEPS / 2 };
    const float power = heard->power[tone][step + HALF];
    return power > 0 ? heard->snr[tone][step + HALF] / power *
                           times(sounding_mean(heard, tone, step, HALF),
                                 conjf(sounding_mean(heard, tone, step - HALF, HALF)))
                     : 0;
}

static double mistuning_hz(const framing *read, const sounding *heard, unsigned bits, unsigned tone)
{
    float complex sum = TUNING_DAMPING;
    for (const framed *each = read->characters; each < read->characters + read->count; each++) {
        for (unsigned unit = 0; unit < bits + 2; unit++) {
            const int start = each->start + (int)unit * TRIAL_STEPS;
            if (unit_tone(each->code, bits, unit) != tone)
                continue;
            sum += NEAR_EDGE_WEIGHT * turn_at(heard, tone, start + TRIAL_STEPS / 2);
            if (unit > 0 && unit_tone(each->code, bits, unit - 1) == tone)
                sum += turn_at(heard, tone, start);
        }
    }
    return cycles_of(sum) * 2 * heard->baud;
}

void evidence_mistuning(const framing *read, const sounding *heard, unsigned bits, double *error_hz)
{
    const totals sum = add_up(read, heard, bits);
    const rtty_tones keyed = read->count ? keyed_tones(&sum, heard) : RTTY_TONES_BOTH;
    /* Where a tone is missing, all that is heard is the other's sideband, which would mislead. */
    for (unsigned tone = 0; tone < TONES; tone++)
        error_hz[tone] = mistuning_hz(read, heard, bits,
                                      keyed == RTTY_TONES_BOTH ? tone : keyed == RTTY_TONES_MARK);
}
