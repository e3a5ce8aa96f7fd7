/* Small arithmetic that every layer needs. */
#ifndef BASE_NUMBERS_H
#define BASE_NUMBERS_H

#include <math.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define TWO_PI (2 * M_PI)

/* Signal-to-noise ratios are quoted against the noise in a speech channel. */
#define SNR_BANDWIDTH_HZ 3000.0

static inline size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return value < low ? low : value > high ? high : value;
}

/* Where the parabola through three evenly spaced points peaks: -1 to 1, from the middle one. */
static inline double parabola_top(double below, double at, double above)
{
    const double bend = 2 * at - below - above;
    return bend > 0 ? clamp((above - below) / (2 * bend), -1, 1) : 0;
}

static inline double db_to_amplitude(double db)
{
    return pow(10, db / 20);
}

static inline double power_to_db(double power)
{
    return 10 * log10(power);
}

/* From a unit's energy over the noise density, to the SNR in SNR_BANDWIDTH_HZ. */
static inline double unit_snr_to_db(double unit_snr, double baud)
{
    return power_to_db(unit_snr * baud / SNR_BANDWIDTH_HZ);
}

#endif
