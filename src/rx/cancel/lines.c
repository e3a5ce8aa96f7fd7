#include "rx/cancel/lines.h"

#include "dsp/phasor.h"
#include "rx/common/tones.h"

/* A line that lies midway between two bins loses under 2 dB. */
#define BIN_HZ 0.25
/* Lines that are closer than this are one that fades. */
#define SAME_LINE_HZ 2.0
/* Steps are added in pairs, since half their rate is still enough for their bandwidth. */
enum { PAIRS = TONE_LOCK_STEPS / 2, MAX_BINS = 432 };

/*
 * Each step of Horner's rule waits for the last, so this many bins are summed at once to keep the
 * processor busy.
 */
enum { BINS_AT_ONCE = 3 * DOT_STRIDE };

/* So few bins are wanted that each is summed directly, which needs no plan. */
VECTORISED static void sum_bins(const float complex *samples, size_t count, double first_cycles,
                                double bin_cycles, size_t bins, float *power)
{
    for (size_t done = 0; done < bins; done += BINS_AT_ONCE) {
        float turn_re[BINS_AT_ONCE], turn_im[BINS_AT_ONCE];
        float re[BINS_AT_ONCE] = {0}, im[BINS_AT_ONCE] = {0};
        for (size_t i = 0; i < BINS_AT_ONCE; i++) {
            const float complex turn = turned(first_cycles + (double)(done + i) * bin_cycles);
            turn_re[i] = crealf(turn);
            turn_im[i] = cimagf(turn);
        }
        for (size_t n = 0; n < count; n++)
            for (size_t i = 0; i < BINS_AT_ONCE; i++) {
                const float old_re = re[i];
                re[i] = old_re * turn_re[i] - im[i] * turn_im[i] + crealf(samples[n]);
                im[i] = old_re * turn_im[i] + im[i] * turn_re[i] + cimagf(samples[n]);
            }
        for (size_t i = 0; i < BINS_AT_ONCE; i++)
            power[done + i] = re[i] * re[i] + im[i] * im[i];
    }
}

void lines_find(const keyed_tone *tone, double off_hz, double reach_hz, line *out, size_t count)
{
    const int64_t first = keyed_tone_latest(tone, TONE_LOCK_STEPS);
    const size_t pair_count = (size_t)(tone->end - first) / 2;
    const float share = 0.5F / (float)pair_count;
    float complex pairs[PAIRS] = {0};
    double mean_power = MIN_NOISE;
    for (size_t i = 0; i < 2 * pair_count; i++) {
        const float complex heard = tone->heard[keyed_tone_place(first + (int64_t)i)];
        pairs[i / 2] += share * heard;
        mean_power += share * power_of(heard);
    }
    const double first_hz = off_hz - reach_hz;
    const double pair_s = keyed_tone_time_s(tone, 2);
    const size_t bins = (size_t)(2 * reach_hz / BIN_HZ) + 1;
    float power[MAX_BINS] = {0};
    sum_bins(pairs, pair_count, first_hz * pair_s, BIN_HZ * pair_s, bins, power);

    const size_t width = (size_t)(SAME_LINE_HZ / BIN_HZ);
    for (line *each = out; each < out + count; each++) {
        size_t top = 1;
        for (size_t bin = 1; bin + 1 < bins; bin++)
            top = power[bin] > power[top] ? bin : top;
        const double between = parabola_top(power[top - 1], power[top], power[top + 1]);
        *each = (line){first_hz + BIN_HZ * ((double)top + between), power[top],
                       power[top] / mean_power};
        for (size_t bin = top - min_size(top, width); bin < min_size(top + width + 1, bins); bin++)
            power[bin] = 0;
    }
}
