#include "measure/roll.h"

#include <math.h>
#include <string.h>

#include "code/signal.h"
#include "code/utf8.h"
#include "rx/common/roster.h"

/* Overs whose speeds differ by more than this share get separate entries. */
#define ENTRY_SPEED_TOLERANCE 0.04
/* A receiver's measurements settle over this many characters, so earlier ones get less weight. */
enum { SETTLED_CHARACTERS = 40 };

bool tones_within(const rtty_signal *a, const rtty_signal *b, double hz)
{
    return fabs(a->mark_hz - b->mark_hz) <= hz && fabs(a->space_hz - b->space_hz) <= hz;
}

static heard_signal *find_entry(signal_roll *self, const rtty_signal *signal)
{
    heard_signal *briefest = NULL;
    for (heard_signal *each = self->signals; each < self->signals + self->count; each++) {
        if ((is_same_signal(&each->latest, signal) || is_same_signal(&each->mean, signal)) &&
            fabs(each->latest.baud / signal->baud - 1) < ENTRY_SPEED_TOLERANCE)
            return each;
        if (!each->on_air && (!briefest || each->characters < briefest->characters))
            briefest = each;
    }
    heard_signal *entry = self->count < ROLL_MAX_SIGNALS ? &self->signals[self->count++] : briefest;
    self->displaced += entry == briefest;
    if (entry)
        *entry = (heard_signal){0};
    return entry;
}

static void add_text(heard_signal *entry, const char *text)
{
    if (strcmp(text, "\n") == 0 || strcmp(text, "\t") == 0)
        text = " ";
    const size_t added = strlen(text);
    const char *kept = entry->text;
    while (*kept && (strlen(kept) + added >= sizeof entry->text ||
                     utf8_is_continuation((unsigned char)*kept)))
        kept++;
    const size_t length = strlen(kept);
    memmove(entry->text, kept, length);
    memcpy(entry->text + length, text, added + 1);
}

static void add_measures(heard_signal *entry, const rtty_event *event, double weight)
{
    entry->weight += weight;
    const double share = weight / entry->weight;
    const rtty_signal old = entry->mean;
    rtty_signal *mean = &entry->mean;
    *mean = entry->latest = *event->signal;
    mean->mark_hz = old.mark_hz + share * (mean->mark_hz - old.mark_hz);
    mean->space_hz = old.space_hz + share * (mean->space_hz - old.space_hz);
    mean->baud = old.baud + share * (mean->baud - old.baud);
    mean->stop_units = old.stop_units + share * (mean->stop_units - old.stop_units);
    signal_derive_tones(mean);
    entry->snr_db += share * (event->snr_db - entry->snr_db);
    entry->latest_snr_db = event->snr_db;
}

rtty_signal roll_measures(const heard_signal *heard)
{
    rtty_signal signal = heard->mean;
    keying_reading keying;
    if (keying_read(&heard->keying, &keying)) {
        const double before_stop = 1 + signal_bits(&signal);
        signal.stop_units =
            (before_stop + signal.stop_units) * keying.baud / signal.baud - before_stop;
        signal.baud = keying.baud;
    }
    return signal;
}

void roll_end_over(roll_cursor *cursor)
{
    if (cursor->entry)
        cursor->entry->on_air = false;
    *cursor = (roll_cursor){0};
}

void roll_take(signal_roll *self, roll_cursor *cursor, const rtty_event *event,
               const working_audio *audio)
{
    if (!cursor->entry)
        cursor->entry = find_entry(self, event->signal);
    heard_signal *entry = cursor->entry;
    if (!entry)
        return;
    if (cursor->characters == 0 && entry->span_count < ROLL_MAX_SPANS)
        entry->spans[entry->span_count++].from_s = event->time_s;
    entry->spans[entry->span_count - 1].to_s =
        event->time_s + signal_character_s(event->signal, event->code);
    entry->on_air = true;
    entry->characters++;
    cursor->characters += cursor->characters < SETTLED_CHARACTERS;
    add_measures(entry, event, cursor->characters * cursor->characters);
    add_text(entry, event->text);
    if (audio)
        keying_take(&entry->keying, audio, event);
}
