/*
 * Reads one sender of a mixture, in audio from which all the others have been subtracted. The usual
 * framing does the reading, so the characters pass the same squelch and have the same fields as any
 * others.
 */
#ifndef RX_PILE_UP_REREADER_H
#define RX_PILE_UP_REREADER_H

#include "rx/cancel/mixture.h"
#include "rx/common/kept_event.h"
#include "rx/common/settings.h"

/* The longest stretch that is taken apart at once. A contest call fits well within it. */
#define LONGEST_MIXTURE_S 8.0

/* As many of the shortest characters as a source has room for. */
enum { MAX_REREAD = MAX_SLOTS / 7 };

typedef struct {
    double mark_hz, baud;
    float power;         /* as a share of the mixture's */
    double from_s, to_s; /* between which the sender was keying */
    size_t count;
    kept_event characters[MAX_REREAD];
} second_reading;

typedef struct rereader rereader;

/* NULL means no memory. */
rereader *rereader_create(const settings *set, const working_audio *audio);
void rereader_destroy(rereader *self);

typedef struct {
    const settings *set;
    const history *audio; /* that the mixture was taken from */
    const mixture *mix;
    const rtty_signal *format;
} reread_input;

void rereader_read(rereader *self, reread_input input, const source *sender, second_reading *out);

#endif
