#include "rx/framing/tracker.h"

/* The bank moves this share of the way to each character: 30 Hz behind a drift of 15 Hz/s. */
#define FOLLOWING_SHARE 0.08
/* After interference has drawn the bank off a sender, it listens only this close to its tones. */
#define NARROW_REACH_HZ 17.0
/*
 * For this long after a sender that keeps a clock, callers with another shift are allowed for. With
 * only a typist to copy, that freedom would let Morse beside the idle mark spell characters.
 */
#define ANSWERED_S 20.0
/* Another speed or shift is heard as well as the tracker's own if it is within these. */
#define COVERED_SPEED_SHARE 0.03
#define COVERED_SHIFT_BAUDS 0.75

bool tracker_init(tracker *self, const settings *set, double rate_hz)
{
    self->set = set;
    return envelopes_init(&self->heard, rate_hz, set->config.diversity ? MAX_ANTENNAS : 1);
}

void tracker_free(tracker *self)
{
    envelopes_free(&self->heard);
}

double tracker_reach_hz(const settings *set)
{
    return set->config.all ? CROWDED_REACH_HZ : CLEAR_REACH_HZ;
}

/* Told tones limit where a sender may be, wherever the bank has moved to. */
void tracker_limit_offsets(tracker *self)
{
    const settings *set = self->set;
    const bool told = !settings_search(set);
    const double range_hz = told ? set->config.afc_hz * AFC_MARGIN : tracker_reach_hz(set);
    const double home_hz =
        told ? (set->told.mark_hz + set->told.space_hz) / 2 - bank_middle_hz(&self->heard.bank) : 0;
    const double now_s = bank_time_s(&self->heard.bank, (double)self->heard.bank.steps);
    double most_hz[ENDS];
    for (int end = 0; end < ENDS; end++)
        most_hz[end] = fmin(now_s < self->narrow_until_s ? NARROW_REACH_HZ : INFINITY,
                            qrm_free_hz(&self->qrm, &self->heard.bank, end, now_s));
    envelopes_limit(&self->heard, clamp(home_hz - range_hz, -most_hz[LOW_END], most_hz[HIGH_END]),
                    clamp(home_hz + range_hz, -most_hz[LOW_END], most_hz[HIGH_END]));
}

static void expect_pauses(tracker *self, bool typist)
{
    self->heard.metric.idles[MARK_TONE] = typist && self->typists_idle;
    self->heard.metric.idles[SPACE_TONE] = false;
}

void tracker_start(tracker *self, const framing_start *where, bool typists_idle)
{
    const rtty_signal *signal = &where->seen->signal;
    self->sides = where->sides;
    self->narrow_until_s = where->narrow_until_s;
    self->machine_s = -INFINITY;
    self->typists_idle = typists_idle;
    self->qrm = where->seen->qrm;
    const double tone_hz[TONES] = {[MARK_TONE] = signal->mark_hz, [SPACE_TONE] = signal->space_hz};
    envelopes_start(&self->heard, tone_hz, signal->baud, self->set->config.only, where->from_s);
    tracker_limit_offsets(self);
    expect_pauses(self, true);
}

void tracker_follow(tracker *self, character_run latest, const sender_estimate *sender)
{
    bank *aimed = &self->heard.bank;
    double tone_hz[TONES];
    for (unsigned tone = 0; tone < TONES; tone++) {
        /* Close tones pull each other's measures together, so their shift is left as it is. */
        const double error_hz = bank_has_close_tones(aimed)
                                    ? middle_of(sender->tone_hz) - bank_middle_hz(aimed)
                                    : sender->tone_hz[tone] - bank_tone_hz(aimed, tone);
        tone_hz[tone] = bank_tone_hz(aimed, tone) + FOLLOWING_SHARE * error_hz;
        self->heard.metric.jamming[tone] = sender_jamming(latest, tone);
    }
    bank_retune(aimed, tone_hz);
    qrm_note(&self->qrm, &self->heard, latest, sender);
    expect_pauses(self, !sender_is_machine(latest));
    const double now_s = latest.characters[latest.count - 1].end_s;
    self->machine_s = sender_is_machine(latest) ? now_s : self->machine_s;
    self->heard.metric.shifts_vary = now_s < self->machine_s + ANSWERED_S;
}

/* How far a signal's tones lie from the bank's. Some codes are heard alike in either polarity. */
static void measure_offsets(const tracker *self, const rtty_signal *signal, double *off_hz)
{
    const bank *aimed = &self->heard.bank;
    const bool crossed = settings_mode_of(self->set, signal)->shows_polarity &&
                         (signal->space_hz > signal->mark_hz) != (bank_shift_hz(aimed) > 0);
    off_hz[MARK_TONE] =
        (crossed ? signal->space_hz : signal->mark_hz) - bank_tone_hz(aimed, MARK_TONE);
    off_hz[SPACE_TONE] =
        (crossed ? signal->mark_hz : signal->space_hz) - bank_tone_hz(aimed, SPACE_TONE);
}

void tracker_steer(tracker *self, const rtty_signal *signal)
{
    double tone_hz[TONES];
    measure_offsets(self, signal, tone_hz);
    for (unsigned tone = 0; tone < TONES; tone++)
        tone_hz[tone] = bank_tone_hz(&self->heard.bank, tone) + FOLLOWING_SHARE * tone_hz[tone];
    bank_retune(&self->heard.bank, tone_hz);
    /* A weak signal's path is slow to slip, so at the wrong speed it would lag by half a unit. */
    const double baud = self->heard.bank.baud;
    bank_retime(&self->heard.bank, baud + FOLLOWING_SHARE * (signal->baud - baud));
}

static bool is_in_reach(const tracker *self, double off_hz)
{
    const double offset = CENTRE_OFFSET + off_hz / bank_spacing_hz(&self->heard.bank);
    return offset > self->heard.metric.lowest - 1 && offset < self->heard.metric.highest + 1;
}

bool tracker_covers(const tracker *self, const rtty_signal *signal, rtty_tones keyed)
{
    const bank *aimed = &self->heard.bank;
    double off_hz[TONES];
    measure_offsets(self, signal, off_hz);
    if (fabs(signal->baud / aimed->baud - 1) > COVERED_SPEED_SHARE)
        return false;
    if (keyed != RTTY_TONES_BOTH)
        return is_in_reach(self, off_hz[keyed == RTTY_TONES_MARK]);
    return is_in_reach(self, middle_of(off_hz)) &&
           fabs(off_hz[MARK_TONE] - off_hz[SPACE_TONE]) < COVERED_SHIFT_BAUDS * aimed->baud;
}
