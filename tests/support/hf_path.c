#include "support/hf_path.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

enum { KNOTS_PER_CYCLE = 64, SHAPING_REACH = 64 };
#define CRASH_DECAY_S 0.002

/*
 * Samples of a Rayleigh gain of mean power 1/2, taken at KNOTS_PER_CYCLE times the Doppler spread.
 * They are complex noise through a Gaussian filter.
 */
static double complex *fading_knots(size_t count, bool exact_power, dice *rng)
{
    const size_t span = 2 * SHAPING_REACH + 1;
    double complex *knots = must_allocate(count + span, sizeof *knots);
    for (size_t i = 0; i < count + span; i++) {
        const double real = dice_gaussian(rng);
        knots[i] = real + I * dice_gaussian(rng);
    }
    double power = 0;
    for (size_t i = 0; i < count; i++) {
        double complex sum = 0;
        for (size_t k = 0; k < span; k++) {
            const double cycles = ((double)k - SHAPING_REACH) / KNOTS_PER_CYCLE;
            sum += knots[i + k] * exp(-M_PI * M_PI * cycles * cycles);
        }
        knots[i] = sum;
        power += creal(sum * conj(sum)) / (double)count;
    }
    /* The noise has a power of 2, times the area under the square of the shape. */
    const double expected_power = 2 * KNOTS_PER_CYCLE / sqrt(TWO_PI);
    for (size_t i = 0; i < count; i++)
        knots[i] /= sqrt(2 * (exact_power ? power : expected_power));
    return knots;
}

static double complex between_knots(const double complex *knots, double place)
{
    const size_t before = (size_t)place;
    return knots[before] + (place - (double)before) * (knots[before + 1] - knots[before]);
}

static void fade(radio_wave *wave, double delay_s, double spread_hz, bool exact_power, dice *rng)
{
    if (spread_hz == 0)
        return;
    const double knots_per_sample = KNOTS_PER_CYCLE * spread_hz / wave->rate_hz;
    const size_t knot_count = (size_t)((double)wave->count * knots_per_sample) + 2;
    const size_t lag = (size_t)lround(delay_s * wave->rate_hz);
    double complex *early = fading_knots(knot_count, exact_power, rng);
    double complex *late = fading_knots(knot_count, exact_power, rng);
    for (size_t i = wave->count; i-- > 0;) {
        const double place = (double)i * knots_per_sample;
        const double complex echo = i >= lag ? wave->samples[i - lag] : 0;
        wave->samples[i] = (float complex)(between_knots(early, place) * wave->samples[i] +
                                           between_knots(late, place) * echo);
    }
    free(early);
    free(late);
}

void hf_fade(radio_wave *wave, double delay_s, double spread_hz, dice *rng)
{
    fade(wave, delay_s, spread_hz, true, rng);
}

void hf_fade_by_chance(radio_wave *wave, double delay_s, double spread_hz, dice *rng)
{
    fade(wave, delay_s, spread_hz, false, rng);
}

recording hf_noise(double rate_hz, double seconds, double snr_db, dice *rng)
{
    const size_t count = (size_t)llround(seconds * rate_hz);
    const recording audio = {must_allocate(count, sizeof(float)), count, rate_hz};
    const double signal_rms = HF_AMPLITUDE / sqrt(2);
    const double rms = signal_rms * db_to_amplitude(-snr_db) * sqrt(rate_hz / 2 / SNR_BANDWIDTH_HZ);
    for (size_t i = 0; rms > 0 && i < count; i++)
        audio.samples[i] = (float)(rms * dice_gaussian(rng));
    return audio;
}

recording hf_receive(radio_wave *wave, double snr_db, dice *rng)
{
    recording audio = hf_noise(wave->rate_hz, (double)wave->count / wave->rate_hz, snr_db, rng);
    hf_add_wave(&audio, wave, 0, 0);
    return audio;
}

void hf_add_static(recording *audio, double crashes_per_s, double level_db, dice *rng)
{
    const double typical_rms = HF_AMPLITUDE / sqrt(2) * db_to_amplitude(level_db);
    const double decay = exp(-1 / (CRASH_DECAY_S * audio->rate_hz));
    double rms = 0;
    for (size_t i = 0; i < audio->count; i++) {
        if (dice_uniform(rng, 0, audio->rate_hz) < crashes_per_s)
            rms += typical_rms * exp(dice_gaussian(rng) / 2);
        audio->samples[i] += (float)(rms * dice_gaussian(rng));
        rms *= decay;
    }
}

void hf_add_carrier(recording *audio, double tone_hz, double level_db)
{
    const double amplitude = HF_AMPLITUDE * db_to_amplitude(level_db);
    for (size_t i = 0; i < audio->count; i++)
        audio->samples[i] +=
            (float)(amplitude * cos(TWO_PI * tone_hz * (double)i / audio->rate_hz));
}

void hf_add_wave(recording *audio, radio_wave *wave, double start_s, double level_db)
{
    const float amplitude = (float)(HF_AMPLITUDE * db_to_amplitude(level_db));
    const size_t first = (size_t)llround(start_s * audio->rate_hz);
    for (size_t i = 0; i < wave->count && first + i < audio->count; i++)
        audio->samples[first + i] += amplitude * crealf(wave->samples[i]);
    free(wave->samples);
    *wave = (radio_wave){0};
}

void hf_join(radio_wave *whole, radio_wave *part, double start_s, double level_db)
{
    const float amplitude = (float)db_to_amplitude(level_db);
    const size_t first = (size_t)llround(start_s * part->rate_hz);
    const size_t end = first + part->count;
    if (end > whole->count) {
        whole->samples = realloc(whole->samples, end * sizeof *whole->samples);
        if (!whole->samples)
            abort();
        memset(whole->samples + whole->count, 0, (end - whole->count) * sizeof *whole->samples);
        whole->count = end;
    }
    whole->rate_hz = part->rate_hz;
    for (size_t i = 0; i < part->count; i++)
        whole->samples[first + i] += amplitude * part->samples[i];
    free(part->samples);
    *part = (radio_wave){0};
}

double hf_seconds(const radio_wave *wave)
{
    return wave->count ? (double)wave->count / wave->rate_hz : 0;
}

double hf_frequency_hz(const radio_wave *wave, double time_s)
{
    const float complex *at = wave->samples + llround(time_s * wave->rate_hz);
    return cargf(at[1] * conjf(at[0])) * wave->rate_hz / TWO_PI;
}

recording hf_duplicate(const recording *audio)
{
    const recording twin = {must_allocate(audio->count, sizeof(float)), audio->count,
                            audio->rate_hz};
    memcpy(twin.samples, audio->samples, audio->count * sizeof(float));
    return twin;
}

recording hf_interleave(recording *left, recording *right)
{
    const size_t count = min_size(left->count, right->count);
    const recording both = {must_allocate(2 * count, sizeof(float)), count, left->rate_hz};
    for (size_t i = 0; i < count; i++) {
        both.samples[2 * i] = left->samples[i];
        both.samples[2 * i + 1] = right->samples[i];
    }
    free(left->samples);
    free(right->samples);
    *left = *right = (recording){0};
    return both;
}
