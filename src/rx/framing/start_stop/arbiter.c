#include "rx/framing/start_stop/arbiter.h"

#include "code/signal.h"
#include "rx/framing/start_stop/handover.h"

/* A character that only the demodulator heard must be this sure, or it is noise on idle mark. */
#define EXTRA_CONFIDENCE 0.9
/*
 * To begin standing in for the envelope detector, the demodulator must have read this many
 * characters with this mean confidence. Its readings of a new sender, or of noise that AGC has
 * lifted, fall short.
 */
enum { MIN_STOOD_IN = 8 };
#define STANDING_IN_CONFIDENCE 0.7
/* No demodulator takes longer over a character. If it has said nothing by then, it heard none. */
#define LONGEST_WAIT_UNITS 110.0

/*
 * An envelope reading with PLAIN_MARGIN is seldom wrong. The demodulator has lost the sender if it
 * disagrees with MAX_MISSES of them. Any other character multiplies the count by MISS_MEMORY.
 */
#define PLAIN_MARGIN 5.0F
#define MAX_MISSES 2.0F
#define MISS_MEMORY 0.7F
/* The demodulator's tones are compared with those of up to this many of the latest characters. */
enum { MAX_STRAYED_CHARACTERS = 8 };
/* Characters follow one another if no more than the longest usual stop lies between. */
#define UNBROKEN_UNITS 2.0

/* Whether a character follows one that ended at `ended_s`, allowing for errors in both times. */
static bool comes_after(const arbiter *self, const frame *next, double ended_s)
{
    return next->start_s > ended_s - self->half_character_s / 2;
}

/* Which readings a decision rests on. Either may be NULL. */
typedef struct {
    const question *envelope;
    const frame *demodulator;
} readings;

static void trace(const arbiter *self, readings weighed, const char *verdict, const char *rule)
{
    if (!copier_traces(self->out))
        return;
    trace_decision why = {.verdict = verdict, .rule = rule};
    const question *own = weighed.envelope;
    if (own)
        why.readings[0] =
            (trace_reading){"envelope", (int)own->reading.code, own->reading.start_s, own->margin};
    if (weighed.demodulator)
        why.readings[1] = reading_of_frame(self->feeder.kind->name, weighed.demodulator);
    copier_trace(self->out, TRACE_CHARACTER, &self->out->sender->signal,
                 why.readings[own ? 0 : 1].start_s, why);
}

/*
 * Prints a character only once, though both detectors may read it, and a restart may read it again.
 */
static void print(arbiter *self, const frame *chosen, readings weighed, const char *rule)
{
    if (!comes_after(self, chosen, self->out->copied_s)) {
        trace(self, weighed, "late", "printed-already");
        return;
    }
    trace(self, weighed, "printed", rule);
    copier_print(self->out, chosen);
}

static void print_own_reading(arbiter *self, const char *rule)
{
    self->asked.unanswered = false;
    self->asked.reading.measured = self->measured;
    print(self, &self->asked.reading, (readings){&self->asked, NULL}, rule);
}

/*
 * The demodulator has no reading of the latest character. If that character lies on its sender's
 * clock, the envelope detector's reading prints all the same.
 */
static void give_up(arbiter *self)
{
    const question *asked = &self->asked;
    if (!asked->unanswered)
        return;

    if (self->feeder.kind->only_for_doubts &&
        (asked->on_clock || self->out->set->config.squelch == 0)) {
        self->misses += (float)asked->on_clock;
        print_own_reading(self, "unanswered");
    } else {
        trace(self, (readings){asked, NULL}, "dropped", "unanswered");
    }
    self->asked.unanswered = false;
}

/* Takes the demodulator's reading of the envelope detector's latest character. */
static void take_twin(arbiter *self, const frame *twin)
{
    const bool differs = twin->code != self->asked.reading.code;
    const bool missed = differs && self->asked.margin > PLAIN_MARGIN;
    self->misses = missed ? self->misses + 1 : MISS_MEMORY * self->misses;
    const bool rivalled = self->feeder.kind->only_for_doubts && self->asked.unanswered;
    const frame chosen = rivalled ? question_surer_reading(&self->asked, twin) : *twin;
    const char *rule = !differs                    ? "agreed"
                       : chosen.code == twin->code ? "demodulator-surer"
                                                   : "envelope-surer";
    print(self, &chosen, (readings){&self->asked, twin}, rule);
    self->asked.unanswered = false;
}

static bool follows_copy(const arbiter *self, double start_s)
{
    return (start_s - self->out->copied_s) * self->measured.baud < UNBROKEN_UNITS;
}

static bool may_lead_with(const arbiter *self, const frame *next)
{
    return self->feeder.kind->only_for_doubts && self->mode->is_data && !self->asked.unanswered &&
           next->confidence >= EXTRA_CONFIDENCE && self->out->announced &&
           follows_copy(self, next->start_s);
}

/*
 * Even among sure characters, the envelope detector may miss LTRS or FIGS in a typist's idle mark,
 * since those codes hold so little space. A missed shift spoils a word.
 */
static bool is_typed_shift(const arbiter *self, const frame *extra)
{
    return self->asked.after_idle && !self->mode->keying.drops_carrier &&
           signal_is_five_unit(&self->out->sender->signal) &&
           (extra->code == BAUDOT_LTRS || extra->code == BAUDOT_FIGS) &&
           extra->confidence >= EXTRA_CONFIDENCE;
}

/* A character that only the demodulator heard, before the envelope detector's latest. */
static void take_extra(arbiter *self, const frame *extra)
{
    if (extra->confidence >= self->asked.extra_confidence || is_typed_shift(self, extra) ||
        !comes_after(self, extra, self->out->copied_s))
        print(self, extra, (readings){NULL, extra}, "demodulator-alone");
    else
        trace(self, (readings){NULL, extra}, "dropped", "demodulator-alone");
}

static void lead_with(arbiter *self, const frame *next)
{
    self->measured = next->measured;
    print(self, next, (readings){NULL, next}, "demodulator-leads");
    self->led_s = self->out->copied_s;
}

static void drop_frames(arbiter *self, size_t count)
{
    self->frame_count -= count;
    memmove(self->frames, self->frames + count, self->frame_count * sizeof *self->frames);
}

/*
 * Deals with the demodulator's frames up to and including the envelope detector's latest character.
 */
static void release_frames(arbiter *self)
{
    const double start_s = self->asked.reading.start_s;
    size_t done = 0;
    for (;
         done < self->frame_count && self->frames[done].start_s < start_s + self->half_character_s;
         done++) {
        const frame *each = &self->frames[done];
        self->measured = each->measured;
        if (each->start_s > start_s - self->half_character_s)
            take_twin(self, each);
        else
            take_extra(self, each);
    }
    for (; done < self->frame_count && may_lead_with(self, &self->frames[done]); done++)
        lead_with(self, &self->frames[done]);
    drop_frames(self, done);
    if (self->asked.sure && self->asked.unanswered)
        print_own_reading(self, "sure");
    if (self->frame_count)
        give_up(self);
}

static void on_frame(void *context, const frame *received)
{
    arbiter *self = context;
    if (self->frame_count < MAX_WAITING_FRAMES) {
        self->frames[self->frame_count++] = *received;
        release_frames(self);
    } else {
        /* The envelope detector has confirmed none of these frames, so the sender has long gone. */
        self->feeder.running = false;
    }
}

static void on_loss(void *context)
{
    ((arbiter *)context)->feeder.running = false;
}

bool arbiter_init(arbiter *self, const demodulator *kind, const working_audio *audio, copier *out)
{
    self->out = out;
    return feeder_init(&self->feeder, kind, out->set, audio,
                       (frame_sink){on_frame, on_loss, self, NULL});
}

void arbiter_free(arbiter *self)
{
    feeder_free(&self->feeder);
}

static void forget_readings(arbiter *self)
{
    self->frame_count = 0;
    self->asked = (question){.reading.start_s = -INFINITY};
    self->misses = 0;
    self->led_s = -INFINITY;
}

void arbiter_reset(arbiter *self, const history *sides)
{
    self->feeder.sides = sides;
    self->feeder.running = self->feeder.knows_sender = false;
    forget_readings(self);
}

void arbiter_describe(arbiter *self, const heard_sender *sender)
{
    const rtty_signal *signal = sender->signal;
    self->mode = sender->mode;
    self->half_character_s = (signal_bits(signal) + 2) / (2 * signal->baud);
    self->measured =
        (measurement){.mark_hz = signal->mark_hz,
                      .space_hz = signal->space_hz,
                      .baud = signal->baud,
                      .snr_db = unit_snr_to_db(fmax(sender->unit_snr, 1), signal->baud)};
}

void arbiter_start(arbiter *self, const heard_sender *sender)
{
    if (!self->feeder.knows_sender)
        arbiter_describe(self, sender);
    forget_readings(self);
    feeder_start(&self->feeder, sender, self->end);
    arbiter_advance(self, self->end);
}

static void feed_until_answered(arbiter *self)
{
    feeder *feed = &self->feeder;
    while (feed->running && self->asked.unanswered && feed->fed < self->end)
        feeder_feed(feed, feed->fed + (int64_t)min_size(feed->audio->block,
                                                        (size_t)(self->end - feed->fed)));
}

void arbiter_advance(arbiter *self, int64_t end)
{
    feeder *feed = &self->feeder;
    const double rate_hz = feed->audio->rate_hz;
    self->end = end;
    if (!self->is_lazy) {
        feeder_feed(feed, end);
    } else {
        feed_until_answered(self);
        /*
         * If nothing has been asked for so long that the audio is being lost, the sender has gone.
         */
        feed->running &= (double)feed->fed / rate_hz > working_audio_oldest_s(feed->audio);
    }
    if (!self->asked.unanswered)
        return;
    const double waited_s = (double)end / rate_hz - self->asked.reading.start_s;
    if (!feed->running || waited_s > fmin(LONGEST_FADE_S, LONGEST_WAIT_UNITS / self->measured.baud))
        give_up(self);
}

void arbiter_take(arbiter *self, const envelope_character *character, bool sure, bool bridged)
{
    /* Around sure characters, the envelope detector would have heard any more of the sender's. */
    const bool heard_all = sure && (character->arrives || self->asked.sure);
    self->asked =
        (question){.reading = {.code = character->code,
                               .start_s = fmax(0, character->start_s),
                               .confidence = tanhf(character->margin / 2)},
                   .margin = character->margin,
                   .on_clock = character->run > 0,
                   .after_idle = character->run == 0 && !character->arrives,
                   .sure = sure && self->feeder.kind->only_for_doubts,
                   .unanswered = character->start_s > self->led_s - self->half_character_s,
                   .extra_confidence = bridged     ? 0
                                       : heard_all ? INFINITY
                                                   : EXTRA_CONFIDENCE};
    memcpy(self->asked.reading.bit_margins, character->bit_margins, sizeof character->bit_margins);
    release_frames(self);
    feed_until_answered(self);
}

/* How many of the waiting frames follow on from the copy with no long gap, up to a sure one. */
static size_t frames_that_go_on(const arbiter *self)
{
    size_t count = 0;
    double last_s = self->out->copied_s;
    double surplus = 0;
    for (size_t n = 0; n < self->frame_count && self->frames[n].start_s < last_s + LONGEST_FADE_S;
         n++) {
        last_s = self->frames[n].start_s;
        surplus += self->frames[n].confidence - STANDING_IN_CONFIDENCE;
        count = self->frames[n].confidence >= EXTRA_CONFIDENCE && surplus >= 0 ? n + 1 : count;
    }
    return count;
}

bool arbiter_stand_in(arbiter *self, double before_s)
{
    if (!self->feeder.kind->only_for_doubts || self->asked.unanswered)
        return false;
    const size_t count = frames_that_go_on(self);
    if (count < MIN_STOOD_IN && self->led_s != self->out->copied_s)
        return false;
    size_t done = 0;
    for (; done < count && self->frames[done].start_s < before_s; done++)
        lead_with(self, &self->frames[done]);
    drop_frames(self, done);
    return done > 0;
}

void arbiter_stop(arbiter *self)
{
    feeder_stop(&self->feeder);
    give_up(self);
    self->frame_count = 0;
}

void arbiter_rest(arbiter *self)
{
    self->feeder.knows_sender |= self->feeder.running;
    arbiter_stop(self);
}

bool arbiter_has_led_to(const arbiter *self, const envelope_character *character)
{
    return self->led_s == self->out->copied_s && isfinite(self->led_s) &&
           follows_copy(self, character->start_s) &&
           (self->feeder.running || character->start_s < self->led_s);
}

bool arbiter_reaches(const arbiter *self, const envelope_character *character)
{
    return self->feeder.running ||
           (self->frame_count && self->frames[self->frame_count - 1].start_s >
                                     character->start_s - self->half_character_s);
}

bool arbiter_has_strayed(const arbiter *self, character_run latest, double baud)
{
    const double own_hz = (self->measured.mark_hz + self->measured.space_hz) / 2;
    for (size_t count = 2; count <= min_size(latest.count, MAX_STRAYED_CHARACTERS); count *= 2) {
        const sender_estimate now = sender_measure(run_end(latest, count), baud);
        if (fabs(middle_of(now.tone_hz) - own_hz) >
            TONE_SLACK_BAUDS * baud + TONE_SIGMAS * now.error_hz)
            return true;
    }
    return self->feeder.kind->only_for_doubts && self->misses >= MAX_MISSES;
}
