#include "cli/decode/listener.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "measure/analyser.h"
#include "measure/lookout.h"
#include "rx/modes.h"

/* Twice the longest trial, so that whatever a receiver has only just noticed is all there. */
#define KEPT_S 8.0
enum { MAX_KEPT_SAMPLES = 1 << 22, GROWTH_STEPS = 16 };
/*
 * The analyser costs more than the receiver. So it hears the first few periods of this length, and
 * after them only one period in every ANALYSE_ONE_PERIOD_IN.
 */
#define PERIOD_S 30.0
enum { FIRST_PERIODS = 6, ANALYSE_ONE_PERIOD_IN = 8 };

struct listener {
    rtty_signal told;
    rtty_receiver_config config;
    lookout *wide;
    bool analyses;
    analyser *analysis; /* NULL until it is needed */
    bool has_skipped;
    rtty_signal above;

    float *kept;            /* a ring, which grows until it first wraps */
    size_t room, most_room; /* in frames, as are `pushed` and `analysed` */
    uint64_t pushed, analysed;
};

listener *listener_create(const rtty_signal *told, const rtty_receiver_config *config,
                          bool analyses)
{
    listener *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->told = *told;
    self->config = *config;
    self->analyses = analyses;
    self->most_room =
        min_size((size_t)(KEPT_S * config->rate_hz), MAX_KEPT_SAMPLES / config->channels);
    self->room = self->most_room / GROWTH_STEPS;
    self->kept = malloc(self->room * config->channels * sizeof *self->kept);
    self->wide = lookout_create(config);
    if (self->kept && self->wide)
        return self;
    listener_destroy(self);
    return NULL;
}

void listener_destroy(listener *self)
{
    if (!self)
        return;
    analyser_destroy(self->analysis);
    lookout_destroy(self->wide);
    free(self->kept);
    free(self);
}

static float *frame_at(const listener *self, uint64_t frame)
{
    return self->kept + frame % self->room * self->config.channels;
}

/* How many of the frames between `from` and `to` come before the ring wraps. */
static size_t frames_before_wrap(const listener *self, uint64_t from, uint64_t to)
{
    const size_t to_wrap = self->room - (size_t)(from % self->room);
    return to - from < to_wrap ? (size_t)(to - from) : to_wrap;
}

static void note_signal(void *copied, const rtty_event *event)
{
    if (event->kind == RTTY_EVENT_CHARACTER)
        *(rtty_signal *)copied = *event->signal;
}

/*
 * Runs a new receiver with these tones over the audio that is kept. Returns the signal that it
 * copied, whose speed is 0 if it copied nothing.
 */
static rtty_signal replay(const listener *self, rtty_signal told, rtty_receiver_config config,
                          double mark_hz, double space_hz)
{
    rtty_signal copied = {0};
    told.mark_hz = round(mark_hz);
    told.space_hz = round(space_hz);
    told.shift_hz = 0;
    config.on_event = note_signal;
    config.on_taps = NULL;
    config.context = &copied;
    rtty_receiver *receiver = rtty_receiver_create(&told, &config, NULL);
    if (!receiver)
        return copied;
    for (uint64_t at = self->pushed > self->room ? self->pushed - self->room : 0; at < self->pushed;
         at += frames_before_wrap(self, at, self->pushed))
        rtty_receiver_push(receiver, frame_at(self, at),
                           frames_before_wrap(self, at, self->pushed));
    rtty_receiver_finish(receiver);
    rtty_receiver_destroy(receiver);
    return copied;
}

bool listener_try_tones(const listener *self, double mark_hz, double space_hz)
{
    return replay(self, self->told, self->config, mark_hz, space_hz).baud != 0;
}

static void look_above(listener *self)
{
    if (self->above.baud != 0)
        return;
    const lookout_view view = lookout_report(self->wide);
    /* Tones no higher than those that were told are within the analyser's own search. */
    if (view.mark_hz <= fmax(self->told.mark_hz, self->told.space_hz))
        return;
    const rtty_signal untold = RTTY_SIGNAL_DEFAULTS;
    rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;
    usual.rate_hz = self->config.rate_hz;
    usual.channels = self->config.channels;
    usual.channel = self->config.channel;
    self->above = replay(self, untold, usual, view.mark_hz, view.space_hz);
    if (self->above.baud == 0)
        self->above = replay(self, untold, usual, view.space_hz, view.mark_hz);
}

static bool is_in_analysed_period(const listener *self, uint64_t frame)
{
    const uint64_t period = (uint64_t)((double)frame / self->config.rate_hz / PERIOD_S);
    return period < FIRST_PERIODS || period % ANALYSE_ONE_PERIOD_IN == 0;
}

/* What the receiver is itself searching for need not be searched for again. */
static analyser_scope scope_of(const listener *self)
{
    settings set;
    return settings_take(&set, &self->told, &self->config, NULL) && settings_hear_usual_modes(&set)
               ? ONE_UNUSUAL_SIGNAL
               : ONE_SIGNAL;
}

/* With no memory for an analyser, the advice is only less exact. */
static void analyse_up_to(listener *self, uint64_t end)
{
    if (self->analyses && !self->analysis && end > 0) {
        self->analysis = analyser_create(&self->told, &self->config, scope_of(self), NULL);
        self->analyses = self->analysis != NULL;
    }
    for (; self->analyses && self->analysed < end;
         self->analysed += frames_before_wrap(self, self->analysed, end)) {
        if (is_in_analysed_period(self, self->analysed))
            analyser_push(self->analysis, frame_at(self, self->analysed),
                          frames_before_wrap(self, self->analysed, end));
        else
            self->has_skipped = true;
    }
}

/* Copy mostly begins within a second or two, and then the rest of the ring is never needed. */
static void grow_if_full(listener *self)
{
    if (self->pushed != self->room || self->room == self->most_room)
        return;
    const size_t room = min_size(self->room + self->most_room / GROWTH_STEPS, self->most_room);
    float *grown = realloc(self->kept, room * self->config.channels * sizeof *grown);
    if (!grown)
        return;
    self->kept = grown;
    self->room = room;
}

void listener_push(listener *self, const float *frames, size_t frame_count)
{
    lookout_push(self->wide, frames, frame_count);
    for (const uint64_t end = self->pushed + frame_count; self->pushed < end;) {
        const size_t count = frames_before_wrap(self, self->pushed, end);
        if (self->pushed + count > self->room)
            analyse_up_to(self, self->pushed + count - self->room);
        memcpy(frame_at(self, self->pushed), frames,
               count * self->config.channels * sizeof *frames);
        frames += count * self->config.channels;
        self->pushed += count;
        grow_if_full(self);
        if (self->pushed % self->room == 0 && is_in_analysed_period(self, self->pushed))
            look_above(self);
    }
}

void listener_finish(listener *self)
{
    look_above(self);
    analyse_up_to(self, self->pushed);
    if (self->analysis)
        analyser_finish(self->analysis);
}

second_opinion listener_opinion(listener *self)
{
    second_opinion opinion = {.looks_like_iq = lookout_report(self->wide).looks_like_iq,
                              .above = self->above};
    /* If the other options do not fit the signal either, advising only its tones would not help. */
    if (self->analyses && self->above.baud != 0 && scope_of(self) != ONE_UNUSUAL_SIGNAL) {
        opinion.heard = self->above;
        opinion.above = (rtty_signal){0};
    }
    if (!self->analysis)
        return opinion;
    const findings *found = analyser_findings(self->analysis);
    uint64_t most = 0;
    for (const heard_signal *each = found->roll.signals;
         each < found->roll.signals + found->roll.count; each++) {
        if (each->characters > most) {
            most = each->characters;
            opinion.heard = each->mean;
        }
    }
    opinion.morse = found->morse;
    opinion.has_heard_all = !self->has_skipped;
    return opinion;
}
