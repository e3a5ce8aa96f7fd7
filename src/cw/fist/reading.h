/* One path's reading of the latest marks, which waits until the other paths agree with it. */
#ifndef CW_FIST_READING_H
#define CW_FIST_READING_H

#include "cw/fist/habits.h"

/* A carrier is a mark too long for any sign, as of a transmitter that is being tuned. */
typedef enum { MARK_DOT, MARK_DASH, MARK_CARRIER } morse_mark_kind;

/* A mark, and the space before it. */
typedef struct {
    double from_s, to_s;
    float space_s;
    morse_space space;
    morse_mark_kind mark;
    bool is_new_sender, is_new_speed;
    float wpm; /* as judged from the elements that followed too */
    /* The rest are in nats. */
    float margin;    /* its lead over the best path that read it otherwise */
    float surprise;  /* how unlike Morse its two lengths are: a cost, as in habits.h */
    float overruled; /* what the runs within them cost, beyond what any keying would pay */
    float evidence;  /* for the mark, against silence */
} morse_element;

enum { FIST_MAX_WAITING = 32 };

typedef struct {
    unsigned count;
    morse_element each[FIST_MAX_WAITING]; /* the oldest first */
} fist_reading;

void reading_extend(fist_reading *self, const fist_reading *before, const morse_element *next);
/* A word space and a letter space count as the same here, since they give the same letters. */
bool reading_starts_with(const fist_reading *self, const morse_element *first);
void reading_drop_first(fist_reading *self);
/*
 * A rival reading that is `lead` behind has been dropped. Limits to `lead` the margin of each
 * element that it disputes.
 */
void reading_note_rival(fist_reading *self, const fist_reading *rival, float lead);

#endif
