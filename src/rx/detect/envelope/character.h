/* A character as the envelope detector read it. */
#ifndef RX_DETECT_ENVELOPE_CHARACTER_H
#define RX_DETECT_ENVELOPE_CHARACTER_H

#include "rx/detect/envelope/envelopes.h"
#include "rx/detect/envelope/frame_search.h"
#include "rx/detect/envelope/shape.h"

/* How one tone sounded in a character. All but the frequency are powers. */
typedef struct {
    double centre_hz;        /* of its offsets */
    float spectrum[OFFSETS]; /* a weighted sum over the time that it was on... */
    float weight;            /* ...and the sum of those weights */
    float held[OFFSETS];     /* a sum over the middles of two like units, where no edge is heard */
    float gaps[OFFSETS];     /* a mean over the time that it was off */
    float on;                /* a mean over the time that it was on, at the character's offset */
    float noise;
    int offset; /* at which it is measured: the character's, or the next if it is stronger there */
} tone_sound;

typedef struct {
    double start_s, end_s; /* its end is after one unit of stop */
    unsigned code;
    float bit_margins[RTTY_MAX_BITS]; /* the log-likelihood ratio of each bit, */
    float margin;                     /* that of the least certain, */
    float gain;                       /* and that of its framing, against fast keying */

    double period_s;  /* of its clock */
    int run;          /* characters before it on that clock */
    bool arrives;     /* there was no signal between it and the one before */
    float lead_units; /* of mark since then */

    int offset;
    tone_sound tones[TONES];
} envelope_character;

/* Each of these describes the character that ends with step `end`. */
unsigned character_code(const envelopes *heard, const frame_search *search, int64_t end);
envelope_character character_read(const envelopes *heard, const frame_search *search, int64_t end);
symbol_shape character_shape(const envelope_character *read, const envelopes *heard,
                             const frame_search *search, int64_t end);

#endif
