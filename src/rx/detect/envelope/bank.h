/*
 * A bank of correlators around each tone. At every step each gives the power of the last unit of
 * audio at its own offset, so a sender is heard at once wherever it lies within two bauds.
 */
#ifndef RX_DETECT_ENVELOPE_BANK_H
#define RX_DETECT_ENVELOPE_BANK_H

#include "dsp/tuner.h"
#include "rx/common/demodulator.h"
#include "rx/common/tones.h"
#include "rx/detect/envelope/offsets.h"

/* A correlator is a unit long, with skirts that shut out neighbours. */
enum { SKIRT_STEPS = 6, BANK_TAPS = GRID_STEPS + 2 * SKIRT_STEPS };

/* The powers at each step of one unit of time. */
typedef struct {
    offset_row power[MAX_ANTENNAS][TONES][GRID_STEPS];
} bank_unit;

/* A tone at 0 Hz, at each of the latest steps. */
typedef struct {
    float re[BANK_TAPS + GRID_STEPS], im[BANK_TAPS + GRID_STEPS];
} bank_line;

typedef struct {
    unsigned antennas;
    tuner tuners[TONES];
    double baud;
    bool wide;     /* each offset is averaged with its neighbours; false after a start */
    float leakage; /* the share of one tone's power that the other's correlator takes in */
    double first;  /* where step 0 begins, in samples */
    double stride; /* samples a step */
    int64_t steps; /* how many have been given out */
    /* Half of the taps at the centre, and at each offset from the lowest up to the centre. */
    float weight[BANK_TAPS / 2];
    float cosine[BANK_TAPS / 2][CENTRE_OFFSET], sine[BANK_TAPS / 2][CENTRE_OFFSET];
    bank_line lines[MAX_ANTENNAS][TONES];
} bank;

/* False means no memory. */
bool bank_init(bank *self, double rate_hz, unsigned antennas);
void bank_free(bank *self);

void bank_start(bank *self, const double *tone_hz, double baud, double start_s);
void bank_retune(bank *self, const double *tone_hz);
/*
 * Changes the speed from the next step on. It must stay close to the speed for which the filters
 * were made.
 */
void bank_retime(bank *self, double baud);
/* Reads one more unit, if the audio holds it before sample `end`. */
bool bank_read(bank *self, const history *audio, int64_t end, bank_unit *out);

/* The time at which the unit that a step measures ends. */
double bank_time_s(const bank *self, double step);

static inline double bank_tone_hz(const bank *self, unsigned tone)
{
    return self->tuners[tone].tone_hz;
}

/* Space less mark. */
static inline double bank_shift_hz(const bank *self)
{
    return bank_tone_hz(self, SPACE_TONE) - bank_tone_hz(self, MARK_TONE);
}

static inline double bank_middle_hz(const bank *self)
{
    return bank_tone_hz(self, MARK_TONE) + bank_shift_hz(self) / 2;
}

static inline double bank_spacing_hz(const bank *self)
{
    return self->baud / OFFSETS_A_BAUD;
}

/* How many of a tone's offsets lie between 0 Hz and half the rate: all, but for a fast signal. */
static inline double bank_live_offsets(const bank *self, unsigned tone)
{
    const double below = bank_tone_hz(self, tone) / bank_spacing_hz(self);
    const double above = self->tuners->rate_hz / 2 / bank_spacing_hz(self) - below;
    return fmin(below, CENTRE_OFFSET) + fmin(above, CENTRE_OFFSET);
}

static inline bool bank_has_close_tones(const bank *self)
{
    return is_close(bank_shift_hz(self), self->baud);
}

#endif
