#include "rx/detect/envelope/sender.h"

#include <float.h>

/* Each tone is looked for this far from where the pair was heard, as the shift may be another. */
enum { TONE_REACH = 3 };
/* A tone is heard if it is this many times the noise, and has this share of the other's power. */
#define HEARD_SNR 2.0
#define HEARD_SHARE 0.03
/* The Cramer-Rao bound on a tone's frequency from one unit at an SNR of 1, in bauds. */
#define UNIT_ERROR_BAUDS 0.39

typedef struct {
    double offset_hz, centre_hz;
    double power, noise, weight; /* totals */
} tone_peak;

/* The highest point near an offset; but not one that is only the skirt of something further off. */
static int top_near(const float *power, int around)
{
    int top = around;
    const int last = around + TONE_REACH < OFFSETS ? around + TONE_REACH : OFFSETS - 1;
    for (int i = around > TONE_REACH ? around - TONE_REACH : 0; i <= last; i++)
        top = power[i] > power[top] ? i : top;
    const bool skirt =
        top > 0 && top < OFFSETS - 1 && larger(power[top - 1], power[top + 1]) > power[top];
    return skirt ? around : top;
}

static double offset_hz_of_peak(const float *power, int top, double baud)
{
    const bool inside = top > 0 && top < OFFSETS - 1;
    const double between = inside ? parabola_top(power[top - 1], power[top], power[top + 1]) : 0;
    return (top + between - CENTRE_OFFSET) * baud / OFFSETS_A_BAUD;
}

static tone_peak find_peak(character_run run, unsigned tone, double baud)
{
    tone_peak peak = {0};
    offset_row power = {0};
    double around = 0;
    for (size_t n = 0; n < run.count; n++) {
        const tone_sound *sound = &run.characters[n].tones[tone];
        FOR_EACH_OFFSET
            power[i] += sound->spectrum[i];
        peak.noise += sound->noise * sound->weight;
        peak.weight += sound->weight;
        peak.centre_hz += sound->centre_hz;
        around += run.characters[n].offset;
    }
    peak.centre_hz /= (double)run.count;
    const int top = top_near(power, (int)lround(around / (double)run.count));
    peak.offset_hz = offset_hz_of_peak(power, top, baud);
    peak.power = power[top];
    return peak;
}

sender_estimate sender_measure(character_run run, double baud)
{
    const tone_peak peaks[TONES] = {find_peak(run, SPACE_TONE, baud),
                                    find_peak(run, MARK_TONE, baud)};
    const unsigned strong = peaks[MARK_TONE].power / peaks[MARK_TONE].weight >
                            peaks[SPACE_TONE].power / peaks[SPACE_TONE].weight;
    const tone_peak *weak = &peaks[!strong];
    const bool both =
        weak->power > HEARD_SNR * weak->noise &&
        weak->power / weak->weight > HEARD_SHARE * peaks[strong].power / peaks[strong].weight;
    sender_estimate out = {.keyed = both                  ? RTTY_TONES_BOTH
                                    : strong == MARK_TONE ? RTTY_TONES_MARK
                                                          : RTTY_TONES_SPACE};
    double power = FLT_MIN, noise = FLT_MIN, weight = 0, variance = 0;
    for (unsigned tone = 0; tone < TONES; tone++) {
        const tone_peak *guide = &peaks[both ? tone : strong];
        const double signal = fmax(guide->power - guide->noise, FLT_MIN);
        out.tone_hz[tone] = peaks[tone].centre_hz + guide->offset_hz;
        power += signal;
        noise += guide->noise;
        weight += guide->weight;
        variance += guide->noise / (guide->weight * signal);
    }
    out.power = power / weight;
    out.unit_snr = power / noise;
    out.error_hz = baud * fmin(1, UNIT_ERROR_BAUDS * sqrt(variance) / TONES);
    return out;
}

double sender_held_tone_hz(character_run run, unsigned tone, double rough_hz, double baud)
{
    offset_row power = {0};
    double centre_hz = 0;
    for (size_t n = 0; n < run.count; n++) {
        const tone_sound *sound = &run.characters[n].tones[tone];
        FOR_EACH_OFFSET
            power[i] += sound->held[i];
        centre_hz += sound->centre_hz / (double)run.count;
    }
    const double place = CENTRE_OFFSET + (rough_hz - centre_hz) * OFFSETS_A_BAUD / baud;
    const int top = top_near(power, (int)lround(clamp(place, 0, OFFSETS - 1)));
    return power[top] > 0 ? centre_hz + offset_hz_of_peak(power, top, baud) : rough_hz;
}

bool sender_is_machine(character_run run)
{
    for (size_t n = 0; n < run.count; n++)
        if (run.characters[n].run >= MACHINE_RUN)
            return true;
    return false;
}

static float share_while_off(character_run run, unsigned tone)
{
    float on = FLT_MIN;
    float off = 0;
    for (size_t n = 0; n < run.count; n++) {
        on += run.characters[n].tones[tone].on;
        off += run.characters[n].tones[tone].gaps[run.characters[n].offset];
    }
    return off < on ? off / on : 1;
}

float sender_jamming(character_run run, unsigned tone)
{
    return larger(0, share_while_off(run, tone) - UNEVEN_NOISE * share_while_off(run, !tone));
}
