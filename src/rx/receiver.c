/*
 *     frames -> front end -> working audio -+-> finder --- proposals --+
 *                                           |                          v
 *                                           +--------------------> channels -> roster -> events
 */
#include "rx/receiver.h"

#include <stdlib.h>

#include "base/error.h"
#include "code/signal.h"
#include "rx/acquire/finder.h"
#include "rx/channel.h"
#include "rx/modes.h"

/* A new channel listens from this far back, which leaves its filters room before that. */
#define EARLIEST_S (REPLAY_S - 1.5)
/* One of many channels is given up after this long with nothing to copy. */
#define UNUSED_S 30.0
/* Silence added after the audio: more than all the filters' delays at the lowest speed. */
#define FLUSH_S 0.35

struct rtty_receiver {
    settings set;
    front_end *front;
    const working_audio *audio;
    survey *surveys; /* one for each side */
    finder *finder;  /* NULL if the effort leaves it out */
    roster on_air;
    rtty_report report;
    bool tuning_known; /* the finder has seen the signal of a channel that runs free */
    size_t channel_count;
    channel *channels[RTTY_MAX_STATIONS];
};

static void open_told_channel(rtty_receiver *self)
{
    sighting told = {.signal = self->set.told};
    if (told.signal.baud == 0)
        told.signal.baud = self->set.mode->usual_baud;
    signal_fill_usual(&told.signal);
    channel_open(self->channels[0], &told, 0, "told");
}

static bool assemble(rtty_receiver *self)
{
    const settings *set = &self->set;
    self->front = front_end_create(&set->config, &set->front);
    if (!self->front)
        return false;
    const working_audio *audio = self->audio = front_end_audio(self->front);
    self->surveys = calloc(audio->count, sizeof *self->surveys);
    bool made = self->surveys && roster_init(&self->on_air, self->channel_count,
                                             set->config.on_event, set->config.context, set->trace);
    for (size_t side = 0; made && side < audio->count; side++)
        made = survey_init(&self->surveys[side], &audio->side[side], audio->rate_hz, audio->block,
                           set->effort->searches ? SURVEY_ROWS : FLOOR_ROWS);
    if (made && set->effort->searches)
        made = (self->finder = finder_create(set, audio, self->surveys, &self->report));
    const admission terms = {set, audio, self->surveys, .report = &self->report};
    for (unsigned i = 0; made && i < self->channel_count; i++)
        made = (self->channels[i] = channel_create(i, &self->on_air, terms));
    if (made && set->starts_at_once)
        open_told_channel(self);
    return made;
}

rtty_receiver *receiver_create_from(const settings *set)
{
    rtty_receiver *self = calloc(1, sizeof *self);
    if (self) {
        self->set = *set;
        self->channel_count = set->config.all ? RTTY_MAX_STATIONS : 1;
        if (assemble(self))
            return self;
    }
    rtty_receiver_destroy(self);
    return NULL;
}

rtty_receiver *receiver_create_traced(const rtty_signal *told, const rtty_receiver_config *config,
                                      trace_observer trace, rtty_error *error)
{
    settings set;
    if (!settings_take(&set, told, config, error))
        return NULL;
    set.trace = trace;
    rtty_receiver *self = receiver_create_from(&set);
    if (!self)
        out_of_memory(error);
    return self;
}

rtty_receiver *rtty_receiver_create(const rtty_signal *told, const rtty_receiver_config *config,
                                    rtty_error *error)
{
    return receiver_create_traced(told, config, (trace_observer){0}, error);
}

static void list_claims(rtty_receiver *self, claims *out)
{
    for (size_t i = 0; i < self->channel_count; i++) {
        const claim tones = channel_claim(self->channels[i]);
        roster_claim(&self->on_air, i, self->channels[i]->open ? &tones : NULL);
    }
    roster_list_claims(&self->on_air, 0, INFINITY, out);
    /* One signal is copied at a time, so what others sent meanwhile is not wanted. */
    if (!self->set.config.all && out->count > 0)
        out->from_s = out->each->until_s;
}

/* From 2, for a channel that has been on one of a signal's tones, and 1 for a free one, to 0. */
static int suitability(const channel *own, const rtty_signal *signal)
{
    const claim held = channel_claim(own);
    for (unsigned tone = 0; own->open && tone < TONES; tone++)
        if (fmin(fabs(held.tone_hz[tone] - signal->mark_hz),
                 fabs(held.tone_hz[tone] - signal->space_hz)) < held.reach_hz)
            return 2;
    return !own->open;
}

/* The most suitable that is not copying, or the longest quiet. NULL if one has the signal. */
static channel *channel_for(rtty_receiver *self, const sighting *seen)
{
    channel *chosen = NULL;
    int best = -1;
    for (size_t i = 0; i < self->channel_count; i++) {
        channel *each = self->channels[i];
        if (channel_upheld_by(each, seen))
            return NULL;
        const int own = channel_explains(each) ? -1 : suitability(each, &seen->signal);
        if (own > best ||
            (own == best && chosen && each->status->present_s < chosen->status->present_s)) {
            chosen = each;
            best = own;
        }
    }
    return chosen;
}

static void take_proposal(rtty_receiver *self, const proposal *found)
{
    channel *chosen = channel_for(self, &found->seen);
    if (!chosen)
        return;
    double from_s = fmax(found->from_s, working_audio_s(self->audio) - EARLIEST_S);
    /* What has been printed stands, unless it was misread; but data must never come twice. */
    if (chosen->open &&
        (self->set.mode->is_data || sighting_repeats(&found->seen, &chosen->status->seen) ||
         channel_covers(chosen, &found->seen)))
        from_s = fmax(from_s, chosen->copier.copied_s);
    channel_open(chosen, &found->seen, from_s, "trial");
}

static void look_for_signals(rtty_receiver *self, bool final)
{
    for (size_t looks = 0; looks < self->channel_count && (final || finder_is_due(self->finder));
         looks++) {
        claims taken;
        list_claims(self, &taken);
        proposal found;
        if (isinf(taken.from_s) || !finder_look(self->finder, &taken, final, &found))
            return;
        take_proposal(self, &found);
    }
}

/* A channel that runs free needs no finder, but its operator may need telling to retune. */
static void check_tuning(rtty_receiver *self)
{
    const claims none = {.has_copied = self->on_air.has_copied};
    proposal found;
    if (!self->tuning_known && finder_is_due(self->finder))
        self->tuning_known = finder_look(self->finder, &none, false, &found) ||
                             self->report.seems_reversed || self->report.nearby_mark_hz != 0;
}

static void take_block(rtty_receiver *self, bool final)
{
    for (size_t i = 0; i < self->channel_count; i++) {
        channel *each = self->channels[i];
        channel_advance(each);
        if (each->open && self->set.config.all &&
            working_audio_s(self->audio) > each->status->present_s + UNUSED_S)
            channel_close(each, false, "unused");
    }
    if (self->set.runs_free)
        check_tuning(self);
    else if (self->finder)
        look_for_signals(self, final);
}

void rtty_receiver_push(rtty_receiver *self, const float *frames, size_t frame_count)
{
    for (size_t done = 0; done < frame_count;) {
        const int64_t end = self->audio->side->end;
        done += front_end_push(self->front, frames + done * self->set.config.channels,
                               frame_count - done);
        if (self->audio->side->end != end)
            take_block(self, false);
    }
}

void rtty_receiver_finish(rtty_receiver *self)
{
    const double end_s = rtty_receiver_report(self)->audio_s + FLUSH_S;
    for (bool final = false; !final;) {
        front_end_pad(self->front);
        final = working_audio_s(self->audio) >= end_s;
        take_block(self, final);
    }
    for (size_t i = 0; i < self->channel_count; i++)
        channel_close(self->channels[i], true, "end-of-audio");
}

const rtty_report *rtty_receiver_report(rtty_receiver *self)
{
    front_end_report(self->front, &self->report);
    return &self->report;
}

void rtty_receiver_destroy(rtty_receiver *self)
{
    if (!self)
        return;
    for (size_t i = 0; i < self->channel_count; i++)
        channel_destroy(self->channels[i]);
    finder_destroy(self->finder);
    roster_free(&self->on_air);
    for (size_t side = 0; self->surveys && side < self->audio->count; side++)
        survey_free(&self->surveys[side]);
    free(self->surveys);
    front_end_destroy(self->front);
    free(self);
}
