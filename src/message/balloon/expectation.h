/*
 * The prior probability of each character of a sentence. The layout says a little, and the last few
 * sentences that passed their check say much more: a call never changes, and a latitude does so
 * only in its last digits.
 *
 * Nothing is learnt of the check itself, so that it remains a test of the rest.
 */
#ifndef MESSAGE_BALLOON_EXPECTATION_H
#define MESSAGE_BALLOON_EXPECTATION_H

#include "message/balloon/sentence.h"

/* Sentences older than these say little, since the balloon has moved. */
enum { REMEMBERED_SENTENCES = 6, ASCII_CODES = 128 };

/* Starts as all zeros. */
typedef struct {
    sentence recent[REMEMBERED_SENTENCES]; /* the latest first */
} expectation;

/* Where a character stands in a sentence. All zeros is the first letter of the call. */
typedef struct {
    unsigned field, offset;
    bool in_check;
} sentence_place;

sentence_place place_after(sentence_place place, char sign);

void expectation_learn(expectation *self, const sentence *checked);
/* The probability of each code at a place. It is 0 for what cannot stand there. */
void expectation_at(const expectation *self, sentence_place place, double chances[ASCII_CODES]);

#endif
