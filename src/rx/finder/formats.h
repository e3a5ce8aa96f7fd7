/* Which speed, length of character and polarity explain a sounding's audio best. */
#ifndef RX_FINDER_FORMATS_H
#define RX_FINDER_FORMATS_H

#include "rx/finder/framing.h"

/* The speeds that are looked for when none is told. */
#define SLOWEST_FOUND_BAUD 45.45
#define FASTEST_FOUND_BAUD 300.0

typedef struct {
    double baud, nominal_baud;
    unsigned bits;
    unsigned mark; /* the sounding's tone that is mark */
    double oddity; /* how rare such a format is, in nats */
    double merit;  /* its score, less that */
} format;

enum { RANKED_FORMATS = 3 };

/*
 * Ranks what `told` leaves open, on a sounding that has been aimed. No two of the results would
 * read the same characters. Those with no merit hear no signal at all.
 */
void formats_rank(sounding *heard, framing *read, const rtty_signal *told, format *ranks);

#endif
