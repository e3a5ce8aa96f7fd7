/*
 * The follower chooses which Morse station is read, and when its turn begins and ends. It watches
 * the spectrum ahead of the reader, and stays with one station, "ours", for as long as that sends,
 * whoever starts beside it.
 *
 * A station that starts once ours has stopped is an answer, and gets its turn from its first mark.
 * One that was sending already is a neighbour, and must wait until ours has been silent for longer
 * than a sender pauses. Keying that does not prove to be Morse gives way to any other.
 */
#ifndef RX_FRAMING_MORSE_FOLLOWER_H
#define RX_FRAMING_MORSE_FOLLOWER_H

#include "rx/common/survey.h"

/* The survey cannot resolve pitches that are closer than this, and the reader hears both. */
#define SAME_PITCH_HZ 24.0

typedef struct {
    double pitch_hz;
    double power, floor; /* in a bin of the survey: of its marks, and of the noise */
    double since_s;      /* when its turn began */
    double chosen_s;     /* when it was chosen, or last showed a sign of Morse */
    double read_s;       /* the end of its previous turn */
    double heard_s;      /* its latest mark */
    bool is_morse;
} followed_station;

enum { MAX_IGNORED = 8 };

typedef struct {
    survey *band;
    double low_hz, high_hz;
    int64_t row; /* the next to be looked at */
    double from_s;
    bool is_on;
    followed_station own, last;
    /* The strongest recent Morse station, which may take the turn back when it returns. */
    followed_station dominant;
    unsigned dominant_rows;                /* the latest rows in succession that held its mark */
    followed_station ignored[MAX_IGNORED]; /* a ring */
    size_t ignored_count;
} follower;

/* When the previous station's turn ends, and when the new station's begins. */
typedef struct {
    double end_s, from_s;
} change_of_turn;

/* Keeps the pointer. It looks for stations from `low_hz` to `high_hz`. */
void follower_start(follower *self, survey *band, double low_hz, double high_hz, double from_s);
/* Begins with a station that has been found already. Returns the time at which its turn began. */
double follower_take(follower *self, double pitch_hz);
/*
 * Watches up to `heard_s`, or returns true at a change of turn. With `final` no more audio will
 * come.
 */
bool follower_advance(follower *self, double heard_s, bool final, change_of_turn *change);
/*
 * Returns false if the survey shows that the sound at a pitch between two times was key clicks or
 * another signal's skirt. Returns true if it was a tone, or is too old to check.
 */
bool follower_heard_tone(const follower *self, double pitch_hz, double from_s, double to_s);
/* Tells the follower what the reader has found about the current station. */
void follower_learn(follower *self, double pitch_hz, bool is_promising, bool is_morse);
/* Tells the follower that the turn that has just ended was Morse. */
void follower_learn_last(follower *self);

#endif
