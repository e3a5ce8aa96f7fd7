#include "rx/common/survey.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/vector.h"
#include "rx/common/tones.h"

/* In fewer rows than this, noise makes peaks of its own. */
enum { MIN_ROWS = 8 };
/* A tone's band reaches this many bins each way: the main lobe of 45 Bd keying. */
enum { BAND_REACH = 3 };
/* The floor is a low one of the bins within about 400 Hz: few are free in a crowded band. */
enum { FLOOR_REACH = 24, FLOOR_ONE_IN = 9 };
/* How far that low bin lies below the mean of Gaussian noise, in standard deviations. */
#define FLOOR_SIGMAS 1.25
/* Independent values that a row adds to the mean of three neighbouring bins. */
#define FREEDOM_A_ROW 1.6
/* A tone is worth a trial if it stands this many standard deviations above the floor. */
#define RAISED_SIGMAS 3.0
/* A hump ends where it falls to this share of its peak. */
#define HUMP_EDGE 0.05
/* A voice's partials rise and fall with the rest of the band by more than this correlation. */
#define MIN_COMODULATION 0.27F
/*
 * Beside a partial, the rest of the band has at least this share of its power. A lone tone's
 * distortion has less.
 */
#define MIN_REST_SHARE 0.5F

bool survey_init(survey *self, const history *audio, double rate_hz, size_t block, size_t kept_rows)
{
    *self = (survey){.audio = audio,
                     .transform = spectrum_create(2 * block),
                     .block = block,
                     .bins = block + 1,
                     .kept_rows = kept_rows,
                     .bin_hz = rate_hz / (2.0 * (double)block),
                     .row_s = (double)block / rate_hz,
                     .rows = calloc((kept_rows + 2) * (block + 1), sizeof(float))};
    if (!self->transform || !self->rows)
        return false;
    self->mean = self->rows + kept_rows * self->bins;
    self->scratch = self->mean + self->bins;
    survey_forget(self);
    return true;
}

void survey_forget(survey *self)
{
    for (int i = 0; i < SURVEY_ROWS; i++)
        self->held[i] = self->kurtosis[i].row = -1;
}

void survey_free(survey *self)
{
    spectrum_destroy(self->transform);
    free(self->rows);
}

static size_t place_of(const survey *self, int64_t row)
{
    return (size_t)row & (self->kept_rows - 1);
}

static void work_out_row(survey *self, int64_t row)
{
    const size_t place = place_of(self, row);
    spectrum_power(self->transform, history_at(self->audio, (row - 1) * (int64_t)self->block),
                   self->rows + place * self->bins);
    self->held[place] = row;
    self->totals[place] = NAN;
}

/* Rows are worked out only when they are wanted, which is seldom while a signal is being copied. */
static inline const float *row_at(survey *self, int64_t row)
{
    const size_t place = place_of(self, row);
    if (self->held[place] != row)
        work_out_row(self, row);
    return self->rows + place * self->bins;
}

int64_t survey_oldest_row(const survey *self)
{
    const int64_t oldest = self->audio->end - (int64_t)self->audio->depth;
    return oldest < 0 ? 1 : oldest / (int64_t)self->block + 2;
}

bool survey_average(survey *self, double from_s)
{
    return survey_average_between(self, from_s, self->audio->end / (int64_t)self->block);
}

bool survey_average_between(survey *self, double from_s, int64_t end_row)
{
    self->end_row = end_row;
    self->first_row = (int64_t)ceil(fmax(0, from_s) / self->row_s);
    if (self->end_row - self->first_row < MIN_ROWS)
        return false;
    float *restrict sum = self->scratch;
    memset(sum, 0, self->bins * sizeof *sum);
    for (int64_t row = self->first_row; row < self->end_row; row++) {
        const float *restrict power = row_at(self, row);
        for (size_t i = 0; i < self->bins; i++)
            sum[i] += power[i];
    }
    const float share = 1.0F / (3.0F * (float)(self->end_row - self->first_row));
    for (size_t i = 1; i + 1 < self->bins; i++)
        self->mean[i] = share * (sum[i - 1] + sum[i] + sum[i + 1]);
    return true;
}

/* The nearest bin that has `reach` more on each side. */
static size_t bin_at(const survey *self, double hz, size_t reach)
{
    return (size_t)clamp(hz / self->bin_hz + 0.5, (double)(reach + 1),
                         (double)(self->bins - reach - 2));
}

double survey_noise_sigma(const survey *self)
{
    return 1 / sqrt(FREEDOM_A_ROW * (double)(self->end_row - self->first_row));
}

/* The value that has one in FLOOR_ONE_IN below it. */
VECTORISED static float low_value(const float *values, int count)
{
    return value_of_rank(values, count, count / FLOOR_ONE_IN);
}

static double floor_of_bin(const survey *self, double hz)
{
    return low_value(self->mean + bin_at(self, hz, FLOOR_REACH) - FLOOR_REACH, 2 * FLOOR_REACH) *
           exp(FLOOR_SIGMAS * survey_noise_sigma(self));
}

double survey_power(const survey *self, double hz)
{
    return self->mean[bin_at(self, hz, 1)];
}

double survey_row_power(survey *self, int64_t row, double low_hz, double high_hz)
{
    const float *power = row_at(self, row);
    double sum = 0;
    for (size_t bin = bin_at(self, low_hz, 0), end = bin_at(self, high_hz, 0); bin < end; bin++)
        sum += power[bin];
    return sum;
}

static float row_total(survey *self, int64_t row)
{
    const float *power = row_at(self, row);
    float *total = &self->totals[place_of(self, row)];
    if (isnan(*total)) {
        float parts[DOT_STRIDE] = {0};
        for (size_t first = 0; first < self->block; first += DOT_STRIDE)
            for (size_t i = 0; i < DOT_STRIDE; i++)
                parts[i] += power[first + i];
        *total = sum_of(parts);
    }
    return *total;
}

double survey_row_peak(survey *self, int64_t row, double hz)
{
    const float *power = row_at(self, row) + bin_at(self, hz, 2);
    const float top = larger(power[0], larger(power[-1], power[1]));
    return top >= larger(power[-2], power[2]) ? top : 0;
}

static double kurtosis_of(const float *samples, size_t count)
{
    double squares = 0;
    double fourths = 0;
    for (size_t i = 0; i < count; i++) {
        const double square = (double)samples[i] * samples[i];
        squares += square;
        fourths += square * square;
    }
    return squares > 0 ? (double)count * fourths / (squares * squares) : INFINITY;
}

double survey_row_kurtosis(survey *self, int64_t row)
{
    const size_t place = (size_t)row % SURVEY_ROWS;
    if (self->kurtosis[place].row != row)
        self->kurtosis[place].value =
            kurtosis_of(history_at(self->audio, (row - 1) * (int64_t)self->block), 2 * self->block);
    self->kurtosis[place].row = row;
    return self->kurtosis[place].value;
}

double survey_floor(survey *self, double hz)
{
    return floor_of_bin(self, hz) / (SPECTRUM_NOISE_BINS * self->bin_hz);
}

bool survey_floor_under(survey *self, double a_hz, double b_hz, double *floor)
{
    const double length_s = 1;
    const double now_s = (double)self->audio->end / (double)self->block * self->row_s;
    if (!survey_average(self, now_s - length_s))
        return false;
    *floor = (survey_floor(self, a_hz) + survey_floor(self, b_hz)) / 2;
    return true;
}

void survey_hump(survey *self, double hz, double *centre_hz, double *spread_hz)
{
    const double floor = floor_of_bin(self, hz);
    const size_t top = bin_at(self, hz, 1);
    const double edge = floor + HUMP_EDGE * (self->mean[top] - floor);
    size_t low = top;
    size_t high = top;
    while (low > 1 && top - low < FLOOR_REACH && self->mean[low - 1] > edge)
        low--;
    while (high + 2 < self->bins && high - top < FLOOR_REACH && self->mean[high + 1] > edge)
        high++;
    double sum = 0, moment = 0, inertia = 0;
    for (size_t i = low; i <= high; i++) {
        const double power = fmax(0, self->mean[i] - floor);
        const double offset_hz = (double)i * self->bin_hz - hz;
        sum += power;
        moment += power * offset_hz;
        inertia += power * offset_hz * offset_hz;
    }
    const double offset_hz = sum > 0 ? moment / sum : 0;
    *centre_hz = hz + offset_hz;
    *spread_hz = sum > 0 ? sqrt(fmax(0, inertia / sum - offset_hz * offset_hz)) : 0;
}

/* The power within `reach` bins of a bin. The reach is BAND_REACH or 1. */
static inline float sum_around(const float *power, size_t bin, size_t reach)
{
    _Static_assert(BAND_REACH == 3, "the sum is written out, so that its additions overlap");
    const float *at = power + bin;
    const float near = at[0] + (at[-1] + at[1]);
    return reach == BAND_REACH ? near + ((at[-2] + at[2]) + (at[-3] + at[3])) : near;
}

/* Correlates the changes from row to row, so that slow fading of both tones does not count. */
double survey_correlation(survey *self, double a_hz, double b_hz)
{
    const size_t reach = fabs(a_hz - b_hz) > 2 * (BAND_REACH + 1) * self->bin_hz ? BAND_REACH : 1;
    const size_t a = bin_at(self, a_hz, reach);
    const size_t b = bin_at(self, b_hz, reach);
    double aa = 0, bb = 0, ab = 0;
    double a_power = sum_around(row_at(self, self->first_row), a, reach);
    double b_power = sum_around(row_at(self, self->first_row), b, reach);
    for (int64_t row = self->first_row + 1; row < self->end_row; row++) {
        const float *power = row_at(self, row);
        const double a_change = sum_around(power, a, reach) - a_power;
        const double b_change = sum_around(power, b, reach) - b_power;
        a_power += a_change;
        b_power += b_change;
        aa += a_change * a_change;
        bb += b_change * b_change;
        ab += a_change * b_change;
    }
    return aa * bb > 0 ? ab / sqrt(aa * bb) : 0;
}

/* Rows overlap by half, so only every other one is read. */
bool survey_is_partial(survey *self, double hz)
{
    const size_t bin = bin_at(self, hz, BAND_REACH);
    float own_sum = 0, rest_sum = 0;
    float own_log = 0, rest_log = 0;
    float own_squares = 0, rest_squares = 0, products = 0;
    for (int64_t row = self->first_row; row < self->end_row; row += 2) {
        const float own = sum_around(row_at(self, row), bin, BAND_REACH) + MIN_NOISE;
        const float rest = larger(row_total(self, row) - own, MIN_NOISE);
        const float own_change = quick_log(own) - own_log;
        const float rest_change = quick_log(rest) - rest_log;
        own_log += own_change;
        rest_log += rest_change;
        own_sum += own;
        rest_sum += rest;
        if (row == self->first_row)
            continue;
        own_squares += own_change * own_change;
        rest_squares += rest_change * rest_change;
        products += own_change * rest_change;
    }
    return rest_sum > MIN_REST_SHARE * own_sum &&
           products > MIN_COMODULATION * sqrtf(own_squares * rest_squares);
}

bool survey_is_raised(survey *self, double hz)
{
    return self->mean[bin_at(self, hz, 1)] >
           floor_of_bin(self, hz) * (1 + RAISED_SIGMAS * survey_noise_sigma(self));
}

/* The power around a tone at a recent time, noise included. */
static double band_power(survey *self, double hz, double time_s)
{
    const int64_t row = llround(clamp(time_s / self->row_s, 0, (double)(self->end_row - 1)));
    return sum_around(row_at(self, row), bin_at(self, hz, BAND_REACH), BAND_REACH) /
           SPECTRUM_NOISE_BINS;
}

/* The time after which the power is most surely above a share of what it is now. */
double survey_rise_s(survey *self, const double *tone_hz, size_t tones, double from_s, double to_s)
{
    double noise = 0;
    double signal = 0;
    for (size_t i = 0; i < tones; i++) {
        const double floor = floor_of_bin(self, tone_hz[i]);
        noise += floor * (2 * BAND_REACH + 1) / SPECTRUM_NOISE_BINS;
        signal += sum_around(self->mean, bin_at(self, tone_hz[i], BAND_REACH), BAND_REACH) /
                  SPECTRUM_NOISE_BINS;
    }
    if (signal < 2 * noise)
        return from_s; /* too faint to say */
    const double threshold = noise + RISEN_SHARE * (signal - noise);
    double sum = 0;
    double most = 0;
    double rise_s = INFINITY;
    for (int back = 0; to_s - back * self->row_s >= from_s; back++) {
        const double time_s = to_s - back * self->row_s;
        for (size_t i = 0; i < tones; i++)
            sum += band_power(self, tone_hz[i], time_s);
        sum -= threshold;
        if (sum > most) {
            most = sum;
            rise_s = time_s;
        }
    }
    return rise_s;
}
