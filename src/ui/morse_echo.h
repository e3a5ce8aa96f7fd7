/* Keying shown on standard output, as text or as events, and flushed as it is decided. */
#ifndef UI_MORSE_ECHO_H
#define UI_MORSE_ECHO_H

#include "cw/tape/reader.h"

typedef enum { ECHO_NOTHING = -1, ECHO_TEXT, ECHO_EVENTS } echo_kind;

typedef struct {
    echo_kind kind;
    morse_reader *reader;
} morse_echo;

/* `follow` is as in morse_reader_config. */
bool echo_open(morse_echo *echo, echo_kind kind, const morse_style *style, bool follow,
               rtty_error *error);
void echo_key(morse_echo *echo, int64_t time_ns, bool down);
/* The key has not moved up to `time_ns`; NEVER_NS ends the text. False if a write has failed. */
bool echo_advance(morse_echo *echo, int64_t time_ns, rtty_error *error);
/* Does nothing to an echo that is all zeros. */
void echo_close(morse_echo *echo);

#endif
