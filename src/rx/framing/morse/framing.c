#include "rx/framing/morse/framing.h"

#include <stdlib.h>

#include "base/limits.h"
#include "cw/fist/code_tree.h"
#include "rx/framing/morse/follower.h"
#include "rx/framing/morse/trial.h"

/* When all signals are copied, a channel keeps this near to the pitch that it was opened for. */
#define OWN_RANGE_HZ 30.0
/* Keying that follows Morse within this long is likely to be its answer. */
#define ANSWER_S 5.0
/* A transmitter comes back to within this of its pitch. */
#define SAME_SENDER_HZ 6.0
/* A sender may change speed between words, but its level then stays within this. */
#define SAME_SENDER_DB 5.0
/* A silence of this long ends a transmission, though the same sender may resume it. */
#define ENDED_MORSE_S 2.5
/*
 * This much audio is kept, because a turn may begin some seconds back and the reader lags further.
 */
#define KEPT_AUDIO_S 7.0

typedef struct {
    double pitch_hz, heard_s;
    habits hand;
} known_fist;

/* Room for a contest station and its last few callers. */
enum { KNOWN_FISTS = 4 };

typedef struct {
    const settings *set;
    const working_audio *audio;
    const history *side;
    copier *out;
    follower follower;
    turn_reader *reader;
    bool has_read; /* the reader has given a letter in this turn */
    double heard_s;
    morse_letter last; /* the last letter given out; its node is the root if there is none */
    known_fist fists[KNOWN_FISTS];
    framing_status status;
} morse;

static rtty_signal signal_of(const morse *self, const morse_letter *letter)
{
    return morse_signal(self->set, letter->measured.pitch_hz, letter->wpm);
}

static void trace_letter(const morse *self, const morse_letter *letter, const char *verdict,
                         const char *rule)
{
    const rtty_signal signal = signal_of(self, letter);
    const double odds = letter->confidence / fmax(1 - letter->confidence, 1e-9);
    copier_trace(
        self->out, TRACE_CHARACTER, &signal, letter->from_s,
        (trace_decision){verdict, rule, {{"fist", (int)letter->node, letter->from_s, log(odds)}}});
}

static void drop_letter(void *context, const morse_letter *letter, const char *rule)
{
    trace_letter(context, letter, "dropped", rule);
}

static bool is_another_senders(const morse *self, const morse_letter *letter)
{
    const morse_letter *last = &self->last;
    const bool has_moved =
        fabs(letter->measured.pitch_hz - last->measured.pitch_hz) > SAME_SENDER_HZ;
    return last->node == CODE_ROOT || (!self->has_read && has_moved) ||
           (self->has_read && letter->is_new_speed &&
            (has_moved || fabs(letter->measured.snr_db - last->measured.snr_db) > SAME_SENDER_DB));
}

static void take_letter(void *context, const morse_letter *letter)
{
    morse *self = context;
    const rtty_signal signal = signal_of(self, letter);
    const double snr_db = letter->measured.snr_db;
    if (settings_strictness(self->set) > 0 &&
        !follower_heard_tone(&self->follower, signal.mark_hz, letter->from_s, letter->to_s)) {
        drop_letter(self, letter, "squelch");
        return;
    }
    const bool is_new = is_another_senders(self, letter);
    self->status.seen.signal = signal;
    self->status.read_s = letter->to_s;
    if (!copier_admit_at(self->out, &signal, snr_db, letter->from_s))
        return;
    if (is_new) {
        copier_trace(self->out, TRACE_SENDER, &signal, letter->from_s,
                     (trace_decision){.verdict = "new", .rule = "other-pitch"});
        copier_change_sender(self->out, &signal, letter->from_s);
    } else if (letter->starts_word && letter->from_s < self->last.to_s + MORSE_PAUSE_S) {
        const double middle_s = (self->last.to_s + letter->from_s) / 2;
        copier_print_text(self->out, &signal, snr_db,
                          &(timed_text){middle_s, middle_s, CODE_ROOT, " ", letter->confidence});
    }
    trace_letter(self, letter, "printed", "proved");
    copier_print_text(self->out, &signal, snr_db,
                      &(timed_text){letter->from_s, letter->to_s, letter->node,
                                    code_tree_text(letter->node), letter->confidence});
    self->last = *letter;
    self->has_read = true;
}

static void destroy(void *object)
{
    morse *self = object;
    turn_reader_destroy(self->reader);
    free(self);
}

static void *create(const settings *set, const working_audio *audio, copier *out)
{
    morse *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    *self = (morse){.set = set, .audio = audio, .out = out};
    self->reader =
        turn_reader_create(set, audio->rate_hz, (letter_sink){take_letter, drop_letter, self});
    if (self->reader)
        return self;
    destroy(self);
    return NULL;
}

/* The fist that was heard at a pitch, or else the one that has been silent the longest. */
static known_fist *fist_at(morse *self, double pitch_hz)
{
    known_fist *stalest = self->fists;
    for (known_fist *each = self->fists; each < self->fists + KNOWN_FISTS; each++) {
        if (fabs(each->pitch_hz - pitch_hz) < SAME_SENDER_HZ)
            return each;
        stalest = each->heard_s < stalest->heard_s ? each : stalest;
    }
    return stalest;
}

static void begin_turn(morse *self, double from_s)
{
    const double pitch_hz = self->follower.own.pitch_hz;
    const known_fist *known = fist_at(self, pitch_hz);
    const bool is_known = fabs(known->pitch_hz - pitch_hz) < SAME_SENDER_HZ;
    from_s = fmax(from_s, working_audio_oldest_s(self->audio));
    turn_reader_start(self->reader,
                      &(morse_turn){self->side, pitch_hz, from_s, is_known ? &known->hand : NULL,
                                    is_known || from_s < self->status.read_s + ANSWER_S});
    self->has_read = false;
    const rtty_signal signal = morse_signal(self->set, pitch_hz, 0);
    copier_trace(self->out, TRACE_SENDER, &signal, from_s,
                 (trace_decision){.verdict = "followed", .rule = "turn"});
}

static void end_turn(morse *self, double to_s)
{
    turn_reader_finish(self->reader, to_s);
    const double pitch_hz = self->last.measured.pitch_hz;
    if (self->has_read)
        *fist_at(self, pitch_hz) = (known_fist){pitch_hz, to_s, *fist_habits(self->reader->fist)};
}

static void start(void *object, const framing_start *where)
{
    morse *self = object;
    const settings *set = self->set;
    /* Only a trial sights a single tone. A channel that starts with no trial has no pitch yet. */
    const double found_hz = where->seen->keyed == RTTY_TONES_MARK ? where->seen->signal.mark_hz : 0;
    double low_hz = settings_bottom_hz(set), high_hz = settings_top_hz(set);
    if (set->config.all || settings_tell_tones(set)) {
        const double middle_hz = set->config.all ? found_hz : set->told.mark_hz;
        const double range_hz = set->config.all ? OWN_RANGE_HZ : set->config.afc_hz;
        low_hz = middle_hz - range_hz;
        high_hz = middle_hz + range_hz;
    }
    self->side = where->sides;
    self->heard_s = where->from_s;
    self->last.node = CODE_ROOT;
    memset(self->fists, 0, sizeof self->fists);
    self->status = (framing_status){
        .seen = *where->seen, .fits = true, .read_s = -INFINITY, .present_s = where->from_s};
    self->status.seen.keyed = RTTY_TONES_MARK;
    follower_start(&self->follower, &self->out->admission.surveys[where->seen->side], low_hz,
                   high_hz, where->from_s);
    if (found_hz > 0)
        begin_turn(self, follower_take(&self->follower, found_hz));
}

static void follow(morse *self, bool final)
{
    follower *watch = &self->follower;
    bool was_on = watch->is_on;
    for (change_of_turn change; follower_advance(watch, self->heard_s, final, &change);) {
        if (was_on)
            end_turn(self, change.end_s);
        if (was_on && self->has_read)
            follower_learn_last(watch);
        begin_turn(self, change.from_s);
        was_on = true;
        final = false;
    }
}

static void advance(void *object, int64_t end)
{
    morse *self = object;
    const turn_reader *reader = self->reader;
    self->heard_s = (double)end / self->audio->rate_hz;
    follow(self, false);
    if (!self->follower.is_on)
        return;
    turn_reader_advance(self->reader, self->heard_s);
    follower_learn(&self->follower, reader->key.tuner.tone_hz, turn_reader_is_promising(reader),
                   reader->is_proved);
    framing_status *status = &self->status;
    status->busy = reader->is_proved && !reader->is_at_rest;
    if (status->busy)
        status->present_s = self->heard_s;
    if (soft_key_weighed_s(&reader->key) > status->read_s + ENDED_MORSE_S && !status->busy)
        copier_pause(self->out);
}

static void stop(void *object, bool final)
{
    morse *self = object;
    follow(self, final);
    if (self->follower.is_on)
        end_turn(self, self->heard_s);
    self->follower.is_on = false;
}

static const framing_status *status(const void *object)
{
    return &((const morse *)object)->status;
}

/*
 * When one signal is copied, the follower chooses it and every sighting is covered, because a trial
 * may have found only its key clicks.
 */
static bool covers(const void *object, const sighting *found)
{
    const morse *self = object;
    const follower *watch = &self->follower;
    if (!self->set->config.all)
        return true;
    return watch->is_on && fabs(found->signal.mark_hz - watch->own.pitch_hz) < SAME_PITCH_HZ;
}

static double replay_s(double baud)
{
    (void)baud;
    return KEPT_AUDIO_S;
}

const framing morse_framing = {.name = "morse",
                               .trial = &morse_trial,
                               .create = create,
                               .start = start,
                               .advance = advance,
                               .stop = stop,
                               .status = status,
                               .covers = covers,
                               .destroy = destroy,
                               .replay_s = replay_s};
