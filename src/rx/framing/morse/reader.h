/*
 * Reads one sender's turn at one pitch, and gives out its letters once they have proved to be
 * Morse.
 *
 *     audio -> soft_key.h -> cw/fist/fist.h -> letters, held for proof.h
 */
#ifndef RX_FRAMING_MORSE_READER_H
#define RX_FRAMING_MORSE_READER_H

#include "rx/common/settings.h"
#include "rx/framing/morse/key_edge.h"
#include "rx/framing/morse/proof.h"
#include "rx/framing/morse/soft_key.h"

typedef struct {
    double from_s, to_s;
    unsigned node; /* in the code tree */
    bool starts_word;
    bool is_new_speed;
    float confidence;
    float wpm;
    key_measure measured;
} morse_letter;

typedef struct {
    void (*on_letter)(void *context, const morse_letter *letter);
    /* Optional. Called for a letter that has been read but will not be given out. */
    void (*on_drop)(void *context, const morse_letter *letter, const char *rule);
    void *context;
} letter_sink;

typedef struct {
    const history *audio;
    double pitch_hz;
    double from_s;
    const habits *known; /* of the sender that was last at this pitch; or NULL */
    bool is_expected;    /* Morse has just been heard, so less proof is needed */
} morse_turn;

/* As many letters as the poorest fist needs to prove itself. */
enum { MAX_HELD_LETTERS = 64 };

typedef struct {
    soft_key key;
    const settings *set;
    fist *fist;
    letter_sink sink;
    edge_meter edges;
    morse_proof proof;
    bool is_expected;
    bool is_proved;          /* at present */
    bool is_at_rest;         /* the sender has paused */
    double keyed_s;          /* the end of the last mark */
    float proved_level;      /* of the letters that were last given out */
    float presence;          /* the evidence for the marks since the last pause, against noise */
    size_t held_since_pause; /* how many of the held letters those marks made */
    morse_letter letter;     /* that is being spelt; its node is the root if there is none */
    size_t held_count;
    morse_letter held[MAX_HELD_LETTERS];
} turn_reader;

/* Keeps the pointer. NULL means no memory. */
turn_reader *turn_reader_create(const settings *set, double rate_hz, letter_sink sink);
void turn_reader_destroy(turn_reader *self);

void turn_reader_start(turn_reader *self, const morse_turn *turn);
void turn_reader_advance(turn_reader *self, double heard_s);
/*
 * Whether keying is under way for which Morse leads its rivals, though perhaps not yet by enough.
 */
bool turn_reader_is_promising(const turn_reader *self);
/* The turn ended at this time: reads the rest of it, and drops what is still not proved. */
void turn_reader_finish(turn_reader *self, double to_s);

#endif
