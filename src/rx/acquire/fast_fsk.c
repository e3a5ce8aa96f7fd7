#include "rx/acquire/fast_fsk.h"

#include "base/numbers.h"

/* A constant envelope has a kurtosis of 1.5, and Gaussian noise 3. An SNR of 4 dB gives this. */
#define MAX_KURTOSIS 2.25
/* A modem's band holds most of its power, and reaches this far beyond each tone. */
#define SKIRT_OF_BAND_BAUDS 0.25
/* If the band has less than this share of all power, the constant envelope is another signal's. */
#define MIN_BAND_SHARE 0.5
/* Each third of the band has this share, even on a sloping line. Slower keying leaves a gap. */
enum { BAND_PARTS = 3 };
#define MIN_PART_SHARE 0.07
/* Keying may have begun this long before it first fills a row of the survey. */
#define ONSET_S 0.25

static bool fills_band(survey *band, int64_t row, const candidate *pair)
{
    const double width_hz =
        fabs(candidate_shift_hz(pair)) + 2 * SKIRT_OF_BAND_BAUDS * pair->mode->usual_baud;
    const double part_hz = width_hz / BAND_PARTS;
    double least = INFINITY;
    double whole = 0;
    for (int part = 0; part < BAND_PARTS; part++) {
        const double low_hz = middle_of(pair->tone_hz) - width_hz / 2 + part * part_hz;
        const double power = survey_row_power(band, row, low_hz, low_hz + part_hz);
        least = fmin(least, power);
        whole += power;
    }
    const double top_hz = (double)(band->bins - 1) * band->bin_hz;
    return least > MIN_PART_SHARE * whole &&
           whole > MIN_BAND_SHARE * survey_row_power(band, row, 0, top_hz);
}

double fast_fsk_start_s(survey *band, const candidate *pair, double from_s)
{
    for (int64_t row = (int64_t)ceil(fmax(0, from_s) / band->row_s); row < band->end_row; row++)
        if (survey_row_kurtosis(band, row) < MAX_KURTOSIS && fills_band(band, row, pair))
            return (double)row * band->row_s - ONSET_S;
    return INFINITY;
}
