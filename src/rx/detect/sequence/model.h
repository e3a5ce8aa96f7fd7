/* What the detector believes of the transmitter and of the path. The learner keeps it true. */
#ifndef RX_DETECT_SEQUENCE_MODEL_H
#define RX_DETECT_SEQUENCE_MODEL_H

#include <math.h>

#include "rx/common/demodulator.h"
#include "rx/common/tones.h"

/* Time is counted in steps. At this many a unit, rounding an edge costs about 0.1 dB. */
enum { UNIT_STEPS = 16, MAX_PARTS = 4 };

/* A tone's level, as the power of its mean over one unit. */
typedef struct {
    float signal;
    float noise;
} level;

/* How quickly what is known of a tone goes stale. Each field is the change over one unit. */
typedef struct {
    float fade;   /* the rms Doppler shift, in radians */
    float wander; /* phase variance added while the tone is on, in square radians */
    float jump;   /* and while it is off */
} coherence;

typedef struct {
    unsigned antennas;
    unsigned bits;
    bool synchronous; /* a character is a slot, with no start or stop; another keeps its clock */
    level levels[MAX_ANTENNAS][TONES];
    coherence coherence;
    int parts; /* in which a unit is heard: more than one if the gain changes within it */

    double tone_hz[TONES];
    double tone_s; /* the time at which the tones were so */
    double drift_hz_per_s;
    /*
     * A unit of space turns the mark's phase by unit_turn, and a unit of mark turns the space's
     * back by as much; what is left of the stop after one unit turns it back by rest_turn. In
     * cycles. Two free-running oscillators are the case in which both are 0.
     */
    double unit_turn;
    double rest_turn;

    double baud;
    double period_s;   /* from one start to the next, when there is no pause between them */
    double regularity; /* the probability that there is no pause */
} model;

/* A drift is trusted to go on for this long with nothing new to confirm it. */
#define DRIFT_HORIZON_S 4.0

static inline double model_tone_hz(const model *self, unsigned tone, double time_s)
{
    return self->tone_hz[tone] +
           self->drift_hz_per_s * fmin(time_s - self->tone_s, DRIFT_HORIZON_S);
}

/* A tone's SNR over one unit, summed over the antennas. */
static inline float model_snr(const model *self, unsigned tone)
{
    float snr = 0;
    for (unsigned antenna = 0; antenna < self->antennas; antenna++)
        snr += self->levels[antenna][tone].signal / self->levels[antenna][tone].noise;
    return snr;
}

/* The start, the bits and one unit of stop. */
static inline int model_frame_steps(const model *self)
{
    return (int)(self->bits + 2) * UNIT_STEPS;
}

/* The step is stretched a little, so that a period is a whole number of them. */
static inline int model_period_steps(const model *self)
{
    return (int)(self->period_s * self->baud * UNIT_STEPS + 0.5);
}

#endif
