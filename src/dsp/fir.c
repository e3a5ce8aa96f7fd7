#include "dsp/fir.h"

#include "base/numbers.h"

#define STOP_BAND_DB 60.0

/* Kaiser's two empirical rules. */
#define WINDOW_BETA (0.1102 * (STOP_BAND_DB - 8.7))
#define LENGTH_TIMES_TRANSITION ((STOP_BAND_DB - 7.95) / 14.36)

static double bessel_i0(double x)
{
    enum { TERMS = 12 }; /* the next is under a millionth of the sum, up to WINDOW_BETA */
    double sum = 1;
    double term = 1;
    for (int k = 1; k < TERMS; k++) {
        term *= x * x * (1 / (4.0 * k * k));
        sum += term;
    }
    return sum;
}

size_t fir_reach(double transition)
{
    return (size_t)ceil(LENGTH_TIMES_TRANSITION / transition / 2);
}

void fir_low_pass(float *taps, size_t reach, double cutoff)
{
    /* Each sine follows from the two before it. */
    const double twice_cosine = 2 * cos(TWO_PI * cutoff);
    double sine = 0, next_sine = sin(TWO_PI * cutoff);
    double sum = 0;
    for (size_t i = 0; i <= reach; i++) {
        const double n = (double)i;
        const double edge = n / (double)(reach + 1);
        const double ideal = i ? sine / (M_PI * n) : 2 * cutoff;
        const double tap = ideal * bessel_i0(WINDOW_BETA * sqrt(1 - edge * edge));
        taps[reach - i] = taps[reach + i] = (float)tap;
        sum += i ? 2 * tap : tap;
        const double later_sine = twice_cosine * next_sine - sine;
        sine = next_sine;
        next_sine = later_sine;
    }
    for (size_t i = 0; i <= 2 * reach; i++)
        taps[i] = (float)(taps[i] / sum);
}
