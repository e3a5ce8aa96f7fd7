/* The roll: a list of signals heard. Transmissions on the same tones count as one signal. */
#ifndef MEASURE_ROLL_H
#define MEASURE_ROLL_H

#include "measure/keying.h"

enum { ROLL_MAX_SIGNALS = 64, ROLL_MAX_SPANS = 32, ROLL_TEXT_BYTES = 72 };

typedef struct {
    double from_s, to_s;
} time_span;

typedef struct {
    rtty_signal mean;   /* over all its characters */
    rtty_signal latest; /* as of its last character */
    double snr_db, latest_snr_db;
    double weight;
    uint64_t characters;
    keying_meter keying;
    char text[ROLL_TEXT_BYTES]; /* the end of what it printed, on one line */
    bool on_air;
    time_span spans[ROLL_MAX_SPANS]; /* when they run out, the last one grows */
    size_t span_count;
} heard_signal;

/* Starts as all zeros. Once it is full, a new signal displaces the briefest. */
typedef struct {
    heard_signal signals[ROLL_MAX_SIGNALS];
    size_t count;
    uint64_t displaced;
} signal_roll;

/* One transmission on its way into the roll. Starts as all zeros. */
typedef struct {
    heard_signal *entry;
    unsigned characters;
} roll_cursor;

void roll_end_over(roll_cursor *cursor);
/* `event` is a character. With no audio, its keying is left for the caller to measure. */
void roll_take(signal_roll *self, roll_cursor *cursor, const rtty_event *event,
               const working_audio *audio);
/* The signal's mean, with the more exact speed and stop that its keying meter gives. */
rtty_signal roll_measures(const heard_signal *heard);
bool tones_within(const rtty_signal *a, const rtty_signal *b, double hz);

#endif
