/* A tone's noise is what is heard while it is off, and its signal what is added while it is on. */
#include "dsp/phasor.h"
#include "rx/detect/sequence/fit.h"

/*
 * No model fits a real signal's edges and ripple, so the SNR is capped at what is needed to copy
 * without error. That is little for a steady signal, and much for one that fades deeply.
 */
#define STEADY_SNR 50.0
#define FADING_SNR 500.0
/* A tone that seems lost keeps this SNR, so that it is noticed when it comes back. */
#define MIN_SNR 0.2
/* With few examples, the noise leans on the other tone's by this many units' worth. */
#define SHARED_UNITS 4.0

typedef struct {
    double on, off; /* total power */
    double on_units, off_units;
    double leak;       /* total of the other tone's mean, in line with this one's */
    double on_inverse; /* total of 1 / power */
} tally;

static void add_up(tally *tones, const examples *seen, unsigned units, unsigned antenna)
{
    for (size_t n = 0; n < examples_count(seen); n++) {
        for (unsigned i = 0; i < units; i++) {
            const heard_unit *unit = &examples_at(seen, n)->units[i];
            tones[unit->tone].on += power_of(unit->mean[antenna]);
            tones[unit->tone].on_inverse += 1 / (power_of(unit->mean[antenna]) + MIN_NOISE);
            tones[unit->tone].leak += crealf(unit->leak[antenna]);
            tones[unit->tone].on_units++;
            tones[!unit->tone].off += unit->off_power[antenna];
            tones[!unit->tone].off_units++;
        }
    }
}

double fit_levels(model *params, const examples *seen, rtty_tones only)
{
    double best_snr = 0;
    for (unsigned antenna = 0; antenna < params->antennas; antenna++) {
        tally tones[TONES] = {0};
        add_up(tones, seen, params->bits + 2, antenna);
        double noise[TONES];
        double signal[TONES];
        for (unsigned tone = 0; tone < TONES; tone++) {
            /* Close tones leak into each other in step, which is no noise and misleads no path. */
            const tally *other = &tones[!tone];
            const double leaked = other->leak * other->leak / (other->on + MIN_NOISE);
            noise[tone] = fmax(0, tones[tone].off - leaked) / tones[tone].off_units + MIN_NOISE;
            signal[tone] = fmax(0, tones[tone].on / tones[tone].on_units - noise[tone]);
        }
        /*
         * At a low modulation index the tones share one noise level. Otherwise the one that seemed
         * quieter would gain by the other's leakage.
         */
        if (has_low_modulation_index(params->tone_hz[MARK_TONE] - params->tone_hz[SPACE_TONE],
                                     params->baud))
            noise[MARK_TONE] = noise[SPACE_TONE] = (noise[MARK_TONE] + noise[SPACE_TONE]) / TONES;
        const unsigned clearer =
            signal[MARK_TONE] / noise[MARK_TONE] > signal[SPACE_TONE] / noise[SPACE_TONE];
        const double quieter = fmin(noise[MARK_TONE], noise[SPACE_TONE]);
        /* The harmonic mean over the mean: 1 if the level is steady, and near 0 in deep fading. */
        const tally *clear = &tones[clearer];
        const double evenness =
            clear->on_units * clear->on_units / (clear->on_inverse * (clear->on + MIN_NOISE));
        const double misfit =
            signal[clearer] * fmax(pow(fmin(evenness, 1), 4) / STEADY_SNR, 1 / FADING_SNR);
        double snr = 0;
        for (unsigned tone = 0; tone < TONES; tone++) {
            const double lean = SHARED_UNITS / (SHARED_UNITS + tones[tone].off_units);
            const double other = fmin(noise[!tone], 4 * quieter);
            const double used = fmax(misfit, noise[tone] + lean * fmax(0, other - noise[tone]));
            params->levels[antenna][tone] =
                (level){tone_is_used(tone, only) ? (float)fmax(signal[tone], MIN_SNR * used) : 0,
                        (float)used};
            snr += signal[tone] / noise[tone] * tones[tone].on_units;
        }
        best_snr = fmax(best_snr, snr / (tones[MARK_TONE].on_units + tones[SPACE_TONE].on_units));
    }
    return best_snr;
}
