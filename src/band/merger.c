#include "band/merger.h"

#include <math.h>
#include <string.h>

/* Two receivers' measures of one sender agree within this, and two senders so close are one. */
#define SAME_TONE_BAUDS 0.5
/* Two readings of one character start within this: half of the shortest. */
#define SAME_START_UNITS 3.5

static bool is_on_tones(const copied_over *sent, const rtty_signal *signal)
{
    const double slack_hz = SAME_TONE_BAUDS * signal->baud;
    return signal->mark_hz > sent->lowest_hz - slack_hz &&
           signal->mark_hz < sent->highest_hz + slack_hz &&
           fabs(signal->space_hz - signal->mark_hz - sent->shift_hz) < 2 * slack_hz;
}

/* An over that another station has not ended is left to it, though it may be behind. */
static bool has_copied(const station_record *record, bool is_other, const rtty_event *character)
{
    const double slack_s = SAME_START_UNITS / character->signal->baud;
    for (const copied_over *each = record->overs; each < record->overs + record->count; each++) {
        const bool goes_on = is_other && record->is_on && each == record->overs;
        if (is_on_tones(each, character->signal) && character->time_s > each->first_s - slack_s &&
            (character->time_s < each->last_s + slack_s || goes_on))
            return true;
    }
    return false;
}

static bool has_been_near(const station_record *record, const slice *own)
{
    for (const copied_over *each = record->overs; each < record->overs + record->count; each++)
        if (each->highest_hz > own->cut.dial_hz &&
            each->lowest_hz < own->cut.dial_hz + own->cut.rate_hz / 2)
            return true;
    return false;
}

/* The stations that have heard anything within a slice's channel. Returns how many. */
static size_t list_neighbours(const merger *self, const slice *own, const station_record **out)
{
    size_t count = 0;
    for (const station_record *each = self->stations; each < self->stations + self->used; each++)
        if (has_been_near(each, own))
            out[count++] = each;
    return count;
}

/* A START or an END, with the station, the signal and the time of `like`. */
static void announce(merger *self, const rtty_event *like, rtty_event_kind kind)
{
    station_record *own = &self->stations[like->station];
    const rtty_event event = {.kind = kind,
                              .station = like->station,
                              .signal = like->signal,
                              .snr_db = like->snr_db,
                              .time_s = like->time_s,
                              .text = "",
                              .resumes = kind == RTTY_EVENT_START && own->resumes};
    own->is_on = kind == RTTY_EVENT_START;
    self->on_event(self->context, &event);
}

static void give_out(merger *self, const rtty_event *character)
{
    station_record *own = &self->stations[character->station];
    if (!own->is_on) {
        memmove(own->overs + 1, own->overs, (KEPT_OVERS - 1) * sizeof *own->overs);
        own->count += own->count < KEPT_OVERS;
        *own->overs = (copied_over){
            .lowest_hz = INFINITY, .highest_hz = -INFINITY, .first_s = character->time_s};
        announce(self, character, RTTY_EVENT_START);
    }
    const rtty_signal *signal = character->signal;
    own->overs->lowest_hz = fmin(own->overs->lowest_hz, signal->mark_hz);
    own->overs->highest_hz = fmax(own->overs->highest_hz, signal->mark_hz);
    own->overs->shift_hz = signal->space_hz - signal->mark_hz;
    own->overs->last_s = character->time_s;
    self->on_event(self->context, character);
}

bool merger_collect(merger *self, unsigned station, slice *from)
{
    const station_record *neighbours[BAND_MAX_STATIONS];
    const size_t count = from->event_count ? list_neighbours(self, from, neighbours) : 0;
    station_record *own = &self->stations[station];
    self->used = station < self->used ? self->used : station + 1;
    bool any_new = false;
    for (kept_event *each = from->events; each < from->events + from->event_count; each++) {
        rtty_event *event = &each->event;
        event->station = station;
        bool is_new = event->kind == RTTY_EVENT_CHARACTER;
        for (size_t i = 0; is_new && i < count; i++)
            is_new = !has_copied(neighbours[i], neighbours[i] != own, event);
        if (event->kind == RTTY_EVENT_START)
            own->resumes = event->resumes;
        else if (is_new)
            give_out(self, event);
        else if (own->is_on)
            announce(self, event, RTTY_EVENT_END);
        any_new |= is_new;
    }
    from->event_count = 0;
    return any_new;
}
