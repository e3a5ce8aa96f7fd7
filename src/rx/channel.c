#include "rx/channel.h"

#include <float.h>
#include <stdlib.h>

#include "rx/copy/admission.h"
#include "rx/framing/start_stop/intake.h"

/* A frugal receiver looks for characters once in this many blocks: still once in each. */
enum { FRUGAL_BLOCKS = 4 };
/* SITOR-B is locked only while it is gaining, which a weak signal does by fits and starts. */
#define UNLOCKED_S 2.0
/* A channel has overlooked a signal if a trial reads this many characters after its last. */
enum { LEAST_OVERLOOKED = 3 };

channel *channel_create(unsigned number, const settings *set, const working_audio *audio,
                        survey *surveys, rtty_report *report)
{
    channel *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->set = set;
    self->audio = audio;
    self->surveys = surveys;
    self->report = report;
    copier_init(&self->copier, number, set, report);
    if (tracker_init(&self->tracker, set, audio->rate_hz) &&
        arbiter_init(&self->arbiter, &set->config, audio, &self->copier) &&
        broadcast_init(&self->broadcast, set, audio))
        return self;
    channel_destroy(self);
    return NULL;
}

void channel_destroy(channel *self)
{
    if (!self)
        return;
    tracker_free(&self->tracker);
    arbiter_free(&self->arbiter);
    broadcast_free(&self->broadcast);
    free_aligned(self);
}

static void take_lock(channel *self, const sitor_lock *lock)
{
    const sender_estimate sender = {.tone_hz = {lock->tone_hz[0], lock->tone_hz[1]},
                                    .power = fmax(lock->power, FLT_MIN)};
    if (!self->busy || admission_snr_is_stale(self))
        admission_judge(self, &sender);
    self->explained_s = self->present_s = lock->end_s;
    self->busy = true;
    if (self->refused)
        broadcast_start(&self->broadcast, lock->end_s);
    else
        broadcast_read(&self->broadcast, &self->tracker, channel_sides(self), &self->seen.signal,
                       &self->copier);
}

static void take_pairs(channel *self)
{
    if (broadcast_is_due(&self->broadcast, &self->tracker, channel_heard_s(self)))
        take_lock(self, &self->tracker.pairs.latest);
    self->busy &= channel_heard_s(self) < self->explained_s + UNLOCKED_S;
    if (!self->busy || self->refused)
        copier_pause(&self->copier);
}

void channel_advance(channel *self)
{
    const history *sides = channel_sides(self);
    if (self->arbiter.standing) {
        arbiter_advance(&self->arbiter, sides->end);
        return;
    }
    /* A block at a time even in catching up, so that it decides just as it would have live. */
    while (self->open && self->fed < sides->end) {
        self->fed += (int64_t)min_size(self->audio->block, (size_t)(sides->end - self->fed));
        tracker_advance(&self->tracker, sides, self->fed);
        arbiter_advance(&self->arbiter, self->fed);
        if (self->tracker.synchronous)
            take_pairs(self);
        else if (!self->set->frugal || self->fed / (int64_t)self->audio->block % FRUGAL_BLOCKS == 0)
            intake_run(self, false);
    }
}

static bool covers(const channel *self, const sighting *found)
{
    return self->open && (found->side == self->seen.side || self->set->config.diversity) &&
           tracker_covers(&self->tracker, &found->signal, found->keyed);
}

void channel_open(channel *self, const sighting *seen, double from_s)
{
    /* A trial hears only close to its tones. If it has heard more than we did, so should we. */
    const bool narrow = covers(self, seen);
    channel_close(self, false);
    self->open = true;
    self->seen = *seen;
    self->seen.count = self->count = 0;
    self->fed = llround(from_s * self->audio->rate_hz);
    self->gain = USUAL_GAIN;
    self->explained_s = self->present_s = from_s;
    self->upheld_s = self->stood_in_s = self->copier.copied_s = -INFINITY;
    tracker_start(&self->tracker, seen, from_s, narrow);
    broadcast_start(&self->broadcast, from_s);
    channel_advance(self);
}

void channel_stand(channel *self, const rtty_signal *signal)
{
    copier_change_sender(&self->copier, signal, 0);
    arbiter_stand(&self->arbiter, channel_sides(self), signal);
}

void channel_close(channel *self, bool final)
{
    if (self->open && final && !self->tracker.synchronous)
        intake_run(self, true);
    arbiter_stop(&self->arbiter);
    copier_pause(&self->copier);
    self->open = self->busy = self->arbiter.knows_sender = false;
    self->idle_hz = 0;
}

bool channel_explains(const channel *self)
{
    return self->busy && intake_format_fits(self);
}

bool channel_upheld_by(channel *self, const sighting *found)
{
    size_t missed = 0;
    for (size_t n = 0; n < found->count; n++)
        missed += found->codes[n].start_s > self->copier.copied_s;
    const bool overlooked = !self->busy && missed >= LEAST_OVERLOOKED && !self->refused &&
                            channel_heard_s(self) > self->tracker.narrowed_s;
    const bool upheld = covers(self, found) && !overlooked;
    if (upheld)
        self->upheld_s = channel_heard_s(self);
    return upheld;
}
