#include "rx/detect/sequence/sequence.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/vector.h"
#include "rx/detect/sequence/learner.h"
#include "rx/detect/sequence/search.h"

/* The longest wait from a character's start to its decision. More would gain next to nothing. */
#define PATIENCE_S 1.15
/* The rings must also hold the units between decisions, and one on each side of the wait. */
enum { MAX_PATIENCE_STEPS = RECENT_STEPS - 8 * UNIT_STEPS };
/* A decision costs about as much as a row does, and a character spans several. */
enum { UNITS_A_DECISION = 3 };
/*
 * Above this SNR of a unit, the envelope detector's reading is good enough to learn from, and the
 * examples are not decided again.
 */
#define CLEAR_UNIT_SNR 30.0

typedef struct {
    const rtty_receiver_config *config;
    frame_sink sink;
    double start_s;
    int64_t pushed;   /* the number of the next sample */
    double studied_s; /* the learner has seen the characters that start before this */
    bool gone;
    learner learner;
    baseband heard;
    search search;
} sequence;

static void destroy(void *demod)
{
    sequence *self = demod;
    baseband_free(&self->heard);
    free_aligned(self);
}

static void *create(const rtty_receiver_config *config, double working_rate_hz, frame_sink sink)
{
    sequence *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->config = config;
    self->sink = sink;
    if (baseband_init(&self->heard, working_rate_hz, config->diversity ? MAX_ANTENNAS : 1))
        return self;
    destroy(self);
    return NULL;
}

static void view(const sequence *self, audio_block audio, history *sides)
{
    for (unsigned antenna = 0; antenna < self->heard.antennas; antenna++)
        sides[antenna] = (history){.samples = (float *)audio.side[antenna],
                                   .first = self->pushed,
                                   .end = self->pushed + (int64_t)audio.count};
}

static void rewind_to_start(sequence *self)
{
    baseband_start(&self->heard, &self->learner.params, self->start_s);
    search_start(&self->search, &self->heard, &self->learner.params);
}

static int64_t patience_steps(const sequence *self)
{
    return (int64_t)fmin(PATIENCE_S * self->learner.params.baud * UNIT_STEPS, MAX_PATIENCE_STEPS);
}

static void take_examples(sequence *self, const briefing *known, const history *sides)
{
    baseband *heard = &self->heard;
    const model *params = &self->learner.params;
    const double from_s = known->examples->start_s - 1 / params->baud;
    baseband_start(heard, params, from_s);
    for (size_t n = 0; n < known->example_count; n++) {
        const double samples = (known->examples[n].start_s - from_s) * heard->tuners->rate_hz;
        const int64_t step = llround(samples / heard->stride);
        const int64_t end = step + model_frame_steps(params);
        while (heard->steps < end && baseband_extend(heard, sides))
            continue;
        if (heard->steps >= end)
            learner_add(&self->learner, heard, step, known->examples[n].code);
    }
}

static bool is_time_to_decide(const sequence *self)
{
    return self->heard.steps / UNIT_STEPS % UNITS_A_DECISION == 0;
}

/* False once the signal has gone. */
static bool collect(sequence *self, learner *fitter, int64_t patience)
{
    for (;;) {
        const decision next = search_decide(&self->search, patience);
        if (next.kind != DECISION_CHARACTER)
            return next.kind == DECISION_WAIT;
        learner_add(fitter, &self->heard, next.step, next.code);
    }
}

/*
 * Decides the examples again with the model that was fitted to them, and refits it to that better
 * reading.
 */
static void decide_examples_again(sequence *self, const history *sides)
{
    learner second = self->learner;
    learner_forget(&second);
    rewind_to_start(self);
    bool present = true;
    while (present && baseband_extend(&self->heard, sides)) {
        search_advance(&self->search);
        present = !is_time_to_decide(self) || collect(self, &second, patience_steps(self));
    }
    if (present)
        collect(self, &second, 0);
    if (2 * second.seen.total > self->learner.seen.total) {
        self->learner = second;
        learner_fit(&self->learner);
    }
}

static void tune(void *demod, const briefing *known)
{
    sequence *self = demod;
    learner *fitter = &self->learner;
    self->start_s = known->start_s;
    self->search.narrow = known->narrow_beam;
    self->pushed = llround(known->start_s * self->heard.tuners->rate_hz);
    if (known->resumes)
        learner_resume(fitter, &known->signal);
    else
        learner_start(fitter, &known->signal, self->heard.antennas, self->config->only);
    history sides[MAX_ANTENNAS];
    view(self, known->ahead, sides);
    take_examples(self, known, sides);
    self->gone = fitter->seen.total == 0;
    if (self->gone)
        return;
    learner_fit(fitter);
    if (fitter->unit_snr < CLEAR_UNIT_SNR && !known->narrow_beam && !known->resumes)
        decide_examples_again(self, sides);
    self->studied_s = fitter->params.tone_s + 2 / fitter->params.baud;
    rewind_to_start(self);
}

static void deliver(sequence *self, decision decided)
{
    learner *fitter = &self->learner;
    const double start_s = baseband_time_s(&self->heard, decided.step);
    if (start_s > self->studied_s)
        learner_add(fitter, &self->heard, decided.step, decided.code);
    if (learner_is_due(fitter)) {
        learner_fit(fitter);
        search_follow(&self->search);
    }
    frame received = {.code = decided.code,
                      .start_s = fmax(0, start_s),
                      .confidence = decided.confidence,
                      .measured = learner_measure(fitter)};
    memcpy(received.bit_margins, decided.bit_margins, fitter->params.bits * sizeof(float));
    self->sink.on_frame(self->sink.context, &received);
}

static void decide(sequence *self, int64_t patience)
{
    while (!self->gone) {
        const decision next = search_decide(&self->search, patience);
        if (next.kind == DECISION_WAIT)
            return;
        if (next.kind == DECISION_CHARACTER)
            deliver(self, next);
        self->gone = next.kind == DECISION_GONE;
    }
}

static void push(void *demod, audio_block audio)
{
    sequence *self = demod;
    history sides[MAX_ANTENNAS];
    view(self, audio, sides);
    self->pushed += (int64_t)audio.count;
    while (!self->gone && baseband_extend(&self->heard, sides)) {
        search_advance(&self->search);
        if (is_time_to_decide(self))
            decide(self, patience_steps(self));
    }
    if (self->gone)
        self->sink.on_loss(self->sink.context);
}

static void finish(void *demod)
{
    decide(demod, 0);
}

const demodulator sequence_demodulator = {.name = "sequence",
                                          .only_for_doubts = true,
                                          .create = create,
                                          .tune = tune,
                                          .push = push,
                                          .finish = finish,
                                          .destroy = destroy};
