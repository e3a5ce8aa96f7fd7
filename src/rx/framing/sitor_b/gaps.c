#include "rx/framing/sitor_b/gaps.h"

#include "code/sitor.h"

/* A text that stops dead, and goes on within this long, is taken to be the same text. */
#define LONGEST_BREAK_S 60.0
/* Fewer pairs than this, lost in the midst of phasing, have no room for a text. */
enum { SHORTEST_TEXT_PAIRS = 4 };

void gaps_init(gaps *self, copier *out)
{
    *self = (gaps){.ahead.out = out};
}

void gaps_flush(gaps *self)
{
    lookahead_flush(&self->ahead);
}

static double pair_s(const frame *pair)
{
    return PAIR_UNITS / pair->measured.baud;
}

/*
 * Gives a lost character for each pair that is unaccounted for before `next`, and at least `least`
 * of them.
 */
static void fill_up_to(gaps *self, const frame *next, long least)
{
    const copier *out = self->ahead.out;
    const double span_s = next->start_s - self->accounted_s;
    const long missed = lround(span_s / pair_s(next)) - 1;
    const long count = missed > least ? missed : least;
    for (long n = 1; n <= count; n++) {
        const double start_s = self->accounted_s + span_s * (double)n / (double)(count + 1);
        copier_trace(out, TRACE_CHARACTER, &out->sender->signal, start_s,
                     (trace_decision){.verdict = "printed", .rule = "break"});
        lookahead_take(&self->ahead, &(frame){.start_s = start_s, .measured = next->measured});
    }
}

/* One lost character stands for all of a long break, and only if there is text on both sides. */
static void end_long_break(gaps *self, const frame *next)
{
    const double missed_s = next->start_s - pair_s(next) - self->accounted_s;
    if (self->text != TEXT_RESTS && next->code != SITOR_PHASING && missed_s > pair_s(next) / 2 &&
        missed_s < LONGEST_BREAK_S) {
        self->accounted_s = next->start_s - 2 * pair_s(next);
        fill_up_to(self, next, 1);
    } else {
        self->ahead.figures_chance = 0;
    }
    self->text = TEXT_RESTS;
}

static void end_short_break(gaps *self, const frame *next)
{
    if (self->text == TEXT_RESTS && next->code == SITOR_PHASING &&
        self->unread_count < SHORTEST_TEXT_PAIRS)
        return;
    fill_up_to(self, next, 1);
    self->accounted_s = next->start_s - pair_s(next);
    if (self->text != TEXT_RESTS)
        self->text = TEXT_BROKEN;
}

void gaps_take(gaps *self, const frame *pair)
{
    /* Whether a loss in the midst of phasing hid any text is known only from what follows. */
    if (is_lost(pair) && self->text == TEXT_RESTS) {
        self->unread_count++;
        gaps_break(self);
        return;
    }
    if (self->pending == LONG_BREAK)
        end_long_break(self, pair);
    else if (self->pending == SHORT_BREAK)
        end_short_break(self, pair);
    self->pending = NO_BREAK;
    self->unread_count = 0;

    if (is_lost(pair)) {
        if (self->text == TEXT_BROKEN)
            fill_up_to(self, pair, 0);
        lookahead_take(&self->ahead, pair);
    } else if (pair->code != SITOR_PHASING) {
        lookahead_take(&self->ahead, pair);
        self->text = TEXT_RUNS;
    } else {
        gaps_flush(self);
        if (self->text == TEXT_BROKEN)
            return;
        self->text = TEXT_RESTS;
    }
    self->accounted_s = pair->start_s;
}

void gaps_break(gaps *self)
{
    if (self->pending == NO_BREAK)
        self->pending = SHORT_BREAK;
}

void gaps_change_sender(gaps *self, const rtty_signal *signal, double start_s)
{
    gaps_flush(self);
    if (!self->ahead.out->sender)
        self->text = TEXT_RESTS;
    self->pending = LONG_BREAK;
    copier_change_sender(self->ahead.out, signal, start_s);
}
