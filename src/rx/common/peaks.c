#include "rx/common/peaks.h"

#include <string.h>

#include "base/numbers.h"
#include "dsp/vector.h"

/* A valley lies within 500 Hz, which clears the hump of the fastest keying. */
enum { VALLEY_REACH = 32 };
/* The lowest of so many bins of noise is this many standard deviations below their mean. */
#define VALLEY_SIGMAS 1.9
/*
 * A peak stands this many standard deviations above the mean. Noise does in a few bins of a
 * million.
 */
#define PEAK_SIGMAS 5.5
/* 100 dB below the strongest peak there is only rounding. */
#define DEEPEST_PEAK 1e-10

/* The lowest power on one side of a bin, before there is a higher one. */
static float valley(const mean_spectrum *heard, size_t bin, ptrdiff_t direction)
{
    const float *top = heard->power + bin;
    const ptrdiff_t reach =
        (ptrdiff_t)min_size(VALLEY_REACH, direction < 0 ? bin - 1 : heard->bins - 2 - bin);
    float lowest = *top;
    for (ptrdiff_t i = 1; i <= reach && top[direction * i] <= *top; i++)
        lowest = smaller(lowest, top[direction * i]);
    return lowest;
}

/* Keeps the list strongest first, and equal peaks in order of frequency. Returns the new count. */
static size_t insert(peak *list, size_t count, size_t room, peak added)
{
    size_t place = count;
    while (place > 0 && list[place - 1].power < added.power)
        place--;
    if (place == room)
        return count;
    count = min_size(count + 1, room);
    memmove(list + place + 1, list + place, (count - 1 - place) * sizeof *list);
    list[place] = added;
    return count;
}

static size_t bin_at(const mean_spectrum *heard, double hz)
{
    return (size_t)clamp(round((hz - heard->first_hz) / heard->bin_hz), 2, (double)heard->bins - 3);
}

size_t peaks_find(const mean_spectrum *heard, double low_hz, double high_hz, peak *out, size_t room)
{
    const double mean_over_valley = exp(VALLEY_SIGMAS * heard->noise_sigma);
    const double least_ratio = 1 + PEAK_SIGMAS * heard->noise_sigma;
    size_t count = 0;
    for (size_t bin = bin_at(heard, low_hz), last = bin_at(heard, high_hz); bin <= last; bin++) {
        const float *top = heard->power + bin;
        if (top[0] <= top[-1] || top[0] < top[1])
            continue;
        const double base =
            mean_over_valley * larger(valley(heard, bin, -1), valley(heard, bin, 1));
        if (!(*top > least_ratio * base))
            continue;
        const double place = (double)bin + parabola_top(top[-1], top[0], top[1]);
        count =
            insert(out, count, room, (peak){heard->first_hz + place * heard->bin_hz, *top - base});
    }
    while (count > 0 && out[count - 1].power < DEEPEST_PEAK * out->power)
        count--;
    return count;
}
