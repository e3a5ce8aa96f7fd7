/*
 * The likeliest readings of a sentence, by a beam search over the soft bits. Any character may be
 * the dollar that opens one, so damage to its dollars, star or line end is mended like any other.
 *
 * The search never looks at whether a check passes. So each reading that is then tried has the same
 * small chance of passing by luck, however wrong the soft bits or the expectation may be.
 */
#ifndef MESSAGE_BALLOON_GUESSES_H
#define MESSAGE_BALLOON_GUESSES_H

#include "message/balloon/expectation.h"

/* Several times as many as are tried, since some that lead midway come to nothing. */
enum { KEPT_GUESSES = 24 };

typedef struct {
    double log_odds;     /* of this reading against noise, in nats */
    sentence_place next; /* of the character that is to come */
    sentence reading;
} guess;

/* Starts as all zeros. */
typedef struct {
    size_t count;
    guess best[KEPT_GUESSES]; /* the best first */
} guesses;

void guesses_take(guesses *self, const expectation *expected, const rtty_event *character);
/* True if it has run to the end of a CRC, and is likelier than noise. */
bool guess_is_whole(const guess *self);

#endif
