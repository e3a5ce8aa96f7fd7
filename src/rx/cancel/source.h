/*
 * One sender, described well enough to rebuild its signal: its tones and clock, how its phase runs,
 * what it sent in each slot of time, and the complex amplitude with which that arrived.
 */
#ifndef RX_CANCEL_SOURCE_H
#define RX_CANCEL_SOURCE_H

#include <stdint.h>

#include "rx/cancel/burst.h"
#include "rx/common/tones.h"

enum { MAX_SLOTS = 1024 };

/* What a sender does in one slot. Idle is mark outside a character. */
typedef enum { SENT_NOTHING, SENT_IDLE, SENT_SPACE, SENT_MARK, SYMBOLS } symbol;

typedef struct {
    double tone_hz[TONES];

    /* The clock. A frame has a slot for each unit, and its last slot fills the rest of a period. */
    double baud;
    unsigned frame_slots; /* 1 if the keying is synchronous */
    double epoch_s;       /* the start of slot 0, which starts a frame */
    double period_s;
    double ramp_s; /* one tone gives way to the other over this long: shaping, or an echo */

    bool continuous; /* one oscillator is shifted; else two run free, and are switched */
    float coherence; /* of a tone's phase across a run of the other, from 0 to 1 */
    float power;

    size_t slot_count;
    uint8_t sent[MAX_SLOTS];
    float complex amplitude[MAX_SLOTS]; /* of the slot's tone, with its phase at time 0 */
} source;

/* When a source's keying begins and ends. */
typedef struct {
    double from_s, to_s;
    size_t keyed_slots;
} keying_span;

static inline unsigned tone_of(unsigned sent)
{
    return sent == SENT_SPACE ? SPACE_TONE : MARK_TONE;
}

static inline bool is_keyed(unsigned sent)
{
    return sent == SENT_SPACE || sent == SENT_MARK;
}

static inline double source_slot_s(const source *self, size_t slot)
{
    const size_t frames = slot / self->frame_slots;
    return self->epoch_s + (double)frames * self->period_s +
           (double)(slot % self->frame_slots) / self->baud;
}

/* Moves the epoch by whole frames, so that the slots cover these samples, and clears them. */
void source_cover(source *self, const sampling *span);
/* The phase step, in cycles, that keeps a source's phase continuous as it changes to `tone`. */
double source_turn(const source *self, size_t slot, unsigned tone);
keying_span source_span(const source *self);

/* Adds the source's signal to complex samples. */
void source_render(const source *self, const sampling *at, float complex *out);
/* Subtracts the source's signal, times `scale`, from real audio. */
void source_subtract(const source *self, const sampling *at, float scale, float *audio);

#endif
