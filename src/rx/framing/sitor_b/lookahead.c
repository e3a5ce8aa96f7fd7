#include "rx/framing/sitor_b/lookahead.h"

#include <string.h>

/* The chance that an unknown code changes the case. */
#define CHANGE_CHANCE 0.1
/*
 * However much is lost, the case stays likelier to be the one before the loss, as it is in a table
 * or in prose.
 */
#define MAX_CHANGE_CHANCE 0.25
/* A lost character does not wait for more codes if the other case is less likely than this. */
#define NEGLIGIBLE_CHANCE 0.01
/* No shift is inserted if the printer is already this sure of the right case. */
#define PLAIN_CASE_CHANCE 0.9

static const shift_tracker *shift_of(const lookahead *self)
{
    return &self->out->sender->printer.shift;
}

static bool is_shift(unsigned code)
{
    return code == BAUDOT_FIGS || code == BAUDOT_LTRS;
}

/* The chance of figures once one more character has been lost. */
static double after_loss(double before)
{
    const double room = fmax(0, fabs(before - 0.5) - (0.5 - MAX_CHANGE_CHANCE));
    return before + copysign(fmin(CHANGE_CHANCE, room), 0.5 - before);
}

/*
 * Lists the waiting codes after the first, up to a shift or a loss. Returns false if more may still
 * come.
 */
static bool list_following_codes(const lookahead *self, unsigned *codes, size_t *count)
{
    *count = 0;
    for (const frame *each = self->waiting + 1; each < self->waiting + self->count; each++) {
        if (is_lost(each))
            return true;
        codes[(*count)++] = each->code;
        if (is_shift(each->code))
            return true;
    }
    return *count == LOOKAHEAD_CODES;
}

/* Replaces a lost character's code, and clears the margins, which were those of the old code. */
static void recode(frame *lost, unsigned code)
{
    *lost = (frame){.code = code, .start_s = lost->start_s, .measured = lost->measured};
}

static void give_first(lookahead *self)
{
    copier_print(self->out, self->waiting);
    memmove(self->waiting, self->waiting + 1, --self->count * sizeof *self->waiting);
    self->figures_chance = shift_figures_chance(shift_of(self));
}

/*
 * Gives out the first waiting character, which is a lost one. Returns false if it must wait longer.
 */
static bool give_lost(lookahead *self, bool may_wait)
{
    unsigned codes[LOOKAHEAD_CODES];
    size_t count;
    const bool has_all = list_following_codes(self, codes, &count);
    const double prior = after_loss(self->figures_chance);
    const double weight = prior * shift_odds_of_figures(shift_of(self), codes, count);
    const double figures = weight / (weight + 1 - prior);
    if (may_wait && !has_all && fmin(figures, 1 - figures) > NEGLIGIBLE_CHANCE)
        return false;

    const double as_it_is = shift_figures_chance(shift_of(self));
    if (count > 0 && (figures > 0.5 ? as_it_is : 1 - as_it_is) < PLAIN_CASE_CHANCE)
        recode(self->waiting, figures > 0.5 ? BAUDOT_FIGS : BAUDOT_LTRS);
    give_first(self);
    if (count == 0)
        self->figures_chance = prior;
    return true;
}

static void give_out(lookahead *self, bool may_wait)
{
    while (self->count > 0) {
        if (!is_lost(self->waiting))
            give_first(self);
        else if (!give_lost(self, may_wait))
            return;
    }
}

void lookahead_take(lookahead *self, const frame *character)
{
    frame *last = &self->waiting[self->count++];
    *last = *character;
    /* A mere guess must not shift the printer. */
    if (is_lost(last) && (is_shift(last->code) || last->code >= BAUDOT_CODES))
        recode(last, BAUDOT_BLANK);
    give_out(self, true);
}

void lookahead_flush(lookahead *self)
{
    give_out(self, false);
}
