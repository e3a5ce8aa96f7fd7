/*
 * Takes carriers and Morse out of the working audio, before anything else hears it.
 *
 * The audio is cleaned where it lies. While a tone is being followed, the newest tenth of a second
 * is kept back, since the tone's keying there is not yet decided. Otherwise this costs nothing.
 */
#ifndef RX_CANCEL_TONE_CANCELLER_H
#define RX_CANCEL_TONE_CANCELLER_H

#include "rx/cancel/tone_search.h"

typedef struct tone_canceller tone_canceller;

/* Keeps the pointer. NULL means no memory. */
tone_canceller *tone_canceller_create(const working_audio *heard);
void tone_canceller_destroy(tone_canceller *self);

/* The audio, as far as it is clean. It lasts as long as the canceller does. */
const working_audio *tone_canceller_audio(const tone_canceller *self);
/* Call when the input audio has grown by a block. */
void tone_canceller_advance(tone_canceller *self);
/* Call when the input audio has started again. */
void tone_canceller_reset(tone_canceller *self);

typedef struct {
    double hz;
    double from_s; /* the audio is clean of it from this time */
} cancelled_tone;

/* Looks for one more tone in a survey of the clean audio, and takes it out of the past too. */
bool tone_canceller_search(tone_canceller *self, survey *band, tone_range where,
                           cancelled_tone *found);
/*
 * Stops following tones that have ended, or that prove to be a teleprinter's own. `surveys` has one
 * for each side of the audio.
 */
void tone_canceller_review(tone_canceller *self, survey *surveys);

#endif
