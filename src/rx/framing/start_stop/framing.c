#include "rx/framing/start_stop/framing.h"

#include "code/signal.h"
#include "rx/detect/sequence/sequence.h"
#include "rx/framing/start_stop/intake.h"
#include "rx/framing/start_stop/stranger.h"

/* The audio that is kept must outlast the squelch's longest wait by a lead this long. */
#define LEAD_S 1.5

typedef struct {
    tracker tracker;
    frame_search search;
    envelope_squelch squelch;
    intake intake;
    framing_status status;
} start_stop;

void *start_stop_create_with(const demodulator *kind, const settings *set,
                             const working_audio *audio, copier *out)
{
    start_stop *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->intake = (intake){.set = set,
                            .audio = audio,
                            .out = out,
                            .tracker = &self->tracker,
                            .squelch = &self->squelch,
                            .seen = &self->status.seen};
    if (tracker_init(&self->tracker, set, audio->rate_hz) &&
        arbiter_init(&self->intake.arbiter, kind, audio, out))
        return self;
    start_stop_destroy(self);
    return NULL;
}

void start_stop_destroy(void *object)
{
    start_stop *self = object;
    tracker_free(&self->tracker);
    arbiter_free(&self->intake.arbiter);
    free_aligned(self);
}

static void trace_refusal(void *context, int64_t end, double excess_nats)
{
    const start_stop *self = context;
    const envelope_character read = character_read(&self->tracker.heard, &self->search, end);
    const trace_decision why = {"dropped",
                                excess_nats < 0 ? "squelch" : "unexplained",
                                {{"envelope", (int)read.code, read.start_s, read.margin},
                                 {"no signal", TRACE_NONE, read.start_s, -excess_nats}}};
    copier_trace(self->intake.out, TRACE_CHARACTER, &self->status.seen.signal, read.start_s, why);
}

void start_stop_start(void *object, const framing_start *where)
{
    start_stop *self = object;
    const settings *set = self->intake.set;
    const rx_mode *mode = settings_mode_of(set, &where->seen->signal);
    const double strictness = settings_strictness(set);
    self->status =
        (framing_status){.seen = *where->seen, .read_s = -INFINITY, .present_s = where->from_s};
    self->status.seen.count = 0;
    tracker_start(&self->tracker, where, !mode->keying.drops_carrier);
    frame_search_start(&self->search,
                       (frame_format){.mark = MARK_TONE,
                                      .bits = signal_bits(&where->seen->signal),
                                      .two_tones = set->config.only == RTTY_TONES_BOTH,
                                      .squelched = strictness > 0,
                                      .prior = mode->keying});
    envelope_squelch_start(&self->squelch, &self->tracker.heard, &self->search, strictness, 0);
    self->squelch.on_refusal = trace_is_on(&set->extras.trace) ? trace_refusal : NULL;
    self->squelch.context = self;
    /* Data may hold any pattern, so it is not scrutinised. */
    if (strictness > 0 && !mode->is_data)
        self->squelch.confirm = stranger_is_believed;
    intake_start(&self->intake, mode, where);
}

static void take_characters(start_stop *self, bool final)
{
    const intake_state now = intake_run(&self->intake, final);
    const double heard_s = intake_heard_s(&self->intake);
    framing_status *status = &self->status;
    status->busy = now.waiting || heard_s < now.last_end_s + ENDED_S;
    status->fits = now.fits;
    status->read_s = now.read_s;

    if (now.waiting || now.present)
        status->present_s = heard_s;
    if (heard_s > status->present_s + ENDED_S)
        copier_pause(self->intake.out);
}

void start_stop_advance(void *object, int64_t end)
{
    start_stop *self = object;
    envelopes *heard = &self->tracker.heard;
    while (envelopes_advance(heard, self->tracker.sides, end))
        frame_search_advance(&self->search, &heard->metric, &heard->rivals);
    tracker_limit_offsets(&self->tracker);
    arbiter_advance(&self->intake.arbiter, end);
    if (end / (int64_t)self->intake.audio->block % self->intake.set->effort->review_blocks == 0)
        take_characters(self, false);
}

void start_stop_stop(void *object, bool final)
{
    start_stop *self = object;
    if (final)
        take_characters(self, true);
    arbiter_stop(&self->intake.arbiter);
}

const framing_status *start_stop_status(const void *object)
{
    return &((const start_stop *)object)->status;
}

bool start_stop_covers(const void *object, const sighting *found)
{
    const start_stop *self = object;
    return signal_bits(&found->signal) == self->search.format.bits &&
           tracker_covers(&self->tracker, &found->signal, found->keyed);
}

static void *create(const settings *set, const working_audio *audio, copier *out)
{
    return start_stop_create_with(&sequence_demodulator, set, audio, out);
}

static double replay_s(double baud)
{
    return envelope_squelch_longest_wait_s(baud) + LEAD_S;
}

static const error_odds_model errors = {
    .own_weight = 1.2, .own_power = 1, .recent_weight = 0.5, .least = 0.0006, .after_break = 2.9};

const framing start_stop_framing = {.name = "start-stop",
                                    .create = create,
                                    START_STOP_VERBS,
                                    .replay_s = replay_s,
                                    .errors = &errors};
