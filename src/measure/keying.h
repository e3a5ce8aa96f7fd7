/*
 * Speed, bias and balance, as a distortion test set measures them.
 *
 * A decoded character says where its edges ought to be. The power of each tone around those
 * places is averaged over many characters, which gives the mean edge at each place even in noise.
 * A line through the times of these edges has the true unit as its slope; bias is how much earlier
 * the edges to mark lie than those to space. An error in a character's own timing cancels in both.
 */
#ifndef MEASURE_KEYING_H
#define MEASURE_KEYING_H

#include "rx/common/front_end.h"

/* An edge is sampled from 0.75 of a unit before it to 0.75 of a unit after it. */
enum { EDGE_POINTS_PER_UNIT = 16, EDGE_POINTS = 25 };

/* An edge may lie before the start, before each of up to nine bits, and before the stop. */
enum { EDGE_PLACES = 11 };

typedef struct {
    double count;
    double power[2][EDGE_POINTS]; /* sums, for the mark tone and the space tone */
} mean_edge;

/* Starts as all zeros. */
typedef struct {
    double baud;                     /* the speed that fixes where edges are expected */
    mean_edge edges[2][EDGE_PLACES]; /* to mark, and to space */
} keying_meter;

typedef struct {
    double baud;
    double bias_percent; /* of a unit, by which marks are too long */
    double balance_db;   /* space over mark */
} keying_reading;

/* Takes in a character, if the audio still holds it. */
void keying_take(keying_meter *self, const working_audio *audio, const rtty_event *character);
/* False if no edges have been seen. */
bool keying_read(const keying_meter *self, keying_reading *reading);

#endif
