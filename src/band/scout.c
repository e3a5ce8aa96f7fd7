#include "band/scout.h"

#include <stdlib.h>

#include "rx/acquire/candidates.h"
#include "rx/acquire/finder.h"
#include "rx/modes.h"

/* The time between rows of the survey, which is as long as a receiver's block. */
#define ROW_S 0.032

struct scout {
    settings set;
    const channeliser *band;
    double width_hz;
    history samples;
    working_audio audio;
    survey spectrum;
    rtty_report unused_report; /* the finder needs one to write in */
    finder *finder;

    trace_observer trace;
    double start_s, dial_hz; /* of the channel that is being replayed, in the band */
};

static void pass_record(void *context, const trace_record *record)
{
    const scout *self = context;
    const trace_record moved = trace_in_band(*record, self->start_s, self->dial_hz);
    self->trace.on_record(self->trace.context, &moved);
}

scout *scout_create(const settings *set, const channeliser *band)
{
    scout *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->band = band;
    self->width_hz = 2 * (candidates_reach_hz(&set->told) + fmax(FLOOR_REACH_HZ, set->told.baud));
    const double rate_hz = channeliser_passband(band, 0, self->width_hz).rate_hz;
    self->audio = (working_audio){rate_hz, (size_t)lround(ROW_S * rate_hz), 1, &self->samples};
    self->trace = set->extras.trace;
    self->set = *set;
    self->set.config.rate_hz = rate_hz;
    self->set.config.all = true;
    self->set.extras.trace =
        (trace_observer){trace_is_on(&set->extras.trace) ? pass_record : NULL, self};
    settings_resolve(&self->set);
    if (history_init(&self->samples, (size_t)(TRIAL_S * rate_hz), MAX_CHANNEL_HOP) &&
        survey_init(&self->spectrum, &self->samples, rate_hz, self->audio.block, SURVEY_ROWS) &&
        (self->finder =
             finder_create(&self->set, &self->audio, &self->spectrum, &self->unused_report)))
        return self;
    scout_destroy(self);
    return NULL;
}

void scout_destroy(scout *self)
{
    if (!self)
        return;
    finder_destroy(self->finder);
    survey_free(&self->spectrum);
    history_free(&self->samples);
    free(self);
}

static void replay(scout *self, const passband *cut)
{
    const band_spectra *spectra = channeliser_spectra(self->band);
    const int64_t wanted = spectra->end - (int64_t)(TRIAL_S / spectra->hop_s);
    const int64_t first = wanted > spectra->oldest ? wanted : spectra->oldest;
    self->start_s = (double)first * spectra->hop_s;
    self->dial_hz = cut->dial_hz;
    history_clear(&self->samples);
    survey_forget(&self->spectrum);
    finder_forget(self->finder);
    for (int64_t n = first; n < spectra->end; n++) {
        float audio[MAX_CHANNEL_HOP];
        channeliser_read(self->band, cut, n, audio);
        history_append(&self->samples, audio, cut->hop);
    }
}

bool scout_identify(scout *self, double peak_hz, const roster *on_air, bool final,
                    rtty_signal *found)
{
    const passband cut = channeliser_passband(self->band, peak_hz, self->width_hz);
    replay(self, &cut);
    claims taken;
    roster_list_claims(on_air, cut.dial_hz, cut.dial_hz + cut.rate_hz / 2, &taken);
    proposal best;
    /* FSK that is heard on one tone alone is refused, since that could be mark or space. */
    if (!finder_look_at(self->finder, &taken, peak_hz - cut.dial_hz, final, &best) ||
        (best.seen.keyed != self->set.config.only && !mode_of(&best.seen.signal)->has_one_tone))
        return false;
    *found = best.seen.signal;
    found->mark_hz += cut.dial_hz;
    found->space_hz += cut.dial_hz;
    return true;
}
