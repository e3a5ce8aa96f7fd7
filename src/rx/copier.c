#include "rx/copier.h"

#include "base/numbers.h"
#include "code/signal.h"
#include "rx/sequence/sequence.h"

/* A signal that is back this soon has faded, not ended, and its printer keeps its shift. */
#define FADE_S 2.5
/* A sound signal seldom brings a character less sure than this, or this far off its clock. */
#define DOUBTFUL 0.9
#define OFF_CLOCK_UNITS 0.3
/* More than the finder and a demodulator differ over the first start, and less than a character. */
#define FIRST_SLACK_UNITS 4.0
/* The most of a tone that a demodulator can mistake for noise, as edges leak into the other. */
#define EDGE_LEAKAGE 0.02
/* Beyond this the signal's own sidebands are all the noise that there is to measure. */
#define MOST_SNR_DB 60.0

static void report_event(const copier *self, rtty_event event)
{
    const rtty_receiver_config *config = &self->set->config;
    event.station = self->number;
    event.signal = &self->seen.signal;
    event.snr_db = self->snr_db;
    event.text = event.text ? event.text : "";
    if (config->on_event)
        config->on_event(config->context, &event);
}

/* A demodulator's own SNR is the truer one, until its leakage hides the noise from it. */
static double best_snr_db(const sighting *seen, double measured_db)
{
    const rtty_signal *signal = &seen->signal;
    if (isnan(seen->snr_db))
        return measured_db;
    const double between = pow(signal->baud / (M_PI * signal->shift_hz), 2);
    const double leakage = (EDGE_LEAKAGE + between) * SNR_BANDWIDTH_HZ / signal->baud;
    const double noise = pow(10, -measured_db / 10);
    return -power_to_db(clamp(pow(10, -seen->snr_db / 10), noise - leakage, noise));
}

static void take_measurement(copier *self, const measurement *measured)
{
    rtty_signal *signal = &self->seen.signal;
    signal->mark_hz = measured->mark_hz;
    signal->space_hz = measured->space_hz;
    signal->baud = measured->baud;
    if (measured->stop_units != 0)
        signal->stop_units = measured->stop_units;
    signal_derive_tones(signal);
    self->snr_db = fmin(best_snr_db(&self->seen, measured->snr_db), MOST_SNR_DB);
}

static void on_frame(void *context, const frame *received)
{
    copier *self = context;
    /* What the finder did not see before the first character must be sure, or it is only idle. */
    const bool early =
        !self->announced &&
        received->start_s < self->first_s - FIRST_SLACK_UNITS / self->seen.signal.baud;
    if (received->start_s < self->seen.resume_s || (early && received->confidence < DOUBTFUL))
        return;
    take_measurement(self, &received->measured);
    if (!self->announced)
        report_event(self, (rtty_event){.kind = RTTY_EVENT_START, .time_s = received->start_s});
    self->announced = true;
    const rtty_signal *signal = &self->seen.signal;
    const double rest_units = (received->start_s - self->copied_s) * signal->baud;
    const bool off_clock = received->measured.stop_units != 0 &&
                           fabs(rest_units + 0.5 - signal->stop_units) > OFF_CLOCK_UNITS;
    sighting_add(&self->seen, (timed_code){received->start_s, received->code});
    self->copied_s =
        fmax(self->copied_s, received->start_s + (signal_bits(signal) + 1.5) / signal->baud);

    const printed out = printer_print(&self->printer, received->code, received->confidence);
    self->doubts += received->confidence < DOUBTFUL || off_clock;
    self->report->characters++;
    self->report->framing_errors += received->framing_error;
    self->report->parity_errors += out.parity_error;
    report_event(self, (rtty_event){.kind = RTTY_EVENT_CHARACTER,
                                    .time_s = received->start_s,
                                    .code = received->code,
                                    .text = out.text,
                                    .confidence = received->confidence});
}

static void on_loss(void *context, double time_s)
{
    (void)time_s; /* the end of the last character serves better */
    copier_close(context);
}

bool copier_init(copier *self, unsigned number, const settings *set, const working_audio *audio,
                 rtty_report *report)
{
    *self = (copier){.number = number, .set = set, .audio = audio, .report = report};
    self->kind =
        set->config.demod == RTTY_DEMOD_CLASSIC ? &classic_demodulator : &sequence_demodulator;
    self->demod =
        self->kind->create(&set->config, audio->rate_hz, (frame_sink){on_frame, on_loss, self});
    return self->demod != NULL;
}

void copier_free(copier *self)
{
    if (self->demod)
        self->kind->destroy(self->demod);
}

static audio_block unfed_audio(const copier *self)
{
    const history *sides = self->audio->side;
    const bool both = self->set->config.diversity;
    return (audio_block){{history_at(&sides[both ? 0 : self->seen.side], self->fed),
                          both ? history_at(&sides[1], self->fed) : NULL},
                         (size_t)(sides->end - self->fed)};
}

void copier_open(copier *self, const sighting *seen)
{
    const settings *set = self->set;
    const bool same = self->seen.signal.baud != 0 && self->seen.signal.code == seen->signal.code &&
                      (sighting_is_same(&self->seen.signal, &seen->signal) ||
                       sighting_repeats(seen, &self->seen));
    if (!same)
        printer_init(&self->printer, &seen->signal, set->config.learn_usos);
    else if (seen->start_s > self->copied_s + FADE_S)
        printer_restart(&self->printer);
    self->seen = *seen;
    if (same)
        self->seen.resume_s = fmax(seen->resume_s, self->copied_s - 1 / seen->signal.baud);
    self->active = true;
    self->fed = llround(seen->start_s * self->audio->rate_hz);
    /* Even if nothing is copied, the finder must not be led back to the same place for ever. */
    self->first_s = fmax(seen->resume_s, seen->codes[0].start_s) + 2 / seen->signal.baud;
    self->copied_s = fmax(self->first_s, self->seen.resume_s);

    self->kind->tune(self->demod, &seen->signal, (double)self->fed / self->audio->rate_hz);
    if (self->kind == &sequence_demodulator)
        sequence_study(self->demod, seen, settings_search(set) ? NULL : &set->told,
                       unfed_audio(self));
    copier_advance(self);
}

void copier_advance(copier *self)
{
    if (!self->active)
        return;
    const audio_block fresh = unfed_audio(self);
    self->fed += (int64_t)fresh.count;
    self->kind->push(self->demod, fresh);
}

void copier_close(copier *self)
{
    if (self->announced)
        report_event(self, (rtty_event){.kind = RTTY_EVENT_END, .time_s = self->copied_s});
    self->announced = false;
    self->active = self->standing;
    self->claimed_s = self->copied_s;
}

void copier_disown(copier *self, double since_s)
{
    copier_close(self);
    self->claimed_s = clamp(since_s, self->first_s, self->copied_s);
}

void copier_finish(copier *self)
{
    if (self->active)
        self->kind->finish(self->demod);
    self->standing = false;
    copier_close(self);
}
