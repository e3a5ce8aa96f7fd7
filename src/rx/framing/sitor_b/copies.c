#include "rx/framing/sitor_b/copies.h"

/* The probability of a stray slot on a quiet channel, and its upper limit. */
#define MIN_STRAY_CHANCE 0.001
#define MAX_STRAY_CHANCE 0.3
/* Strays come in bursts, so their share is measured over some twenty pairs. */
#define STRAY_MEMORY 0.95
/* A slot with this much excess power is as likely as not to hold a crash or another station. */
#define STRAY_EXCESS 0.3
/* A crash spoils only some units, so a stray's scores still count for this much. */
#define STRAY_WEIGHT 0.12
/*
 * The odds that samples were lost between two copies, in which case neither need hold the
 * character.
 */
#define BREAK_ODDS 0.001
/* A slot with this misfit holds more than our sender. */
#define DISTURBED_MISFIT 2.0F
/*
 * A character is lost unless it is this likely. A disturbed pair is poorly modelled, so it needs a
 * higher probability.
 */
#define MIN_CHANCE 0.5
#define MIN_DISTURBED_CHANCE 0.9
/* Copies disagree if it is this likely that they do not belong together. */
#define DISAGREEING_CHANCE 0.9
/*
 * The prior odds, against a letter, of a blank and of a service signal straight after text. Both
 * are seldom sent.
 */
#define RARE_PRIOR 0.05
/* This many pairs have one slot on each side of any given moment. */
enum { STRADDLING_PAIRS = (REPEAT_SLOTS + 1) / 2 };

/*
 * The likelihood of each symbol, given one slot. `own` plus `stray` has a mean of 1 over the
 * symbols, which is also the likelihood from a slot that tells nothing.
 */
typedef struct {
    double own[SITOR_SYMBOLS];   /* if it is our sender's, in noise */
    double stray[SITOR_SYMBOLS]; /* if it is not, or has faded away */
} slot_odds;

static slot_odds odds_of(const copy_history *self, const slot_scores *slot)
{
    const double present = slot->present_chance;
    const double by_excess = pow(slot->excess / STRAY_EXCESS, 2) / 2;
    const double stray = fmin(MIN_STRAY_CHANCE + self->stray_share + by_excess, MAX_STRAY_CHANCE);
    slot_odds odds;
    slot_likelihoods(slot, 1, odds.own);
    slot_likelihoods(slot, STRAY_WEIGHT, odds.stray);
    for (unsigned symbol = 0; symbol < SITOR_SYMBOLS; symbol++) {
        odds.own[symbol] *= present * (1 - stray);
        odds.stray[symbol] = present * stray * odds.stray[symbol] + 1 - present;
    }
    return odds;
}

/* Phasing, idling and the end of an emission all have one code, SITOR_PHASING. */
static unsigned code_of(unsigned pair)
{
    return pair < BAUDOT_CODES ? pair : SITOR_PHASING;
}

static double prior_of(const copy_history *self, unsigned pair)
{
    if (code_of(pair) == SITOR_PHASING)
        return 1 - (1 - RARE_PRIOR) * self->text_chance;
    return pair == BAUDOT_BLANK ? RARE_PRIOR : 1;
}

/* Gives the chance of each pair, and returns the chance that both slots hold it. */
static double find_chances(const copy_history *self, const slot_odds *dx, const slot_odds *rx,
                           double *chances)
{
    double total = 0;
    double both = 0;
    for (unsigned pair = 0; pair < SITOR_PAIRS; pair++) {
        const unsigned first = sitor_dx_symbol(pair);
        const unsigned second = sitor_rx_symbol(pair);
        const double together =
            (dx->own[first] + dx->stray[first]) * (rx->own[second] + rx->stray[second]);
        chances[pair] = prior_of(self, pair) * (together + BREAK_ODDS);
        total += chances[pair];
        both += prior_of(self, pair) * dx->own[first] * rx->own[second];
    }
    for (unsigned pair = 0; pair < SITOR_PAIRS; pair++)
        chances[pair] /= total;
    return both / total;
}

static double chance_of_code(const double *chances, unsigned code)
{
    double chance = 0;
    for (unsigned pair = 0; pair < SITOR_PAIRS; pair++)
        chance += code_of(pair) == code ? chances[pair] : 0;
    return fmin(chance, 1);
}

/*
 * A bit's margin is the log-likelihood ratio of the chosen code against the best code that differs
 * in that bit.
 */
static void weigh_bits(frame *read, const double *chances)
{
    for (unsigned bit = 0; 1U << bit < BAUDOT_CODES; bit++) {
        double rival = 0;
        for (unsigned code = 0; code < BAUDOT_CODES; code++)
            rival = (code ^ read->code) >> bit & 1 ? fmax(rival, chances[code]) : rival;
        read->bit_margins[bit] = (float)log(chances[read->code] / rival);
    }
}

/*
 * Whether another sender has covered both slots. A change of level also leaves both unexplained,
 * but it is not preceded by copies that disagree.
 */
static bool follow_senders(copy_history *self, bool disagree, bool is_unexplained)
{
    const bool is_foreign = self->suspect_pairs > 0 && is_unexplained;
    if (disagree || is_foreign)
        self->suspect_pairs = STRADDLING_PAIRS;
    else if (self->suspect_pairs > 0)
        self->suspect_pairs--;
    return is_foreign;
}

weighed_pair copies_weigh(copy_history *self, const slot_scores *dx, const slot_scores *rx)
{
    const slot_odds first = odds_of(self, dx);
    const slot_odds second = odds_of(self, rx);
    double chances[SITOR_PAIRS];
    const double mismatch_chance = (1 - find_chances(self, &first, &second, chances)) *
                                   dx->present_chance * rx->present_chance;
    weighed_pair out = {0};
    for (unsigned pair = 0; pair < SITOR_PAIRS; pair++)
        out.pair = chances[pair] > chances[out.pair] ? pair : out.pair;
    out.read.code = code_of(out.pair);
    if (out.pair < BAUDOT_CODES)
        weigh_bits(&out.read, chances);

    const bool disagree = mismatch_chance > DISAGREEING_CHANCE;
    const bool is_disturbed = disagree || larger(dx->misfit, rx->misfit) > DISTURBED_MISFIT;
    const double chance = chance_of_code(chances, out.read.code);
    if (chance > (is_disturbed ? MIN_DISTURBED_CHANCE : MIN_CHANCE))
        out.read.confidence = chance;
    out.is_foreign =
        follow_senders(self, disagree, smaller(dx->misfit, rx->misfit) > DISTURBED_MISFIT);
    /*
     * One stray is enough to make two slots disagree, so the share of slots is half that of pairs.
     */
    self->stray_share += (1 - STRAY_MEMORY) * (mismatch_chance / 2 - self->stray_share);
    self->text_chance = 1 - chance_of_code(chances, SITOR_PHASING);
    return out;
}
