/*
 * A distant Morse station with a human fist, and the means to copy it. It shares no timing code
 * with src/cw.
 */
#ifndef TESTS_SUPPORT_MORSE_STATION_H
#define TESTS_SUPPORT_MORSE_STATION_H

#include <stdbool.h>
#include <stdint.h>

#include "support/hf_path.h"

enum { MAX_EDGES = 16384, MAX_TEXT = 4096 };

/* Starts as all zeros. The even entries are key-downs. */
typedef struct {
    int64_t at_ns[MAX_EDGES];
    size_t count;
} key_log;

/* An rtty_on_key whose context is a key_log. It asserts what that type promises. */
void log_key(void *log, int64_t time_ns, bool down);

/* Which lengths are unsteady: all, all but the runs of dots, or only those between letters. */
typedef enum { STRAIGHT_KEY, BUG_KEY, PADDLE_KEY } test_key;

/* Zero in any field but the speed means a machine's. */
typedef struct {
    double wpm;
    double weight_units; /* added to each mark and taken from its space */
    double ratio;
    double spacing;      /* letter and word spaces are this many times their length */
    double unsteadiness; /* rms error of every length, as a share of it */
    double speeding;     /* the speed grows by this share from first to last */
    double wander;       /* the speed's random step at each letter, as an rms share */
    double dash_gap;     /* a space between two dashes of a letter is this many times its length */
    double lead_in;      /* the same factor for a space between a dot and a dash */
    double after_dash;   /* the same factor for a letter space after a dash */
    test_key key;
} test_fist;

typedef struct {
    const char *name;
    test_fist hand;
    double glitches_per_s;
    double most_percent; /* of characters that the reader may get wrong, given the keying itself */
} test_sender;

enum { TEST_SENDERS = 9 };
extern const test_sender test_senders[TEST_SENDERS];

/* Appends the text to the log, starting `pause_s` after the last edge. */
void fist_send(const test_fist *hand, const char *text, double pause_s, key_log *log, dice *rng);
/* Replaces the log with the text. Glitches are blips and drop-outs of 8 to 40 ms. */
void sender_send(const test_sender *sender, const char *text, key_log *log, dice *rng);
/* The keying at 8 kHz, with a second of silence after it. Its power is 1 while the key is down. */
radio_wave key_wave(const key_log *log, double pitch_hz, double drift_hz_per_s);
/* Random traffic from this fist through key_wave(), for at least this long. */
radio_wave morse_traffic(const test_fist *hand, double pitch_hz, double seconds, dice *rng);

/* What the tape keyer makes of mono audio, pushed in blocks of this size. */
void tape_audio(const recording *audio, size_t block, key_log *log);
/* What the receiver makes of audio, told only that it is Morse. Frees the audio. */
void receive_morse(recording *audio, char text[MAX_TEXT]);
/* What the reader makes of keying when it follows the fist. */
void read_keying(const key_log *log, char text[MAX_TEXT]);

#endif
