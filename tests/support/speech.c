#include "support/speech.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/numbers.h"

enum { FORMANTS = 3, PAUSE_ONE_IN = 9, BREATH_ONE_IN = 5 };

#define GLIDE_S 0.03
#define FORMANT_WIDTH_HZ 110.0

/* The first three formants of a man's vowels, after Peterson and Barney, 1952. */
static const double vowels_hz[][FORMANTS] = {
    {270, 2290, 3010}, {390, 1990, 2550}, {530, 1840, 2480}, {660, 1720, 2410}, {730, 1090, 2440},
    {570, 840, 2410},  {440, 1020, 2240}, {300, 870, 2240},  {640, 1190, 2390}, {490, 1350, 1690}};

typedef struct {
    double rate_hz, usual_pitch_hz;
    double pitch_hz, cycles;
    double formant_hz[FORMANTS];
    double ringing[FORMANTS][2]; /* each formant's last two outputs */
} voice;

static double resonate(voice *self, double excitation)
{
    const double radius = exp(-M_PI * FORMANT_WIDTH_HZ / self->rate_hz);
    double sum = 0;
    for (int i = 0; i < FORMANTS; i++) {
        double *past = self->ringing[i];
        const double now = excitation - radius * radius * past[1] +
                           2 * radius * cos(TWO_PI * self->formant_hz[i] / self->rate_hz) * past[0];
        past[1] = past[0];
        sum += past[0] = now;
    }
    return sum;
}

static void say_syllable(voice *self, float *out, size_t count, dice *rng)
{
    const double *vowel_hz = vowels_hz[dice_below(rng, COUNT_OF(vowels_hz))];
    const double pitch_hz = self->usual_pitch_hz * dice_uniform(rng, 0.8, 1.25);
    const double loudness = dice_below(rng, PAUSE_ONE_IN) ? dice_uniform(rng, 0.3, 1) : 0;
    const bool voiced = dice_below(rng, BREATH_ONE_IN) != 0;
    const double glide = 1 / (GLIDE_S * self->rate_hz);
    for (size_t n = 0; n < count; n++) {
        for (int i = 0; i < FORMANTS; i++)
            self->formant_hz[i] += glide * (vowel_hz[i] - self->formant_hz[i]);
        self->pitch_hz += (pitch_hz - self->pitch_hz) / (double)count;
        self->cycles += self->pitch_hz / self->rate_hz;
        const double pulse = floor(self->cycles);
        self->cycles -= pulse;
        const double breath = dice_gaussian(rng) * sqrt(self->pitch_hz / self->rate_hz) / 3;
        const double envelope = loudness * sqrt(sin(M_PI * (double)n / (double)count));
        out[n] = (float)resonate(self, envelope * (voiced ? pulse : breath));
    }
}

void add_speech(recording *audio, double level_db, dice *rng)
{
    const double pitch_hz = dice_uniform(rng, 100, 200);
    voice speaker = {audio->rate_hz, pitch_hz, pitch_hz, .formant_hz = {500, 1500, 2500}};
    float *said = must_allocate(audio->count, sizeof *said);
    for (size_t done = 0, count = 0; done < audio->count; done += count) {
        count = (size_t)(dice_uniform(rng, 0.1, 0.35) * audio->rate_hz);
        count = min_size(count, audio->count - done);
        say_syllable(&speaker, said + done, count, rng);
    }
    double energy = 0;
    for (size_t n = 0; n < audio->count; n++)
        energy += (double)said[n] * said[n];
    const double gain =
        HF_AMPLITUDE * db_to_amplitude(level_db) * sqrt((double)audio->count / (2 * energy));
    for (size_t n = 0; n < audio->count; n++)
        audio->samples[n] += (float)(gain * said[n]);
    free(said);
}
