#include "rx/detect/sequence/learner.h"

#include "base/numbers.h"
#include "code/nominal.h"
#include "code/signal.h"

/* A fit is due when the examples have grown by a sixth, or by a third of those that are kept. */
enum { EXAMPLES_A_FIT = 11, YOUNG_GROWTH = 6 };
/* Until there are this many, the fit is still settling. */
enum { YOUNG_EXAMPLES = 12 };

/* How slowly the drift answers a run of corrections to the tones, in units. */
#define DRIFT_RESPONSE_UNITS 250.0
/* A measured stop within this of a standard one is taken to be it. */
#define STOP_SLACK_UNITS 0.07

void learner_start(learner *self, const rtty_signal *signal, unsigned antennas, rtty_tones only)
{
    const unsigned bits = signal_bits(signal);
    self->params =
        (model){.antennas = antennas,
                .bits = bits,
                .parts = 1,
                .tone_hz = {[SPACE_TONE] = signal->space_hz, [MARK_TONE] = signal->mark_hz},
                .baud = signal->baud,
                .period_s = (bits + 1 + clamp(signal->stop_units, 1, 2)) / signal->baud};
    self->speed.nominal_baud = signal->baud;
    self->only = only;
    learner_forget(self);
}

void learner_resume(learner *self, const rtty_signal *signal)
{
    model *params = &self->params;
    params->tone_hz[MARK_TONE] = signal->mark_hz;
    params->tone_hz[SPACE_TONE] = signal->space_hz;
    params->drift_hz_per_s = 0;
    self->seen.total = self->fitted = 0;
}

void learner_forget(learner *self)
{
    self->seen.total = self->fitted = 0;
    self->speed.spread = self->speed.moment = 0;
}

void learner_add_pattern(learner *self, const baseband *heard, int64_t step, unsigned pattern)
{
    examples_add(&self->seen, heard, self->params.bits + 2, step, pattern);
}

void learner_add(learner *self, const baseband *heard, int64_t step, unsigned code)
{
    learner_add_pattern(self, heard, step, (code | 1U << self->params.bits) << 1);
}

bool learner_is_due(const learner *self)
{
    const size_t added = self->seen.total - self->fitted;
    const double stale_s = examples_newest(&self->seen)->start_s - self->params.tone_s;
    return added >= EXAMPLES_A_FIT || added * YOUNG_GROWTH >= self->seen.total ||
           (added && stale_s > DRIFT_HORIZON_S / 2);
}

static void follow_tones(learner *self)
{
    model *params = &self->params;
    const double now_s = examples_newest(&self->seen)->start_s;
    /* A correction lags by the age of the examples, so a quicker response would oscillate. */
    const double response_s =
        fmax(DRIFT_RESPONSE_UNITS / params->baud, now_s - examples_at(&self->seen, 0)->start_s);
    for (unsigned tone = 0; tone < TONES; tone++)
        params->tone_hz[tone] = model_tone_hz(params, tone, now_s);
    params->tone_s = now_s;
    const double foretold_hz = middle_of(params->tone_hz);

    examples_align(&self->seen, params);
    fit_phase(params, &self->seen);
    /* Early corrections are the fit settling, not the transmitter moving. */
    if (self->fitted >= YOUNG_EXAMPLES)
        params->drift_hz_per_s += (middle_of(params->tone_hz) - foretold_hz) / response_s;
}

void learner_fit(learner *self)
{
    model *params = &self->params;
    const size_t count = examples_count(&self->seen);
    self->unit_snr = fit_levels(params, &self->seen, self->only);
    if (!params->synchronous)
        fit_clock(params, &self->seen, &self->speed);
    follow_tones(self);
    examples_align(&self->seen, params);
    fit_coherence(params, &self->seen);
    /*
     * The speed's totals are updated last, for the next fit, because the weight of an edge depends
     * on the fading that has just been fitted.
     */
    for (size_t n = count - min_size(count, self->seen.total - self->fitted); n < count; n++)
        speed_totals_add(&self->speed, examples_at(&self->seen, n), params);
    self->fitted = self->seen.total;
}

measurement learner_measure(const learner *self)
{
    const model *params = &self->params;
    measurement found = {.mark_hz = params->tone_hz[MARK_TONE],
                         .space_hz = params->tone_hz[SPACE_TONE],
                         .baud = params->baud,
                         .snr_db = unit_snr_to_db(fmax(self->unit_snr, 1e-3), params->baud)};
    if (params->regularity <= 0.5)
        return found;
    /* The period is known far better than the speed, so a standard stop gives the speed too. */
    const double stop_units = params->period_s * params->baud - (params->bits + 1);
    const double standard = nearest_standard_stop(stop_units);
    found.stop_units = fabs(stop_units - standard) < STOP_SLACK_UNITS ? standard : stop_units;
    found.baud = (params->bits + 1 + found.stop_units) / params->period_s;
    return found;
}
