#include "words/soft_text.h"

#include <math.h>

/* The share of outliers that are spurious: nothing at all was sent in their place. */
#define SPURIOUS_SHARE 0.25F

static void soften(soft_character *self, const over_character *heard, float outlier_chance)
{
    const float unrelated = (float)heard->unrelated / UINT8_MAX;
    outlier_chance = fmaxf(outlier_chance, unrelated / (1.01F - unrelated));
    float odds[BAUDOT_CODES] = {1}; /* indexed by the mask of the bits that are wrong */
    float total = 1;
    for (unsigned bit = 0; bit < CODE_BITS; bit++) {
        const float doubt = (float)heard->doubts[bit] / UINT8_MAX;
        for (unsigned wrong = 0; wrong < 1U << bit; wrong++)
            odds[wrong | 1U << bit] = odds[wrong] * doubt;
        total *= 1 + doubt;
    }
    const float floor = total * outlier_chance / BAUDOT_CODES;
    for (unsigned code = 0; code < BAUDOT_CODES; code++)
        self->fit[code] = (odds[code ^ heard->code] + floor) / (1 + floor);
    self->fit[BAUDOT_SPACE] =
        fmaxf(self->fit[BAUDOT_SPACE], fmaxf(self->fit[BAUDOT_CR], self->fit[BAUDOT_LF]));
    self->spurious = fmaxf((float)SLIP_FIT, SPURIOUS_SHARE * unrelated);
    self->clarity = BAUDOT_CODES * (1 + floor) / (total * (1 + outlier_chance));
    self->printed = heard->printed;
    self->letter = baudot_character(RTTY_CODE_US, heard->code, false);
}

static soft_character unheard(float any_code, float nothing)
{
    soft_character made = {.spurious = nothing, .clarity = 1};
    for (unsigned code = 0; code < BAUDOT_CODES; code++)
        made.fit[code] = any_code;
    return made;
}

/* Fills in the unheard places beyond one end of an over, from `edge` outwards by `step`. */
static void add_margin(soft_character *edge, ptrdiff_t step, over_faults faults)
{
    edge[0] = unheard(faults.cut_off_fit, 1);
    for (int i = 1; i < faults.most_cut_off; i++) {
        edge[i * step] = unheard(faults.cut_off_fit, (float)SLIP_FIT);
        edge[i * step].fit[BAUDOT_SPACE] = 1;
    }
    soften(&edge[faults.most_cut_off * step],
           &(over_character){.code = BAUDOT_SPACE, .printed = ' '}, faults.outlier_chance);
}

void soft_text_of(soft_text *self, const over_copy *heard, over_faults faults)
{
    const int margin = faults.most_cut_off + 1;
    soft_character *first = &self->at[margin];
    self->length = (int)heard->length + 2 * margin;
    add_margin(first - 1, -1, faults);
    add_margin(first + heard->length, 1, faults);
    for (unsigned i = 0; i < heard->length; i++) {
        if (heard->characters[i].lost)
            first[i] = unheard(1, faults.pause_fit);
        else
            soften(&first[i], &heard->characters[i], faults.outlier_chance);
    }
}

void soft_text_blank(soft_text *self, int start, int end)
{
    for (int i = start; i < end; i++)
        self->at[i] = unheard(0, 0);
}

void soft_text_harden(soft_text *self, float least_fit)
{
    for (soft_character *each = self->at; each < self->at + self->length; each++) {
        float total = 0;
        for (unsigned code = 0; code < BAUDOT_CODES; code++) {
            each->fit[code] = each->fit[code] >= least_fit ? 1 : (float)SLIP_FIT;
            total += each->fit[code];
        }
        each->clarity = fminf(each->clarity, BAUDOT_CODES / total);
    }
}
