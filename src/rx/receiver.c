/*
 *     frames -> front end -> working audio -+-> finder --- sightings --+
 *                                           |                          v
 *                                           +--------------------> copiers --> events
 */
#include "rtty/receiver.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/numbers.h"
#include "code/signal.h"
#include "rx/copier.h"
#include "rx/finder/finder.h"

/* A signal is audited often while there is any doubt of it, and otherwise only now and then. */
#define AUDIT_EVERY_S 1.0
#define SOUND_AUDIT_EVERY_S 5.0
#define POOR_AUDIT_EVERY_S 0.7
#define AUDITED_S 1.5
/* A signal that fails its audits may have been something else for this long. */
#define DISOWNED_S 2.5
/* A doubtful signal is looked at afresh, but less often each time that nothing better is found. */
#define MOST_RECONSIDER_S 16.0
/* Silence added after the audio: more than all the filters' delays at the lowest speed. */
#define FLUSH_S 0.25

typedef struct {
    copier copier;
    double opened_s;
    double audited_s;
    health state; /* at that audit */
    double next_reconsider_s, reconsider_every_s;
} desk;

struct rtty_receiver {
    settings set;
    front_end *front;
    const working_audio *audio;
    finder *finder;
    rtty_report report;
    bool polarity_known; /* a standing copier's signal has been seen by the finder too */
    size_t desk_count;
    desk desks[];
};

/* A classic chain that is told all it needs runs all the time, as the real one did. */
static bool stands(const rtty_receiver *self)
{
    const settings *set = &self->set;
    return set->config.demod == RTTY_DEMOD_CLASSIC && !settings_search(set) &&
           set->told.baud != 0 && (self->audio->count == 1 || set->config.diversity);
}

static bool assemble(rtty_receiver *self)
{
    self->front = front_end_create(&self->set.config, settings_top_hz(&self->set));
    if (!self->front)
        return false;
    self->audio = front_end_audio(self->front);
    self->finder = finder_create(&self->set, self->audio);
    for (unsigned i = 0; i < self->desk_count; i++)
        if (!copier_init(&self->desks[i].copier, i, &self->set, self->audio, &self->report))
            return false;
    if (stands(self)) {
        sighting told = {.signal = self->set.told, .snr_db = NAN};
        signal_fill_usual(&told.signal);
        self->desks->copier.standing = true;
        copier_open(&self->desks->copier, &told);
    }
    return self->finder != NULL;
}

rtty_receiver *rtty_receiver_create(const rtty_signal *told, const rtty_receiver_config *config,
                                    rtty_error *error)
{
    settings set;
    if (!settings_take(&set, told, config, error))
        return NULL;
    const size_t desk_count = set.config.all ? RTTY_MAX_STATIONS : 1;
    rtty_receiver *self = calloc(1, sizeof *self + desk_count * sizeof(desk));
    if (self) {
        self->set = set;
        self->desk_count = desk_count;
        if (assemble(self))
            return self;
    }
    rtty_receiver_destroy(self);
    out_of_memory(error);
    return NULL;
}

/* What the finder must leave alone, but for one copier. `claims` has room for every desk. */
static search_terms terms_for(const rtty_receiver *self, const copier *but, claim *claims)
{
    search_terms terms = {.claims = claims};
    for (size_t i = 0; i < self->desk_count; i++) {
        const copier *each = &self->desks[i].copier;
        if (each != but && each->seen.signal.baud != 0)
            claims[terms.claim_count++] =
                (claim){&each->seen, each->active ? INFINITY : each->claimed_s};
        if (!self->set.config.all && each != but)
            terms.from_s = each->claimed_s;
    }
    return terms;
}

/* The desk that last had this signal, for its printer's sake; else the one longest unused. */
static desk *desk_for(rtty_receiver *self, const rtty_signal *signal)
{
    desk *chosen = NULL;
    for (size_t i = 0; i < self->desk_count; i++) {
        desk *each = &self->desks[i];
        if (each->copier.active)
            continue;
        if (signal && sighting_is_same(signal, &each->copier.seen.signal))
            return each;
        if (!chosen || each->copier.copied_s < chosen->copier.copied_s)
            chosen = each;
    }
    return chosen;
}

static void seat(rtty_receiver *self, desk *place, const sighting *seen)
{
    const double now_s = working_audio_s(self->audio);
    place->opened_s = fmax(seen->start_s, seen->resume_s);
    place->audited_s = now_s;
    place->state = HEALTH_UNPROVEN;
    place->next_reconsider_s = now_s + AUDIT_EVERY_S;
    place->reconsider_every_s = AUDIT_EVERY_S;
    copier_open(&place->copier, seen);
}

static void reconsider(rtty_receiver *self, desk *place)
{
    copier *own = &place->copier;
    place->reconsider_every_s = fmin(2 * place->reconsider_every_s, MOST_RECONSIDER_S);
    place->next_reconsider_s = working_audio_s(self->audio) + place->reconsider_every_s;
    claim claims[RTTY_MAX_STATIONS];
    search_terms terms = terms_for(self, own, claims);
    terms.from_s = place->opened_s;
    sighting better;
    if (!finder_reconsider(self->finder, &own->seen, terms, &better))
        return;
    copier_close(own);
    better.resume_s = working_audio_s(self->audio) - DISOWNED_S;
    seat(self, place, &better);
}

static void audit(rtty_receiver *self, desk *place)
{
    const double now_s = working_audio_s(self->audio);
    const bool calm = place->state == HEALTH_SOUND && place->copier.doubts == 0;
    const double wait_s = calm                          ? SOUND_AUDIT_EVERY_S
                          : place->state == HEALTH_POOR ? POOR_AUDIT_EVERY_S
                                                        : AUDIT_EVERY_S;
    if (!place->copier.active || place->copier.standing || now_s < place->audited_s + wait_s)
        return;
    place->audited_s = now_s;
    place->copier.doubts = 0;
    const health state =
        finder_audit(self->finder, &place->copier.seen, fmax(place->opened_s, now_s - AUDITED_S));
    const bool lost =
        state == HEALTH_FALSE || (state == HEALTH_POOR && place->state == HEALTH_POOR);
    place->state = state;
    if (lost)
        copier_disown(&place->copier, fmax(place->opened_s, now_s - DISOWNED_S));
    else if (state != HEALTH_SOUND && now_s >= place->next_reconsider_s)
        reconsider(self, place);
}

static void look_for_signals(rtty_receiver *self, bool last_chance)
{
    while ((last_chance || finder_is_due(self->finder)) && desk_for(self, NULL)) {
        claim claims[RTTY_MAX_STATIONS];
        search_terms terms = terms_for(self, NULL, claims);
        terms.last_chance = last_chance;
        sighting seen;
        if (!finder_look(self->finder, terms, &seen))
            return;
        seat(self, desk_for(self, &seen.signal), &seen);
    }
}

/* A standing copier needs no finder, but its operator may need telling to reverse. */
static void check_polarity(rtty_receiver *self)
{
    sighting seen;
    if (!self->polarity_known && finder_is_due(self->finder))
        self->polarity_known = finder_look(self->finder, (search_terms){0}, &seen) ||
                               finder_saw_reversed(self->finder);
}

static void take_block(rtty_receiver *self, bool last)
{
    for (size_t i = 0; i < self->desk_count; i++) {
        copier_advance(&self->desks[i].copier);
        audit(self, &self->desks[i]);
    }
    if (self->desks->copier.standing)
        check_polarity(self);
    else
        look_for_signals(self, last);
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
    for (bool last = false; !last;) {
        front_end_pad(self->front);
        last = working_audio_s(self->audio) >= end_s;
        take_block(self, last);
    }
    for (size_t i = 0; i < self->desk_count; i++)
        copier_finish(&self->desks[i].copier);
}

const rtty_report *rtty_receiver_report(rtty_receiver *self)
{
    front_end_report(self->front, &self->report);
    self->report.seems_reversed = finder_saw_reversed(self->finder);
    return &self->report;
}

void rtty_receiver_destroy(rtty_receiver *self)
{
    if (!self)
        return;
    for (size_t i = 0; i < self->desk_count; i++)
        copier_free(&self->desks[i].copier);
    finder_destroy(self->finder);
    front_end_destroy(self->front);
    free(self);
}
