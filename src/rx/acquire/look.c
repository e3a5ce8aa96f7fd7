#include "rx/acquire/look.h"

/* Peaks come from this much audio: enough to lift the weakest signal clear of the noise. */
#define PEAKS_S 2.0
/* Mark that lasts this long after a channel's last character is only its sender's tail. */
#define TAIL_S 0.3

static bool average_recent_audio(const look *now)
{
    const double from_s = now->taken->from_s > 0 ? now->taken->from_s + TAIL_S : 0;
    const double first_s = fmax(from_s, now->now_s - PEAKS_S);
    /* The step down to the silence that follows the audio would make peaks of its own. */
    const int64_t end_row = llround((now->now_s - (now->final ? FLUSH_S : 0)) / now->band->row_s);
    return survey_average_between(now->band, first_s, end_row) ||
           (!now->taken->has_copied && survey_average(now->band, first_s));
}

/* Of the first `count` peaks, keeps those that are worth trying, and notes if they are a voice. */
static void select_peaks(look *now, size_t count)
{
    const double trial_s = fmax(now->taken->from_s, now->now_s - TRIAL_S);
    const bool takes_long_shots = budget_allows_long_shot(&now->shared->budget);
    size_t partials = 0;
    for (size_t i = 0; i < count; i++) {
        const double hz = now->peaks[i].hz;
        if (isinf(claims_tone_free_s(now->taken, hz)))
            continue;
        const bool is_partial = survey_is_partial(now->band, hz);
        partials += is_partial;
        /* A lone character may look steady, and at the end of the audio nothing more will come. */
        const bool is_last_chance = now->final && !now->taken->has_copied;
        if ((takes_long_shots || !is_partial) &&
            (is_last_chance || !is_steady_carrier(now->band, hz, trial_s)))
            now->peaks[now->peak_count++] = now->peaks[i];
    }
    now->has_voice = 2 * partials > count;
}

bool look_find_peaks(look *now, double low_hz, double high_hz)
{
    if (!average_recent_audio(now))
        return false;
    const survey *band = now->band;
    const mean_spectrum heard = {band->mean, band->bins, 0, band->bin_hz, survey_noise_sigma(band)};
    select_peaks(now, peaks_find(&heard, low_hz, high_hz, now->peaks, MAX_PEAKS));
    return true;
}

bool look_is_product(const look *now, double hz)
{
    for (size_t i = 0; i < now->parent_count; i++)
        if (is_distortion_product(now->band, hz, now->parents_hz[i]))
            return true;
    return false;
}

bool look_is_harmonic(const look *now, double hz)
{
    for (size_t i = 0; i < now->parent_count; i++)
        if (is_harmonic(now->band, hz, now->parents_hz[i]))
            return true;
    return false;
}
