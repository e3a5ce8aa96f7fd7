#include "rx/pile_up/editor.h"

#include <stdlib.h>

#include "code/printer.h"
#include "rx/common/claims.h"
#include "rx/copy/copier.h"

/* A first reading that has mixed two senders has tones between theirs, within this of either. */
#define COVERED_BAUDS 1.0
/* Two readings of one sender agree on its mark within this. */
#define SAME_MARK_BAUDS 0.5
/* A first reading is kept if it agrees with this share of the second reading's characters. */
#define AGREEMENT_SHARE 0.6
/*
 * Readings must agree in this many characters. Fewer may agree by chance, as all senders begin with
 * the same shifts.
 */
enum { MIN_AGREED = 2 };
/*
 * A first reading comes a few seconds late at most, and fewer spans than this are reread in that
 * time.
 */
enum { KEPT_SPANS = 32 };

_Static_assert(RTTY_MAX_STATIONS <= 32, "a station is a bit of a uint32_t");

typedef struct {
    double start_s;
    float mark_hz;
    uint16_t code;
    bool prints, is_reread;
} given_character;

/* What has gone out on one station. */
typedef struct station_output {
    bool is_on;     /* it has had its START, and no END */
    bool is_reread; /* its latest over has had a second reading */
    /*
     * Kept in step with the station's codes, so that a second reading can carry on in the right
     * case.
     */
    printer printer;
    /* The output on which this station's first reading is continuing a second reading, or NULL. */
    struct station_output *continues_on;
    kept_event latest; /* START or character */
    size_t given_count;
    given_character given[MAX_REREAD]; /* a ring */
} station_output;

/* The time and frequency of one sender that a second reading has settled. */
typedef struct {
    double mark_hz, baud, from_s, to_s;
} reread_span;

struct editor {
    const settings *set;
    rtty_report *report;
    void (*on_event)(void *context, const rtty_event *event);
    void *context;
    size_t span_count;
    reread_span spans[KEPT_SPANS]; /* a ring */
    size_t output_count;
    station_output outputs[];
};

editor *editor_create(const settings *set, rtty_report *report,
                      void (*on_event)(void *, const rtty_event *), void *context)
{
    const size_t count = set->config.all ? RTTY_MAX_STATIONS : 1;
    editor *self = calloc(1, sizeof *self + count * sizeof *self->outputs);
    if (self)
        *self = (editor){.set = set,
                         .report = report,
                         .on_event = on_event,
                         .context = context,
                         .output_count = count};
    return self;
}

void editor_destroy(editor *self)
{
    free(self);
}

void editor_forget(editor *self)
{
    self->span_count = 0;
    for (size_t i = 0; i < self->output_count; i++) {
        self->outputs[i].given_count = 0;
        self->outputs[i].continues_on = NULL;
    }
}

static void give_out(const editor *self, const rtty_event *event)
{
    self->on_event(self->context, event);
}

static double end_of(const rtty_event *character)
{
    return nominal_character_end_s(character->signal, character->time_s);
}

static void end_over(editor *self, station_output *own)
{
    const rtty_event last = event_recall(&own->latest);
    if (own->is_on)
        give_out(self, &(rtty_event){.kind = RTTY_EVENT_END,
                                     .station = last.station,
                                     .signal = last.signal,
                                     .snr_db = last.snr_db,
                                     .time_s = end_of(&last),
                                     .text = ""});
    own->is_on = false;
}

static void begin_over(editor *self, const rtty_event *like, bool resumes)
{
    station_output *own = &self->outputs[like->station];
    end_over(self, own);
    if (!resumes || own->given_count == 0)
        printer_init(&own->printer, like->signal, self->set->config.learn_usos);
    own->is_on = true;
    event_keep(&own->latest, like);
    give_out(self, &(rtty_event){.kind = RTTY_EVENT_START,
                                 .station = like->station,
                                 .signal = like->signal,
                                 .snr_db = like->snr_db,
                                 .time_s = like->time_s,
                                 .text = "",
                                 .resumes = resumes});
}

static void give_character(editor *self, rtty_event character, bool is_reread)
{
    station_output *own = &self->outputs[character.station];
    const printed out = printer_print(&own->printer, character.code, character.confidence);
    if (is_reread) {
        character.text = out.text;
        character.bell = out.bell;
    }
    own->is_reread = is_reread;
    own->given[own->given_count++ % MAX_REREAD] =
        (given_character){character.time_s, (float)character.signal->mark_hz,
                          (uint16_t)character.code, *character.text != '\0', is_reread};
    event_keep(&own->latest, &character);
    give_out(self, &character);
}

static void trace(const editor *self, const rtty_event *character, const char *verdict)
{
    const trace_observer *observer = &self->set->extras.trace;
    if (trace_is_on(observer))
        trace_character(observer, character, verdict, "second-reading");
}

static bool is_within(reread_span settled, const rtty_event *character)
{
    return end_of(character) > settled.from_s && character->time_s < settled.to_s &&
           fabs(character->signal->mark_hz - settled.mark_hz) < COVERED_BAUDS * settled.baud;
}

static reread_span span_of(const second_reading *reading)
{
    return (reread_span){reading->mark_hz, reading->baud, reading->from_s, reading->to_s};
}

bool second_reading_covers(const second_reading *self, const rtty_event *character)
{
    return is_within(span_of(self), character);
}

static bool is_covered(const editor *self, const rtty_event *character)
{
    for (size_t i = 0; i < min_size(self->span_count, KEPT_SPANS); i++)
        if (is_within(self->spans[i], character))
            return true;
    return false;
}

/* The output whose second reading of the same sender has just reached this event, or NULL. */
static station_output *left_off_at(editor *self, const rtty_event *event)
{
    for (station_output *each = self->outputs; each < self->outputs + self->output_count; each++) {
        const rtty_event last = event_recall(&each->latest);
        if (each->is_on && each->is_reread && event->time_s > last.time_s &&
            event->time_s < end_of(&last) + ENDED_S &&
            fabs(event->signal->mark_hz - last.signal->mark_hz) <
                SAME_MARK_BAUDS * last.signal->baud)
            return each;
    }
    return NULL;
}

static void pass_end(editor *self, const rtty_event *end)
{
    station_output *own = &self->outputs[end->station];
    if (own->is_on && !own->is_reread)
        give_out(self, end);
    own->is_on &= own->is_reread;
    if (own->continues_on && own->continues_on->is_reread)
        end_over(self, own->continues_on);
    own->continues_on = NULL;
}

/* Once a sender is clear of the others, its first reading takes over from the second. */
static void pass_on_to(editor *self, station_output *continued, rtty_event event)
{
    self->outputs[event.station].continues_on = continued;
    event.station = (unsigned)(continued - self->outputs);
    if (event.kind == RTTY_EVENT_CHARACTER)
        give_character(self, event, true);
}

void editor_pass(editor *self, const rtty_event *first_reading)
{
    station_output *own = &self->outputs[first_reading->station];
    const bool is_character = first_reading->kind == RTTY_EVENT_CHARACTER;
    station_output *continued = self->span_count ? left_off_at(self, first_reading) : NULL;
    if (first_reading->kind == RTTY_EVENT_END) {
        pass_end(self, first_reading);
    } else if (is_covered(self, first_reading)) {
        self->report->characters -= is_character;
        if (is_character)
            trace(self, first_reading, "dropped");
    } else if (continued) {
        pass_on_to(self, continued, *first_reading);
    } else {
        if (!is_character || !own->is_on || own->is_reread)
            begin_over(self, first_reading, first_reading->resumes && !own->is_reread);
        own->is_reread = false;
        if (is_character)
            give_character(self, *first_reading, false);
    }
}

/* How a second reading compares with what one station has given out. */
typedef struct {
    unsigned station;
    size_t agreed; /* characters that are the same in both */
    /*
     * The length of the second reading, up to the last character that starts together with one of
     * the station's.
     */
    size_t reached;
    size_t right; /* of those that agree, how many print */
    /* Printing characters of the first reading since the second began, whether right or wrong. */
    size_t given;
    /* The last character that the station gave out is also in the second reading. */
    bool is_latest;
} comparison;

static comparison compare(const editor *self, unsigned station, const second_reading *reading)
{
    const station_output *own = &self->outputs[station];
    comparison out = {.station = station};
    for (size_t n = own->given_count - min_size(own->given_count, MAX_REREAD); n < own->given_count;
         n++) {
        const given_character *given = &own->given[n % MAX_REREAD];
        out.given += given->prints && !given->is_reread && given->start_s > reading->from_s;
        if (fabs(given->mark_hz - reading->mark_hz) > SAME_MARK_BAUDS * reading->baud)
            continue;
        for (size_t i = 0; i < reading->count; i++) {
            const rtty_event *second = &reading->characters[i].event;
            if (fabs(second->time_s - given->start_s) > SAME_START_UNITS / reading->baud)
                continue;
            out.agreed += second->code == given->code;
            out.right += second->code == given->code && given->prints;
            out.reached = i + 1;
            out.is_latest = n + 1 == own->given_count;
        }
    }
    return out;
}

/* A first reading may have passed from one channel to another, so all stations count together. */
static comparison compare_with_all(const editor *self, const second_reading *reading)
{
    comparison furthest = {0};
    size_t right = 0;
    size_t given = 0;
    for (unsigned station = 0; station < self->output_count; station++) {
        const comparison each = compare(self, station, reading);
        given += each.given;
        if (each.agreed < MIN_AGREED)
            continue;
        right += each.right;
        furthest = each.reached > furthest.reached ? each : furthest;
    }
    furthest.right = right;
    furthest.given = given;
    return furthest;
}

bool editor_is_copying(const editor *self, const second_reading *reading)
{
    const comparison old = compare_with_all(self, reading);
    return old.is_latest && self->outputs[old.station].is_reread &&
           self->outputs[old.station].is_on;
}

static size_t printing_among(const second_reading *reading, size_t count)
{
    size_t printing = 0;
    for (size_t i = 0; i < count; i++)
        printing += *reading->characters[i].text != '\0';
    return printing;
}

static double latest_s(const station_output *own)
{
    return own->given_count ? own->latest.event.time_s : -INFINITY;
}

bool editor_is_interrupted(const editor *self, const rtty_event *start)
{
    for (const station_output *each = self->outputs; each < self->outputs + self->output_count;
         each++)
        if (latest_s(each) > start->time_s - ENDED_S &&
            fabs(each->latest.signal.mark_hz - start->signal->mark_hz) < CLEAR_REACH_HZ)
            return true;
    return false;
}

/*
 * The free station that has been silent the longest. When one signal is copied, it is always
 * station 0.
 */
static unsigned spare_station(const editor *self, uint32_t busy)
{
    unsigned chosen = 0;
    double chosen_s = INFINITY;
    for (unsigned station = 0; station < self->output_count; station++) {
        const station_output *each = &self->outputs[station];
        if (!(busy >> station & 1) && !each->is_on && latest_s(each) <= chosen_s) {
            chosen = station;
            chosen_s = latest_s(each);
        }
    }
    return chosen;
}

/* Where a second reading is to go out, and from which of its characters. */
typedef struct {
    unsigned station;
    size_t first;
    bool carries_on;
} placement;

static placement place(const editor *self, const second_reading *reading, uint32_t busy)
{
    const comparison old = compare_with_all(self, reading);
    const size_t printing = printing_among(reading, reading->count);
    const double right = (double)old.right;
    if (old.is_latest && right >= AGREEMENT_SHARE * (double)printing_among(reading, old.reached))
        return (placement){old.station, old.reached, true};
    if (self->set->config.all)
        return (placement){spare_station(self, busy),
                           right >= AGREEMENT_SHARE * (double)printing ? old.reached : 0, false};
    /* One signal's text keeps its order, and is printed again only if that leaves fewer errors. */
    const bool in_order = self->outputs->is_reread || latest_s(self->outputs) < reading->to_s;
    const bool gains = in_order && old.given + old.right < printing;
    return (placement){0, gains ? 0 : reading->count, false};
}

void editor_revise(editor *self, const second_reading *reading, double until_s, uint32_t busy)
{
    const placement where = place(self, reading, busy);
    station_output *own = &self->outputs[where.station];
    size_t next = where.first;
    for (; next < reading->count && reading->characters[next].event.time_s < until_s; next++) {
        rtty_event character = event_recall(&reading->characters[next]);
        character.station = where.station;
        if (next == where.first && !(where.carries_on && own->is_on))
            begin_over(self, &character, where.carries_on);
        self->report->characters++;
        trace(self, &character, "printed");
        give_character(self, character, true);
    }
    if (next == where.first && !where.carries_on && !self->set->config.all)
        return;
    reread_span *settled = &self->spans[self->span_count++ % KEPT_SPANS];
    *settled = span_of(reading);
    if (until_s < reading->to_s)
        settled->to_s = next ? reading->characters[next - 1].event.time_s + 1 / reading->baud : 0;
    else if (next > where.first || where.carries_on)
        end_over(self, own);
}

void editor_end_stale(editor *self, double before_s)
{
    for (station_output *each = self->outputs; each < self->outputs + self->output_count; each++)
        if (each->is_reread && latest_s(each) < before_s)
            end_over(self, each);
}
