/*
 * Morse: paddles or recorded audio in, the key's ups and downs out.
 *
 * Nothing here reads a clock. Time is the caller's, in nanoseconds from 0, and is normally a count
 * of samples; so a script and live paddles give the same keying, however the time is cut up.
 */
#ifndef RTTY_MORSE_H
#define RTTY_MORSE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rtty/error.h"
#include "rtty/library.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Downs and ups alternate, starting with a down, and their times never run backwards. */
typedef void rtty_on_key(void *context, int64_t time_ns, bool down);

/* The keyer: paddles in. */

typedef struct rtty_keyer rtty_keyer;

typedef enum {
    RTTY_KEYER_ULTIMATIC,         /* elements start only on the pulses of a free-running clock */
    RTTY_KEYER_ULTIMATIC_SQUEEZE, /* starts on touch; the paddle closed last repeats */
    RTTY_KEYER_IAMBIC_A,          /* a squeeze alternates */
    RTTY_KEYER_IAMBIC_B,          /* and sends one more element when it is let go */
    RTTY_KEYER_AUTOMATIC,         /* self-completing dots and dashes, with no memory */
    RTTY_KEYER_BUG,               /* self-completing dots; dashes by hand */
    RTTY_KEYER_STRAIGHT           /* either paddle is the key */
} rtty_keyer_mode;

enum { RTTY_PADDLE_DOT = 1, RTTY_PADDLE_DASH = 2 };

typedef struct {
    size_t size;
    rtty_keyer_mode mode;
    bool swap;             /* exchange the paddles */
    bool autospace;        /* stretch a pause of more than one unit to a whole letter space */
    double wpm;            /* 1 to 75; a unit is 1.2 s divided by this */
    double weight_percent; /* a dot's share of a dot and its space, 10 to 90 */
    double ratio;          /* units in a dash, 2 to 5; the Ultimatic's is always 3 */
    double debounce_ms;    /* after a contact moves, it is not believed again for this long */
    rtty_on_key *on_key;
    void *context;
    bool secondary_memories; /* store two taps of each paddle, and so a whole C */
} rtty_keyer_config;

#define RTTY_KEYER_CONFIG_DEFAULTS                                                                 \
    {                                                                                              \
        .size = sizeof(rtty_keyer_config), .wpm = 20, .weight_percent = 50, .ratio = 3,            \
        .debounce_ms = 5                                                                           \
    }
void rtty_keyer_config_defaults(rtty_keyer_config *config, size_t size);

rtty_keyer *rtty_keyer_create(const rtty_keyer_config *config, rtty_error *error);
/* From `time_ns` on, `paddles` are the closed ones. A time in the past counts as now. */
void rtty_keyer_set_paddles(rtty_keyer *keyer, int64_t time_ns, unsigned paddles);
/* Reports all keying before `time_ns`. */
void rtty_keyer_advance(rtty_keyer *keyer, int64_t time_ns);
/* True if nothing more will happen until a paddle moves, or a hand key counts as stuck. */
bool rtty_keyer_idle(const rtty_keyer *keyer);
/*
 * True while a paddle or key is ignored because it has stayed closed for 128 elements or 45 s.
 * Below 2 wpm a paddle that makes elements has 75 units instead, which is longer.
 */
bool rtty_keyer_stuck(const rtty_keyer *keyer);
void rtty_keyer_destroy(rtty_keyer *keyer);

/* The tape keyer: audio in. It finds the pitch, follows fading, and keeps the sender's timing. */

typedef struct rtty_tape rtty_tape;

/* Keying is reported no later than this after the audio that holds it. */
enum { RTTY_TAPE_DELAY_MS = 2000 };

typedef struct {
    size_t size;
    double rate_hz;
    unsigned channels; /* interleaved in each frame */
    unsigned channel;  /* the one to copy, from 1; 0 for whichever holds the signal */
    double pitch_hz;   /* listen only within 50 Hz of this; 0 for anywhere from 200 to 3500 Hz */
    rtty_on_key *on_key;
    void *context;
} rtty_tape_config;

#define RTTY_TAPE_CONFIG_DEFAULTS                                                                  \
    {                                                                                              \
        .size = sizeof(rtty_tape_config), .rate_hz = 48000, .channels = 1                          \
    }
void rtty_tape_config_defaults(rtty_tape_config *config, size_t size);

rtty_tape *rtty_tape_create(const rtty_tape_config *config, rtty_error *error);
void rtty_tape_push(rtty_tape *tape, const float *frames, size_t frame_count);
/* The audio has ended: reports what is pending and lifts the key. Push nothing afterwards. */
void rtty_tape_finish(rtty_tape *tape);
/* The pitch of the latest mark, or 0 if there has been none. */
double rtty_tape_pitch_hz(const rtty_tape *tape);
void rtty_tape_destroy(rtty_tape *tape);

#ifdef __cplusplus
}
#endif

#endif
