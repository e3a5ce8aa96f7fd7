/* The form of an amateur call sign, such as N0CALL, 3DA0XX or DL/N0CALL/P. */
#ifndef WORDS_CALL_H
#define WORDS_CALL_H

#include <stdbool.h>

/* A spot line has room for 14 characters. */
enum { MAX_CALL_LENGTH = 14, CALL_SIZE = MAX_CALL_LENGTH + 1 };

#define CALL_SYMBOLS "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/"

/* A cost is in nats: minus the logarithm of a chance. */
#define LETTER_COST 3.26 /* one of 26 */
#define DIGIT_COST 2.3   /* one of 10 */

bool call_is_well_formed(const char *word);
/* True for model names such as TS590S or FT1000MP. Few calls have three digits together. */
bool call_looks_like_a_rig(const char *word);

/*
 * The logarithm of the prior probability that an unlisted call is `word`, which is made of
 * CALL_SYMBOLS. A malformed word gets a small probability too, so that a search by single edits can
 * pass through it.
 */
double call_log_prior(const char *word);

#endif
