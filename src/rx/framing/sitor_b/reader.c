#include "rx/framing/sitor_b/reader.h"

#include <float.h>
#include <stdlib.h>

#include "rx/detect/sequence/learner.h"
#include "rx/framing/sitor_b/slot_clock.h"

enum { SLOT_STEPS = SLOT_UNITS * UNIT_STEPS };
/* From a DX slot to its RX slot, both included. Slot 0, and every even one, is DX. */
enum { KEPT_SLOTS = REPEAT_SLOTS + 1 };
/*
 * The first examples are only guessed. Each pass reads them again with the model that the last pass
 * fitted.
 */
enum { TRAINING_PASSES = 2 };
/*
 * A model that expects far too loud a signal hears none, and so cannot learn. The reader starts
 * again after hearing nothing at this many locks.
 */
enum { MAX_INAUDIBLE_LOCKS = 3 };

/* A lock has the reader's clock if it is within this. The next alignment is a unit away. */
#define SAME_CLOCK_UNITS 0.5
/*
 * A lock has the reader's tones if it is within this: one offset of the bank, plus the error of a
 * peak.
 */
#define SAME_TONE_BAUDS 0.4

typedef struct {
    int64_t step;
    slot_scores scores;
    unsigned symbol; /* the likeliest, by what is known so far */
    bool audible;    /* it was likelier than noise */
} heard_slot;

struct sitor_reader {
    slot_paths paths;
    const rtty_receiver_config *config;
    learner learner;
    baseband heard;
    slot_clock clock;
    copy_history copies;
    heard_slot slots[KEPT_SLOTS];
    int64_t count;           /* of slots that have been heard */
    int inaudible_locks;     /* locks in a row whose newest pair was inaudible */
    int64_t first_unlearned; /* the learner has seen the slots before this one */
};

sitor_reader *sitor_reader_create(const rtty_receiver_config *config, double working_rate_hz)
{
    sitor_reader *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->config = config;
    if (baseband_init(&self->heard, working_rate_hz, config->diversity ? MAX_ANTENNAS : 1))
        return self;
    sitor_reader_destroy(self);
    return NULL;
}

void sitor_reader_destroy(sitor_reader *self)
{
    if (self)
        baseband_free(&self->heard);
    free_aligned(self);
}

static heard_slot *slot_at(sitor_reader *self, int64_t slot)
{
    return &self->slots[(slot + KEPT_SLOTS) % KEPT_SLOTS];
}

static void follow_clock(sitor_reader *self)
{
    self->learner.params.period_s = self->clock.slot_s;
    self->learner.params.baud = SLOT_UNITS / self->clock.slot_s;
}

/*
 * The baseband starts a unit early, since timing the first edge takes audio from both sides of it.
 */
static void rewind_to_start(sitor_reader *self)
{
    follow_clock(self);
    baseband_start(&self->heard, &self->learner.params,
                   slot_clock_start_s(&self->clock, 0) - self->clock.slot_s / SLOT_UNITS);
    slot_paths_begin(&self->paths, &self->learner.params);
    memset(self->slots, 0, sizeof self->slots);
    self->copies = (copy_history){0};
    self->count = 0;
}

/* Finds the step at which the next slot begins. False if the audio does not yet hold all of it. */
static bool place_slot(sitor_reader *self, const history *sides, int64_t *step)
{
    baseband *heard = &self->heard;
    const double position = slot_clock_start_s(&self->clock, self->count) * heard->tuners->rate_hz;
    *step = heard->steps + llround((position - heard->position) / heard->stride);
    while (heard->steps < *step + SLOT_STEPS && baseband_extend(heard, sides))
        continue;
    return heard->steps >= *step + SLOT_STEPS;
}

static bool hear_slot(sitor_reader *self, const history *sides)
{
    int64_t step;
    if (!place_slot(self, sides, &step))
        return false;
    const unsigned survivor = slot_at(self, self->count - 1)->symbol;
    heard_slot *slot = slot_at(self, self->count++);
    *slot =
        (heard_slot){step, slot_paths_hear(&self->paths, survivor, &self->heard, step), 0, false};
    slot->symbol = likeliest(slot->scores.of, SITOR_SYMBOLS);
    slot->audible = slot->scores.of[slot->symbol] > 0 && slot->scores.present_chance > 0.5;
    return true;
}

/* A slot that was lost in a fade would only teach noise. */
static void learn_from_slot(sitor_reader *self, learner *fitter, int64_t number)
{
    const heard_slot *slot = slot_at(self, number);
    if (number < self->first_unlearned || !slot->audible)
        return;
    learner_add_pattern(fitter, &self->heard, slot->step, sitor_pattern(slot->symbol));
    const example *seen = examples_newest(&fitter->seen);
    const edge_time edges = time_edges(seen, &self->learner.params);
    slot_clock_correct(&self->clock, number, seen->start_s + edges.units_late * seen->unit_s,
                       edges.precision);
}

/*
 * Whether a slot has ended by a time. It rounds to the nearest slot, since the time comes from the
 * lock's clock.
 */
static bool has_ended(const sitor_reader *self, int64_t slot, double by_s)
{
    return slot_clock_start_s(&self->clock, slot) + self->clock.slot_s / 2 <= by_s;
}

/*
 * Reads the next pair. It learns from the DX slot and the slot after it, which are the newest two
 * in succession that both copies have decided.
 */
static bool read_pair(sitor_reader *self, const history *sides, double end_s, learner *fitter,
                      weighed_pair *out)
{
    const int64_t rx = self->count < REPEAT_SLOTS ? REPEAT_SLOTS : self->count | 1;
    if (!has_ended(self, rx, end_s))
        return false;
    while (self->count <= rx)
        if (!hear_slot(self, sides))
            return false;
    const int64_t dx = rx - REPEAT_SLOTS;
    *out = copies_weigh(&self->copies, &slot_at(self, dx)->scores, &slot_at(self, rx)->scores);
    slot_at(self, dx)->symbol = sitor_dx_symbol(out->pair);
    slot_at(self, rx)->symbol = sitor_rx_symbol(out->pair);
    out->read.start_s = fmax(0, baseband_time_s(&self->heard, slot_at(self, dx)->step));
    learn_from_slot(self, fitter, dx);
    learn_from_slot(self, fitter, dx + 1);
    return true;
}

/*
 * Guesses a slot's symbol before there is a model. Each tone is compared with its own mean, since
 * one may be faded or jammed.
 */
static unsigned guess_symbol(const baseband *heard, int64_t step)
{
    float scores[SITOR_SYMBOLS] = {0};
    for (unsigned tone = 0; tone < TONES; tone++) {
        float powers[SLOT_UNITS] = {0};
        float total = FLT_MIN;
        for (int64_t unit = 0; unit < SLOT_UNITS; unit++) {
            for (unsigned antenna = 0; antenna < heard->antennas; antenna++)
                powers[unit] += power_of(
                    baseband_mean(heard, antenna, tone, step + unit * UNIT_STEPS, UNIT_STEPS));
            total += powers[unit];
        }
        for (unsigned symbol = 0; symbol < SITOR_SYMBOLS; symbol++)
            for (unsigned unit = 0; unit < SLOT_UNITS; unit++)
                if ((sitor_pattern(symbol) >> unit & 1) == tone)
                    scores[symbol] += sqrtf(powers[unit] / total);
    }
    return likeliest(scores, SITOR_SYMBOLS);
}

static void take_examples(sitor_reader *self, const history *sides, double end_s)
{
    int64_t step;
    for (rewind_to_start(self);
         slot_clock_start_s(&self->clock, self->count) < end_s && place_slot(self, sides, &step);
         self->count++)
        learner_add_pattern(&self->learner, &self->heard, step,
                            sitor_pattern(guess_symbol(&self->heard, step)));
    if (self->learner.seen.total > 0)
        learner_fit(&self->learner);
}

/*
 * Decides the same slots again with the model fitted to them, and fits it anew to that better
 * reading.
 */
static void retrain(sitor_reader *self, const history *sides, double end_s)
{
    learner second = self->learner;
    learner_forget(&second);
    rewind_to_start(self);
    weighed_pair unused;
    while (read_pair(self, sides, end_s, &second, &unused))
        continue;
    if (2 * second.seen.total > self->learner.seen.total) {
        self->learner = second;
        learner_fit(&self->learner);
    }
}

void sitor_reader_start(sitor_reader *self, const history *sides, const sitor_lock *lock,
                        double from_s)
{
    const double newest_s = lock->end_s - KEPT_SLOTS * lock->slot_s;
    const double earlier =
        clamp(floor((newest_s - from_s) / (2 * lock->slot_s)), 0, lock->pairs - 1);
    const double start_s = newest_s - 2 * earlier * lock->slot_s;
    const double end_s = fmin(lock->end_s, start_s + MAX_EXAMPLES * lock->slot_s);
    const rtty_signal signal = {.code = RTTY_CODE_SITOR_B,
                                .mark_hz = lock->tone_hz[MARK_TONE],
                                .space_hz = lock->tone_hz[SPACE_TONE],
                                .baud = SLOT_UNITS / lock->slot_s};
    learner_start(&self->learner, &signal, self->heard.antennas, self->config->only);
    self->learner.params.synchronous = true;
    slot_clock_start(&self->clock, start_s, lock->slot_s);
    self->first_unlearned = self->inaudible_locks = 0;
    take_examples(self, sides, end_s);
    /* So many guesses are wrong that a phase fitted to them would only confirm them. */
    self->learner.params.coherence =
        (coherence){self->learner.params.coherence.fade, PHASE_UNKNOWN, PHASE_UNKNOWN};
    for (int round = 0; round < TRAINING_PASSES; round++) {
        slot_clock_start(&self->clock, slot_clock_start_s(&self->clock, 0), self->clock.slot_s);
        retrain(self, sides, end_s);
    }
    self->first_unlearned = self->count - REPEAT_SLOTS + 1;
    rewind_to_start(self);
}

bool sitor_reader_keeps_time(const sitor_reader *self, const sitor_lock *lock)
{
    const double off_s =
        remainder(lock->end_s - slot_clock_start_s(&self->clock, 0), 2 * self->clock.slot_s);
    return fabs(off_s) * self->learner.params.baud < SAME_CLOCK_UNITS;
}

bool sitor_reader_follows(const sitor_reader *self, const sitor_lock *lock)
{
    const model *params = &self->learner.params;
    bool same = sitor_reader_keeps_time(self, lock) && self->inaudible_locks < MAX_INAUDIBLE_LOCKS;
    for (unsigned tone = 0; tone < TONES; tone++)
        same = same &&
               fabs(lock->tone_hz[tone] - params->tone_hz[tone]) < SAME_TONE_BAUDS * params->baud;
    return same;
}

static bool hears_last_pair(sitor_reader *self)
{
    return slot_at(self, self->count - KEPT_SLOTS)->audible ||
           slot_at(self, self->count - 1)->audible;
}

bool sitor_reader_next(sitor_reader *self, const history *sides, double end_s, weighed_pair *out)
{
    learner *fitter = &self->learner;
    if (!read_pair(self, sides, end_s, fitter, out))
        return false;
    const bool is_newest = !has_ended(self, self->count + 1, end_s);
    if (is_newest)
        self->inaudible_locks = hears_last_pair(self) ? 0 : self->inaudible_locks + 1;
    follow_clock(self);
    if (fitter->seen.total > fitter->fitted && learner_is_due(fitter))
        learner_fit(fitter);
    out->read.measured = learner_measure(fitter);
    return true;
}

static trace_reading read_alone(sitor_reader *self, int64_t number, const char *name)
{
    const heard_slot *slot = slot_at(self, number);
    slot_scores others = slot->scores;
    const unsigned best = likeliest(others.of, SITOR_SYMBOLS);
    others.of[best] = IMPOSSIBLE;
    return (trace_reading){name, (int)best, baseband_time_s(&self->heard, slot->step),
                           slot->scores.of[best] - others.of[likeliest(others.of, SITOR_SYMBOLS)]};
}

void sitor_reader_copies(sitor_reader *self, trace_reading copies[TRACE_READINGS])
{
    copies[0] = read_alone(self, self->count - 1 - REPEAT_SLOTS, "dx");
    copies[1] = read_alone(self, self->count - 1, "rx");
}
