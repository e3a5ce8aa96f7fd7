/*
 * The reader: key events in, text out.
 *
 * It reads a machine by the timing that it is told, and prints each letter as its space begins.
 * It reads a hand by following the fist (fist.h). No dictionary alters what was keyed.
 */
#ifndef CW_TAPE_READER_H
#define CW_TAPE_READER_H

#include "cw/timing.h"

typedef struct {
    morse_style style; /* when following, only its speed is used, and only as a first guess */
    bool follow;
    void (*on_text)(void *context, const char *text);
    void *context;
} morse_reader_config;

typedef struct morse_reader morse_reader;

morse_reader *morse_reader_create(const morse_reader_config *config, rtty_error *error);
void morse_reader_key(morse_reader *reader, int64_t time_ns, bool down);
/* For a sender whose timing is told, and has changed. Ignores a bad speed. */
void morse_reader_set_speed(morse_reader *reader, int64_t time_ns, double wpm);
/* The key has not moved up to `time_ns`. NEVER_NS ends the text. */
void morse_reader_advance(morse_reader *reader, int64_t time_ns);
void morse_reader_destroy(morse_reader *reader);

#endif
