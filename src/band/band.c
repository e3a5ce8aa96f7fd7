/*
 *     samples -> channeliser -+-> activity -- peaks --> scouts -- tones --+
 *                             |                                           v
 *                             +---------------------------------------> slices -> roster -> events
 *
 * It works in turns of a fixed number of frames. In each, the scouts and the slices run side by
 * side and change nothing but themselves. What they found is then dealt with in a fixed order on
 * the caller's thread, and that is why the number of threads cannot matter.
 */
#include "band/band.h"

#include <stdlib.h>

#include "band/pool.h"
#include "band/scout.h"
#include "band/search.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/sized.h"
#include "rx/acquire/candidates.h"
#include "rx/modes.h"

/* A turn delays the text, but a shorter one would spend its time in filling the caches. */
#define TURN_S 0.5
/*
 * In an unhurried receiver each slice runs once in this many turns, and so fills the caches less
 * often. Even the widest band keeps its frames for longer than that.
 */
enum { UNHURRIED_TURNS = 4 };
/* How far back a new slice listens. A very wide band has less, to keep within this many samples. */
#define KEPT_S 10.0
#define MAX_KEPT_SAMPLES 12e6

struct band_receiver {
    band_config config;
    settings set;
    channeliser *band;
    const band_spectra *spectra;
    activity *activity;
    pool *pool;
    scout *scouts[BAND_MAX_THREADS];
    station_table stations;
    band_search search;

    size_t turn;
    bool has_ended;                    /* no more samples will come */
    slice *running[BAND_MAX_STATIONS]; /* in this turn */
};

static bool check_band(const band_config *config, rtty_error *error)
{
    const double edge_hz = config->rate_hz / 2;
    return check_range(error, "a sample rate", config->rate_hz,
                       config->is_audio ? MIN_RATE_HZ : MIN_IQ_RATE_HZ, MAX_IQ_RATE_HZ, "Hz") &&
           (config->choice != BAND_NAMED ||
            check_range(error, "a signal's distance from the centre", config->named_hz,
                        config->is_audio ? 0 : -edge_hz, edge_hz, "Hz"));
}

/* The settings that the scouts and slices share. Each puts in the rate and tones of its channel. */
static bool take_settings(settings *set, const rtty_signal *told, const band_config *config,
                          rtty_error *error)
{
    rtty_signal format = RTTY_SIGNAL_DEFAULTS;
    if (told && !sized_copy(&format, told, error))
        return false;
    format.mark_hz = format.space_hz = 0;
    rtty_receiver_config each = config->receiver;
    each.rate_hz = MAX_RATE_HZ;
    each.channels = 1;
    each.channel = 0;
    each.diversity = each.all = false;
    each.on_taps = NULL;
    if (!settings_take(set, &format, &each, error))
        return false;
    set->extras.trace = config->trace;
    set->adds_lone_tones = config->adds_morse;
    settings_resolve(set);
    if (config->choice == BAND_ALL && !config->is_audio)
        settings_economise(set);
    return true;
}

/* It watches the whole band, or as much as may hold a tone of the named signal. */
static activity *create_activity(const band_receiver *self)
{
    const band_config *config = &self->config;
    const bool is_named = config->choice == BAND_NAMED;
    const double centre_hz = is_named ? config->named_hz : 0;
    const double half_shift_hz = candidates_reach_hz(&self->set.told) / 2;
    const double reach_hz =
        is_named ? half_shift_hz + self->set.config.afc_hz + PEAK_ERROR_HZ : config->rate_hz;
    const double lowest_hz = config->is_audio ? MIN_TONE_HZ : -INFINITY;
    return activity_create(self->spectra, fmax(centre_hz - reach_hz, lowest_hz),
                           centre_hz + reach_hz);
}

/* False means no memory. */
static bool assemble(band_receiver *self)
{
    const band_config *config = &self->config;
    self->band = channeliser_create(config->rate_hz, config->is_audio,
                                    fmin(KEPT_S, MAX_KEPT_SAMPLES / config->rate_hz));
    if (!self->band)
        return false;
    self->spectra = channeliser_spectra(self->band);
    self->activity = create_activity(self);
    self->stations.set = &self->set;
    self->stations.band = self->band;
    self->stations.activity = self->search.activity = self->activity;
    self->search.config = config;
    self->search.stations = &self->stations;
    band_receiver_limit(self, SIZE_MAX);
    bool made = self->activity && roster_init(&self->stations.on_air, BAND_MAX_STATIONS,
                                              config->on_event, config->context, config->trace);
    for (unsigned i = 0; made && i < config->threads; i++) {
        self->scouts[i] = scout_create(&self->set, self->band);
        made = self->scouts[i] != NULL;
    }
    return made;
}

band_receiver *band_receiver_create(const rtty_signal *told, const band_config *config,
                                    rtty_error *error)
{
    settings set;
    if (!check_band(config, error) || !take_settings(&set, told, config, error))
        return NULL;
    band_receiver *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->set = set;
    self->config = *config;
    self->config.threads =
        trace_is_on(&config->trace) ? 1 : (unsigned)clamp(config->threads, 1, BAND_MAX_THREADS);
    if (assemble(self))
        self->pool = pool_create(self->config.threads, error);
    else
        out_of_memory(error);
    if (self->pool)
        return self;
    band_receiver_destroy(self);
    return NULL;
}

void band_receiver_destroy(band_receiver *self)
{
    if (!self)
        return;
    pool_destroy(self->pool);
    stations_free(&self->stations);
    for (size_t i = 0; i < BAND_MAX_THREADS; i++)
        scout_destroy(self->scouts[i]);
    activity_destroy(self->activity);
    channeliser_destroy(self->band);
    free(self);
}

/* The probes come first, since they take the longest. */
static void do_job(void *context, size_t job, unsigned worker)
{
    band_receiver *self = context;
    if (job >= self->search.probe_count) {
        slice_advance(self->running[job - self->search.probe_count]);
        return;
    }
    probe *own = &self->search.probes[job];
    own->has_signal = scout_identify(self->scouts[worker], own->peak.hz, &self->stations.on_air,
                                     self->has_ended, &own->found);
}

/* Unhurried slices are spread over the turns, which keeps the load even. */
static bool is_due(const band_receiver *self, const slice *each)
{
    return !self->config.unhurried || self->has_ended || !slice_has_begun(each) ||
           (self->turn + (size_t)each->number) % UNHURRIED_TURNS == 0;
}

/* Runs the probes that have been chosen and the slices that are due, and takes their results. */
static void run_jobs(band_receiver *self)
{
    size_t running = 0;
    for (size_t number = 0; number < BAND_MAX_STATIONS; number++) {
        slice *each = self->stations.each[number].slice;
        if (each && is_due(self, each))
            self->running[running++] = each;
    }
    pool_run(self->pool, do_job, self, self->search.probe_count + running);
    self->turn++;
    stations_collect(&self->stations, TURN_S);
    search_admit(&self->search);
}

static const band_peak *unclaimed_peaks(band_receiver *self, size_t *count)
{
    stations_claim(&self->stations);
    return activity_peaks(self->activity, &self->stations.on_air, count);
}

static void take_turn(band_receiver *self)
{
    size_t count;
    const band_peak *peaks = unclaimed_peaks(self, &count);
    search_choose(&self->search, peaks, count);
    run_jobs(self);
}

static void take_last_turns(band_receiver *self)
{
    size_t count;
    const band_peak *peaks = unclaimed_peaks(self, &count);
    size_t tried = 0;
    do {
        search_choose_last(&self->search, peaks + tried, count - tried);
        tried += self->search.probe_count;
        run_jobs(self);
    } while (self->search.probe_count == MAX_PROBES);
}

void band_receiver_push(band_receiver *self, const float *frames, size_t frame_count)
{
    const int64_t turn_frames = llround(TURN_S / self->spectra->hop_s);
    const size_t width = self->config.is_audio ? 1 : 2;
    for (size_t done = 0; done < frame_count && !self->has_ended;) {
        const int64_t end = self->spectra->end;
        done += channeliser_push(self->band, frames + done * width, frame_count - done);
        if (self->spectra->end == end)
            continue;
        activity_add(self->activity);
        if (self->spectra->end % turn_frames == 0)
            take_turn(self);
    }
}

const channeliser *band_receiver_channeliser(const band_receiver *self)
{
    return self->band;
}

size_t band_receiver_signals(const band_receiver *self)
{
    return self->stations.open_count;
}

band_losses band_receiver_losses(const band_receiver *self)
{
    return self->search.losses;
}

void band_receiver_limit(band_receiver *self, size_t most)
{
    self->search.most = min_size(most, self->config.choice == BAND_ALL ? BAND_MAX_STATIONS : 1);
    stations_shed(&self->stations, self->search.most);
}

void band_receiver_finish(band_receiver *self)
{
    if (self->has_ended)
        return;
    self->has_ended = true;
    /* The last samples of a frame are only its overlap, so another frame must follow it. */
    for (int i = 0; i < 2; i++) {
        channeliser_pad(self->band);
        activity_add(self->activity);
    }
    take_last_turns(self);
    stations_close_all(&self->stations);
}
