#include "measure/stretches.h"

#include <math.h>

#include "code/signal.h"
#include "rx/common/roster.h"
#include "rx/modes.h"

/* A sender that is back within this has only paused, or faded. */
#define LONGEST_PAUSE_S 5.0
/* Morse may pause longer: slow words are seconds apart, and a hand sender stops to think. */
#define LONGEST_MORSE_PAUSE_S 10.0
/* Keying this near to a pitch is the same sender's. */
#define PITCH_TOLERANCE_HZ 60.0

static bool is_morse(const stretch *heard)
{
    return heard->wpm > 0;
}

static double overlap_s(const stretch *a, const stretch *b)
{
    return fmin(a->to_s, b->to_s) - fmax(a->from_s, b->from_s);
}

static void end_stretch(stretches *self, open_stretch *own)
{
    if (self->observer.on_stretch)
        self->observer.on_stretch(self->observer.context, &own->so_far);
    *own = self->open[--self->count];
}

static bool continues(const open_stretch *own, const stretch *piece)
{
    const rtty_signal *signal = &piece->signal;
    const double gap_s = -overlap_s(&own->so_far, piece);
    if (is_morse(piece) || is_morse(&own->so_far))
        return is_morse(piece) && is_morse(&own->so_far) && gap_s < LONGEST_MORSE_PAUSE_S &&
               fabs(signal->mark_hz - own->latest.mark_hz) < PITCH_TOLERANCE_HZ;
    return gap_s < fmax(LONGEST_PAUSE_S, mode_of(signal)->pause_s) &&
           is_same_speed(&own->latest, signal) &&
           signal_bits(&own->latest) == signal_bits(signal) &&
           (is_same_signal(&own->latest, signal) || is_same_signal(&own->so_far.signal, signal));
}

/* The second reading of a pile-up comes late, so a stretch stays open until its place is needed. */
static open_stretch *stretch_for(stretches *self, const stretch *piece)
{
    open_stretch *stalest = self->open;
    for (open_stretch *each = self->open; each < self->open + self->count; each++) {
        if (continues(each, piece))
            return each;
        stalest = each->so_far.to_s < stalest->so_far.to_s ? each : stalest;
    }
    if (self->count == MAX_OPEN_STRETCHES)
        end_stretch(self, stalest);
    self->open[self->count] = (open_stretch){.so_far = *piece};
    return &self->open[self->count++];
}

static void take(stretches *self, const stretch *piece)
{
    open_stretch *own = stretch_for(self, piece);
    stretch *mean = &own->so_far;
    const double share = 1 / (double)++own->count;
    own->latest = piece->signal;
    mean->from_s = fmin(mean->from_s, piece->from_s);
    mean->to_s = fmax(mean->to_s, piece->to_s);
    mean->signal.mark_hz += share * (piece->signal.mark_hz - mean->signal.mark_hz);
    mean->signal.space_hz += share * (piece->signal.space_hz - mean->signal.space_hz);
    mean->signal.baud += share * (piece->signal.baud - mean->signal.baud);
    mean->wpm += share * (piece->wpm - mean->wpm);
    mean->snr_db += share * (piece->snr_db - mean->snr_db);
}

void stretches_take_event(stretches *self, const rtty_event *event)
{
    if (event->kind != RTTY_EVENT_CHARACTER)
        return;
    const rtty_signal *signal = event->signal;
    take(self, &(stretch){.from_s = fmax(0, event->time_s),
                          .to_s = event->time_s + signal_character_s(signal, event->code),
                          .signal = *signal,
                          .wpm = signal_is_morse(signal) ? signal_wpm(signal) : 0,
                          .snr_db = event->snr_db});
}

const stretch *stretches_latest_morse(const stretches *self)
{
    const stretch *latest = NULL;
    for (const open_stretch *each = self->open; each < self->open + self->count; each++)
        if (is_morse(&each->so_far) && (!latest || each->so_far.to_s > latest->to_s))
            latest = &each->so_far;
    return latest;
}

void stretches_finish(stretches *self)
{
    while (self->count > 0)
        end_stretch(self, self->open);
}

int stretches_by_time(const void *a, const void *b)
{
    const stretch *first = a;
    const stretch *second = b;
    const double lead = first->from_s != second->from_s
                            ? first->from_s - second->from_s
                            : first->signal.mark_hz - second->signal.mark_hz;
    return (lead > 0) - (lead < 0);
}
