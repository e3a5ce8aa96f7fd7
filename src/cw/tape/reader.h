/*
 * The reader: key events in, text out.
 *
 * Machine keying is read by the timing that the reader is told, and each letter is printed as its
 * space begins. Hand keying is read by following the sender's own timing (cw/fist/fist.h). No
 * dictionary alters what was keyed.
 */
#ifndef CW_TAPE_READER_H
#define CW_TAPE_READER_H

#include "cw/timing.h"

typedef struct {
    morse_style style; /* when following, only its speed is used, and only as a first guess */
    bool follow;       /* learn the timing from the keying */
    void (*on_text)(void *context, const char *text);
    void *context;
} morse_reader_config;

typedef struct morse_reader morse_reader;

morse_reader *morse_reader_create(const morse_reader_config *config, rtty_error *error);
void morse_reader_key(morse_reader *reader, int64_t time_ns, bool down);
/* Changes the speed of a reader that does not follow. A speed out of range is ignored. */
void morse_reader_set_speed(morse_reader *reader, int64_t time_ns, double wpm);
/* The key has not moved up to `time_ns`. NEVER_NS ends the text. */
void morse_reader_advance(morse_reader *reader, int64_t time_ns);
void morse_reader_destroy(morse_reader *reader);

#endif
