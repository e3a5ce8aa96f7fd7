#include "rx/framing/start_stop/intake.h"

#include "rx/framing/start_stop/dropout.h"
#include "rx/framing/start_stop/handover.h"

/*
 * Close tones differ mostly in phase, which envelopes do not hear, so their margin is capped here.
 */
#define LOW_INDEX_MARGIN 3.0F
/*
 * A demodulator that learns from few doubtful characters garbles some, so it waits for this many.
 * It waits for fewer while the operator has seen nothing yet, and never beyond LONGEST_WAIT_UNITS,
 * since an over may be short and a typist slow.
 */
enum { ENOUGH_EXAMPLES = 9, ENOUGH_AT_FIRST = 6 };
#define LONGEST_WAIT_UNITS 90.0

/*
 * A strong answer is often over before any character is in doubt, so the demodulator is not run for
 * this many of its characters. A longer over is worth the demodulator's finer measure of speed.
 */
enum { LAZY_CHARACTERS = 40 };

/* Characters in the right format seldom wait this long for the squelch. */
enum { STALLED_STEPS = 40 * GRID_STEPS };

/* A demodulator that leads has printed its latest character within this long of its end. */
#define LED_S 0.15
/* The envelope detector would have given out a character by this long after its start. */
#define OVERDUE_UNITS 60.0

/* What the right format gains over fast keying, in nats a character. A near miss loses. */
#define USUAL_GAIN 3.0
/* A format fits while it gains this much. Each character has this share in the running mean. */
#define MIN_GAIN 1.0
#define GAIN_SHARE 0.15

/* The sender's characters that are kept, and the next `ahead` of those that are pending. */
static character_run characters_with(const intake *self, size_t ahead)
{
    return (character_run){self->characters, self->count + ahead};
}

static void forget_all_but(intake *self, size_t count, size_t ahead)
{
    count = min_size(count, self->count);
    memmove(self->characters, self->characters + self->count - count,
            (count + ahead) * sizeof *self->characters);
    self->count = count;
}

static sender_estimate measure_sender(intake *self, character_run run)
{
    const sender_estimate sender = sender_measure(run, self->seen->signal.baud);
    sighting_set_tones(self->seen, &sender);
    return sender;
}

static sender_levels levels_of(const intake *self, const sender_estimate *sender)
{
    return (sender_levels){&self->seen->signal, sender->power, sender->error_hz,
                           intake_heard_s(self)};
}

/* Reads the characters that wait, as far as they come from one sender. The first has been read. */
static character_run read_ahead(intake *self, const pending_characters *pending)
{
    envelope_character *ahead = self->characters + self->count;
    size_t count = 1;
    for (; count < pending->count; count++) {
        ahead[count] =
            character_read(self->squelch->heard, self->squelch->search, pending->ends[count]);
        if (handover_between((character_run){ahead, count}, (character_run){ahead + count, 1},
                             self->mode, self->seen->signal.baud)
                .kind == SENDER_IS_NEW)
            break;
    }
    return (character_run){ahead, count};
}

/* How many of the kept characters are recent enough that their audio is kept too. */
static size_t usable_examples(const intake *self)
{
    const double oldest_s = working_audio_oldest_s(self->audio);
    size_t count = 0;
    while (count < self->count && self->characters[self->count - 1 - count].start_s > oldest_s)
        count++;
    return count;
}

/*
 * Decides whether the demodulator is fed only for doubtful characters. It must run all the time in
 * a typist's pause or under a carrier, where it alone hears a shift code or the sender.
 */
static void choose_laziness(intake *self, const envelope_character *next, bool sure)
{
    self->arbiter.is_lazy = !self->set->effort->demodulates_all ||
                            (sure && self->lazy_characters > 0 &&
                             (next->run > 0 || self->count == 0 || next->arrives) &&
                             !metric_hears_carrier(&self->tracker->heard.metric));
}

/* Gives the measures that are reported while no demodulator has made its own. */
static void describe_without_demodulator(intake *self, heard_sender sender)
{
    rtty_signal signal = *sender.signal;
    if (self->seen->keyed == RTTY_TONES_BOTH) {
        signal.mark_hz =
            sender_held_tone_hz(sender.examples, MARK_TONE, signal.mark_hz, signal.baud);
        signal.space_hz =
            sender_held_tone_hz(sender.examples, SPACE_TONE, signal.space_hz, signal.baud);
    }
    sender.signal = &signal;
    /* The envelope detector takes a strong signal's sidebands for noise, and the floor does not. */
    const double floor_snr = pow(10, self->out->admission.snr_db / 10);
    sender.unit_snr = fmax(sender.unit_snr, floor_snr * SNR_BANDWIDTH_HZ / signal.baud);
    arbiter_describe(&self->arbiter, &sender);
}

static void start_demodulator(intake *self, sender_change kind, size_t ahead, bool sure)
{
    arbiter_stop(&self->arbiter);
    self->arbiter.feeder.knows_sender &= kind == SENDER_GOES_ON;
    /* That the format fitted the last sender says nothing of a doubtful newcomer. */
    if (kind == SENDER_IS_NEW && !sure && self->count > 0)
        self->gain = 0;
    if (kind == SENDER_IS_NEW) {
        /* A trial's speed is rough, so the demodulator measures the first sender after one. */
        const bool is_answer = self->count > 0 && self->mode->piles_up;
        self->lazy_characters =
            is_answer && self->arbiter.feeder.kind->only_for_doubts ? LAZY_CHARACTERS : 0;
    }
    forget_all_but(self, kind == SENDER_GOES_ON ? usable_examples(self) : 0, ahead);
    const character_run examples = characters_with(self, ahead);
    const sender_estimate measured = measure_sender(self, examples);
    heard_sender sender = {&self->seen->signal, self->mode, measured.unit_snr, examples,
                           self->characters + self->count};
    if (kind == SENDER_IS_NEW || self->out->admission.refused) {
        copier_pause(self->out);
        if (!copier_admit(self->out, levels_of(self, &measured), sender.first->start_s))
            return;
        copier_change_sender(self->out, sender.signal, sender.first->start_s);
    }
    choose_laziness(self, sender.first, sure);
    if (sure && self->arbiter.is_lazy)
        describe_without_demodulator(self, sender);
    else
        arbiter_start(&self->arbiter, &sender);
}

/* Whether to wait for more characters, before a sender is judged and a demodulator learns it. */
static bool wants_more(const intake *self, size_t known, character_run ahead, size_t pending)
{
    const envelope_character *next = ahead.characters;
    const bool too_few =
        known + ahead.count < (self->out->sender ? ENOUGH_EXAMPLES : ENOUGH_AT_FIRST) ||
        (next->arrives && ahead.count < HANDOVER_CHARACTERS);
    return too_few && ahead.count == pending &&
           intake_heard_s(self) - next->start_s <
               fmin(LONGEST_FADE_S, LONGEST_WAIT_UNITS / self->seen->signal.baud);
}

/* Sees that the demodulator is on the next character's sender. False if that must wait for more. */
static bool hand_over(intake *self, const pending_characters *pending, bool sure, bool final)
{
    static const char *const verdicts[] = {"goes-on", "resumes", "new"};
    const double baud = self->seen->signal.baud;
    const character_run before = characters_with(self, 0);
    const envelope_character *next = self->characters + self->count;
    if (arbiter_has_led_to(&self->arbiter, next))
        return true;
    const bool strayed = self->arbiter.feeder.running &&
                         arbiter_has_strayed(&self->arbiter, characters_with(self, 1), baud);
    const bool following = arbiter_reaches(&self->arbiter, next) && !strayed;
    if (following && !next->arrives &&
        handover_between(before, (character_run){next, 1}, self->mode, baud).kind == SENDER_GOES_ON)
        return true;

    const character_run ahead = read_ahead(self, pending);
    const known_sender *known = self->out->sender;
    const bool carries_on =
        before.count == 0 && known &&
        handover_carries_on(&known->signal, known->heard_s, &self->seen->signal, next);
    const handover change = carries_on ? (handover){SENDER_RESUMES, "reopened"}
                                       : handover_between(before, ahead, self->mode, baud);
    const bool goes_on = change.kind == SENDER_GOES_ON;
    if (!sure && !final &&
        wants_more(self, goes_on && !strayed ? self->count : 0, ahead, pending->count))
        return false;
    if (goes_on && following)
        return true;
    if (carries_on)
        self->out->copied_s = known->heard_s;
    const char *rule = !goes_on ? change.rule : strayed ? "strayed" : "restarted";
    copier_trace(self->out, TRACE_SENDER, &self->seen->signal, next->start_s,
                 (trace_decision){.verdict = verdicts[change.kind], .rule = rule});
    start_demodulator(self, change.kind, ahead.count, sure);
    return true;
}

static bool is_led(const intake *self)
{
    return intake_heard_s(self) <
           fmax(self->arbiter.led_s + LED_S, self->stood_in_s + LONGEST_FADE_S);
}

/*
 * In a search, a missing tone counts as a misfit: it may have been looked for in the wrong place.
 */
static bool format_fits(const intake *self)
{
    const bool tone_missing =
        settings_search(self->set) && self->seen->keyed != self->set->config.only;
    return (self->gain > MIN_GAIN && !tone_missing) || is_led(self);
}

static void keep_character(intake *self, bool sure)
{
    const envelope_character *newest = &self->characters[self->count++];
    const character_run latest = run_end(characters_with(self, 0), HANDOVER_CHARACTERS);
    const sender_estimate sender = measure_sender(self, latest);
    sighting_add(self->seen, (timed_code){newest->start_s, newest->code});
    tracker_follow(self->tracker, latest, &sender);
    if (admission_snr_is_stale(&self->out->admission, intake_heard_s(self)))
        admission_measure_snr(&self->out->admission, levels_of(self, &sender));
    self->gain += GAIN_SHARE * (newest->gain - self->gain);
    /* A character with no margin contradicts its own levels, as another speed's audio does. */
    if ((newest->run > 0 || sure) && newest->gain > 0 && newest->margin > 0)
        self->read_s = newest->end_s;
    forget_all_but(self, KEPT_CHARACTERS, 0);
}

static bool may_rest(const intake *self, double certainty)
{
    const character_run latest = characters_with(self, 1);
    return self->arbiter.feeder.kind->only_for_doubts && self->set->effort->demodulates_all &&
           !self->out->admission.refused && !self->mode->is_data &&
           clarity_allows_rest(&self->clarity, latest, certainty, self->out->admission.snr_db) &&
           !arbiter_has_strayed(&self->arbiter, latest, self->seen->signal.baud);
}

/* Passes the first pending character to the arbiter. False if that character must wait for more. */
static bool take_character(intake *self, const pending_characters *pending, bool final)
{
    const double baud = self->seen->signal.baud;
    envelope_character *next = self->characters + self->count;
    *next = character_read(self->squelch->heard, self->squelch->search, pending->ends[0]);
    if (self->mode->piles_up)
        dropout_note(self->squelch->heard, characters_with(self, 0), next);
    if (has_low_modulation_index(self->seen->signal.shift_hz, baud))
        next->margin = smaller(next->margin, LOW_INDEX_MARGIN);
    const double certainty = pending->agreed ? character_certainty(next, baud) : 0;
    const bool resting = may_rest(self, certainty);
    const bool sure = resting || certainty > self->set->effort->sure_certainty;
    choose_laziness(self, next, sure);
    self->lazy_characters -= self->lazy_characters > 0;
    if (resting)
        arbiter_rest(&self->arbiter);
    else if (!hand_over(self, pending, sure, final))
        return false;
    clarity_note(&self->clarity, characters_with(self, 1), certainty, self->out->admission.snr_db,
                 resting);
    next = self->characters + self->count;
    if (!self->out->admission.refused)
        arbiter_take(&self->arbiter, next, sure,
                     self->count && handover_keeps_clock(next - 1, next, baud));
    envelope_squelch_take(self->squelch, pending);
    keep_character(self, sure);
    return true;
}

/*
 * Lets the demodulator stand in while a carrier deafens the envelope detector. It does so only for
 * characters that are overdue, since only the envelope detector reads a new sender truly.
 */
static void copy_through_carrier(intake *self, bool final)
{
    const double overdue_s = intake_heard_s(self) - OVERDUE_UNITS / self->seen->signal.baud;
    if (self->arbiter.frame_count == 0 || self->out->admission.refused ||
        !metric_hears_carrier(&self->tracker->heard.metric) ||
        !arbiter_stand_in(&self->arbiter, final ? INFINITY : overdue_s))
        return;
    self->stood_in_s = intake_heard_s(self);
    self->read_s = self->out->copied_s;
}

void intake_start(intake *self, const rx_mode *mode, const framing_start *where)
{
    self->mode = mode;
    arbiter_reset(&self->arbiter, where->sides);
    self->clarity = (clarity){0};
    self->arbiter.is_lazy = !self->set->effort->demodulates_all;
    self->count = self->lazy_characters = 0;
    self->gain = USUAL_GAIN;
    self->read_s = -INFINITY;
    self->stood_in_s = -INFINITY;
}

/*
 * Another speed frames now and then, and keeps the channel busy with characters that never pass.
 * So does a pile-up. Where all signals are copied, a trial would only add channels to that.
 */
static bool is_stalled(const intake *self, const pending_characters *pending)
{
    if (pending->count == 0 || is_led(self) || self->set->config.all)
        return false;
    const frame_search *search = self->squelch->search;
    const int64_t waited_steps = search->steps - pending->ends[0];
    /* A sender that is only slow to prove itself fills most of the wait with its characters. */
    return waited_steps > STALLED_STEPS &&
           2 * (int64_t)pending->count * search->frame_steps < waited_steps;
}

intake_state intake_run(intake *self, bool final)
{
    const question *asked = &self->arbiter.asked;
    pending_characters pending;
    do {
        envelope_squelch_review(self->squelch, final, &pending);
        if (final && asked->unanswered)
            arbiter_stop(&self->arbiter);
    } while (pending.ready && !asked->unanswered && take_character(self, &pending, final));
    copy_through_carrier(self, final);
    return (intake_state){.waiting = pending.count || asked->unanswered || is_led(self),
                          .present = pending.present,
                          .fits = format_fits(self) && !is_stalled(self, &pending),
                          .last_end_s =
                              self->count ? self->characters[self->count - 1].end_s : -INFINITY,
                          .read_s = self->read_s};
}
