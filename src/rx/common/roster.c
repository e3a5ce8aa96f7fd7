#include "rx/common/roster.h"

#include <stdlib.h>
#include <string.h>

#include "code/signal.h"

/* Two receivers' measures of one sender agree within this, and two senders so close are one. */
#define SAME_TONE_BAUDS 0.5
/* One sender may be measured this much faster or slower; 45.45 and 50 Bd are further apart. */
#define SAME_SPEED 0.065
/* Readings that start within this, half of the shortest character, cannot both be printed. */
#define SAME_CHARACTER_UNITS 3.5
/* In Morse, half of the shortest space that a hand leaves between letters. */
#define SAME_LETTER_UNITS 0.5

/* Each station remembers this many overs, which is more than a replay can reach back over. */
enum { KEPT_OVERS = 8 };

typedef struct {
    double lowest_hz, highest_hz; /* between which its mark has drifted */
    double shift_hz;              /* space less mark */
    double first_s, last_s;       /* the starts of the characters that were given out */
    double baud;
    unsigned bits;
} copied_over;

typedef struct roster_entry {
    bool claims;
    claim claim;
    copied_over overs[KEPT_OVERS]; /* the newest first */
    size_t over_count;
    bool is_on;   /* the newest over has had its START, and no END */
    bool resumes; /* what its next START is to say */
} roster_entry;

static bool is_on_tones(const copied_over *sent, const rtty_signal *signal)
{
    const double slack_hz = SAME_TONE_BAUDS * signal->baud;
    return signal->mark_hz > sent->lowest_hz - slack_hz &&
           signal->mark_hz < sent->highest_hz + slack_hz &&
           fabs(signal->space_hz - signal->mark_hz - sent->shift_hz) < 2 * slack_hz;
}

bool is_same_signal(const rtty_signal *a, const rtty_signal *b)
{
    const copied_over one = {a->mark_hz, a->mark_hz, .shift_hz = a->space_hz - a->mark_hz};
    return is_on_tones(&one, b);
}

bool is_same_speed(const rtty_signal *a, const rtty_signal *b)
{
    return fabs(a->baud / b->baud - 1) <= SAME_SPEED;
}

bool roster_init(roster *self, size_t stations, void (*on_event)(void *, const rtty_event *),
                 void *context, trace_observer trace)
{
    *self = (roster){.stations = calloc(stations, sizeof *self->stations),
                     .on_event = on_event,
                     .context = context,
                     .trace = trace};
    return self->stations != NULL;
}

void roster_free(roster *self)
{
    free(self->stations);
}

void roster_clear(roster *self)
{
    memset(self->stations, 0, self->used * sizeof *self->stations);
    self->used = 0;
    self->has_copied = false;
}

static roster_entry *entry_of(roster *self, size_t station)
{
    self->used = station < self->used ? self->used : station + 1;
    return &self->stations[station];
}

void roster_claim(roster *self, size_t station, const claim *tones)
{
    roster_entry *own = entry_of(self, station);
    own->claims = tones != NULL;
    if (tones)
        own->claim = *tones;
}

bool roster_is_claimed(const roster *self, double hz)
{
    for (const roster_entry *each = self->stations; each < self->stations + self->used; each++)
        if (each->claims && claim_holds(&each->claim, hz))
            return true;
    return false;
}

static void note_former_sender(claim *tones, const roster_entry *station)
{
    if (station->over_count < 2)
        return;
    const copied_over *former = &station->overs[1];
    tones->former_hz[MARK_TONE] = (former->lowest_hz + former->highest_hz) / 2;
    tones->former_hz[SPACE_TONE] = tones->former_hz[MARK_TONE] + former->shift_hz;
    tones->former_until_s = former->last_s;
}

void roster_list_claims(const roster *self, double low_hz, double high_hz, claims *out)
{
    out->count = 0;
    out->from_s = 0;
    out->has_copied = self->has_copied;
    for (size_t i = 0; i < self->used && out->count < COUNT_OF(out->each); i++) {
        claim near = self->stations[i].claim;
        if (!self->stations[i].claims ||
            fmax(near.tone_hz[0], near.tone_hz[1]) + near.reach_hz < low_hz ||
            fmin(near.tone_hz[0], near.tone_hz[1]) - near.reach_hz > high_hz)
            continue;
        note_former_sender(&near, &self->stations[i]);
        for (unsigned tone = 0; tone < TONES; tone++) {
            near.tone_hz[tone] -= low_hz;
            near.former_hz[tone] -= low_hz;
        }
        out->each[out->count++] = near;
    }
}

/* A station that is opened again in another format has misread what it gave out before. */
static bool is_misread(const copied_over *sent, const rtty_signal *signal)
{
    return sent->bits != signal_bits(signal) || fabs(signal->baud / sent->baud - 1) > SAME_SPEED;
}

/*
 * Whether a station has already given out this character. Another station's over that has not ended
 * covers all later characters too, since that station may only be running behind.
 */
static bool has_copied(const roster_entry *entry, bool is_other, const rtty_event *character)
{
    const rtty_signal *signal = character->signal;
    const double slack_s =
        (signal_is_morse(signal) ? SAME_LETTER_UNITS : SAME_CHARACTER_UNITS) / signal->baud;
    for (const copied_over *each = entry->overs; each < entry->overs + entry->over_count; each++) {
        const bool goes_on = is_other && entry->is_on && each == entry->overs;
        if (character->time_s > each->first_s - slack_s &&
            (character->time_s < each->last_s + slack_s || goes_on) && is_on_tones(each, signal) &&
            (is_other || !is_misread(each, signal)))
            return true;
    }
    return false;
}

static bool is_new(const roster *self, const rtty_event *character)
{
    for (size_t i = 0; i < self->used; i++)
        if (has_copied(&self->stations[i], i != character->station, character))
            return false;
    return true;
}

static void give_out(const roster *self, const rtty_event *event)
{
    if (self->on_event)
        self->on_event(self->context, event);
}

/* A START or an END, with the station, the signal and the time of `like`. */
static void announce(roster *self, const rtty_event *like, rtty_event_kind kind)
{
    roster_entry *own = &self->stations[like->station];
    own->is_on = kind == RTTY_EVENT_START;
    give_out(self, &(rtty_event){.kind = kind,
                                 .station = like->station,
                                 .signal = like->signal,
                                 .snr_db = like->snr_db,
                                 .time_s = like->time_s,
                                 .text = "",
                                 .resumes = own->is_on && own->resumes});
}

static void add_to_over(roster *self, const rtty_event *character)
{
    roster_entry *own = &self->stations[character->station];
    if (!own->is_on) {
        memmove(own->overs + 1, own->overs, (KEPT_OVERS - 1) * sizeof *own->overs);
        own->over_count += own->over_count < KEPT_OVERS;
        *own->overs = (copied_over){INFINITY, -INFINITY, .first_s = character->time_s};
        announce(self, character, RTTY_EVENT_START);
    }
    const rtty_signal *signal = character->signal;
    own->overs->lowest_hz = fmin(own->overs->lowest_hz, signal->mark_hz);
    own->overs->highest_hz = fmax(own->overs->highest_hz, signal->mark_hz);
    own->overs->shift_hz = signal->space_hz - signal->mark_hz;
    own->overs->last_s = character->time_s;
    own->overs->baud = signal->baud;
    own->overs->bits = signal_bits(signal);
    self->has_copied = true;
}

bool roster_pass(roster *self, const rtty_event *event)
{
    roster_entry *own = entry_of(self, event->station);
    if (event->kind == RTTY_EVENT_START) {
        own->resumes = event->resumes;

        return false;
    }
    if (event->kind == RTTY_EVENT_CHARACTER && is_new(self, event)) {
        add_to_over(self, event);
        give_out(self, event);
        return true;
    }
    if (event->kind == RTTY_EVENT_CHARACTER && trace_is_on(&self->trace))
        trace_character(&self->trace, event, "dropped", "duplicate");
    if (own->is_on)
        announce(self, event, RTTY_EVENT_END);
    return false;
}
