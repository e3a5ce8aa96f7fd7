#include "band/slice.h"

#include <math.h>
#include <stdlib.h>

#include "base/limits.h"
#include "code/signal.h"
#include "rx/common/survey.h"
#include "rx/modes.h"
#include "rx/receiver.h"

/* A sender near the edge of the AFC range has callers beyond it, and needs a slice of its own. */
#define COVERED_SHARE 0.7
/* No character is shorter than this, and at the worst each has a START and an END of its own. */
enum { MIN_CHARACTER_UNITS = 7, EVENTS_A_CHARACTER = 3 };
/* Morse's shortest letter and its space take only four units, but seldom have a START and END. */
#define MAX_MORSE_BAUD (MAX_WPM / UNIT_S_AT_1_WPM)

static void keep_event(void *context, const rtty_event *event)
{
    slice *self = context;
    if (self->event_count == self->event_room)
        return;
    kept_event *kept = &self->events[self->event_count++];
    event_keep(kept, event);
    kept->event.time_s += self->start_s;
    kept->signal.mark_hz += self->cut.dial_hz;
    kept->signal.space_hz += self->cut.dial_hz;
}

static void pass_record(void *context, const trace_record *record)
{
    const slice *self = context;
    trace_record moved = trace_in_band(*record, self->start_s, self->cut.dial_hz);
    moved.station = record->station == TRACE_NONE ? TRACE_NONE : self->number;
    self->trace.on_record(self->trace.context, &moved);
}

static rtty_receiver *create_receiver(slice *self, const settings *set)
{
    settings own = *set;
    rtty_signal heard = self->found;
    heard.mark_hz -= self->cut.dial_hz;
    heard.space_hz -= self->cut.dial_hz;
    own.config.rate_hz = self->cut.rate_hz;
    own.config.on_event = keep_event;
    own.config.context = self;
    self->trace = set->extras.trace;
    own.extras.trace = (trace_observer){trace_is_on(&set->extras.trace) ? pass_record : NULL, self};
    settings_for_found(&own, &heard);
    return receiver_create_from(&own);
}

slice *slice_create(const settings *set, const channeliser *band, const rtty_signal *found)
{
    slice *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    const double reach_hz = fmax(FLOOR_REACH_HZ, set->config.afc_hz + 2 * found->baud);
    self->found = *found;
    self->band = band;
    self->cut = channeliser_passband(band, (found->mark_hz + found->space_hz) / 2,
                                     found->shift_hz + 2 * reach_hz);
    /* The most events come at once in a replay: of the band's frames, or the receiver's audio. */
    const double baud = signal_is_morse(found) ? MAX_MORSE_BAUD
                        : set->told.baud != 0  ? set->told.baud
                                               : MAX_PRINTER_BAUD;
    self->event_room = EVENTS_A_CHARACTER * (size_t)(2 * REPLAY_S * baud / MIN_CHARACTER_UNITS);
    self->events = malloc(self->event_room * sizeof *self->events);
    self->receiver = create_receiver(self, set);
    if (self->events && self->receiver)
        return self;
    slice_destroy(self);
    return NULL;
}

void slice_destroy(slice *self)
{
    if (!self)
        return;
    rtty_receiver_destroy(self->receiver);
    free(self->events);
    free(self);
}

void slice_advance(slice *self)
{
    const band_spectra *spectra = channeliser_spectra(self->band);
    /* The first frame is chosen only now: the oldest when the slice was made has since gone. */
    if (!slice_has_begun(self)) {
        self->next_frame = spectra->oldest;
        self->start_s = (double)spectra->oldest * spectra->hop_s;
    }
    for (; self->next_frame < spectra->end; self->next_frame++) {
        float audio[MAX_CHANNEL_HOP];
        channeliser_read(self->band, &self->cut, self->next_frame, audio);
        rtty_receiver_push(self->receiver, audio, self->cut.hop);
    }
}

void slice_finish(slice *self)
{
    slice_advance(self);
    rtty_receiver_finish(self->receiver);
}

bool slice_covers(const slice *self, const settings *set, const rtty_signal *signal)
{
    const double reach_hz = fmax(COVERED_SHARE * set->config.afc_hz, signal->baud / 4);
    return fabs(signal->mark_hz - self->found.mark_hz) < reach_hz &&
           fabs(signal->space_hz - self->found.space_hz) < reach_hz + signal->baud / 2;
}
