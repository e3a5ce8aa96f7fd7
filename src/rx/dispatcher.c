#include "rx/dispatcher.h"

#include <stdlib.h>

#include "rx/acquire/finder.h"

/* A new channel listens from at most this far back, which leaves earlier audio for its filters. */
#define EARLIEST_S (REPLAY_S - 1.5)

struct dispatcher {
    const settings *set;
    const working_audio *audio;
    rtty_report *report;
    survey *surveys; /* one for each side */
    finder *finder;  /* NULL if the effort leaves it out */
    roster on_air;

    double started_s;  /* nothing earlier is to be copied */
    bool tuning_known; /* the finder has seen the signal of a channel that runs free */
    size_t channel_count;
    channel *channels[RTTY_MAX_STATIONS];
};

static bool assemble(dispatcher *self)
{
    const settings *set = self->set;
    const working_audio *audio = self->audio;
    self->surveys = calloc(audio->count, sizeof *self->surveys);
    bool made = self->surveys != NULL;
    for (size_t side = 0; made && side < audio->count; side++)
        made = survey_init(&self->surveys[side], &audio->side[side], audio->rate_hz, audio->block,
                           set->effort->searches ? SURVEY_ROWS : FLOOR_ROWS);
    if (made && set->effort->searches)
        made = (self->finder = finder_create(set, audio, self->surveys, self->report));

    const admission terms = {set, audio, self->surveys, .report = self->report};
    for (unsigned i = 0; made && i < self->channel_count; i++)
        made = (self->channels[i] = channel_create(i, &self->on_air, terms));
    return made;
}

dispatcher *dispatcher_create(const settings *set, const working_audio *audio, rtty_report *report,
                              void (*on_event)(void *, const rtty_event *), void *context)
{
    dispatcher *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->set = set;
    self->audio = audio;
    self->report = report;
    self->channel_count = set->config.all ? RTTY_MAX_STATIONS : 1;
    if (roster_init(&self->on_air, self->channel_count, on_event, context, set->extras.trace) &&
        assemble(self))
        return self;
    dispatcher_destroy(self);
    return NULL;
}

void dispatcher_destroy(dispatcher *self)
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
    free(self);
}

bool dispatcher_suits(const dispatcher *self, const settings *other)
{
    for (size_t i = 0; i < other->framing_count; i++)
        if (!framing_rack_find(&self->channels[0]->rack, other->framings[i]))
            return false;
    return true;
}

static void open_as_told(dispatcher *self, double from_s, const char *rule)
{
    channel_open(self->channels[0], &(sighting){.signal = settings_usual_signal(self->set)}, from_s,
                 rule);
}

void dispatcher_start(dispatcher *self)
{
    self->started_s = working_audio_s(self->audio);
    self->tuning_known = false;
    roster_clear(&self->on_air);
    if (self->finder)
        finder_forget(self->finder);
    if (self->set->starts_at_once)
        open_as_told(self, self->started_s, "told");
}

void dispatcher_stop(dispatcher *self, bool final, const char *rule)
{
    for (size_t i = 0; i < self->channel_count; i++)
        channel_close(self->channels[i], final, rule);
}

void dispatcher_rewind(dispatcher *self, bool keep_senders)
{
    for (size_t side = 0; side < self->audio->count; side++)
        survey_forget(&self->surveys[side]);
    for (size_t i = 0; i < self->channel_count; i++)
        channel_rewind(self->channels[i], keep_senders);
}

static void list_claims(dispatcher *self, claims *out)
{
    for (size_t i = 0; i < self->channel_count; i++) {
        const claim tones = channel_claim(self->channels[i]);
        roster_claim(&self->on_air, i, self->channels[i]->open ? &tones : NULL);
    }
    roster_list_claims(&self->on_air, 0, INFINITY, out);
    /* When only one signal is copied at a time, what others sent during that copy is not wanted. */
    const bool is_held = !self->set->config.all && out->count > 0;
    out->from_s = is_held ? out->each->until_s : self->started_s;
}

/* 2 for a channel that is on one of the signal's tones, 1 for a closed channel, and 0 otherwise. */
static int suitability(const channel *own, const rtty_signal *signal)
{
    const claim held = channel_claim(own);
    for (unsigned tone = 0; own->open && tone < TONES; tone++)
        if (fmin(fabs(held.tone_hz[tone] - signal->mark_hz),
                 fabs(held.tone_hz[tone] - signal->space_hz)) < held.reach_hz)
            return 2;
    return !own->open;
}

/*
 * The most suitable channel that is not copying; of equals, the one that has been quiet longest.
 * NULL if all are copying, or if one already has the signal.
 */
static channel *channel_for(dispatcher *self, const sighting *seen)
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

static void take_proposal(dispatcher *self, const proposal *found)
{
    channel *chosen = channel_for(self, &found->seen);
    if (!chosen)
        return;
    double from_s = fmax(found->from_s, working_audio_s(self->audio) - EARLIEST_S);
    /* Audio that has been printed is read again only if it was misread, and never if it is data. */
    if (chosen->open && (settings_mode_of(self->set, &chosen->status->seen.signal)->is_data ||
                         sighting_repeats(&found->seen, &chosen->status->seen) ||
                         channel_covers(chosen, &found->seen)))
        from_s = fmax(from_s, chosen->copier.copied_s);
    channel_open(chosen, &found->seen, from_s, "trial");
}

static bool all_are_busy(const dispatcher *self)
{
    size_t busy = 0;
    while (busy < self->channel_count && channel_explains(self->channels[busy]))
        busy++;
    return busy == RTTY_MAX_STATIONS;
}

static void look_for_signals(dispatcher *self, bool final)
{
    for (size_t looks = 0; looks < self->channel_count && (final || finder_is_due(self->finder));
         looks++) {
        claims taken;
        list_claims(self, &taken);
        proposal found;
        self->report->left_out |= all_are_busy(self);
        if (isinf(taken.from_s) || !finder_look(self->finder, &taken, final, &found))
            return;
        take_proposal(self, &found);
    }
}

/* A channel that runs free needs no finder, but its operator may need telling to retune. */
static void check_tuning(dispatcher *self)
{
    const claims none = {.from_s = self->started_s, .has_copied = self->on_air.has_copied};
    proposal found;
    if (!self->tuning_known && finder_is_due(self->finder))
        self->tuning_known = finder_look(self->finder, &none, false, &found) ||
                             self->report->seems_reversed || self->report->nearby_mark_hz != 0;
}

void dispatcher_expect_end(dispatcher *self, double final_s)
{
    if (self->finder)
        finder_rest_until(self->finder, final_s);
}

void dispatcher_advance(dispatcher *self, bool final)
{
    for (size_t i = 0; i < self->channel_count; i++) {
        channel *each = self->channels[i];
        channel_advance(each);
        if (each->open && self->set->config.all &&
            working_audio_s(self->audio) > each->status->present_s + UNUSED_S)
            channel_close(each, false, "unused");
    }
    if (self->set->runs_free)
        check_tuning(self);
    else if (self->finder)
        look_for_signals(self, final);
}

size_t dispatcher_channel_count(const dispatcher *self)
{
    return self->channel_count;
}

const channel *dispatcher_channel(const dispatcher *self, size_t station)
{
    return self->channels[station];
}

bool dispatcher_unexplained(const dispatcher *self, candidate *pair, size_t *side)
{
    return self->finder && finder_unexplained(self->finder, pair, side);
}

survey *dispatcher_surveys(dispatcher *self)
{
    return self->surveys;
}

static bool has_tone(const channel *own, double hz)
{
    const rtty_signal *signal = &own->status->seen.signal;
    return fmin(fabs(signal->mark_hz - hz), fabs(signal->space_hz - hz)) <
           TONE_SLACK_BAUDS * signal->baud;
}

/*
 * A channel that the finder opened is left alone, unless it took the cancelled tone for a sender.
 */
void dispatcher_listen_again(dispatcher *self, size_t side, double tone_hz, double from_s)
{
    survey_forget(&self->surveys[side]);
    if (self->finder)
        finder_forget(self->finder);
    channel *first = self->channels[0];
    if (self->set->starts_at_once && !(channel_explains(first) && channel_has_just_copied(first)))
        open_as_told(self, fmax(fmax(from_s, self->started_s), first->copier.copied_s),
                     "cancelled");
    for (size_t i = 0; !self->set->starts_at_once && i < self->channel_count; i++)
        if (has_tone(self->channels[i], tone_hz) && !channel_is_sure(self->channels[i]))
            channel_close(self->channels[i], false, "cancelled");
}
