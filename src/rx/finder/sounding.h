/*
 * A pair of tones over a stretch of audio, as an envelope detector for one speed hears them: at
 * each step, how much better "this tone was on for the last unit" explains the audio than noise.
 */
#ifndef RX_FINDER_SOUNDING_H
#define RX_FINDER_SOUNDING_H

#include "dsp/tuner.h"
#include "rx/finder/survey.h"
#include "rx/sighting.h"

/* The longest stretch: twenty-four characters at 45 Bd, enough to confirm the weakest signal. */
enum { TRIAL_S = 4 };

/* Steps a unit; and steps of padding at each end, so that a character may be cut by either. */
enum { TRIAL_STEPS = 8, TRIAL_PAD = (MAX_UNITS + 4) * TRIAL_STEPS };

typedef struct {
    /* The stretch and the tones, from sounding_aim(). */
    survey *band;
    double from_s, to_s;
    bool heard[TONES];
    double tone_hz[TONES];
    double floor[TONES];
    float level[SURVEY_ROWS]; /* the signal's power around each row of the stretch */

    /* From sounding_take(). */
    double baud;
    int steps;
    float complex *samples[TONES];
    float *power[TONES];          /* of the unit that ends at each step */
    float complex *onward[TONES]; /* the next step, times the conjugate of that unit's mean */

    /* From sounding_weigh(). */
    float *snr[TONES]; /* that power over the noise that is allowed for */
    /* These two may be read TRIAL_PAD steps beyond each end. */
    float *score[TONES];
    float
        *extra[TONES]; /* what a tone that was on adds by staying on for the step that ends here */

    double floor_share; /* below 1, noise itself can pass for a signal */
    tuner tuner;
    size_t work; /* steps taken so far: a measure of effort that is the same on every machine */
    float *storage;
} sounding;

/* The most steps that a sounding of a signal of this speed can have, with its padding. */
size_t sounding_room(double baud);

/* False means no memory. */
bool sounding_init(sounding *self, double rate_hz, double slowest_baud, double fastest_baud);
void sounding_free(sounding *self);

/* The survey must hold an average. A tone that `keyed` leaves out scores 0. */
void sounding_aim(sounding *self, survey *band, const double *tone_hz, rtty_tones keyed,
                  double from_s, double to_s);
/* The speed is moved a little, so that the stretch is a whole number of steps. */
void sounding_take(sounding *self, double baud);
typedef enum {
    WEIGH_TO_RANK, /* so that scores at different speeds can be compared */
    WEIGH_TO_JUDGE /* so that start-stop can be compared with other keying at one speed */
} weighing;

void sounding_weigh(sounding *self, weighing purpose);

/* The share of one tone's power that a unit's mean at the other takes in. */
double sounding_leakage(const sounding *self);
/* The mean of a tone over some steps. */
float complex sounding_mean(const sounding *self, unsigned tone, int from, int steps);

static inline double sounding_time_s(const sounding *self, int step)
{
    return self->from_s + step / (self->baud * TRIAL_STEPS);
}

#endif
