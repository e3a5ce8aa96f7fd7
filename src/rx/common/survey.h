/*
 * The last few seconds of one channel's spectrum: the noise under each tone, and how its
 * power comes and goes.
 */
#ifndef RX_COMMON_SURVEY_H
#define RX_COMMON_SURVEY_H

#include "dsp/history.h"
#include "dsp/spectrum.h"

/* A row for each block of audio, from a window two blocks long: bins of about 16 Hz. */
enum { SURVEY_ROWS = 256 };
/* A second's worth of rows, which is enough to measure the floor. */
enum { FLOOR_ROWS = 32 };
/* The floor under a tone is judged from the audio that lies this near to it. */
#define FLOOR_REACH_HZ 380.0
/* A tone has risen once it has this share of its mean power. */
#define RISEN_SHARE 0.25

typedef struct {
    const history *audio;
    spectrum *transform;
    size_t block, bins, kept_rows;
    double bin_hz, row_s;
    int64_t first_row, end_row; /* those in the mean; row r is centred on sample r * block */
    int64_t held[SURVEY_ROWS];  /* the row that each place holds */
    float totals[SURVEY_ROWS];  /* the total power of the row in each place */
    struct {
        int64_t row;
        double value;
    } kurtosis[SURVEY_ROWS];
    float *rows, *mean, *scratch;
} survey;

/*
 * `kept_rows` is a power of two, up to SURVEY_ROWS. Older rows are worked out again. False means no
 * memory.
 */
bool survey_init(survey *self, const history *audio, double rate_hz, size_t block,
                 size_t kept_rows);
void survey_free(survey *self);
/* Drops the rows that were worked out, for when the audio has changed or started again. */
void survey_forget(survey *self);

/* The first row whose audio is still kept. */
int64_t survey_oldest_row(const survey *self);

/* Averages the spectrum from `from_s` to the newest audio. False if that is too short. */
bool survey_average(survey *self, double from_s);
/* The same, but only as far as the row before `end_row`. */
bool survey_average_between(survey *self, double from_s, int64_t end_row);

/* Averages the last second, and finds the mean floor under two tones. False if it is too soon. */
bool survey_floor_under(survey *self, double a_hz, double b_hz, double *floor);

/* The functions below read the latest average. The floor is the noise power in a hertz. */
double survey_floor(survey *self, double hz);
/* The mean power at a tone. */
double survey_power(const survey *self, double hz);
/* The power in a band during one row, which is before `end_row`. */
double survey_row_power(survey *self, int64_t row, double low_hz, double high_hz);
/* In one row, the power of a peak within a bin of a tone; 0 if it is only another peak's skirt. */
double survey_row_peak(survey *self, int64_t row, double hz);
/* The kurtosis of the samples of one row; INFINITY if they are silent. */
double survey_row_kurtosis(survey *self, int64_t row);
/* The standard deviation of noise in the mean, as a share of its power. */
double survey_noise_sigma(const survey *self);
/* The middle and the rms half-width of the hump that holds a peak. */
void survey_hump(survey *self, double hz, double *centre_hz, double *spread_hz);
/* From -1, when power leaves one tone as it comes to the other, to 1, when they move together. */
double survey_correlation(survey *self, double a_hz, double b_hz);
/* Whether a tone is a small part of something wide that comes and goes as one, as a voice does. */
bool survey_is_partial(survey *self, double hz);

/* Whether there is any sign of more than noise at a frequency. */
bool survey_is_raised(survey *self, double hz);
/*
 * When the power of these tones rose, looking back from `to_s` as far as `from_s`. INFINITY if the
 * tones sounded only before `from_s`.
 */
double survey_rise_s(survey *self, const double *tone_hz, size_t tones, double from_s, double to_s);

#endif
