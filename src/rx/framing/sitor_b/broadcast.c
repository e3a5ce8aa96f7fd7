#include "rx/framing/sitor_b/broadcast.h"

#include "code/signal.h"

/* A lock is read once the steps just after it, which may fit better, have been searched too. */
#define SETTLING_SLOTS 0.6
/* Characters lost in a fade of up to this long are printed as lost. After it, a line begins. */
#define LONGEST_FADE_S 5.0

bool broadcast_init(broadcast *self, const settings *set, const working_audio *audio)
{
    self->audio = audio;
    self->reader =
        settings_allow_sitor(set) ? sitor_reader_create(&set->config, audio->rate_hz) : NULL;
    return self->reader || !settings_allow_sitor(set);
}

void broadcast_free(broadcast *self)
{
    sitor_reader_destroy(self->reader);
}

void broadcast_start(broadcast *self, double from_s)
{
    self->reading = false;
    self->locked_s = self->read_s = from_s;
}

static void take_tones(rtty_signal *signal, double mark_hz, double space_hz)
{
    signal->mark_hz = mark_hz;
    signal->space_hz = space_hz;
    signal_derive_tones(signal);
}

bool broadcast_is_due(const broadcast *self, const tracker *front, double heard_s)
{
    const sitor_lock *lock = &front->pairs.latest;
    return lock->pairs > 0 && lock->end_s > self->locked_s &&
           heard_s > lock->end_s + SETTLING_SLOTS * lock->slot_s;
}

void broadcast_read(broadcast *self, tracker *front, const history *sides, rtty_signal *signal,
                    copier *out)
{
    const sitor_lock *lock = &front->pairs.latest;
    const double oldest_s = working_audio_oldest_s(self->audio);
    const double first_s = lock->end_s - 2 * lock->pairs * lock->slot_s;
    const bool goes_on = self->reading && first_s < self->read_s + LONGEST_FADE_S;
    if (!goes_on || self->read_s < oldest_s || !sitor_reader_follows(self->reader, lock)) {
        sitor_reader_start(self->reader, sides, lock, fmax(self->read_s, oldest_s));
        take_tones(signal, lock->tone_hz[MARK_TONE], lock->tone_hz[SPACE_TONE]);
    }
    if (!goes_on)
        copier_change_sender(out, signal, first_s);
    self->reading = true;
    self->locked_s = lock->end_s;
    for (frame next; sitor_reader_next(self->reader, sides, lock->end_s, &next);) {
        self->read_s = next.start_s + lock->slot_s;
        take_tones(signal, next.measured.mark_hz, next.measured.space_hz);
        signal->baud = next.measured.baud;
        tracker_steer(front, signal);
        /* A service signal prints nothing, but one that is a mere guess may be a lost character. */
        if (next.code == SITOR_PHASING && next.confidence > 0)
            continue;
        next.code = next.code == SITOR_PHASING ? BAUDOT_BLANK : next.code;
        copier_print(out, &next);
    }
}
