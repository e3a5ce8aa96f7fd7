#include "rx/pile_up/rereader.h"

#include <stdlib.h>
#include <string.h>

#include "rx/dispatcher.h"
#include "rx/modes.h"

/* A sender is read from this long before its keying, to include its lead, until this long after. */
#define MARGIN_S 0.5
/* A framing's filters, and the floor of the spectrum, look back this much further. */
#define RUN_UP_S 1.5

struct rereader {
    settings set;
    history cleaned;
    working_audio audio;
    size_t room;
    rtty_report report; /* which nothing reads */
    dispatcher *dispatcher;
    const source *sender;
    second_reading *out;
};

/* A character that is off the sender's clock comes from what is left of another sender's signal. */
static bool is_senders(const rereader *self, double start_s)
{
    const source *sender = self->sender;
    const double slack_s = SAME_START_UNITS / sender->baud;
    return start_s > self->out->from_s - slack_s && start_s < self->out->to_s &&
           fabs(remainder(start_s - sender->epoch_s, sender->period_s)) < slack_s;
}

static void collect(void *context, const rtty_event *event)
{
    const rereader *self = context;
    second_reading *out = self->out;
    if (event->kind == RTTY_EVENT_CHARACTER && out->count < MAX_REREAD &&
        is_senders(self, event->time_s))
        event_keep(&out->characters[out->count++], event);
}

static void take_settings(rereader *self, const settings *set, const rtty_signal *told)
{
    self->set = *set;
    settings_for_one_sender(&self->set, told);
}

rereader *rereader_create(const settings *set, const working_audio *audio)
{
    rereader *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    take_settings(self, set, &set->told);
    self->audio = (working_audio){audio->rate_hz, audio->block, 1, &self->cleaned};
    self->room =
        (size_t)((RUN_UP_S + LONGEST_MIXTURE_S + FLUSH_S) * audio->rate_hz) + 4 * audio->block;
    if (history_init(&self->cleaned, self->room, 0))
        self->dispatcher =
            dispatcher_create(&self->set, &self->audio, &self->report, collect, self);
    if (self->dispatcher)
        return self;
    rereader_destroy(self);
    return NULL;
}

void rereader_destroy(rereader *self)
{
    if (!self)
        return;
    dispatcher_destroy(self->dispatcher);
    history_free(&self->cleaned);
    free(self);
}

/* Copies the audio before sample `end`, less every other sender, with silence after it. */
static void clean(rereader *self, reread_input input, int64_t end)
{
    history *cleaned = &self->cleaned;
    const sampling at = {(double)cleaned->first / self->audio.rate_hz, self->audio.rate_hz, 0,
                         (size_t)(end - cleaned->first)};
    memcpy(cleaned->samples, history_at(input.audio, cleaned->first), at.count * sizeof(float));
    memset(cleaned->samples + at.count, 0, (self->room - at.count) * sizeof(float));
    for (size_t i = 0; i < input.mix->source_count; i++)
        if (&input.mix->sources[i] != self->sender)
            source_subtract(&input.mix->sources[i], &at, input.mix->scale, cleaned->samples);
}

static void reveal_up_to(rereader *self, int64_t end)
{
    self->cleaned.end = end;
    self->cleaned.depth = (size_t)(end - self->cleaned.first);
}

void rereader_read(rereader *self, reread_input input, const source *sender, second_reading *out)
{
    self->sender = sender;
    self->out = out;
    out->count = 0;
    out->mark_hz = sender->tone_hz[MARK_TONE];
    out->power = sender->power;
    out->baud = input.format->baud;
    out->from_s = source_span(sender).from_s;
    out->to_s = source_span(sender).to_s;
    rtty_signal told = *input.format;
    told.mark_hz = sender->tone_hz[MARK_TONE];
    told.space_hz = sender->tone_hz[SPACE_TONE];
    take_settings(self, input.set, &told);

    const double rate_hz = self->audio.rate_hz;
    const int64_t block = (int64_t)self->audio.block;
    const sampling *at = &input.mix->at;
    const double from_s = fmax(0, fmax(out->from_s - MARGIN_S, at->from_s));
    const int64_t first = llround(from_s * rate_hz) / block * block;
    const int64_t end = llround(fmin(out->to_s + MARGIN_S, sampling_end_s(at)) * rate_hz);
    self->cleaned.first = first - llround(RUN_UP_S * rate_hz);
    clean(self, input, end);

    reveal_up_to(self, first);
    dispatcher_rewind(self->dispatcher, false);
    dispatcher_start(self->dispatcher);
    while (self->cleaned.end < end + llround(FLUSH_S * rate_hz)) {
        reveal_up_to(self, self->cleaned.end + block);
        dispatcher_advance(self->dispatcher, false);
    }
    dispatcher_stop(self->dispatcher, true, "end-of-audio");
}
