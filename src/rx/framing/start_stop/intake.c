#include "rx/framing/start_stop/intake.h"

#include "rx/copy/admission.h"
#include "rx/framing/start_stop/handover.h"

/* A frugal receiver is content with this certainty: an error in some thousands of bits. */
#define FRUGAL_CERTAINTY 0.7
/* Dull tones differ mostly in phase, which only the demodulator hears. No margin is worth more. */
#define LOW_INDEX_MARGIN 3.0F
/*
 * A demodulator that learns from few doubtful characters garbles some. But an operator who has seen
 * nothing yet is waiting, an over may be short, and a typist slow.
 */
enum { ENOUGH_EXAMPLES = 9, ENOUGH_AT_FIRST = 6 };
#define LONGEST_WAIT_UNITS 90.0
#define LONGEST_WAIT_S 2.5
/* A transmission has ended when there has been no signal for this long. */
#define ENDED_S 0.6
/* A demodulator that leads has printed its latest character within this long of its end. */
#define LED_S 0.15
/* The envelope detector would have given out a character by this long after its start. */
#define OVERDUE_UNITS 60.0

/* A format fits while it gains this much. Each character has this share in the running mean. */
#define LEAST_GAIN 1.0
#define GAIN_SHARE 0.15
/* A poor signal is not tried again for this long, once a trial has found it no better format. */
#define UPHELD_S 10.0

/* The sender's characters that are kept, and this many of those that wait. */
static character_run characters_with(const channel *self, size_t ahead)
{
    return (character_run){self->characters, self->count + ahead};
}

static void forget_all_but(channel *self, size_t count, size_t ahead)
{
    count = min_size(count, self->count);
    memmove(self->characters, self->characters + self->count - count,
            (count + ahead) * sizeof *self->characters);
    self->count = count;
}

static sender_estimate measure_sender(channel *self, character_run run)
{
    const sender_estimate sender = sender_measure(run, self->seen.signal.baud);
    sighting_set_tones(&self->seen, &sender);
    return sender;
}

/* Reads the characters that wait, as far as they come from one sender. The first has been read. */
static character_run read_ahead(channel *self, const pending_characters *pending)
{
    envelope_character *ahead = self->characters + self->count;
    size_t count = 1;
    for (; count < pending->count; count++) {
        ahead[count] =
            character_read(&self->tracker.heard, &self->tracker.search, pending->ends[count]);
        if (handover_between((character_run){ahead, count}, (character_run){ahead + count, 1},
                             &self->seen.signal, 0) == SENDER_IS_NEW)
            break;
    }
    return (character_run){ahead, count};
}

/* Of the characters that are kept, how many a demodulator should learn from. */
static size_t useful_examples(const channel *self, handover kind, size_t ahead)
{
    const size_t wanted = kind == SENDER_GOES_ON ? self->count
                          : kind == SENDER_RESUMES && ahead < ENOUGH_EXAMPLES
                              ? ENOUGH_EXAMPLES - ahead
                              : 0;
    const double oldest_s = working_audio_oldest_s(self->audio);
    size_t count = 0;
    while (count < min_size(wanted, self->count) &&
           self->characters[self->count - 1 - count].start_s > oldest_s)
        count++;
    return count;
}

static void start_demodulator(channel *self, handover kind, size_t ahead, bool sure)
{
    arbiter_stop(&self->arbiter);
    self->arbiter.knows_sender &= kind == SENDER_GOES_ON;
    forget_all_but(self, useful_examples(self, kind, ahead), ahead);
    const character_run examples = characters_with(self, ahead);
    const envelope_character *first = self->characters + self->count;
    const sender_estimate sender = measure_sender(self, examples);
    if (kind == SENDER_IS_NEW || self->refused) {
        copier_pause(&self->copier);
        admission_judge(self, &sender);
        if (self->refused)
            return;
        copier_change_sender(&self->copier, &self->seen.signal, first->start_s);
    }
    /* The envelope detector takes a strong signal's sidebands for noise, and the floor does not. */
    const double floor_unit_snr =
        pow(10, self->copier.floor_snr_db / 10) * SNR_BANDWIDTH_HZ / self->seen.signal.baud;
    if (sure && self->set->frugal)
        arbiter_describe(&self->arbiter, &self->seen.signal, fmax(sender.unit_snr, floor_unit_snr));
    else
        arbiter_start(&self->arbiter, channel_sides(self), &self->seen.signal, sender.unit_snr,
                      examples, first, self->fed);
}

/* Sees that the demodulator is on the next character's sender. False if that must wait for more. */
static bool hand_over(channel *self, const pending_characters *pending, bool sure, bool final)
{
    const rtty_signal *signal = &self->seen.signal;
    const envelope_character *next = self->characters + self->count;
    if (arbiter_has_led_to(&self->arbiter, next))
        return true;
    const bool strayed =
        self->arbiter.running &&
        arbiter_has_strayed(&self->arbiter, characters_with(self, 1), signal->baud);
    const bool following = arbiter_reaches(&self->arbiter, next) && !strayed;
    if (following && !next->arrives &&
        handover_between(characters_with(self, 0), (character_run){next, 1}, signal, 0) ==
            SENDER_GOES_ON)
        return true;

    const character_run ahead = read_ahead(self, pending);
    const handover kind =
        handover_between(characters_with(self, 0), ahead, signal, arbiter_heard_s(&self->arbiter));
    /* After a turn of the dial, only the very last character was on the same tones. */
    const size_t usable = kind != SENDER_GOES_ON ? 0 : strayed ? next->run > 0 : self->count;
    const bool too_few =
        usable + ahead.count < (self->copier.sender ? ENOUGH_EXAMPLES : ENOUGH_AT_FIRST) ||
        (next->arrives && ahead.count < HANDOVER_CHARACTERS);
    const bool more_to_come = ahead.count == pending->count &&
                              channel_heard_s(self) - next->start_s <
                                  fmin(LONGEST_WAIT_S, LONGEST_WAIT_UNITS / signal->baud);
    if (too_few && more_to_come && !sure && !final)
        return false;
    if (strayed)
        forget_all_but(self, usable, ahead.count);
    if (kind != SENDER_GOES_ON || !following)
        start_demodulator(self, kind, ahead.count, sure);
    return true;
}

static bool is_led(const channel *self)
{
    return channel_heard_s(self) <
           fmax(self->arbiter.led_s + LED_S, self->stood_in_s + LONGEST_FADE_S);
}

/* A tone that is not heard may only have been looked for in the wrong place. */
bool intake_format_fits(const channel *self)
{
    const bool tone_missing =
        settings_search(self->set) && self->seen.keyed != self->set->config.only;
    return (self->gain > LEAST_GAIN && !tone_missing) || is_led(self) ||
           channel_heard_s(self) < self->upheld_s + UPHELD_S;
}

static void keep_character(channel *self, bool sure)
{
    const envelope_character *newest = &self->characters[self->count++];
    const character_run latest = run_end(characters_with(self, 0), HANDOVER_CHARACTERS);
    const sender_estimate sender = measure_sender(self, latest);
    sighting_add(&self->seen, (timed_code){newest->start_s, newest->code});
    tracker_follow(&self->tracker, latest, &sender);
    if (admission_snr_is_stale(self))
        admission_measure_snr(self, &sender);
    self->gain += GAIN_SHARE * (newest->gain - self->gain);
    /* A character with no margin contradicts its own levels, as another speed's audio does. */
    if (intake_format_fits(self) && (newest->run > 0 || sure) && newest->gain > 0 &&
        newest->margin > 0)
        self->explained_s = newest->end_s;
    forget_all_but(self, KEPT_CHARACTERS, 0);
}

static bool may_rest(const channel *self, double certainty)
{
    const character_run latest = characters_with(self, 1);
    return self->arbiter.kind->only_for_doubts && !self->set->frugal && !self->refused &&
           !settings_expect_data(self->set) &&
           clarity_allows_rest(&self->clarity, latest, certainty, self->copier.floor_snr_db) &&
           !arbiter_has_strayed(&self->arbiter, latest, self->seen.signal.baud);
}

/* Only the demodulator can tell what one sender sent in a break of its clock. */
static void hear_break(channel *self)
{
    const character_run before =
        run_end(characters_with(self, 0), useful_examples(self, SENDER_GOES_ON, 0));
    const envelope_character *next = self->characters + self->count;
    if (self->arbiter.knows_sender && before.count &&
        next->start_s < next[-1].end_s + LONGEST_FADE_S)
        arbiter_start(&self->arbiter, channel_sides(self), &self->seen.signal,
                      measure_sender(self, before).unit_snr, before, next - 1, self->fed);
    arbiter_catch_up(&self->arbiter);
}

/* False if it must wait. */
static bool take_character(channel *self, const pending_characters *pending, bool final)
{
    const double baud = self->seen.signal.baud;
    envelope_character *next = self->characters + self->count;
    *next = character_read(&self->tracker.heard, &self->tracker.search, pending->ends[0]);
    if (has_low_modulation_index(self->seen.signal.shift_hz, baud))
        next->margin = smaller(next->margin, LOW_INDEX_MARGIN);
    const double certainty = pending->agreed ? character_certainty(next, baud) : 0;
    const bool resting = may_rest(self, certainty);
    const bool sure = resting || certainty > (self->set->frugal ? FRUGAL_CERTAINTY : 1);
    const bool bridged = self->count && handover_keeps_clock(next - 1, next, baud);
    if (next->run == 0 && (bridged || !(sure || next->arrives)))
        hear_break(self);
    if (resting)
        arbiter_rest(&self->arbiter);
    else if (!hand_over(self, pending, sure, final))
        return false;
    clarity_note(&self->clarity, characters_with(self, 1), certainty, self->copier.floor_snr_db,
                 resting);
    next = self->characters + self->count;
    if (!self->refused)
        arbiter_take(&self->arbiter, next, sure,
                     self->count && handover_keeps_clock(next - 1, next, baud));
    envelope_squelch_take(&self->tracker.squelch, pending);
    keep_character(self, sure);
    return true;
}

/* The demodulator stands in late, for only the envelope detector reads a new sender truly. */
static void copy_through_carrier(channel *self, bool final)
{
    const double overdue_s = channel_heard_s(self) - OVERDUE_UNITS / self->seen.signal.baud;
    if (self->arbiter.frame_count == 0 || self->refused ||
        !metric_hears_carrier(&self->tracker.heard.metric) ||
        !arbiter_stand_in(&self->arbiter, final ? INFINITY : overdue_s))
        return;
    self->stood_in_s = channel_heard_s(self);
    self->explained_s = self->copier.copied_s;
}

void intake_run(channel *self, bool final)
{
    const question *asked = &self->arbiter.asked;
    pending_characters pending;
    do {
        envelope_squelch_review(&self->tracker.squelch, final, &pending);
        if (final && asked->unanswered)
            arbiter_stop(&self->arbiter);
    } while (pending.ready && !asked->unanswered && take_character(self, &pending, final));
    copy_through_carrier(self, final);

    const bool waiting = pending.count || asked->unanswered || is_led(self);
    self->busy = waiting || (self->count && channel_heard_s(self) <
                                                self->characters[self->count - 1].end_s + ENDED_S);
    self->idle_hz = pending.present ? tracker_idle_hz(&self->tracker) : 0;
    if (waiting || pending.present)
        self->present_s = channel_heard_s(self);
    if (channel_heard_s(self) > self->present_s + ENDED_S)
        copier_pause(&self->copier);
}
