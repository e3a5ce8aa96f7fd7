/*
 * The finder's attempt on one pair of tones: whether the pair gets a trial now, on what terms, and
 * whether the signal that the trial finds is wanted.
 */
#ifndef RX_ACQUIRE_ATTEMPT_H
#define RX_ACQUIRE_ATTEMPT_H

#include "rx/acquire/look.h"

/*
 * Whether the back-off and the budget allow the pair a trial in this look; `at_once` sets the
 * back-off aside. Updates the correlation in the pair's record.
 */
bool attempt_is_due(const look *now, const candidate *pair, tried_pair *record, bool at_once);
/*
 * Gives the pair a trial on the audio since `free_s`, unless its signal is too new or too unlikely.
 * With `at_once` it does not wait for more audio. Notes the outcome in `record`, and sets `seen` if
 * the trial passes.
 */
void attempt_pair(look *now, candidate pair, double free_s, tried_pair *record, bool at_once,
                  sighting *seen);

#endif
