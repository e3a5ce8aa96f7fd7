#include "band/search.h"

#include "base/numbers.h"
#include "rx/acquire/candidates.h"

/* A turn has at most one probe for each this much of the band, but any band may have a few. */
#define HZ_A_PROBE 2000.0
enum { MIN_PROBES = 4 };
/* A signal takes another's place only if it is this many times as strong, or they would swap. */
#define REPLACING_RATIO 2.0
/* A signal that can be copied at all has nearly always passed a scout's trial in this long. */
#define PROVING_S 3.0

/*
 * How a signal matches the named frequency, from worst to best. Amateurs give a signal's mark as
 * its frequency, and other services the middle of its shift. With none named, all match fully.
 */
typedef enum { NO_MATCH, MIDDLE_MATCHES, FULL_MATCH } match;

static match match_of(const band_search *self, const rtty_signal *signal)
{
    const double named_hz = self->config->named_hz;
    const double reach_hz = self->stations->set->config.afc_hz + signal->baud / 4;
    const double middle_hz = (signal->mark_hz + signal->space_hz) / 2;
    if (self->config->choice != BAND_NAMED || fabs(signal->mark_hz - named_hz) <= reach_hz)
        return FULL_MATCH;
    return fabs(middle_hz - named_hz) <= reach_hz ? MIDDLE_MATCHES : NO_MATCH;
}

/* The power that a signal must exceed to be copied. A better match outweighs any power. */
static double least_power(const band_search *self, match own)
{
    if (own == NO_MATCH || (own == MIDDLE_MATCHES && self->awaits_mark) || self->most == 0)
        return INFINITY;
    if (self->stations->open_count < self->most)
        return 0;
    const band_station *rival = stations_weakest(self->stations);
    const match rival_match = match_of(self, &rival->slice->found);
    if (own != rival_match)
        return own > rival_match ? 0 : INFINITY;
    return REPLACING_RATIO * rival->power;
}

/* Whether the scout that tries another peak may find this one's signal too. */
static bool is_near_a_probe(const band_search *self, const band_peak *each)
{
    const double reach_hz = candidates_reach_hz(&self->stations->set->told);
    for (size_t i = 0; i < self->probe_count; i++)
        if (fabs(each->hz - self->probes[i].peak.hz) < reach_hz)
            return true;
    return false;
}

/* The named frequency comes first, since stronger signals around it could take every probe. */
static void probe_named_peak(band_search *self, const band_peak *peaks, size_t count, double least)
{
    const double reach_hz = self->stations->set->config.afc_hz + PEAK_ERROR_HZ;
    self->awaits_mark = false;
    for (const band_peak *each = peaks; each < peaks + count && each->power > least; each++) {
        if (fabs(each->hz - self->config->named_hz) > reach_hz)
            continue;
        self->awaits_mark |= each->tried_s < PROVING_S;
        if (each->is_due && self->probe_count == 0)
            self->probes[self->probe_count++].peak = *each;
    }
}

void search_choose(band_search *self, const band_peak *peaks, size_t count)
{
    const size_t most_probes =
        (size_t)clamp(self->config->rate_hz / HZ_A_PROBE, MIN_PROBES, MAX_PROBES);
    const bool is_named = self->config->choice == BAND_NAMED;
    const double least = least_power(self, FULL_MATCH);
    size_t contenders = 0;
    self->probe_count = 0;
    if (is_named)
        probe_named_peak(self, peaks, count, least);
    for (size_t i = 0; i < count && peaks[i].power > least && self->probe_count < most_probes;
         i++) {
        if (peaks[i].is_due && !is_near_a_probe(self, &peaks[i]))
            self->probes[self->probe_count++].peak = peaks[i];
        /* A weaker signal must not take the last place while a stronger is about to pass. */
        contenders += peaks[i].tried_s < PROVING_S && !is_named;
        if (self->stations->open_count + contenders >= self->most && contenders > 0)
            break;
    }
}

void search_choose_last(band_search *self, const band_peak *peaks, size_t count)
{
    const double least = least_power(self, FULL_MATCH);
    self->awaits_mark = false;
    self->probe_count = 0;
    for (size_t i = 0; i < min_size(count, MAX_PROBES) && peaks[i].power > least; i++)
        self->probes[self->probe_count++].peak = peaks[i];
}

static bool is_wanted(const band_search *self, const rtty_signal *found)
{
    return !stations_cover(self->stations, found) &&
           activity_power(self->activity, found) > least_power(self, match_of(self, found));
}

static bool open_station(band_search *self, const rtty_signal *found)
{
    if (!stations_open(self->stations, found, self->most)) {
        self->losses.lacked_memory = true;
        return false;
    }
    if (self->config->choice == BAND_ALL && self->stations->open_count == self->most &&
        self->most > self->losses.full_at)
        self->losses.full_at = self->most;
    return true;
}

void search_admit(band_search *self)
{
    for (const probe *each = self->probes; each < self->probes + self->probe_count; each++)
        if (!(each->has_signal && is_wanted(self, &each->found) &&
              open_station(self, &each->found)))
            activity_refuse(self->activity, &each->peak);
}
