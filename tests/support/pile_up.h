/*
 * Callers who answer a CQ together, on the tones of the ham preset.
 *
 *     pile_ups *piles = pile_ups_make(&two_callers, 40, &rng);
 *     char *copied = pile_ups_copy(piles);
 *     pile_score score = pile_ups_score(piles, copied);
 *
 * Each has its own call, level, offset, transmitter and fading, and starts at its own moment.
 */
#ifndef TESTS_SUPPORT_PILE_UP_H
#define TESTS_SUPPORT_PILE_UP_H

#include "support/contacts.h"

/* Each pile-up has this long to itself, which leaves over two seconds of noise after it. */
#define PILE_UP_PERIOD_S 9.0

typedef struct {
    unsigned callers;
    unsigned copies; /* of its call that each sends, up to three; 0 for two or three */
    interval snr_db;
    double offset_hz;          /* the callers are within this of the preset's tones */
    double delay_s, spread_hz; /* as for hf_fade() */
    /* If these are set, each later caller is `under_db` below the first, and within `under_hz`. */
    interval under_db;
    double under_hz;
} pile_conditions;

extern const pile_conditions two_callers, three_callers, caller_underneath, weak_repeating_caller;

typedef struct {
    contester who;
    unsigned copies;
    double start_s, end_s; /* of its carrier */
} pile_caller;

typedef struct {
    pile_conditions conditions;
    recording audio; /* at 8 kHz, with the noise of CONTACTS_HEADROOM_DB */
    size_t caller_count;
    pile_caller callers[]; /* those of the first pile-up, then those of the second... */
} pile_ups;

pile_ups *pile_ups_make(const pile_conditions *conditions, size_t count, dice *rng);
void pile_ups_free(pile_ups *piles);

/* What a receiver that is told the preset copies of all signals, a line to an over. free() it. */
char *pile_ups_copy(const pile_ups *piles);

typedef struct {
    /*
     * The share of calls that are whole words of the copy. With `under_db`, the first is ignored.
     */
    double copied_percent;
    double printed_percent; /* of the characters sent, leaving out white space */
    size_t wrong_words;     /* that are nobody's call */
} pile_score;

pile_score pile_ups_score(const pile_ups *piles, const char *copied);

#endif
