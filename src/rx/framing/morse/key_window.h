/* The few seconds of one pitch's baseband by which each moment of its keying is judged. */
#ifndef RX_FRAMING_MORSE_KEY_WINDOW_H
#define RX_FRAMING_MORSE_KEY_WINDOW_H

#include <complex.h>

/* A fifth of a dot at 60 wpm. */
#define KEY_STEP_S 0.004
/* The tuner's noise bandwidth. Steps come faster than this, so their noise is not independent. */
#define KEY_BANDWIDTH_HZ 96.0
#define STEPS_PER_SAMPLE ((float)(1 / (KEY_STEP_S * KEY_BANDWIDTH_HZ)))

/* In steps. One chunk is judged at a time, with more than a word of context on each side. */
enum {
    KEY_BEFORE = 320,
    KEY_CHUNK = 64,
    KEY_AFTER = 256,
    KEY_WINDOW = KEY_BEFORE + KEY_CHUNK + KEY_AFTER
};

typedef struct {
    float complex baseband[KEY_WINDOW];
    int first, end; /* the sender's turn; outside it the baseband is zero */
} key_window;

/* Prefix sums, so that any stretch is summed by one subtraction. */
static inline void running_sums(const float *values, double sums[KEY_WINDOW + 1])
{
    sums[0] = 0;
    for (int i = 0; i < KEY_WINDOW; i++)
        sums[i + 1] = sums[i] + values[i];
}

/* Sums the values within `reach` of each step. Those beyond the window count as zero. */
static inline void sum_around(const double sums[KEY_WINDOW + 1], int reach, float *restrict out)
{
    for (int i = 0; i < reach; i++) {
        out[i] = (float)sums[i + reach + 1];
        out[KEY_WINDOW - 1 - i] = (float)(sums[KEY_WINDOW] - sums[KEY_WINDOW - 1 - i - reach]);
    }
    for (int i = reach; i < KEY_WINDOW - reach; i++)
        out[i] = (float)(sums[i + reach + 1] - sums[i - reach]);
}

/* The mean of the values within `reach` of each step. */
void key_smooth(const float values[KEY_WINDOW], int reach, float means[KEY_WINDOW]);
/* value_of_rank(), compiled for the processor's vector instructions. */
float key_rank(const float *values, int count, int rank);

#endif
