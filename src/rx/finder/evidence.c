#include "rx/finder/evidence.h"

#include "dsp/phasor.h"

/* A true signal, however weak, seldom falls this far behind the rival. */
#define OTHER_DEFICIT 9.0
/* A tone is keyed if its power while on is this many times that while off. */
#define KEYED_RATIO 2.2
/* What a unit gains, in nats, when noise is read as keying: ln(4/3), and more by choice of timing.
 */
#define HISS_GAIN 0.38
#define ONE_TONE_HISS_GAIN 0.5
/* No gap counts as quieter than this share of the mean, or a few would outweigh all else. */
#define DEEPEST_OFF 0.03
/* A phase sum as small as that of a few weak units says nothing of the tuning. */
#define TUNING_DAMPING 4.0F

typedef struct {
    double on[TONES], off[TONES]; /* total SNR of the units in which each tone is on, and off */
    double on_units[TONES];
    double on_power, score;
} totals;

static totals add_up(const framed *run, size_t count, const sounding *heard, unsigned bits)
{
    totals sum = {0};
    for (size_t n = 0; n < count; n++) {
        sum.score -= framing_code_cost(bits);
        for (unsigned unit = 0; unit < bits + 2; unit++) {
            const unsigned tone = unit_tone(run[n].code, bits, unit);
            const int end = run[n].start + (int)(unit + 1) * TRIAL_STEPS;
            sum.on[tone] += heard->snr[tone][end];
            sum.off[!tone] += heard->snr[!tone][end];
            sum.on_units[tone]++;
            sum.on_power += heard->power[tone][end];
            sum.score += heard->score[tone][end];
        }
    }
    return sum;
}

/* The share of one tone's power that a unit's mean at the other takes in. */
static double leakage(const sounding *heard)
{
    const double angle =
        M_PI * (heard->tone_hz[MARK_TONE] - heard->tone_hz[SPACE_TONE]) / heard->baud;
    return pow(sin(angle) / angle, 2);
}

/*
 * How much better each tone's power is told as one level while on and another while off than as
 * one level throughout, less what choosing the louder tone would gain from noise alone.
 */
static double over_hiss(const totals *sum, const sounding *heard)
{
    const double units = sum->on_units[MARK_TONE] + sum->on_units[SPACE_TONE];
    double gain = 0;
    for (unsigned tone = 0; tone < TONES; tone++) {
        const double mean = (sum->on[tone] + sum->off[tone]) / units;
        const double on = sum->on[tone] / sum->on_units[tone];
        const double off = fmax(sum->off[tone] / sum->on_units[!tone], DEEPEST_OFF * mean);
        if (on > off)
            gain += sum->on_units[tone] * log(mean / on) + sum->on_units[!tone] * log(mean / off);
    }
    const bool both = heard->heard[MARK_TONE] && heard->heard[SPACE_TONE];
    return gain - units * (both ? HISS_GAIN * (1 - leakage(heard)) : ONE_TONE_HISS_GAIN);
}

static rtty_tones keyed_tones(const totals *sum, const sounding *heard)
{
    double contrast[TONES];
    bool keyed[TONES];
    for (unsigned tone = 0; tone < TONES; tone++) {
        const double on = sum->on[tone] / sum->on_units[tone];
        const double off = sum->off[tone] / sum->on_units[!tone];
        contrast[tone] = heard->heard[tone] ? on - off : -INFINITY;
        keyed[tone] = heard->heard[tone] && on > KEYED_RATIO * fmax(off, 1);
    }
    if (keyed[MARK_TONE] && keyed[SPACE_TONE])
        return RTTY_TONES_BOTH;
    return contrast[MARK_TONE] > contrast[SPACE_TONE] ? RTTY_TONES_MARK : RTTY_TONES_SPACE;
}

static double lead_at_start(const framing *read, const framed *each)
{
    return each->before - read->rival[each->start];
}

static double lead_at_end(const framing *read, const framed *each)
{
    return each->after - read->rival[each->start + read->frame_steps];
}

/* The run of characters over which start-stop gains most on its rival, with its weak beginning. */
static void choose_run(evidence *found, const framing *read)
{
    const framed *all = read->characters;
    double base = lead_at_start(read, all);
    size_t first = 0;
    found->over_keying = -INFINITY;
    for (size_t n = 0; n < read->count; n++) {
        const double start = lead_at_start(read, &all[n]);
        if (start < base - (first ? 0 : OTHER_DEFICIT)) {
            base = start;
            first = n;
        }
        const double gain = lead_at_end(read, &all[n]) - base;
        if (gain > found->over_keying - (first == found->first ? OTHER_DEFICIT : 0)) {
            found->over_keying = first == found->first ? fmax(gain, found->over_keying) : gain;
            found->first = first;
            found->count = n + 1 - first;
        }
    }
}

evidence evidence_weigh(const framing *read, const sounding *heard, unsigned bits)
{
    evidence found = {.whole_over_keying = read->score - read->rival_score};
    if (read->count == 0)
        return found;
    choose_run(&found, read);
    const totals whole = add_up(read->characters, read->count, heard, bits);
    const totals run = add_up(read->characters + found.first, found.count, heard, bits);
    found.whole_over_hiss = over_hiss(&whole, heard);
    found.over_hiss = over_hiss(&run, heard);
    found.over_noise = run.score;
    found.keyed = keyed_tones(&run, heard);
    found.amid_other = found.whole_over_keying < found.over_keying - 2 * OTHER_DEFICIT;

    double noise = 0;
    for (unsigned tone = 0; tone < TONES; tone++)
        noise += heard->heard[tone] ? run.on_units[tone] * heard->floor[tone] : 0;
    found.snr_db = power_to_db(fmax(run.on_power - noise * heard->baud, 1e-30) /
                               fmax(noise * SNR_BANDWIDTH_HZ, 1e-30));
    return found;
}

static double mistuning_hz(const framing *read, const sounding *heard, unsigned bits, unsigned tone)
{
    enum { HALF = TRIAL_STEPS / 2 };
    float complex sum = TUNING_DAMPING;
    for (size_t n = 0; n < read->count; n++) {
        for (unsigned unit = 0; unit < bits + 2; unit++) {
            const int start = read->characters[n].start + (int)unit * TRIAL_STEPS;
            const float power = heard->power[tone][start + TRIAL_STEPS];
            if (unit_tone(read->characters[n].code, bits, unit) == tone && power > 0)
                sum += heard->snr[tone][start + TRIAL_STEPS] / power *
                       times(sounding_mean(heard, tone, start + HALF, HALF),
                             conjf(sounding_mean(heard, tone, start, HALF)));
        }
    }
    return cycles_of(sum) * 2 * heard->baud;
}

void evidence_mistuning(const framing *read, const sounding *heard, unsigned bits, double *error_hz)
{
    const totals sum = add_up(read->characters, read->count, heard, bits);
    const rtty_tones keyed = read->count ? keyed_tones(&sum, heard) : RTTY_TONES_BOTH;
    /* Where a tone is missing, all that is heard is the other's sideband, which would mislead. */
    for (unsigned tone = 0; tone < TONES; tone++)
        error_hz[tone] = mistuning_hz(read, heard, bits,
                                      keyed == RTTY_TONES_BOTH ? tone : keyed == RTTY_TONES_MARK);
}

double evidence_stop_units(const framing *read, const evidence *found, unsigned bits)
{
    const framed *run = read->characters + found->first;
    int shortest = read->frame_steps + 2 * TRIAL_STEPS;
    for (size_t n = 1; n < found->count; n++)
        shortest =
            run[n].start - run[n - 1].start < shortest ? run[n].start - run[n - 1].start : shortest;
    double sum = 0;
    double count = 0;
    for (size_t n = 1; n < found->count; n++) {
        const int gap = run[n].start - run[n - 1].start;
        if (gap <= shortest + TRIAL_STEPS / 2) {
            sum += gap;
            count++;
        }
    }
    return count > 0 ? fmax(1, sum / count / TRIAL_STEPS - (bits + 1)) : 0;
}
