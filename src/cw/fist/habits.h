/*
 * A sender's habits: how long each kind of mark and space is, and how much it scatters.
 *
 * The logarithm of every length is its textbook value plus a sum of traits, such as speed, weight
 * and the length of dashes. A Kalman filter follows the traits, so one length teaches something of
 * all that share a trait with it. Lengths scatter by Student's t, whose scale is learned too: a
 * machine is soon held to its exact timing, and one wild length moves nothing much.
 *
 * A cost is the negative logarithm of a density in the logarithm of the length, in nats.
 */
#ifndef CW_FIST_HABITS_H
#define CW_FIST_HABITS_H

#include <stdbool.h>

typedef enum { SPACE_ELEMENT, SPACE_LETTER, SPACE_WORD } morse_space;

/* Each kind of key has its own first guess at the traits and the scatter. */
typedef enum { KEY_MACHINE, KEY_FARNSWORTH, KEY_PADDLE, KEY_STRAIGHT, KEY_BUG, KEY_KINDS } key_kind;

/* A space within a word is of four kinds, by whether a dot or a dash lies on each side of it. */
typedef enum {
    LENGTH_DOT,
    LENGTH_DASH,
    LENGTH_ELEMENT_SPACE,
    LENGTH_LETTER_SPACE = LENGTH_ELEMENT_SPACE + 4,
    LENGTH_WORD_SPACE = LENGTH_LETTER_SPACE + 4,
    LENGTH_KINDS
} length_kind;

enum { TRAITS = 12, SCATTERS = 6 };

/* The length of a mark or a space, and its logarithm, which is too slow to take at every use. */
typedef struct {
    float s, log_s;
} keyed_length;

typedef struct {
    keyed_length middle;
    float precision; /* one over the variance of the logarithm */
    float least_cost;
} length_forecast;

typedef struct {
    double wpm;
    bool is_told; /* if not, `wpm` only settles an ambiguity, such as a lone E or T */
} speed_prior;

typedef struct {
    key_kind key;
    bool holds_speed;
    float jitter_s; /* the error that noise adds to a length */
    float traits[TRAITS];
    float covariance[TRAITS][TRAITS];
    float scatter[SCATTERS]; /* variances */
    length_forecast next[LENGTH_KINDS];
} habits;

static inline length_kind space_kind(morse_space space, bool after_dash, bool before_dash)
{
    if (space == SPACE_WORD)
        return LENGTH_WORD_SPACE;
    const int first = space == SPACE_LETTER ? LENGTH_LETTER_SPACE : LENGTH_ELEMENT_SPACE;
    return (length_kind)(first + 2 * after_dash + before_dash);
}

/* A sender of whom nothing has been heard. */
void habits_init(habits *self, key_kind key, speed_prior speed);
/* The cost of a new sender's having this kind of key. */
float habits_key_cost(key_kind key);
/* The same sender, about to go on at another speed. */
void habits_forget_speed(habits *self);
float habits_cost(const habits *self, length_kind kind, keyed_length length);
void habits_learn(habits *self, length_kind kind, keyed_length heard);
/* Lets the traits drift for one element, and forecasts the next from what has been learned. */
void habits_advance(habits *self, float jitter_s);
/* The speed within letters. */
double habits_wpm(const habits *self);

#endif
