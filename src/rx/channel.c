#include "rx/channel.h"

#include <float.h>
#include <stdlib.h>

#include "rx/handover.h"

/* A frugal receiver is content with this certainty: an error in some thousands of bits. */
#define FRUGAL_CERTAINTY 0.7
/* And it looks for characters once in this many blocks, which is still once in each. */
enum { FRUGAL_BLOCKS = 4 };
/* Dull tones differ mostly in phase, which only the demodulator hears. No margin is worth more. */
#define DULL_MARGIN 3.0F
/*
 * A demodulator that learns from few doubtful characters garbles some. But an operator who has seen
 * nothing yet is waiting, an over may be short, and a typist slow.
 */
enum { ENOUGH_EXAMPLES = 9, ENOUGH_AT_FIRST = 6 };
#define LONGEST_WAIT_UNITS 90.0
#define LONGEST_WAIT_S 2.5
/* A transmission has ended when there has been no signal for this long. */
#define ENDED_S 0.6
/* SITOR-B is locked only while it is gaining, which a weak signal does by fits and starts. */
#define UNLOCKED_S 2.0
/* A demodulator that leads has printed its latest character within this long of its end. */
#define LED_S 0.15

/* The right format gains some 3 nats a character over fast keying, and a near miss loses. */
#define USUAL_GAIN 3.0
#define LEAST_GAIN 1.0
#define GAIN_SHARE 0.15
/* A poor signal is not tried again for this long, once a trial has found it no better format. */
#define UPHELD_S 10.0
/* A channel has overlooked a signal if a trial reads this many characters after its last. */
enum { LEAST_OVERLOOKED = 3 };

/* The floor of the spectrum is measured over this long, and this often. */
#define FLOOR_S 1.0
#define FLOOR_EVERY_S 5.0
/* Each step of the squelch above 1 asks for this much more SNR than the least that copies. */
#define WEAKEST_SNR_DB (-15.0)
#define SQUELCH_STEP_DB 3.0
/* A sender is beyond the AFC range only if it is by more than noise explains. */
#define BEYOND_SIGMAS 4.0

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

static const history *sides_of(const channel *self)
{
    return &self->audio->side[self->set->config.diversity ? 0 : self->seen.side];
}

static double heard_s(const channel *self)
{
    return (double)self->fed / self->audio->rate_hz;
}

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

static void measure_snr(channel *self, const sender_estimate *sender)
{
    survey *band = &self->surveys[self->seen.side];
    self->measured_s = heard_s(self);
    if (!survey_average(band, working_audio_s(self->audio) - FLOOR_S))
        return;
    const double floor = (survey_floor(band, sender->tone_hz[MARK_TONE]) +
                          survey_floor(band, sender->tone_hz[SPACE_TONE])) /
                         TONES;
    const double power = sender->power / self->tracker.heard.bank.antennas;
    self->copier.floor_snr_db = power_to_db(power / fmax(floor * SNR_BANDWIDTH_HZ, FLT_MIN));
}

/* Whether the operator wants this sender. One that is only too far off is worth a note. */
static bool is_wanted(channel *self, const sender_estimate *sender)
{
    const double squelch = self->set->config.squelch;
    if (squelch > 1 && self->copier.floor_snr_db < WEAKEST_SNR_DB + SQUELCH_STEP_DB * (squelch - 1))
        return false;
    if (squelch == 0 ||
        settings_within_afc(self->set, &self->seen.signal, BEYOND_SIGMAS * sender->error_hz))
        return true;
    self->report->nearby_mark_hz = sender->tone_hz[MARK_TONE];
    self->report->nearby_space_hz = sender->tone_hz[SPACE_TONE];
    return false;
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
    self->arbiter.resting &= kind == SENDER_GOES_ON;
    forget_all_but(self, useful_examples(self, kind, ahead), ahead);
    const character_run examples = characters_with(self, ahead);
    const envelope_character *first = self->characters + self->count;
    const sender_estimate sender = measure_sender(self, examples);
    if (kind == SENDER_IS_NEW || self->refused) {
        copier_pause(&self->copier);
        measure_snr(self, &sender);
        self->refused = !is_wanted(self, &sender);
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
        arbiter_start(&self->arbiter, sides_of(self), &self->seen.signal, sender.unit_snr, examples,
                      first, self->fed);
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
    const bool more_to_come =
        ahead.count == pending->count &&
        heard_s(self) - next->start_s < fmin(LONGEST_WAIT_S, LONGEST_WAIT_UNITS / signal->baud);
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
    return heard_s(self) < self->arbiter.led_s + LED_S;
}

/* A tone that is not heard may only have been looked for in the wrong place. */
static bool format_fits(const channel *self)
{
    const bool tone_missing =
        settings_search(self->set) && self->seen.keyed != self->set->config.only;
    return (self->gain > LEAST_GAIN && !tone_missing) || is_led(self) ||
           heard_s(self) < self->upheld_s + UPHELD_S;
}

static void keep_character(channel *self, bool sure)
{
    const envelope_character *newest = &self->characters[self->count++];
    const character_run latest = run_end(characters_with(self, 0), HANDOVER_CHARACTERS);
    const sender_estimate sender = measure_sender(self, latest);
    sighting_add(&self->seen, (timed_code){newest->start_s, newest->code});
    tracker_follow(&self->tracker, latest, &sender);
    if (heard_s(self) > self->measured_s + FLOOR_EVERY_S)
        measure_snr(self, &sender);
    self->gain += GAIN_SHARE * (newest->gain - self->gain);
    /* A character with no margin contradicts its own levels, as another speed's audio does. */
    if (format_fits(self) && (newest->run > 0 || sure) && newest->gain > 0 && newest->margin > 0)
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
    if (self->arbiter.resting && before.count && next->start_s < next[-1].end_s + LONGEST_FADE_S)
        arbiter_start(&self->arbiter, sides_of(self), &self->seen.signal,
                      measure_sender(self, before).unit_snr, before, next - 1, self->fed);
    arbiter_catch_up(&self->arbiter);
}

/* False if it must wait. */
static bool take_character(channel *self, const pending_characters *pending, bool final)
{
    const double baud = self->seen.signal.baud;
    envelope_character *next = self->characters + self->count;
    *next = character_read(&self->tracker.heard, &self->tracker.search, pending->ends[0]);
    if (is_dull(self->seen.signal.shift_hz, baud))
        next->margin = smaller(next->margin, DULL_MARGIN);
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

static void take_characters(channel *self, bool final)
{
    const question *asked = &self->arbiter.asked;
    pending_characters pending;
    do {
        envelope_squelch_review(&self->tracker.squelch, final, &pending);
        if (final && asked->unanswered)
            arbiter_stop(&self->arbiter);
    } while (pending.ready && !asked->unanswered && take_character(self, &pending, final));

    const bool waiting = pending.count || asked->unanswered || is_led(self);
    self->busy = waiting ||
                 (self->count && heard_s(self) < self->characters[self->count - 1].end_s + ENDED_S);
    self->idle_hz = pending.present ? tracker_idle_hz(&self->tracker) : 0;
    if (waiting || pending.present)
        self->present_s = heard_s(self);
    if (heard_s(self) > self->present_s + ENDED_S)
        copier_pause(&self->copier);
}

static void take_lock(channel *self, const sitor_lock *lock)
{
    const sender_estimate sender = {.tone_hz = {lock->tone_hz[0], lock->tone_hz[1]},
                                    .power = fmax(lock->power, FLT_MIN)};
    if (!self->busy || heard_s(self) > self->measured_s + FLOOR_EVERY_S) {
        measure_snr(self, &sender);
        self->refused = !is_wanted(self, &sender);
    }
    self->explained_s = self->present_s = lock->end_s;
    self->busy = true;
    if (self->refused)
        broadcast_start(&self->broadcast, lock->end_s);
    else
        broadcast_read(&self->broadcast, &self->tracker, sides_of(self), &self->seen.signal,
                       &self->copier);
}

static void take_pairs(channel *self)
{
    if (broadcast_is_due(&self->broadcast, &self->tracker, heard_s(self)))
        take_lock(self, &self->tracker.pairs.latest);
    self->busy &= heard_s(self) < self->explained_s + UNLOCKED_S;
    if (!self->busy || self->refused)
        copier_pause(&self->copier);
}

void channel_advance(channel *self)
{
    const history *sides = sides_of(self);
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
            take_characters(self, false);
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
    self->upheld_s = self->copier.copied_s = -INFINITY;
    tracker_start(&self->tracker, &seen->signal, from_s, narrow);
    broadcast_start(&self->broadcast, from_s);
    channel_advance(self);
}

void channel_stand(channel *self, const rtty_signal *signal)
{
    copier_change_sender(&self->copier, signal, 0);
    arbiter_stand(&self->arbiter, sides_of(self), signal);
}

void channel_close(channel *self, bool final)
{
    if (self->open && final && !self->tracker.synchronous)
        take_characters(self, true);
    arbiter_stop(&self->arbiter);
    copier_pause(&self->copier);
    self->open = self->busy = self->arbiter.resting = false;
    self->idle_hz = 0;
}

bool channel_explains(const channel *self)
{
    return self->busy && format_fits(self);
}

bool channel_upheld_by(channel *self, const sighting *found)
{
    size_t missed = 0;
    for (size_t n = 0; n < found->count; n++)
        missed += found->codes[n].start_s > self->copier.copied_s;
    const bool overlooked = !self->busy && missed >= LEAST_OVERLOOKED && !self->refused &&
                            heard_s(self) > self->tracker.narrowed_s;
    const bool upheld = covers(self, found) && !overlooked;
    if (upheld)
        self->upheld_s = heard_s(self);
    return upheld;
}
