#include "rx/pile_up/watch.h"

#include <stdlib.h>

#include "rx/acquire/backoff.h"
#include "rx/pile_up/site.h"

/*
 * Crosstalk is measured this often, over the same length of audio. That is three characters, enough
 * to hold some long runs of one tone.
 */
#define LOOK_EVERY_S 0.5
/* A pile-up is taken apart from this long before it was noticed, when its first caller began. */
#define LOOK_BACK_S 2.5
/* The last caller may go on alone. It is waited for this long after the crosstalk has ceased. */
#define LONE_TAIL_S 2.0
/* Where crosstalk proved not to be a pile-up, it is ignored for longer each time, up to this. */
#define LONGEST_BACKOFF_S 16.0
/*
 * Crosstalk that ceases and comes back is looked at afresh, unless it has failed so often running.
 * Then it is the noise in a narrow filter, or a neighbour, until it has been absent for a long
 * time.
 */
enum { CHRONIC_FAILURES = 3 };

/* Callers with a shift of 170 or 200 Hz, each a little off frequency, span less than this. */
#define WIDEST_GUESSED_SHIFT_HZ 300.0

/* About as many signals as fit side by side in a passband. */
enum { MAX_SITES = 8 };

/* A site that is open, or was open recently. */
typedef struct {
    site site;
    double crosstalk_s;     /* when crosstalk was last heard */
    double failing_since_s; /* since when it has held no pile-up; else INFINITY */
    unsigned failures;      /* separations in a row that found no pile-up */
    double backoff_until_s;
    double read_s; /* the end of its last pile-up, before which nothing is read again */
} watched_site;

struct pile_up_watch {
    suspects *suspects;
    site_tools tools;
    double started_s, next_look_s;
    size_t count;
    watched_site sites[MAX_SITES];
};

pile_up_watch *pile_up_watch_create(suspects *listed, rtty_report *report,
                                    void (*on_event)(void *, const rtty_event *), void *context)
{
    pile_up_watch *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    site_tools *tools = &self->tools;
    tools->first = self->suspects = listed;
    tools->separator = separator_create(listed->audio->rate_hz);
    tools->rereader = rereader_create(listed->set, listed->audio);
    tools->editor = editor_create(listed->set, report, on_event, context);
    if (tools->separator && tools->rereader && tools->editor)
        return self;
    pile_up_watch_destroy(self);
    return NULL;
}

void pile_up_watch_destroy(pile_up_watch *self)
{
    if (!self)
        return;
    separator_destroy(self->tools.separator);
    rereader_destroy(self->tools.rereader);
    editor_destroy(self->tools.editor);
    free(self);
}

static double now_s(const pile_up_watch *self)
{
    return working_audio_s(self->suspects->audio);
}

/* A guess may have paired one signal's tone with another's, so one tone in common is enough. */
static bool is_at(const site *own, const frequency *heard)
{
    const rtty_signal *a = &own->heard.signal;
    const rtty_signal *b = &heard->signal;
    const double between_hz = fabs(a->mark_hz + a->space_hz - b->mark_hz - b->space_hz) / 2;
    const double reach_hz = own->heard.is_guessed || heard->is_guessed
                                ? CROWDED_REACH_HZ + (fabs(a->shift_hz) + fabs(b->shift_hz)) / 2
                                : CLEAR_REACH_HZ;
    return own->heard.side == heard->side && between_hz < reach_hz;
}

/* The site at a frequency, or NULL. An open site is preferred. */
static watched_site *find_site(pile_up_watch *self, const frequency *heard)
{
    watched_site *found = NULL;
    for (watched_site *each = self->sites; each < self->sites + self->count; each++)
        if (is_at(&each->site, heard) && (!found || each->site.is_open))
            found = each;
    return found;
}

/* A site that can be reused, or NULL if all are open. */
static watched_site *spare_site(pile_up_watch *self)
{
    watched_site *spare = self->count < MAX_SITES ? &self->sites[self->count++] : NULL;
    for (watched_site *each = self->sites; !spare && each < self->sites + MAX_SITES; each++)
        spare = each->site.is_open ? NULL : each;
    if (spare)
        spare->backoff_until_s = spare->read_s = -INFINITY;
    return spare;
}

/* A guess takes the usual format, so it is believed only on about the usual shift, or a told one.
 */
static bool is_plausible(const settings *set, const frequency *heard)
{
    return !heard->is_guessed || set->told.shift_hz != 0 ||
           fabs(heard->signal.shift_hz) < WIDEST_GUESSED_SHIFT_HZ;
}

static bool has_crosstalk(pile_up_watch *self, const frequency *heard)
{
    return is_plausible(self->suspects->set, heard) &&
           settings_mode_of(self->suspects->set, &heard->signal)->piles_up &&
           suspects_listen_to(self->suspects, heard, LOOK_EVERY_S) == AIR_CONTESTED;
}

/* Opens a site on a frequency, if it has none and there is crosstalk. */
static void watch(pile_up_watch *self, const frequency *heard)
{
    watched_site *own = find_site(self, heard);
    if (own && own->site.is_open) {
        /* A channel's format replaces a guessed one, or an earlier one at another speed. */
        frequency *known = &own->site.heard;
        if (!heard->is_guessed &&
            (known->is_guessed || !is_same_speed(&known->signal, &heard->signal)))
            *known = *heard;
        return;
    }
    if ((own && now_s(self) < own->backoff_until_s) || !has_crosstalk(self, heard))
        return;
    own = own ? own : spare_site(self);
    if (!own)
        return;
    const double absent_s = now_s(self) - own->backoff_until_s;
    if (absent_s > LONGEST_BACKOFF_S)
        own->failures = 0;
    if (absent_s > 2 * LOOK_EVERY_S && own->failures < CHRONIC_FAILURES)
        own->failing_since_s = INFINITY;
    own->crosstalk_s = now_s(self);
    own->site.is_open = true;
    own->site.heard = *heard;
    own->site.from_s = own->site.earliest_s =
        fmax(fmax(self->started_s, own->read_s), now_s(self) - LOOK_BACK_S);
}

static bool is_in_doubt(const pile_up_watch *self, const rtty_event *event)
{
    if (event->kind == RTTY_EVENT_START)
        return editor_is_interrupted(self->tools.editor, event);
    return event->kind == RTTY_EVENT_CHARACTER && event->confidence < SURE_CONFIDENCE;
}

/* The site at which a station's first reading is waiting, or NULL. */
static site *holder_of(pile_up_watch *self, unsigned station)
{
    for (watched_site *each = self->sites; each < self->sites + self->count; each++)
        if (each->site.held_stations >> station & 1)
            return &each->site;
    return NULL;
}

void pile_up_watch_take(pile_up_watch *self, const rtty_event *first_reading)
{
    const settings *set = self->suspects->set;
    const frequency heard = suspects_frequency_of(self->suspects, first_reading->station);
    const bool is_broadcast = settings_mode_of(set, first_reading->signal)->is_broadcast;
    const bool in_doubt = (set->config.all || is_broadcast) && is_in_doubt(self, first_reading);
    site *holder = holder_of(self, first_reading->station);
    if (in_doubt && !holder)
        watch(self, &heard);

    rtty_event event = *first_reading;
    watched_site *own = find_site(self, &heard);
    if (own && own->site.is_open) {
        /* A demodulator counts the other senders as noise, but the spectrum's floor does not. */
        event.snr_db = fmax(event.snr_db, heard.snr_db);
        holder = !holder && (in_doubt || is_broadcast) ? &own->site : holder;
    }
    if (holder)
        site_hold(holder, &self->tools, &event);
    else
        editor_pass(self->tools.editor, &event);
}

/*
 * Closes every site on a pile-up that has been read to its end. Channels just above and below it
 * may each have opened one.
 */
static void close_all_at(pile_up_watch *self, const watched_site *own)
{
    site_tools *tools = &self->tools;
    for (const second_reading *read = tools->readings;
         read < tools->readings + tools->reading_count; read++) {
        for (watched_site *each = self->sites; each < self->sites + self->count; each++) {
            const frequency *heard = &each->site.heard;
            if (each == own || (heard->side == own->site.heard.side &&
                                fabs(heard->signal.mark_hz - read->mark_hz) < CROWDED_REACH_HZ)) {
                site_close(&each->site, tools);
                each->read_s = fmax(each->read_s, fmin(read->to_s, now_s(self)));
            }
        }
    }
}

static void settle(pile_up_watch *self, watched_site *own, settle_reason why)
{
    if (site_settle(&own->site, &self->tools, why)) {
        own->failing_since_s = INFINITY;
        own->failures = 0;
        if (!own->site.is_open)
            close_all_at(self, own);
    } else {
        own->failures++;
        own->failing_since_s = fmin(own->failing_since_s, now_s(self));
        own->backoff_until_s =
            now_s(self) + backoff_s(now_s(self) - own->failing_since_s, LONGEST_BACKOFF_S);
    }
}

static void look_at(pile_up_watch *self, watched_site *own)
{
    const air_state air = suspects_listen_to(self->suspects, &own->site.heard, LOOK_EVERY_S);
    own->crosstalk_s = air == AIR_CONTESTED ? now_s(self) : own->crosstalk_s;
    if (now_s(self) + LOOK_EVERY_S >= site_full_s(&own->site, &self->tools))
        settle(self, own, IS_DUE);
    else if (now_s(self) >= own->site.earliest_s &&
             (air == AIR_QUIET || now_s(self) >= own->crosstalk_s + LONE_TAIL_S))
        settle(self, own, air == AIR_QUIET ? SEEMS_OVER : IS_DUE);
}

void pile_up_watch_advance(pile_up_watch *self)
{
    if (now_s(self) < self->next_look_s)
        return;
    self->next_look_s = now_s(self) + LOOK_EVERY_S;
    for (watched_site *each = self->sites; each < self->sites + self->count; each++)
        if (each->site.is_open)
            look_at(self, each);
    frequency listed[MAX_SUSPECTS];
    const size_t count = suspects_list(self->suspects, listed);
    for (size_t i = 0; i < count; i++)
        watch(self, &listed[i]);
    editor_end_stale(self->tools.editor, now_s(self) - LONGEST_MIXTURE_S);
}

void pile_up_watch_stop(pile_up_watch *self, bool final)
{
    for (watched_site *each = self->sites; each < self->sites + self->count; each++) {
        if (each->site.is_open && final)
            settle(self, each, AUDIO_ENDS);
        site_close(&each->site, &self->tools);
    }
    editor_end_stale(self->tools.editor, INFINITY);
    editor_forget(self->tools.editor);
    self->count = 0;
    self->started_s = final ? now_s(self) : 0;
    self->next_look_s = 0;
}
