#include "support/audio_faults.h"

#include <stdbool.h>

#include "base/numbers.h"

#define MU 255.0
#define MU_LAW_STEPS 127.0 /* on each side of zero */

static double peak_of(const recording *audio)
{
    float peak = 0;
    for (size_t i = 0; i < audio->count; i++)
        peak = fmaxf(peak, fabsf(audio->samples[i]));
    return peak;
}

void audio_clip(recording *audio, double overdrive_db)
{
    const double limit = peak_of(audio) * db_to_amplitude(-overdrive_db);
    for (size_t i = 0; i < audio->count; i++)
        audio->samples[i] = (float)clamp(audio->samples[i], -limit, limit);
}

void audio_mu_law(recording *audio)
{
    const double gain = 0.5 / peak_of(audio);
    const double step = log1p(MU) / MU_LAW_STEPS;
    for (size_t i = 0; i < audio->count; i++) {
        const double code = round(log1p(MU * gain * fabsf(audio->samples[i])) / step);
        audio->samples[i] = copysignf((float)(expm1(code * step) / MU), audio->samples[i]);
    }
}

static size_t lose(recording *audio, double every_s, double lost_s, bool close_up)
{
    const size_t good = (size_t)llround(every_s * audio->rate_hz);
    const size_t period = good + (size_t)llround(lost_s * audio->rate_hz);
    size_t kept = 0;
    size_t losses = 0;
    for (size_t i = 0; i < audio->count; i++) {
        losses += i % period == good;
        if (i % period < good)
            audio->samples[kept++] = audio->samples[i];
        else if (!close_up)
            audio->samples[kept++] = 0;
    }
    audio->count = kept;
    return losses;
}

size_t audio_drop(recording *audio, double every_s, double lost_s)
{
    return lose(audio, every_s, lost_s, true);
}

size_t audio_mute(recording *audio, double every_s, double lost_s)
{
    return lose(audio, every_s, lost_s, false);
}
