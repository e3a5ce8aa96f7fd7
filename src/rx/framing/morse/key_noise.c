#include "rx/framing/morse/key_noise.h"

#include "dsp/phasor.h"
#include "rx/common/tones.h"

/*
 * The noise is found by iteration, as the mean power of the stretches that are under QUIET_RATIO
 * times the last estimate.
 */
enum { QUIET_REACH = 4, NOISE_ROUNDS = 3 };
#define QUIET_RATIO 2.0F
/* The first estimate is the stretch of this low rank, because a heavy fist leaves few spaces. */
enum { GUESSED_FROM = 48, GUESS_RANK = 7 };
#define GUESS_BIAS 1.6F
/* The share of each new estimate that is taken, when the noise has not jumped by this ratio. */
#define NOISE_GAIN 0.3F
#define NOISE_JUMP 2.0F
/* A tone's own clicks and tails lie some 45 dB under it, however quiet the band is. */
#define TAIL_SHARE 3e-5F

/*
 * A surge of noise is measured from the changes of the envelope in a quarter of a second. The
 * change of rank SURGE_RANK is CHANGE_OF_NOISE times the noise's rms. This measure is rough, and is
 * believed only if it gives SURGE_RATIO times the usual power.
 */
enum { SURGE_CHANGES = 32, SURGE_RANK = 12 };
#define CHANGE_OF_NOISE 0.32F
#define SURGE_RATIO 6.0F
/*
 * If the envelope of rank TONE_RANK is TONE_RATIO times the surge's rms, the changes are a tone's
 * own edges.
 */
enum { TONE_RANK = 24 };
#define TONE_RATIO 2.0F

static float mean_of_quiet(const float *powers, int count, float noise)
{
    float sum = 0;
    int quiet = 0;
    for (int i = 0; i < count; i += QUIET_REACH) {
        const bool is_quiet = powers[i] < QUIET_RATIO * noise;
        sum += (float)is_quiet * powers[i];
        quiet += is_quiet;
    }
    return quiet ? sum / (float)quiet : noise;
}

/* The noise power in the steps from `first` to before `end`; 0 if they are too few. */
static float noise_between(const float *means, int first, int end)
{
    const float *inner = means + first + QUIET_REACH;
    const int count = end - first - 2 * QUIET_REACH;
    if (count < GUESSED_FROM)
        return 0;
    float samples[GUESSED_FROM];
    for (int i = 0; i < GUESSED_FROM; i++)
        samples[i] = larger(inner[i * count / GUESSED_FROM], 0);
    float noise = GUESS_BIAS * key_rank(samples, GUESSED_FROM, GUESS_RANK);
    for (int round = 0; round < NOISE_ROUNDS; round++)
        noise = mean_of_quiet(inner, count, noise);
    return noise;
}

/* Noise changes the envelope from moment to moment, which a tone does only at its edges. */
static void find_surges(key_noise *self, const float *powers)
{
    enum { CHANGES = KEY_WINDOW / 2 - 1 };
    float sizes[CHANGES + 1], changes[CHANGES];
    for (size_t i = 0; i <= CHANGES; i++)
        sizes[i] = sqrtf(powers[2 * i]);
    for (size_t i = 0; i < CHANGES; i++)
        changes[i] = fabsf(sizes[i + 1] - sizes[i]);
    for (int block = 0; block < NOISE_BLOCKS; block++) {
        const int middle = block * NOISE_BLOCK / 2 + NOISE_BLOCK / 4;
        const int first = (int)clamp(middle - SURGE_CHANGES / 2.0, 0, CHANGES - SURGE_CHANGES);
        const float rms = key_rank(changes + first, SURGE_CHANGES, SURGE_RANK) / CHANGE_OF_NOISE;
        const bool is_surge = rms * rms > SURGE_RATIO * self->power &&
                              TONE_RATIO * rms > key_rank(sizes + first, SURGE_CHANGES, TONE_RANK);
        self->local[block] = is_surge ? rms * rms : self->power;
    }
}

void key_noise_measure(key_noise *self, const key_window *heard, float most_noise)
{
    float powers[KEY_WINDOW], means[KEY_WINDOW];
    float peak = 0;
    for (int i = 0; i < KEY_WINDOW; i++) {
        powers[i] = power_of(heard->baseband[i]);
        peak = larger(peak, powers[i]);
    }
    key_smooth(powers, QUIET_REACH, means);
    /* The audio may be muted on one side, which says nothing of the noise on the other. */
    const int middle = KEY_BEFORE + KEY_CHUNK / 2;
    const float quiet =
        larger(noise_between(means, heard->first, middle < heard->end ? middle : heard->end),
               noise_between(means, middle, heard->end));
    const float noise = larger(larger(smaller(quiet, most_noise), TAIL_SHARE * peak), MIN_NOISE);
    const bool jumps = noise > NOISE_JUMP * self->power || self->power > NOISE_JUMP * noise;
    self->power += (jumps ? 1 : NOISE_GAIN) * (noise - self->power);
    find_surges(self, powers);
}
