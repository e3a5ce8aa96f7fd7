#include "rx/framing/morse/trial.h"

#include <stdlib.h>

#include "base/limits.h"

/* The work of reading a second of audio, in units of one step of a start-stop search. */
#define WORK_PER_SECOND 8e3
/*
 * A trial needs only this lead, in nats, because the channel that it opens has more audio and
 * proves the Morse again. If Morse is the only mode sought, a trial needs no more than an answer
 * does.
 */
#define MIN_LEAD 12.0

typedef struct {
    const settings *set;
    double rate_hz;
    turn_reader *reader;
    sighting *seen;
} trial;

rtty_signal morse_signal(const settings *set, double pitch_hz, double wpm)
{
    return (rtty_signal){.size = sizeof(rtty_signal),
                         .code = RTTY_CODE_MORSE,
                         .usos = RTTY_USOS_OFF,
                         .mark_hz = pitch_hz,
                         .space_hz = pitch_hz,
                         .baud = wpm / UNIT_S_AT_1_WPM,
                         .stop_units = 1,
                         .verbatim = set->told.verbatim};
}

/* The sighting gets no codes. A channel lags behind a trial, and would seem to have missed them. */
static void take_letter(void *context, const morse_letter *letter)
{
    const trial *self = context;
    self->seen->signal = morse_signal(self->set, letter->measured.pitch_hz, letter->wpm);
    self->seen->power = self->reader->key.levels.level * self->reader->key.levels.level;
}

static void destroy(void *object)
{
    trial *self = object;
    turn_reader_destroy(self->reader);
    free(self);
}

static void *create(const settings *set, double rate_hz)
{
    trial *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    *self = (trial){.set = set, .rate_hz = rate_hz};
    self->reader = turn_reader_create(set, rate_hz, (letter_sink){take_letter, NULL, self});
    if (self->reader)
        return self;
    destroy(self);
    return NULL;
}

static void run_trial(void *object, candidate pair, trial_terms terms, trial_result *out)
{
    trial *self = object;
    if (!pair.mode) /* a pair of tones is some other framing's */
        return;
    const double now_s = (double)terms.audio->end / self->rate_hz;
    self->seen = &out->seen;
    out->seen = (sighting){.keyed = RTTY_TONES_MARK};
    turn_reader_start(self->reader, &(morse_turn){terms.audio, pair.tone_hz[MARK_TONE],
                                                  terms.from_s, NULL, true});
    turn_reader_finish(self->reader, now_s);
    out->work = (size_t)(WORK_PER_SECOND * (now_s - terms.from_s));
    out->merit = proof_lead(&self->reader->proof);
    out->baud = out->seen.signal.baud;
    const bool passes = out->baud > 0 && (self->set->mode->has_one_tone || out->merit > MIN_LEAD);
    out->outcome = passes ? TRIAL_PASSED : TRIAL_REFUSED;
    out->rule = passes                                   ? "proved"
                : proof_has_failed(&self->reader->proof) ? "other-mode"
                                                         : "little-evidence";
}

const trial_verbs morse_trial = {create, run_trial, destroy, NULL};
