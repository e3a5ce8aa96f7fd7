/* A signal that has been heard, and the last few characters that were read from it. */
#ifndef RX_FRAMING_SIGHTING_H
#define RX_FRAMING_SIGHTING_H

#include "rx/detect/envelope/qrm.h"

enum { MAX_SIGHTED = 48 };

typedef struct {
    rtty_signal signal; /* tones, speed and the kind of code */
    rtty_tones keyed;   /* the tones on which keying was heard */
    size_t side;
    double power;
    size_t count;
    timed_code codes[MAX_SIGHTED];
    qrm_map qrm; /* around its tones, when it was found */
} sighting;

void sighting_set_tones(sighting *self, const sender_estimate *sender);
/* Appends a code. If the sighting is full, its oldest code is dropped. */
void sighting_add(sighting *self, timed_code newest);
/* Whether two sightings have mostly the same codes, where they overlap in time. */
bool sighting_repeats(const sighting *self, const sighting *other);

#endif
