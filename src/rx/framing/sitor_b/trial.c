/* SITOR-B's trial. Its code alone proves the signal and shows the polarity, so no rival is used. */
#include "code/signal.h"
#include "rx/framing/scrutiny.h"
#include "rx/framing/sitor_b/framing.h"
#include "rx/framing/sitor_b/lock_shapes.h"

/*
 * Start-stop can frame SITOR-B's phasing. So once the pairs of repeated characters have this merit,
 * the trial stays open, which keeps start-stop from being tried.
 */
#define PROMISING_MERIT 13.0

/*
 * Each character is sent twice, so SITOR-B is read at as low an SNR as a signal of half its speed.
 */
enum { SITOR_COPIES = 2 };

typedef struct {
    envelopes heard;
    pairing pairs;
    shape_run shapes; /* of the latest lock */
    const settings *set;
} sitor_trial;

static void destroy(void *object)
{
    sitor_trial *self = object;
    envelopes_free(&self->heard);
    free_aligned(self);
}

static void *create(const settings *set, double rate_hz)
{
    sitor_trial *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->set = set;
    if (envelopes_init(&self->heard, rate_hz, 1))
        return self;
    destroy(self);
    return NULL;
}

static void describe(const sitor_trial *self, const candidate *pair, trial_result *out)
{
    const sitor_lock *lock = &self->pairs.latest;
    const double *tone_hz = lock->pairs ? lock->tone_hz : pair->tone_hz;
    out->reversed = false;
    out->seen = (sighting){.signal = self->set->told, .keyed = pair->keyed, .power = lock->power};
    rtty_signal *signal = &out->seen.signal;
    signal->code = RTTY_CODE_SITOR_B;
    signal->baud = out->baud;
    signal->mark_hz = tone_hz[MARK_TONE];
    signal->space_hz = tone_hz[SPACE_TONE];
    signal_derive_tones(signal);
    signal_fill_usual(signal);
}

/* Returns the work done. A lock that has lapsed is measured before the envelopes forget it. */
static size_t search(sitor_trial *self, const history *audio)
{
    const sitor_lock *lock = &self->pairs.latest;
    size_t work = 0;
    int64_t measured_end = 0;
    for (bool more = true; more;) {
        more = envelopes_advance(&self->heard, audio, audio->end);
        pairing_advance(&self->pairs, &self->heard);
        work += more ? (size_t)GRID_STEPS * ENVELOPE_WORK : 0;
        const bool lapsed = self->pairs.steps + GRID_STEPS > lock->end + LOCK_SHAPES_WAIT_STEPS;
        if (lock->end > measured_end && (lapsed || !more)) {
            lock_shapes(&self->shapes, lock, &self->heard);
            measured_end = lock->end;
        }
    }
    return work;
}

static void run(void *object, candidate pair, trial_terms terms, trial_result *out)
{
    sitor_trial *self = object;
    const settings *set = self->set;
    out->baud = set->told.baud != 0 ? set->told.baud : SITOR_BAUD;
    if (pair.keyed != set->config.only || out->baud / SITOR_COPIES > terms.top_baud ||
        has_low_modulation_index(candidate_shift_hz(&pair), out->baud))
        return;
    trial_listen(&self->heard, &pair, &terms, out->baud, set->config.only);
    pairing_start(&self->pairs, settings_strictness(set));
    out->work += search(self, terms.audio);
    out->merit = pairing_merit(&self->pairs);
    const bool locked = self->pairs.latest.pairs > 0;
    out->rule = locked ? "lock" : "no-lock";
    if (!locked && (terms.final || out->merit < PROMISING_MERIT))
        return;
    out->outcome = TRIAL_OPEN;
    describe(self, &pair, out);
    if (!locked)
        return;
    const scrutiny found = scrutinise(&self->shapes);
    if (scrutiny_allows(&found, set, &terms, out))
        out->outcome = TRIAL_PASSED;
}

const trial_verbs sitor_b_trial = {create, run, destroy, NULL};
