#include "rx/copy/copier.h"

#include <float.h>

#include "base/numbers.h"
#include "code/signal.h"

/* A transmitter comes back to within this of its mark, and another seldom lands so near. */
#define SAME_MARK_HZ 2.5
/*
 * A sender's first character may hold only one unit of space, which measures that tone no better
 * than this.
 */
#define SAME_SPACE_HZ 15.0
/* An over that follows another this soon is the answer to it, and so from someone else. */
#define ANSWER_S 3.0
/*
 * The largest share of a tone's power that a demodulator can mistake for noise, because its edges
 * leak into the other tone's filter.
 */
#define EDGE_LEAKAGE 0.02
/* Above this SNR, the only noise left to measure is the signal's own sidebands. */
#define MAX_SNR_DB 60.0

double nominal_character_end_s(const rtty_signal *signal, double start_s)
{
    return start_s + (signal_bits(signal) + 1.5) / signal->baud;
}

void copier_init(copier *self, unsigned number, roster *on_air, admission terms)
{
    *self = (copier){.number = number,
                     .set = terms.set,
                     .on_air = on_air,
                     .report = terms.report,
                     .admission = terms};
    copier_rewind(self, false);
}

void copier_rewind(copier *self, bool keep_senders)
{
    const double ago_s = working_audio_s(self->admission.audio);
    for (known_sender *each = self->senders; each < self->senders + KNOWN_SENDERS; each++) {
        each->heard_s = keep_senders ? each->heard_s - ago_s : -INFINITY;
        each->signal.baud = keep_senders ? each->signal.baud : 0;
    }
    self->sender = NULL;
    self->copied_s = self->last_unsure_s = -INFINITY;
    self->admission.snr_db = NAN;
    self->admission.measured_s = self->admission.floor = 0;
    self->admission.refused = false;
}

void copier_trace(const copier *self, trace_subject subject, const rtty_signal *signal,
                  double time_s, trace_decision decision)
{
    if (!copier_traces(self))
        return;
    const trace_record record = {.subject = subject,
                                 .framing = self->framing,
                                 .station = (int)self->number,
                                 .time_s = time_s,
                                 .now_s = working_audio_s(self->admission.audio),
                                 .mark_hz = signal->mark_hz,
                                 .space_hz = signal->space_hz,
                                 .baud = signal->baud,
                                 .decision = decision};
    self->set->extras.trace.on_record(self->set->extras.trace.context, &record);
}

trace_reading reading_of_frame(const char *by, const frame *received)
{
    return (trace_reading){by, (int)received->code, received->start_s,
                           2 * atanh(fmin(received->confidence, 1 - DBL_EPSILON))};
}

/* Returns false if the roster drops the event as another station's. */
static bool report_event(const copier *self, rtty_event event)
{
    event.station = self->number;
    event.signal = &self->sender->signal;
    event.snr_db = self->snr_db;
    event.text = event.text ? event.text : "";
    return roster_pass(self->on_air, &event);
}

static bool judge(copier *self, sender_levels sender, double start_s)
{
    const char *rule = admission_judge(&self->admission, sender);
    if (rule)
        copier_trace(self, TRACE_SENDER, sender.signal, start_s,
                     (trace_decision){.verdict = "refused", .rule = rule});
    return !rule;
}

bool copier_admit(copier *self, sender_levels sender, double start_s)
{
    admission_measure_snr(&self->admission, sender);
    return judge(self, sender, start_s);
}

bool copier_admit_at(copier *self, const rtty_signal *signal, double snr_db, double start_s)
{
    self->admission.snr_db = snr_db;
    return judge(self, (sender_levels){.signal = signal}, start_s);
}

static bool is_same_sender(const rtty_signal *a, const rtty_signal *b)
{
    return a->baud != 0 && a->code == b->code && a->parity == b->parity && a->usos == b->usos &&
           fabs(a->mark_hz - b->mark_hz) < SAME_MARK_HZ &&
           fabs(a->space_hz - b->space_hz) < SAME_SPACE_HZ;
}

/* The most recent known sender that matches the signal, or NULL. */
static known_sender *recognise(copier *self, const rtty_signal *signal, double start_s)
{
    known_sender *found = NULL;
    for (known_sender *each = self->senders; each < self->senders + KNOWN_SENDERS; each++)
        if (is_same_sender(&each->signal, signal) &&
            (each != self->sender || start_s > each->heard_s + ANSWER_S) &&
            (!found || each->heard_s > found->heard_s))
            found = each;
    return found;
}

static known_sender *longest_unheard(copier *self)
{
    known_sender *oldest = self->senders;
    for (known_sender *each = oldest; each < self->senders + KNOWN_SENDERS; each++)
        oldest = each->heard_s < oldest->heard_s ? each : oldest;
    return oldest;
}

void copier_change_sender(copier *self, const rtty_signal *signal, double start_s)
{
    copier_pause(self);
    known_sender *known = recognise(self, signal, start_s);
    self->sender = known ? known : longest_unheard(self);
    if (known)
        printer_restart(&known->printer);
    else
        printer_init(&self->sender->printer, signal, self->set->config.learn_usos);
    self->sender->printer.obeys = self->set->obeys_shifts;
    self->sender->signal = *signal;
    self->sender->heard_s = start_s;
    self->resumes = false;
}

/*
 * A demodulator measures the SNR better than the spectrum's floor does, except on a strong signal,
 * whose leakage hides the noise. The floor may correct the demodulator by as much as that leakage.
 */
static double best_snr_db(const rtty_signal *signal, double floor_db, double measured_db)
{
    if (isnan(floor_db))
        return measured_db;
    const double between = pow(signal->baud / (M_PI * signal->shift_hz), 2);
    const double leakage = (EDGE_LEAKAGE + between) * SNR_BANDWIDTH_HZ / signal->baud;
    const double noise = pow(10, -measured_db / 10);
    return -power_to_db(clamp(pow(10, -floor_db / 10), noise - leakage, noise));
}

static void take_measurement(copier *self, const measurement *measured)
{
    rtty_signal *signal = &self->sender->signal;
    signal->mark_hz = measured->mark_hz;
    signal->space_hz = measured->space_hz;
    signal->baud = measured->baud;
    if (measured->stop_units != 0)
        signal->stop_units = measured->stop_units;
    signal_derive_tones(signal);
    self->snr_db = fmin(best_snr_db(signal, self->admission.snr_db, measured->snr_db), MAX_SNR_DB);
}

/* Returns false if the roster drops the character. */
static bool give_character(copier *self, rtty_event character, double end_s)
{
    if (!self->announced)
        report_event(self, (rtty_event){.kind = RTTY_EVENT_START,
                                        .time_s = character.time_s,
                                        .resumes = self->resumes});
    self->announced = self->resumes = true;
    self->copied_s = self->sender->heard_s = end_s;
    self->last_unsure_s = character.confidence < SURE_CONFIDENCE ? end_s : self->last_unsure_s;
    const bool is_given = report_event(self, character);
    self->report->characters += is_given;
    return is_given;
}

void copier_print_text(copier *self, const rtty_signal *signal, double snr_db,
                       const timed_text *read)
{
    self->sender->signal = *signal;
    self->snr_db = snr_db;
    give_character(self,
                   (rtty_event){.kind = RTTY_EVENT_CHARACTER,
                                .time_s = read->start_s,
                                .code = read->code,
                                .text = read->text,
                                .confidence = read->confidence},
                   read->end_s);
}

void copier_print(copier *self, const frame *received)
{
    take_measurement(self, &received->measured);
    const rtty_signal *signal = &self->sender->signal;
    const printed out = printer_print(&self->sender->printer, received->code, received->confidence);
    rtty_event event = {.kind = RTTY_EVENT_CHARACTER,
                        .time_s = received->start_s,
                        .code = received->code,
                        .text = out.text,
                        .confidence = received->confidence,
                        .bell = out.bell};
    for (unsigned bit = 0; bit < RTTY_MAX_BITS; bit++)
        event.bit_llr[bit] =
            received->bit_margins[bit] * (received->code >> bit & 1 ? 1.0F : -1.0F);
    if (!give_character(self, event, nominal_character_end_s(signal, received->start_s)))
        return;
    self->report->framing_errors += received->framing_error;
    self->report->parity_errors += out.parity_error;
}

void copier_pause(copier *self)
{
    if (self->announced)
        report_event(self, (rtty_event){.kind = RTTY_EVENT_END, .time_s = self->copied_s});
    self->announced = false;
}
