#include "station/live_keyer.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "audio/card/stream.h"
#include "base/error.h"
#include "cw/keyer/keyer.h"
#include "cw/keyer/sounder.h"
#include "sys/clock.h"
#include "sys/thread.h"

#define TICK_S 0.001       /* the step of a keyer that runs by the system's clock */
#define PADDLE_WAIT_S 0.05 /* with a sidetone, the time between checks for a stop */
#define SILENT_CARD_S 2.0  /* a card with no callback for this long has gone */
#define DRAIN_MARGIN_S 0.1

/* Few steps are read ahead, so that a script cannot overflow the ring of reports. */
enum { RING_ROOM = 8192, STEPS_AHEAD = 256 };

/* A lock-free queue from one thread to another. Each thread changes only its own count. */
typedef struct {
    keyer_report items[RING_ROOM];
    _Atomic uint64_t put, taken;
} ring;

struct live_keyer {
    paddle_source *source;
    pthread_t thread;
    bool has_thread;
    ring steps, reports;
    atomic_bool stopping, source_ended, source_failed, overflowed, idle;
    rtty_error source_error;
    _Atomic int64_t clock_ns, ended_ns;
    atomic_uint asked_wpm; /* 0 once it has been taken */

    /* These belong to whichever thread runs the keyer. */
    rtty_keyer *keyer;
    bool started, stuck;
    int64_t offset_ns; /* the keyer's time less the running time */
    int64_t run_ns;
    sounder tone;
    mixer_outlet phones;
    float *buffer; /* the buffer that the callback is filling */
    int64_t buffer_start, frames_rendered, buffer_end;

    card_stream card;
    _Atomic int64_t frames_played;
    int64_t frames_seen;
    double seen_at_s;
};

static bool ring_put(ring *self, keyer_report item)
{
    if (self->put - self->taken == RING_ROOM)
        return false;
    self->items[self->put % RING_ROOM] = item;
    self->put++;
    return true;
}

static const keyer_report *ring_first(ring *self)
{
    return self->put == self->taken ? NULL : &self->items[self->taken % RING_ROOM];
}

static void report(live_keyer *self, keyer_report_kind kind, int64_t time_ns, unsigned value)
{
    if (!ring_put(&self->reports, (keyer_report){kind, time_ns, value}))
        self->overflowed = true;
}

static void render_up_to(live_keyer *self, int64_t frame)
{
    for (; self->frames_rendered < earlier(frame, self->buffer_end); self->frames_rendered++) {
        float *samples =
            self->buffer + (self->frames_rendered - self->buffer_start) * self->card.channels;
        sounder_render(&self->tone, samples, 1);
        if (self->phones.from)
            mixer_add(&self->phones, samples, 1);
        for (unsigned channel = 1; channel < self->card.channels; channel++)
            samples[channel] = samples[0];
    }
}

static void on_key(void *context, int64_t time_ns, bool down)
{
    live_keyer *self = context;
    render_up_to(self, llround(ns_to_seconds(time_ns - self->offset_ns) * self->tone.rate_hz));
    self->tone.down = down;
    report(self, KEYER_REPORT_KEY, time_ns, down);
}

static void take_step(live_keyer *self, keyer_report_kind kind, int64_t time_ns, unsigned value)
{
    if (kind == KEYER_REPORT_SPEED)
        keyer_set_speed(self->keyer, time_ns, value);
    else
        rtty_keyer_set_paddles(self->keyer, time_ns, value);
    report(self, kind, time_ns, value);
}

/*
 * Runs the keyer up to `run_ns` since the start. A step that has no time, or whose time has passed,
 * acts at the start of this stretch.
 */
static void run_keyer(live_keyer *self, int64_t run_ns)
{
    const bool no_more_steps = self->source_ended;
    const keyer_report *step = ring_first(&self->steps);
    if (!self->started && step) {
        self->started = true;
        self->offset_ns = step->time_ns - self->run_ns;
    }
    const int64_t from_ns = self->run_ns + self->offset_ns;
    const int64_t to_ns = run_ns + self->offset_ns;
    self->run_ns = run_ns;
    if (!self->started)
        return;

    const unsigned asked_wpm = atomic_exchange(&self->asked_wpm, 0);
    if (asked_wpm)
        take_step(self, KEYER_REPORT_SPEED, from_ns, asked_wpm);
    for (; step && step->time_ns < to_ns; step = ring_first(&self->steps)) {
        take_step(self, step->kind, later(from_ns, step->time_ns), step->value);
        self->steps.taken++;
    }
    rtty_keyer_advance(self->keyer, to_ns);
    if (self->stuck != rtty_keyer_stuck(self->keyer) && (self->stuck = !self->stuck))
        report(self, KEYER_REPORT_STUCK, to_ns, 0);
    self->idle = !step && rtty_keyer_idle(self->keyer);
    if (no_more_steps && self->idle && self->ended_ns == NEVER_NS)
        self->ended_ns = to_ns;
    self->clock_ns = to_ns;
}

static int on_playback(const void *input, void *output, unsigned long count,
                       const PaStreamCallbackTimeInfo *times, PaStreamCallbackFlags flags,
                       void *context)
{
    (void)input, (void)times, (void)flags;
    live_keyer *self = context;
    self->buffer = output;
    self->buffer_start = self->buffer_end;
    self->buffer_end += (int64_t)count;
    run_keyer(self, seconds_to_ns((double)self->buffer_end / self->tone.rate_hz));
    render_up_to(self, self->buffer_end);
    self->frames_played = self->buffer_end;
    return paContinue;
}

/* Takes every step that is waiting, as far as there is room. Returns false if there was no room. */
static bool read_paddles(live_keyer *self, double timeout_s)
{
    while (!self->source_ended && self->steps.put - self->steps.taken < STEPS_AHEAD) {
        script_step step = {0};
        const paddles_status status =
            paddles_next(self->source, timeout_s, &step, &self->source_error);
        if (status == PADDLES_STILL)
            return true;
        if (status != PADDLES_MOVED)
            step = (script_step){self->source->parser.step.time_ns, 0};
        const unsigned wpm = status == PADDLES_MOVED ? self->source->parser.wpm : 0;
        ring_put(&self->steps,
                 wpm ? (keyer_report){KEYER_REPORT_SPEED, step.time_ns, wpm}
                     : (keyer_report){KEYER_REPORT_PADDLES, step.time_ns, step.paddles});
        self->source_failed = status == PADDLES_FAILED;
        self->source_ended = status != PADDLES_MOVED;
        timeout_s = 0;
    }
    return false;
}

static void *watch_paddles(void *context)
{
    live_keyer *self = context;
    const bool runs_keyer = !self->card.stream;
    const double started_s = monotonic_s();
    while (!self->stopping) {
        if (!read_paddles(self, runs_keyer ? TICK_S : PADDLE_WAIT_S))
            sleep_until_s(monotonic_s() + TICK_S);
        if (runs_keyer)
            run_keyer(self, seconds_to_ns(monotonic_s() - started_s));
    }
    return NULL;
}

static bool open_sidetone(live_keyer *self, const sidetone_spec *spec, rtty_error *error)
{
    const card_request request = {.direction = CARD_PLAYBACK,
                                  .device = spec->card.device,
                                  .rate_hz = spec->card.rate_hz,
                                  .channels = spec->card.channels,
                                  .latency_s = spec->latency_s,
                                  .callback = on_playback,
                                  .context = self};
    if (!card_open(&self->card, &request, error))
        return false;
    self->tone.rate_hz = self->card.rate_hz;
    self->phones.from = spec->mixer;
    return sounder_tune(&self->tone, spec->pitch_hz, spec->amplitude, error);
}

static bool start_thread(live_keyer *self, rtty_error *error)
{
    self->has_thread = thread_start(&self->thread, watch_paddles, self, error);
    return self->has_thread;
}

live_keyer *live_keyer_start(const rtty_keyer_config *config, paddle_source *source,
                             const sidetone_spec *sidetone, rtty_error *error)
{
    live_keyer *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    rtty_keyer_config own = *config;
    own.on_key = on_key;
    own.context = self;
    self->source = source;
    self->clock_ns = -1;
    self->ended_ns = NEVER_NS;
    self->started = source->spec.kind != PADDLES_SCRIPT || source->input.is_file;
    read_paddles(self, 0); /* a script's first steps must not wait for the thread to start */
    if ((self->keyer = rtty_keyer_create(&own, error)) != NULL &&
        (!sidetone || open_sidetone(self, sidetone, error)) && start_thread(self, error) &&
        (!sidetone || card_start(&self->card, error))) {
        self->seen_at_s = monotonic_s();
        return self;
    }
    live_keyer_stop(self);
    return NULL;
}

void live_keyer_set_speed(live_keyer *self, unsigned wpm)
{
    self->asked_wpm = wpm;
}

double live_keyer_latency_s(const live_keyer *self)
{
    return self->card.latency_s;
}

static bool check_card(live_keyer *self, rtty_error *error)
{
    const int64_t frames = self->frames_played;
    if (frames != self->frames_seen)
        self->seen_at_s = monotonic_s();
    self->frames_seen = frames;
    return (Pa_IsStreamActive(self->card.stream) == 1 &&
            monotonic_s() - self->seen_at_s < SILENT_CARD_S) ||
           card_lost(&self->card, error);
}

bool live_keyer_check(live_keyer *self, keyer_progress *progress, rtty_error *error)
{
    const double unheard_s = self->card.stream ? self->card.latency_s + DRAIN_MARGIN_S : 0;
    const int64_t ended_ns = self->ended_ns;
    progress->clock_ns = self->clock_ns;
    progress->ended = ended_ns <= progress->clock_ns - seconds_to_ns(unheard_s);
    progress->idle = self->idle;
    if (self->source_failed) {
        *error = self->source_error;
        return false;
    }
    if (self->overflowed)
        return failure(error, "the keyer's output is not keeping up: check what is reading it");
    return !self->card.stream || check_card(self, error);
}

bool live_keyer_next(live_keyer *self, keyer_report *report)
{
    const keyer_report *first = ring_first(&self->reports);
    if (first) {
        *report = *first;
        self->reports.taken++;
    }
    return first != NULL;
}

void live_keyer_resume(live_keyer *self)
{
    self->seen_at_s = monotonic_s();
}

void live_keyer_stop(live_keyer *self)
{
    if (!self)
        return;
    self->stopping = true;
    if (self->has_thread)
        pthread_join(self->thread, NULL);
    card_close(&self->card);
    rtty_keyer_destroy(self->keyer);
    free(self);
}
