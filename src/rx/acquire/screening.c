#include "rx/acquire/screening.h"

/* A tone is measured over the main lobe of 50 Bd keying. */
#define HALF_WIDTH_HZ 55.0
/*
 * Half of the SNR of the faintest readable unit, since fast keying spills out of the band measured.
 */
#define MIN_UNIT_SNR 1.3
/* Even in fading, most rows have this share of the mean power. */
#define STEADY_SHARE 0.45
/* The powers of a teleprinter's two tones have a correlation below this. */
#define MAX_CORRELATION (-0.1)
/* In a signal that is too faint to be read at this speed, noise may hide that correlation. */
#define FAINT_BAUD 250.0

/* The power in each row at the pair's tones, the newest first. */
typedef struct {
    size_t count;
    float each[SURVEY_ROWS];
    double mean;
    double floor; /* the noise power in a hertz */
    double noise; /* the part of the mean that is noise */
} row_powers;

static void add_band(row_powers *self, survey *band, double low_hz, double high_hz)
{
    for (size_t n = 0; n < self->count; n++) {
        const double power =
            survey_row_power(band, band->end_row - 1 - (int64_t)n, low_hz, high_hz) /
            SPECTRUM_NOISE_BINS;
        self->each[n] += (float)power;
        self->mean += power / (double)self->count;
    }
    const double floor = survey_floor(band, (low_hz + high_hz) / 2);
    self->floor = fmin(self->floor, floor);
    self->noise += floor * (high_hz - low_hz);
}

static void measure_rows(row_powers *self, survey *band, const candidate *pair)
{
    const double *tone_hz = pair->tone_hz + (pair->keyed == RTTY_TONES_MARK);
    const double other_hz = tone_hz[pair->keyed == RTTY_TONES_BOTH];
    const double low_hz = fmin(*tone_hz, other_hz);
    const double high_hz = fmax(*tone_hz, other_hz);
    const bool run_together = high_hz - low_hz < 2 * HALF_WIDTH_HZ;
    add_band(self, band, low_hz - HALF_WIDTH_HZ, (run_together ? high_hz : low_hz) + HALF_WIDTH_HZ);
    if (!run_together)
        add_band(self, band, high_hz - HALF_WIDTH_HZ, high_hz + HALF_WIDTH_HZ);
}

screening screen_pair(survey *band, const candidate *pair, double correlation, double from_s)
{
    /* A mode that is tried on its usual tones has a test of its own, and so has Morse. */
    if (pair->mode)
        return (screening){.top_baud = INFINITY};
    const double first_row = ceil(fmax(0, from_s) / band->row_s);
    row_powers rows = {.count = (size_t)clamp((double)band->end_row - first_row, 0, SURVEY_ROWS),
                       .floor = INFINITY};
    measure_rows(&rows, band, pair);
    size_t steady_rows = 0;
    for (size_t n = 0; n < rows.count; n++)
        steady_rows += rows.each[n] > STEADY_SHARE * rows.mean;
    const double top_baud = (rows.mean - rows.noise) / (rows.floor + MIN_NOISE) / MIN_UNIT_SNR;
    const bool is_unpaired =
        pair->keyed == RTTY_TONES_BOTH &&
        (2 * steady_rows < rows.count || (correlation > MAX_CORRELATION && top_baud > FAINT_BAUD));
    return (screening){top_baud,
                       is_unpaired ||
                           survey_is_partial(band, pair->tone_hz[pair->keyed != RTTY_TONES_SPACE])};
}
