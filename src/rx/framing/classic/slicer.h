/*
 * The slicer, with automatic threshold correction and mark-hold.
 *
 * The two tones fade apart, and each alone carries the whole message. So each is measured against
 * half of its own peak, and the two verdicts are added, the stronger tone counting for more. The
 * levels pass through a short delay, so that the peaks are known before they are needed.
 */
#ifndef RX_FRAMING_CLASSIC_SLICER_H
#define RX_FRAMING_CLASSIC_SLICER_H

#include "rtty/receiver.h"
#include "rx/framing/classic/rectifier.h"

enum { SLICER_HISTORY = 32 };

typedef struct {
    float margin; /* over the threshold: mark unless it is negative */
    float threshold;
    tone_levels level;
    tone_levels weight; /* what each tone counted for, from 0 to 1 */
} slicer_output;

typedef struct {
    bool atc;
    tone_levels enabled;
    float bias;
    float attack, decay;
    unsigned delay_steps;
    unsigned hold_steps; /* 0 for no mark-hold */

    tone_levels history[SLICER_HISTORY];
    unsigned steps;
    tone_levels peak;
    unsigned spacing_steps;
} slicer;

/* `character_units` is the longest space that a character can hold; mark-hold waits that out. */
void slicer_init(slicer *self, const rtty_receiver_config *config, const pace *timing,
                 unsigned character_units);
slicer_output slicer_step(slicer *self, tone_levels smoothed);
/*
 * As slicer_step(), but a discriminator decides. `polar` is 1 for mark and -1 for space, and must
 * lag by as much as the levels do after the slicer's delay. The levels only scale it, and serve the
 * squelch.
 */
slicer_output slicer_step_polar(slicer *self, tone_levels smoothed, float polar);
/* The power in the tones' peaks, by which to choose between antennas. */
float slicer_strength(const slicer *self);

#endif
