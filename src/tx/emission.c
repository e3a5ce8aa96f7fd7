#include "tx/emission.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "code/navtex.h"

#define SITOR_TAIL_S 2.0
/* The last character's repeat must go out, and a receiver knows the end by three alphas. */
enum { MIN_LEAD_PAIRS = 16, MIN_TAIL_PAIRS = WAITING_REPEATS + 3 };

static int pairs_in(const emission *self, double seconds, int least)
{
    return (int)fmax(least, ceil(seconds / self->pair_s));
}

void emission_init(emission *self, double baud, double lead_s, double tail_s)
{
    *self = (emission){.pair_s = PAIR_UNITS / baud};
    self->lead_pairs = pairs_in(self, lead_s, MIN_LEAD_PAIRS);
    self->tail_pairs =
        pairs_in(self, tail_s == RTTY_USUAL_TIME ? SITOR_TAIL_S : tail_s, MIN_TAIL_PAIRS);
}

static void start_phasing(emission *self)
{
    self->phasing_owed = self->lead_pairs;
    self->alphas_sent = 0;
    self->opening_sent = self->n_run_length = 0;
    self->message_ended = false;
}

void emission_begin(emission *self)
{
    start_phasing(self);
    self->rx_is_next = false;
    for (int i = 0; i < WAITING_REPEATS; i++)
        self->repeats[i] = SITOR_ALPHA;
}

/* A line that ends a message is followed by phasing, if another message comes. */
static void watch_for_end(emission *self, const keyboard *keys, unsigned code)
{
    const bool is_n = keys->shift == CASE_LETTERS &&
                      baudot_character(RTTY_CODE_SITOR_B, code, false) == NAVTEX_END[0];
    self->n_run_length = is_n ? self->n_run_length + 1 : 0;
    self->message_ended |= self->n_run_length == strlen(NAVTEX_END);
    if (self->message_ended && code == BAUDOT_LF) {
        self->message_ended = false;
        self->phasing_owed = keys->count ? pairs_in(self, NAVTEX_BETWEEN_S, 0) : 0;
    }
}

static unsigned next_pair(emission *self, keyboard *keys, bool ending)
{
    static const unsigned opening[] = {BAUDOT_CR, BAUDOT_LF};
    /* Receivers may have stopped at the alphas, so an emission that goes on must phase again. */
    if (self->alphas_sent > 0 && (keys->count > 0 || !ending))
        start_phasing(self);
    if (self->phasing_owed > 0) {
        self->phasing_owed--;
        return SITOR_PHASING;
    }
    if (keys->count > 0 && self->opening_sent < COUNT_OF(opening))
        return opening[self->opening_sent++];
    unsigned code = 0;
    if (keyboard_next(keys, &code)) {
        watch_for_end(self, keys, code);
        return code;
    }
    self->alphas_sent += ending;
    return ending ? SITOR_ALPHA : SITOR_PHASING;
}

bool emission_next(emission *self, keyboard *keys, bool ending, unsigned *pattern)
{
    if (self->rx_is_next) {
        *pattern = sitor_pattern(self->repeats[0]);
        memmove(self->repeats, self->repeats + 1, (WAITING_REPEATS - 1) * sizeof *self->repeats);
    } else {
        const unsigned pair = next_pair(self, keys, ending);
        if (self->alphas_sent > self->tail_pairs)
            return false;
        *pattern = sitor_pattern(sitor_dx_symbol(pair));
        self->repeats[WAITING_REPEATS - 1] = sitor_rx_symbol(pair);
    }
    self->rx_is_next = !self->rx_is_next;
    return true;
}
