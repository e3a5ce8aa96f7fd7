#include "rx/framing/morse/coherence.h"

#include <float.h>

#include "dsp/phasor.h"

enum { PITCH_DECIMATION = 2 };
#define PITCH_BIN_HZ (1 / (KEY_STEP_S * PITCH_DECIMATION * PITCH_BINS))
/* The follower finds the pitch to within this, so the meter searches no further. */
#define PULL_HZ 30.0
/*
 * A peak more than DRIFT_HZ away is another sender's, and needs CAPTURE_RATIO times the power to be
 * chosen.
 */
#define DRIFT_HZ 5.0
#define CAPTURE_RATIO 4.0F
/* Noise reaches this many times its mean in one periodogram of a thousand. */
#define MIN_PEAK 12.0F

/*
 * How far the phase reference may reach, in steps: from a dot's length, for a keyed oscillator, to
 * half a second, for a steady path.
 */
static const int reaches[] = {8, 16, 32, 64, 128};
/*
 * Each reach gets this bonus over the one before, to offset the advantage that chance gives to the
 * shorter.
 */
#define LONGER_GAIN 0.008F
/*
 * Steps this near to the one being detected share its noise, so they are left out of its reference.
 */
enum { GUARD_STEPS = 2 };
/* Averaged over the guard steps, a tone with this many times the noise's power is seldom noise. */
#define CLEAR_RATIO 4.0F
/* A tone has strayed from the reference if less than this share of its amplitude is in phase. */
#define IN_PHASE_SHARE 0.8F
/*
 * A step with more than this many times the power of the local mean also holds another station's
 * tone.
 */
#define OWN_OVER_NEAR 1.5F

bool pitch_meter_init(pitch_meter *self)
{
    self->plan = plan_forward(PITCH_BINS, self->in, self->out);
    return self->plan != NULL;
}

void pitch_meter_free(pitch_meter *self)
{
    plan_destroy(self->plan);
}

static float bin_power(const pitch_meter *self, int bin)
{
    return power_of(self->out[(bin + PITCH_BINS) % PITCH_BINS]);
}

double pitch_meter_offset_hz(pitch_meter *self, const key_window *heard, float noise)
{
    /* A parabolic window on the chunk, so that the senders before and after it count for less. */
    const float middle = KEY_BEFORE + KEY_CHUNK / 2.0F;
    float noise_gain = 0;
    for (int i = 0; i < KEY_WINDOW; i += PITCH_DECIMATION) {
        const float away = ((float)i - middle) / middle;
        const float weight = i >= heard->first && i < heard->end ? 1 - away * away : 0;
        self->in[i / PITCH_DECIMATION] = weight * (heard->baseband[i] + heard->baseband[i + 1]);
        noise_gain += weight * weight * PITCH_DECIMATION * STEPS_PER_SAMPLE;
    }
    fftwf_execute(self->plan);
    const int reach = (int)(PULL_HZ / PITCH_BIN_HZ);
    const int near = (int)(DRIFT_HZ / PITCH_BIN_HZ);
    int best = 0;
    float most = 0;
    for (int bin = -reach; bin <= reach; bin++) {
        const float power = bin_power(self, bin) / (bin < -near || bin > near ? CAPTURE_RATIO : 1);
        best = power > most ? bin : best;
        most = larger(most, power);
    }
    if (!(most > MIN_PEAK * noise * noise_gain))
        return 0;
    return PITCH_BIN_HZ * (best + parabola_top(bin_power(self, best - 1), bin_power(self, best),
                                               bin_power(self, best + 1)));
}

void coherence_retune(key_window *heard, double offset_hz, int anchor)
{
    const double cycles = -offset_hz * KEY_STEP_S;
    mix_with_phasor(heard->baseband, KEY_WINDOW, -cycles * anchor, cycles, heard->baseband);
}

typedef struct {
    float re[KEY_WINDOW], im[KEY_WINDOW];
} split_steps;

typedef struct {
    double re[KEY_WINDOW + 1], im[KEY_WINDOW + 1];
} split_sums;

KERNEL void sum_both(const split_sums *sums, int reach, split_steps *out)
{
    sum_around(sums->re, reach, out->re);
    sum_around(sums->im, reach, out->im);
}

/* Returns the sum of the projections. */
KERNEL float project(const split_steps *own, const split_steps *wide, const split_steps *guard,
                     float *restrict out)
{
    float parts[DOT_STRIDE] = {0};
    for (int first = 0; first < KEY_WINDOW; first += DOT_STRIDE) {
        for (int lane = 0; lane < DOT_STRIDE; lane++) {
            const int i = first + lane;
            const float re = wide->re[i] - guard->re[i];
            const float im = wide->im[i] - guard->im[i];
            out[i] = (own->re[i] * re + own->im[i] * im) / sqrtf(re * re + im * im + FLT_MIN);
            parts[lane] += out[i];
        }
    }
    return sum_of(parts);
}

/*
 * Returns twice the power in quadrature, which holds half of the noise. Muted audio is left out of
 * the mean.
 */
KERNEL float power_out_of_phase(const split_steps *own, const float *amplitudes)
{
    float sums[DOT_STRIDE] = {0}, counts[DOT_STRIDE] = {0};
    for (int first = 0; first < KEY_WINDOW; first += DOT_STRIDE) {
        for (int lane = 0; lane < DOT_STRIDE; lane++) {
            const int i = first + lane;
            const float power = own->re[i] * own->re[i] + own->im[i] * own->im[i];
            sums[lane] += power - amplitudes[i] * amplitudes[i];
            counts[lane] += power > 0 ? 1.0F : 0.0F;
        }
    }
    return 2 * sum_of(sums) / (sum_of(counts) + 1);
}

KERNEL void split(const key_window *heard, split_steps *own, split_sums *sums)
{
    for (int i = 0; i < KEY_WINDOW; i++) {
        own->re[i] = crealf(heard->baseband[i]);
        own->im[i] = cimagf(heard->baseband[i]);
    }
    running_sums(own->re, sums->re);
    running_sums(own->im, sums->im);
}

VECTORISED static float project_on_best_reach(const key_window *heard, float amplitudes[KEY_WINDOW])
{
    split_steps own, guard, wide;
    split_sums sums;
    split(heard, &own, &sums);
    sum_both(&sums, GUARD_STEPS, &guard);
    float most = -INFINITY;
    for (size_t n = 0; n < COUNT_OF(reaches); n++) {
        float tried[KEY_WINDOW];
        sum_both(&sums, reaches[n], &wide);
        const float total = project(&own, &wide, &guard, tried) * (1 + LONGER_GAIN * (float)n);
        if (total > most)
            memcpy(amplitudes, tried, sizeof tried);
        most = larger(most, total);
    }
    return power_out_of_phase(&own, amplitudes);
}

float coherence_detect(const key_window *heard, float amplitudes[KEY_WINDOW])
{
    return project_on_best_reach(heard, amplitudes);
}

VECTORISED static void raise_to_envelope(const key_window *heard, const key_noise *noise,
                                         float amplitudes[KEY_WINDOW])
{
    split_steps own, near;
    split_sums sums;
    split(heard, &own, &sums);
    sum_both(&sums, GUARD_STEPS, &near);
    float in_phase[KEY_WINDOW];
    key_smooth(amplitudes, GUARD_STEPS, in_phase);
    const float count = 2 * GUARD_STEPS + 1;
    for (int block = 0; block < NOISE_BLOCKS; block++) {
        const float local = noise->local[block];
        for (int i = block * NOISE_BLOCK; i < (block + 1) * NOISE_BLOCK; i++) {
            const float power =
                (near.re[i] * near.re[i] + near.im[i] * near.im[i]) / (count * count);
            const float own_power = own.re[i] * own.re[i] + own.im[i] * own.im[i];
            const bool is_clear = power > CLEAR_RATIO * STEPS_PER_SAMPLE / count * local;
            const bool is_astray = in_phase[i] < IN_PHASE_SHARE * sqrtf(power);
            const float envelope =
                sqrtf(larger(smaller(own_power, OWN_OVER_NEAR * power) - local, 0));
            amplitudes[i] = (is_clear & is_astray) ? envelope : amplitudes[i];
        }
    }
}

void coherence_add_envelope(const key_window *heard, const key_noise *noise,
                            float amplitudes[KEY_WINDOW])
{
    raise_to_envelope(heard, noise, amplitudes);
}
