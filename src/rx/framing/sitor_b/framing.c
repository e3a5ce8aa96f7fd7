#include "rx/framing/sitor_b/framing.h"

#include <float.h>

#include "code/signal.h"
#include "rx/framing/sitor_b/gaps.h"
#include "rx/framing/sitor_b/reader.h"
#include "rx/framing/tracker.h"

/* A lock is read once the steps just after it, which may fit better, have been searched too. */
#define SETTLING_SLOTS 0.6
/*
 * Characters lost in a fade of up to this long are printed as lost. A longer fade starts a new
 * line.
 */
#define LONGEST_BRIDGED_FADE_S 5.0
/*
 * The channel stays busy for this long after a lock. There is a lock only while the best path is
 * gaining, which on a weak signal it does only at times.
 */
#define UNLOCKED_S 2.0

typedef struct {
    tracker tracker;
    pairing pairs;
    sitor_reader *reader;
    const working_audio *audio;
    copier *out;
    gaps gaps;
    framing_status status;
    bool reading;
    bool has_read;   /* a pair of this sender has been more than a guess */
    double locked_s; /* the end of the last lock that was taken */
    double read_s;   /* no DX slot before this is to be printed */
} sitor_b;

static void destroy(void *object)
{
    sitor_b *self = object;
    tracker_free(&self->tracker);
    sitor_reader_destroy(self->reader);
    free_aligned(self);
}

static void *create(const settings *set, const working_audio *audio, copier *out)
{
    sitor_b *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->audio = audio;
    self->out = out;
    gaps_init(&self->gaps, out);
    self->reader = sitor_reader_create(&set->config, audio->rate_hz);
    if (self->reader && tracker_init(&self->tracker, set, audio->rate_hz))
        return self;
    destroy(self);
    return NULL;
}

static void skip_to(sitor_b *self, double time_s)
{
    self->reading = false;
    self->locked_s = self->read_s = time_s;
}

static void start(void *object, const framing_start *where)
{
    sitor_b *self = object;
    self->status = (framing_status){
        .seen = *where->seen, .fits = true, .read_s = -INFINITY, .present_s = where->from_s};
    tracker_start(&self->tracker, where, false);
    pairing_start(&self->pairs, settings_strictness(self->tracker.set));
    skip_to(self, where->from_s);
}

static void take_tones(rtty_signal *signal, double mark_hz, double space_hz)
{
    signal->mark_hz = mark_hz;
    signal->space_hz = space_hz;
    signal_derive_tones(signal);
}

static void trace_pair(sitor_b *self, const weighed_pair *pair)
{
    const bool is_guess = is_lost(&pair->read);
    const bool is_service = !is_guess && pair->read.code == SITOR_PHASING;
    const bool prints = self->has_read && !is_service && !pair->is_foreign;
    trace_decision why = {.verdict = prints ? "printed" : "dropped",
                          .rule = pair->is_foreign ? "other-sender"
                                  : is_guess       ? "lost"
                                  : is_service     ? "service-signal"
                                                   : "both-copies"};
    sitor_reader_copies(self->reader, why.readings);
    copier_trace(self->out, TRACE_CHARACTER, &self->status.seen.signal, pair->read.start_s, why);
}

static void take_pair(sitor_b *self, const weighed_pair *pair)
{
    const measurement *measured = &pair->read.measured;
    rtty_signal *signal = &self->status.seen.signal;
    take_tones(signal, measured->mark_hz, measured->space_hz);
    signal->baud = measured->baud;
    tracker_steer(&self->tracker, signal);
    /* A guess may be a lost character, but before anything has been read it is only noise. */
    self->has_read |= !is_lost(&pair->read);
    if (copier_traces(self->out))
        trace_pair(self, pair);
    if (pair->is_foreign)
        gaps_break(&self->gaps);
    else if (self->has_read)
        gaps_take(&self->gaps, &pair->read);
}

static double lock_start_s(const sitor_lock *lock)
{
    return lock->end_s - 2 * lock->pairs * lock->slot_s;
}

/* Whether a reader that starts again on this lock will miss no pair, and keep the same clock. */
static bool is_seamless(const sitor_b *self, const sitor_lock *lock)
{
    return sitor_reader_keeps_time(self->reader, lock) &&
           lock_start_s(lock) <= self->read_s + 2 * lock->slot_s &&
           self->read_s >= working_audio_oldest_s(self->audio);
}

static void read_up_to(sitor_b *self, const sitor_lock *lock)
{
    rtty_signal *signal = &self->status.seen.signal;
    const history *sides = self->tracker.sides;
    const double oldest_s = working_audio_oldest_s(self->audio);
    const double first_s = lock_start_s(lock);
    const bool goes_on = self->reading && first_s < self->read_s + LONGEST_BRIDGED_FADE_S;
    if (!goes_on || self->read_s < oldest_s || !sitor_reader_follows(self->reader, lock)) {
        if (goes_on && !is_seamless(self, lock)) {
            gaps_break(&self->gaps);
            /* With a new clock, a pair that overlaps the last one may be the same pair again. */
            self->read_s += lock->slot_s;
        }
        sitor_reader_start(self->reader, sides, lock, fmax(self->read_s, oldest_s));
        take_tones(signal, lock->tone_hz[MARK_TONE], lock->tone_hz[SPACE_TONE]);
        copier_trace(self->out, TRACE_SENDER, signal, fmax(first_s, self->read_s),
                     (trace_decision){.verdict = goes_on ? "resumes" : "new", .rule = "lock"});
    }
    if (!goes_on)
        gaps_change_sender(&self->gaps, signal, first_s);
    self->has_read &= goes_on;
    self->reading = true;
    self->locked_s = lock->end_s;
    for (weighed_pair pair; sitor_reader_next(self->reader, sides, lock->end_s, &pair);) {
        self->read_s = pair.read.start_s + lock->slot_s;
        take_pair(self, &pair);
    }
}

static void judge_sender(sitor_b *self, const sitor_lock *lock, double heard_s)
{
    rtty_signal locked = self->status.seen.signal;
    take_tones(&locked, lock->tone_hz[MARK_TONE], lock->tone_hz[SPACE_TONE]);
    copier_admit(self->out, (sender_levels){&locked, fmax(lock->power, FLT_MIN), 0, heard_s},
                 lock->end_s);
}

static void take_lock(sitor_b *self, const sitor_lock *lock, double heard_s)
{
    const admission *gate = &self->out->admission;
    if (!self->status.busy || admission_snr_is_stale(gate, heard_s))
        judge_sender(self, lock, heard_s);
    self->status.read_s = self->status.present_s = lock->end_s;
    self->status.busy = true;
    if (gate->refused)
        skip_to(self, lock->end_s);
    else
        read_up_to(self, lock);
}

static void advance(void *object, int64_t end)
{
    sitor_b *self = object;
    while (envelopes_advance(&self->tracker.heard, self->tracker.sides, end))
        pairing_advance(&self->pairs, &self->tracker.heard);
    tracker_limit_offsets(&self->tracker);

    const double heard_s = (double)end / self->audio->rate_hz;
    const sitor_lock *lock = &self->pairs.latest;
    if (lock->pairs > 0 && lock->end_s > self->locked_s &&
        heard_s > lock->end_s + SETTLING_SLOTS * lock->slot_s)
        take_lock(self, lock, heard_s);
    self->status.busy &= heard_s < self->status.read_s + UNLOCKED_S;
    if (!self->status.busy || self->out->admission.refused) {
        gaps_flush(&self->gaps);
        copier_pause(self->out);
    }
}

static void stop(void *object, bool final)
{
    (void) final;
    gaps_flush(&((sitor_b *)object)->gaps);
}

static const framing_status *status(const void *object)
{
    return &((const sitor_b *)object)->status;
}

static bool covers(const void *object, const sighting *found)
{
    return tracker_covers(&((const sitor_b *)object)->tracker, &found->signal, found->keyed);
}

const framing sitor_b_framing = {.name = "sitor-b",
                                 .trial = &sitor_b_trial,
                                 .create = create,
                                 .start = start,
                                 .advance = advance,
                                 .stop = stop,
                                 .status = status,
                                 .covers = covers,
                                 .destroy = destroy};
