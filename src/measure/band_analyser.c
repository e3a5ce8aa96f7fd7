#include "measure/band_analyser.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "dsp/level.h"

/* As wide as a receiver's audio, so that edges keep their shape and the scope its speed. */
#define EXCERPT_WIDTH_HZ 3000.0
/* Holds the longest character at the lowest speed, and the trace of a scope. */
enum { EXCERPT_FRAMES = 24 };

struct band_analyser {
    findings found;
    const channeliser *band;
    int64_t followed;
    level_meter level;
    working_audio excerpt;
    history excerpt_side;
    float excerpt_samples[EXCERPT_FRAMES * MAX_CHANNEL_HOP];
    roll_cursor cursors[];
};

static double rate_of(const band_spectra *spectra)
{
    return (double)spectra->bins * spectra->bin_hz;
}

band_analyser *band_analyser_create(const rtty_signal *wanted, const channeliser *band,
                                    size_t stations)
{
    band_analyser *self = calloc(1, sizeof *self + stations * sizeof(roll_cursor));
    if (!self)
        return NULL;
    const band_spectra *spectra = channeliser_spectra(band);
    findings *found = &self->found;
    self->band = band;
    found->is_iq = true;
    found->wanted = *wanted;
    found->wanted.mark_hz = found->wanted.space_hz = 0;
    found->top_hz = rate_of(spectra) / 2;
    found->bottom_hz = -found->top_hz;
    found->audio = &self->excerpt;
    if (panorama_init_band(&found->spectra, spectra))
        return self;
    band_analyser_destroy(self);
    return NULL;
}

void band_analyser_follow(band_analyser *self, const float *frames, size_t frame_count)
{
    const band_spectra *spectra = channeliser_spectra(self->band);
    findings *found = &self->found;
    const uint64_t clipped_before = self->level.clipped;
    const float peak = level_take(&self->level, frames, 2 * frame_count);
    const double clipped_fraction =
        (double)(self->level.clipped - clipped_before) / fmax(2 * (double)frame_count, 1);
    found->audio_s = (double)self->level.samples / 2 / rate_of(spectra);
    found->whole = (audio_level){self->level.peak, level_clipped_fraction(&self->level)};
    audio_level_follow(&found->recent, (audio_level){peak, clipped_fraction},
                       (double)frame_count / rate_of(spectra));
    if (spectra->end > self->followed)
        panorama_follow_band(&found->spectra, spectra);
    self->followed = spectra->end;
}

/* Cuts out the signal's audio from frame `first` up to `end`. Frames no longer kept are silent. */
static void cut_excerpt(band_analyser *self, const rtty_signal *signal, int64_t first, int64_t end)
{
    const band_spectra *spectra = channeliser_spectra(self->band);
    const passband cut = channeliser_passband(self->band, (signal->mark_hz + signal->space_hz) / 2,
                                              EXCERPT_WIDTH_HZ);
    for (int64_t frame = first; frame < end; frame++) {
        float *audio = self->excerpt_samples + (size_t)(frame - first) * cut.hop;
        if (frame >= spectra->oldest)
            channeliser_read(self->band, &cut, frame, audio);
        else
            memset(audio, 0, cut.hop * sizeof *audio);
    }
    self->excerpt_side = (history){.samples = self->excerpt_samples,
                                   .first = first * (int64_t)cut.hop,
                                   .end = end * (int64_t)cut.hop};
    self->excerpt =
        (working_audio){.rate_hz = cut.rate_hz, .count = 1, .side = &self->excerpt_side};
    self->found.audio_dial_hz = cut.dial_hz;
}

static void measure_keying(band_analyser *self, keying_meter *meter, const rtty_event *character)
{
    const band_spectra *spectra = channeliser_spectra(self->band);
    rtty_signal in_audio = *character->signal;
    /* The meter looks a unit past each end, and itself refuses audio that falls short. */
    const double margin_s = 2 / in_audio.baud;
    const double from_s = character->time_s - margin_s;
    const double to_s = character->time_s + EDGE_PLACES / in_audio.baud + margin_s;
    const double first = fmax(floor(from_s / spectra->hop_s), (double)spectra->oldest);
    const double end =
        fmin(ceil(to_s / spectra->hop_s), fmin((double)spectra->end, first + EXCERPT_FRAMES));
    if (end <= first)
        return;
    cut_excerpt(self, &in_audio, (int64_t)first, (int64_t)end);
    in_audio.mark_hz -= self->found.audio_dial_hz;
    in_audio.space_hz -= self->found.audio_dial_hz;
    rtty_event moved = *character;
    moved.signal = &in_audio;
    keying_take(meter, &self->excerpt, &moved);
}

void band_analyser_take(band_analyser *self, const rtty_event *event)
{
    roll_cursor *cursor = &self->cursors[event->station];
    if (event->kind != RTTY_EVENT_CHARACTER) {
        roll_end_over(cursor);
        return;
    }
    roll_take(&self->found.roll, cursor, event, NULL);
    if (cursor->entry)
        measure_keying(self, &cursor->entry->keying, event);
}

void band_analyser_watch(band_analyser *self, const rtty_signal *signal)
{
    const int64_t end = channeliser_spectra(self->band)->end;
    cut_excerpt(self, signal, end - EXCERPT_FRAMES, end);
}

const findings *band_analyser_findings(const band_analyser *self)
{
    return &self->found;
}

void band_analyser_destroy(band_analyser *self)
{
    if (self)
        panorama_free(&self->found.spectra);
    free(self);
}
