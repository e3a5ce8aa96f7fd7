#include "rx/framing/same/framing.h"

#include <stdlib.h>

#include "code/signal.h"
#include "rx/framing/same/burst.h"

/*
 * The longest time from the end of one burst's text to the next one's sync: a second, a preamble
 * and a margin.
 */
#define BURST_GAP_S 1.6
/*
 * Two bursts conflict in a bit if each is sure of the opposite value by SURE_NATS. With more
 * conflicts than MAX_CONFLICTS, their texts differ.
 */
#define SURE_NATS 12.0F
enum { MAX_CONFLICTS = 1 };
/* The work of a trial for each second of audio, in units of one step of a start-stop search. */
#define WORK_PER_SECOND 5e3

typedef struct {
    burst_reader reader;
    const working_audio *audio;
    copier *out;
    unsigned bursts; /* that have been added up */
    same_burst sum;  /* with the times of the first */
    double last_end_s;
    framing_status status;
} same;

static void *create(const settings *set, const working_audio *audio, copier *out)
{
    (void)set;
    same *self = calloc(1, sizeof *self);
    if (self) {
        self->audio = audio;
        self->out = out;
    }
    return self;
}

static void start(void *object, const framing_start *where)
{
    same *self = object;
    self->status = (framing_status){
        .seen = *where->seen, .fits = true, .read_s = -INFINITY, .present_s = where->from_s};
    self->bursts = 0;
    burst_reader_start(&self->reader, where->sides, self->audio->rate_hz, &where->seen->signal,
                       where->from_s);
}

static void print_byte(same *self, const rtty_signal *signal, size_t byte)
{
    unsigned code = 0;
    double confidence = 1;
    for (unsigned bit = 0; bit + 1 < BYTE_BITS; bit++) {
        const float llr = self->sum.llr[byte * BYTE_BITS + bit];
        code |= (unsigned)(llr > 0) << bit;
        confidence /= 1 + expf(-fabsf(llr));
    }
    const char text[] = {(char)(code >= ' ' && code <= '~' ? code : '*'), '\0'};
    const double start_s = self->sum.start_s + (double)(byte * BYTE_BITS) / signal->baud;
    copier_print_text(self->out, signal, self->sum.snr_db,
                      &(timed_text){start_s, self->last_end_s, code, text, confidence});
}

static void give_out(same *self)
{
    const same_burst *sum = &self->sum;
    rtty_signal signal = self->status.seen.signal;
    signal.baud = sum->baud;
    if (self->bursts > 0 && copier_admit_at(self->out, &signal, sum->snr_db, sum->start_s)) {
        copier_change_sender(self->out, &signal, sum->start_s);
        for (size_t byte = 0; byte < sum->bytes; byte++)
            print_byte(self, &signal, byte);
        copier_pause(self->out);
    }
    self->bursts = 0;
}

static bool is_repeat(const same_burst *sum, const same_burst *next)
{
    unsigned conflicts = 0;
    for (size_t bit = 0; bit < min_size(sum->bytes, next->bytes) * BYTE_BITS; bit++)
        conflicts += bit % BYTE_BITS < BYTE_BITS - 1 && sum->llr[bit] * next->llr[bit] < 0 &&
                     fminf(fabsf(sum->llr[bit]), fabsf(next->llr[bit])) > SURE_NATS;
    return sum->is_ending == next->is_ending && conflicts <= MAX_CONFLICTS;
}

static void take_burst(same *self, const same_burst *next)
{
    same_burst *sum = &self->sum;
    if (!is_repeat(sum, next))
        give_out(self);
    if (self->bursts++ == 0) {
        *sum = *next;
    } else {
        /* A burst may have been cut short, so the longest has the text's length. */
        for (size_t bit = 0; bit < next->bytes * BYTE_BITS; bit++)
            sum->llr[bit] = next->llr[bit] + (bit < sum->bytes * BYTE_BITS ? sum->llr[bit] : 0);
        sum->bytes = next->bytes > sum->bytes ? next->bytes : sum->bytes;
    }
    self->last_end_s = self->status.read_s = next->end_s;
    if (self->bursts == SAME_BURSTS)
        give_out(self);
}

/* The latest time at which the last burst can begin, even if one before it has been lost. */
static double awaited_until_s(const same *self)
{
    const double burst_s = (double)(self->sum.bytes * BYTE_BITS) / SAME_BAUD;
    const unsigned missing = SAME_BURSTS - self->bursts;
    return self->last_end_s + missing * (BURST_GAP_S + burst_s) - burst_s;
}

static void advance(void *object, int64_t end)
{
    same *self = object;
    const double heard_s = (double)end / self->audio->rate_hz;
    for (const same_burst *next; (next = burst_reader_next(&self->reader, end));)
        take_burst(self, next);
    if (self->bursts > 0 && !self->reader.is_reading && heard_s > awaited_until_s(self))
        give_out(self);
    self->status.busy = self->bursts > 0 || self->reader.is_reading;
    if (self->status.busy)
        self->status.present_s = heard_s;
}

static void stop(void *object, bool final)
{
    (void) final;
    same *self = object;
    const same_burst *cut_off = burst_reader_finish(&self->reader);
    if (cut_off)
        take_burst(self, cut_off);
    give_out(self);
}

static const framing_status *status(const void *object)
{
    return &((const same *)object)->status;
}

/* SAME has fixed tones and speed, so one channel covers every sighting of it. */
static bool covers(const void *object, const sighting *found)
{
    (void)object;
    (void)found;
    return true;
}

typedef struct {
    burst_reader reader;
    const settings *set;
    double rate_hz;
} trial;

static void *create_trial(const settings *set, double rate_hz)
{
    trial *self = calloc(1, sizeof *self);
    if (self) {
        self->set = set;
        self->rate_hz = rate_hz;
    }
    return self;
}

/*
 * A preamble is enough to pass, because the framing prints nothing without a sync. SAME is tried
 * only on its own tones.
 */
static void run_trial(void *object, candidate pair, trial_terms terms, trial_result *out)
{
    trial *self = object;
    if (!pair.mode)
        return;
    rtty_signal *signal = &out->seen.signal;
    *signal = (rtty_signal)RTTY_SIGNAL_DEFAULTS;
    rtty_signal_preset(signal, "same", NULL);
    signal_fill_usual(signal);
    burst_reader_start(&self->reader, terms.audio, self->rate_hz, signal, terms.from_s);
    const bool passes = burst_reader_next(&self->reader, terms.audio->end) ||
                        self->reader.is_reading || self->reader.has_heard_preamble;
    out->work = (size_t)(WORK_PER_SECOND * (self->reader.position / self->rate_hz - terms.from_s));
    out->outcome = passes ? TRIAL_PASSED : TRIAL_REFUSED;
    out->rule = passes ? "lock" : "no-lock";
    out->baud = signal->baud;
    out->seen.power = self->reader.level;
}

static const trial_verbs same_trial = {create_trial, run_trial, free, NULL};

const framing same_framing = {.name = "same",
                              .trial = &same_trial,
                              .create = create,
                              .start = start,
                              .advance = advance,
                              .stop = stop,
                              .status = status,
                              .covers = covers,
                              .destroy = free};
