#include "rx/framing/classic/framing.h"

#include <stdlib.h>

#include "rx/framing/classic/classic.h"
#include "rx/framing/start_stop/framing.h"
#include "rx/framing/start_stop/handover.h"

/* When its squelch has only just opened, the chain measures a tone to within this. */
#define PLAIN_MOVE_HZ 25.0

/* The chain when it runs by itself, with no envelope detector in front of it. */
typedef struct {
    void *chain;
    const working_audio *audio;
    const history *sides;
    copier *out;
    framing_status status;
    int64_t fed; /* the number of the next sample that it needs */
} free_chain;

static void trace(const free_chain *self, const frame *read, const char *verdict)
{
    if (copier_traces(self->out))
        copier_trace(self->out, TRACE_CHARACTER, &self->out->sender->signal, read->start_s,
                     (trace_decision){verdict, "squelch", {reading_of_frame("classic", read)}});
}

/* With no envelope detector, only a long gap or a plain move of the tones shows a new sender. */
static const char *sign_of_new_sender(const copier *out, const frame *received)
{
    if (out->announced || out->set->mode->one_sender)
        return NULL;
    if (received->start_s > out->copied_s + LONGEST_FADE_S)
        return "long-absence";
    const double moved_hz = fabs(received->measured.mark_hz - out->sender->signal.mark_hz);
    return moved_hz > PLAIN_MOVE_HZ ? "other-tones" : NULL;
}

static void on_frame(void *context, const frame *received)
{
    free_chain *self = context;
    const char *rule = sign_of_new_sender(self->out, received);
    if (rule) {
        rtty_signal signal = self->out->sender->signal;
        signal.mark_hz = received->measured.mark_hz;
        signal.space_hz = received->measured.space_hz;
        copier_trace(self->out, TRACE_SENDER, &signal, received->start_s,
                     (trace_decision){.verdict = "new", .rule = rule});
        copier_change_sender(self->out, &signal, received->start_s);
    }
    trace(self, received, "printed");
    copier_print(self->out, received);
}

static void on_hold(void *context, const frame *held)
{
    trace(context, held, "held");
}

static void on_loss(void *context)
{
    copier_pause(((free_chain *)context)->out);
}

static void *create(const settings *set, const working_audio *audio, copier *out)
{
    free_chain *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->audio = audio;
    self->out = out;
    self->chain = classic_demodulator.create(&set->config, audio->rate_hz,
                                             (frame_sink){on_frame, on_loss, self, on_hold});
    if (self->chain)
        return self;
    free(self);
    return NULL;
}

static void destroy(void *object)
{
    classic_demodulator.destroy(((free_chain *)object)->chain);
    free(object);
}

static void start(void *object, const framing_start *where)
{
    free_chain *self = object;
    self->status =
        (framing_status){.seen = *where->seen, .read_s = -INFINITY, .present_s = where->from_s};
    self->sides = where->sides;
    self->fed = llround(where->from_s * self->audio->rate_hz);
    copier_change_sender(self->out, &where->seen->signal, where->from_s);
    classic_demodulator.tune(self->chain,
                             &(briefing){.signal = where->seen->signal, .start_s = where->from_s});
}

static void advance(void *object, int64_t end)
{
    free_chain *self = object;
    classic_demodulator.push(
        self->chain, audio_between(self->sides, self->out->set->config.diversity, self->fed, end));
    self->fed = end;
}

static void stop(void *object, bool final)
{
    (void) final;
    classic_demodulator.finish(((free_chain *)object)->chain);
}

static const framing_status *status(const void *object)
{
    return &((const free_chain *)object)->status;
}

/*
 * The free-running chain stays on the tones that it was told, so it covers no sighting from the
 * finder.
 */
static bool covers(const void *object, const sighting *found)
{
    (void)object;
    (void)found;
    return false;
}

/* The selector has no flywheel, so a character that does not follow on is often a false start. */
static const error_odds_model errors = {.own_weight = 0.76,
                                        .own_power = 0.41,
                                        .recent_weight = 0.72,
                                        .least = 0.004,
                                        .after_break = 9.5};

static const framing free_running = {.name = "classic",
                                     .trial = &start_stop_trial,
                                     .create = create,
                                     .start = start,
                                     .advance = advance,
                                     .stop = stop,
                                     .status = status,
                                     .covers = covers,
                                     .destroy = destroy,
                                     .errors = &errors,
                                     .is_historical = true};

static void *create_behind_envelopes(const settings *set, const working_audio *audio, copier *out)
{
    return start_stop_create_with(&classic_demodulator, set, audio, out);
}

const framing classic_framing = {.name = "classic",
                                 .create = create_behind_envelopes,
                                 START_STOP_VERBS,
                                 .free_running = &free_running,
                                 .errors = &errors,
                                 .is_historical = true};
