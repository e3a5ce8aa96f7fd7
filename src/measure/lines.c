#include "measure/lines.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "dsp/spectrum.h"

/* A Hann window keeps a steady tone within this many bins of its peak. */
enum { LINE_REACH_BINS = 3 };
/* A tone is compared with the spectrum this near it, where the rest of an FSK signal would lie. */
#define SURROUNDINGS_HZ 1000.0
/* A steady tone has this many times the floor's power, and this share of all that is above it. */
#define MIN_LINE_TO_FLOOR 30.0
#define STEADY_SHARE 0.7
/* The level at which radio regulations state a bandwidth. */
#define WIDTH_DOWN_DB 26.0
/* Subtracting an averaged noise floor may leave this share of it behind. */
#define FLOOR_RESIDUE 0.5
#define TINY_POWER 1e-20

static size_t bin_at(const power_spectrum *self, double hz)
{
    return (size_t)lround(clamp((hz - self->first_hz) / self->bin_hz, 0, (double)self->bins - 1));
}

static double hz_at(const power_spectrum *self, double bin)
{
    return self->first_hz + bin * self->bin_hz;
}

static size_t peak_bin(const power_spectrum *self, double low_hz, double high_hz)
{
    size_t peak = bin_at(self, low_hz);
    for (size_t bin = peak, last = bin_at(self, high_hz); bin <= last; bin++)
        if (self->power[bin] > self->power[peak])
            peak = bin;
    return peak;
}

double lines_peak(const power_spectrum *self, double low_hz, double high_hz)
{
    return self->power[peak_bin(self, low_hz, high_hz)] + TINY_POWER;
}

/* Bisection finds the median without a buffer to sort in. */
double lines_floor(const power_spectrum *self, double low_hz, double high_hz)
{
    const size_t first = bin_at(self, low_hz);
    const size_t last = bin_at(self, high_hz);
    double below = TINY_POWER;
    double above = lines_peak(self, low_hz, high_hz);
    while (above > 1.01 * below) {
        const double middle = sqrt(below * above);
        size_t under = 0;
        for (size_t bin = first; bin <= last; bin++)
            under += self->power[bin] < middle;
        *(2 * under > last - first ? &above : &below) = middle;
    }
    return above;
}

/* The power above the floor in a band, and its centre of gravity. */
typedef struct {
    double power, centre_hz, per_bin;
} excess;

static excess excess_near(const power_spectrum *self, double hz, double reach_hz,
                          double floor_power)
{
    const size_t first = bin_at(self, hz - reach_hz);
    const size_t last = bin_at(self, hz + reach_hz);
    double power = TINY_POWER;
    double moment = 0;
    for (size_t bin = first; bin <= last; bin++) {
        power += self->power[bin] - floor_power;
        moment += (self->power[bin] - floor_power) * (double)bin;
    }
    return (excess){power, hz_at(self, moment / power), power / (double)(last - first + 1)};
}

/* The line's centre of gravity is the tone's frequency, wherever that lies between two bins. */
bool lines_steady_tone(const power_spectrum *self, steady_tone *tone)
{
    const size_t peak = peak_bin(self, self->first_hz < 0 ? -INFINITY : MIN_TONE_HZ, INFINITY);
    const double hz = hz_at(self, (double)peak);
    const double floor_power = lines_floor(self, hz - SURROUNDINGS_HZ, hz + SURROUNDINGS_HZ);
    const excess line = excess_near(self, hz, LINE_REACH_BINS * self->bin_hz, floor_power);
    if (self->power[peak] < MIN_LINE_TO_FLOOR * floor_power ||
        line.power < STEADY_SHARE * excess_near(self, hz, SURROUNDINGS_HZ, floor_power).power)
        return false;
    *tone = (steady_tone){line.centre_hz, power_to_db(line.power / SPECTRUM_NOISE_BINS)};
    return true;
}

/* Keying sidebands have a null at every multiple of the baud rate, which the walk must bridge. */
static double walk_to_edge(const power_spectrum *self, double hz, double step_hz, double baud,
                           double floor_power, double level)
{
    const double top_hz = hz_at(self, (double)self->bins);
    while (hz > self->first_hz && hz < top_hz &&
           excess_near(self, hz, baud / 2, floor_power).per_bin > level)
        hz += step_hz;
    return hz;
}

signal_width lines_width(const power_spectrum *self, double mark_hz, double space_hz, double baud)
{
    const double low_hz = fmin(mark_hz, space_hz);
    const double high_hz = fmax(mark_hz, space_hz);
    const double floor_power =
        lines_floor(self, low_hz - SURROUNDINGS_HZ, high_hz + SURROUNDINGS_HZ);
    const double peak = fmax(fmax(excess_near(self, low_hz, baud / 2, floor_power).per_bin,
                                  excess_near(self, high_hz, baud / 2, floor_power).per_bin),
                             TINY_POWER);
    const double level =
        clamp(FLOOR_RESIDUE * floor_power, peak * pow(10, -WIDTH_DOWN_DB / 10), peak);
    return (signal_width){walk_to_edge(self, high_hz, self->bin_hz, baud, floor_power, level) -
                              walk_to_edge(self, low_hz, -self->bin_hz, baud, floor_power, level),
                          power_to_db(peak / level)};
}
