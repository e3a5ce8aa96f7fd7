/*
 * Following a sender's fist: which marks are dashes, and which spaces end letters and words.
 *
 * No threshold suits everyone, and a running average of the dot goes wrong for good once it has
 * mistaken one. So this keeps every fist on a grid of speed, weight, dash ratio and spacing, and
 * finds by the Viterbi algorithm the path through them that best explains the lengths: a fist may
 * drift a notch at a time, or give way to another sender's. Each path carries its own reading of
 * the latest elements. One is reported as soon as all likely paths agree on it, so clear sending
 * prints at once and doubtful sending waits for what follows. A path may also take a very short
 * mark or space for noise, and mend the element that it broke.
 */
#ifndef CW_TAPE_FIST_H
#define CW_TAPE_FIST_H

#include <stdbool.h>

typedef enum { SPACE_ELEMENT, SPACE_LETTER, SPACE_WORD } morse_space;

typedef void fist_on_element(void *context, morse_space space_before, bool dash);

typedef struct fist fist;

/* `expected_wpm` only settles what is ambiguous, such as a lone E or T. NULL if out of memory. */
fist *fist_create(double expected_wpm, fist_on_element *on_element, void *context);
/* The next mark, and the space that came before it: INFINITY before the first. */
void fist_push(fist *follower, double space_s, double mark_s);
/* Reports all that is waiting, by the best reading so far. */
void fist_flush(fist *follower);
void fist_destroy(fist *follower);

#endif
