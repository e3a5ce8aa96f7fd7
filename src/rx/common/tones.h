/* What every part of the receiver agrees on about two tones and a frame. */
#ifndef RX_COMMON_TONES_H
#define RX_COMMON_TONES_H

#include <stdbool.h>

#include "base/numbers.h"
#include "rtty/receiver.h"

/* A tone's index is the bit that it stands for. */
enum { SPACE_TONE, MARK_TONE, TONES };

enum { MAX_BITS = 9, MAX_UNITS = MAX_BITS + 2 };

/* Costs are in nats: each is minus the logarithm of a probability. This is the cost of 1/2. */
#define BIT_COST 0.693F

/* A power far below the step of 32-bit audio. */
#define MIN_NOISE 1e-22F

/* The width of a tuner's skirt, which makes its filter about a unit and a half long. */
#define SKIRT_BAUDS 2.5
/* How far a sender's speed may lie from the nominal one. */
#define SPEED_TOLERANCE 0.06
/* A signal at the very edge of the AFC range must not be lost to an error of measurement. */
#define AFC_MARGIN 1.1
/* A peak of the spectrum lies within this of its tone, at the speeds of a teleprinter. */
#define PEAK_ERROR_HZ 28.0
/*
 * Two measures are of different tones if they differ by more than TONE_SLACK_BAUDS of the speed,
 * which allows for keying and fading, plus TONE_SIGMAS standard deviations of the noise.
 */
#define TONE_SLACK_BAUDS 0.11
#define TONE_SIGMAS 4.0
/* Readings that start further apart than this frame the audio differently. */
#define SAME_START_UNITS 0.6
/* A transmission has ended when there has been no signal for this long. */
#define ENDED_S 0.6

/*
 * How far on each side of a tone to listen. Twice the speed passes 95 % of a lone unit's energy.
 * Where the shift is narrow the channels are close too, and shutting out the neighbours is worth
 * more than the last tenth.
 */
static inline double listening_width_hz(const double *tone_hz, double baud)
{
    const double narrowest_bauds = 1.2;
    const double widest_bauds = 2.0;
    const double share_of_shift = 0.55;
    return clamp(share_of_shift * fabs(tone_hz[MARK_TONE] - tone_hz[SPACE_TONE]),
                 narrowest_bauds * baud, widest_bauds * baud);
}

/* Tones that are under a baud apart differ mostly in phase: in one unit their powers are alike. */
static inline bool has_low_modulation_index(double shift_hz, double baud)
{
    const double lowest_index = 1.05;
    return fabs(shift_hz) <= lowest_index * baud;
}

static inline bool tone_is_used(unsigned tone, rtty_tones only)
{
    return only != (tone == MARK_TONE ? RTTY_TONES_SPACE : RTTY_TONES_MARK);
}

static inline double middle_of(const double *tone_hz)
{
    return (tone_hz[MARK_TONE] + tone_hz[SPACE_TONE]) / 2;
}

/* The tone of a character's `unit`: 0 is the start, and `bits` + 1 the stop. */
static inline unsigned unit_tone(unsigned code, unsigned bits, unsigned unit)
{
    return unit == 0 ? SPACE_TONE : unit > bits ? MARK_TONE : code >> (unit - 1) & 1;
}

#endif
