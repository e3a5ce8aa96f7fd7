#include "cw/tape/detector.h"

#include "base/numbers.h"

/*
 * The noise is measured in other bins. The near ones lie just beyond the tuned bin's own filter,
 * and the far ones beyond the filter of a narrow receiver.
 */
enum { NEAR_FROM_HZ = 80, NEAR_TO_HZ = 130, FAR_FROM_HZ = 220, FAR_TO_HZ = 300 };
/* The most bins on one side in the near or far range, and on both sides from near to far. */
enum { MAX_BINS_BESIDE = 8, MAX_BINS_AROUND = 48 };

/* In rows of the waterfall. */
enum {
    REACH = WATERFALL_REACH,
    NOISE_STEP = 2,   /* rows any closer hold much the same noise */
    NOISE_REACH = 50, /* the noise in other bins is judged over this many either way */
    PEAK_ROWS = 4,    /* amplitudes are averaged over this many before they count as a level */
    EDGE_REACH = 3    /* from the middle of an edge to the top of its mark */
};

/* A bin's own noise is judged over seconds, so one value serves for this many estimates. */
enum { OWN_NOISE_LIFE = 4 };

/* The most amplitudes from which one noise power is estimated. */
enum { MAX_SAMPLES = MAX_BINS_BESIDE * (2 * NOISE_REACH / NOISE_STEP + 1) };
_Static_assert(WATERFALL_ROWS / NOISE_STEP <= MAX_SAMPLES, "a whole column must fit");

/* Shares of the time. */
#define NEIGHBOUR_SHARE 0.35 /* the bins beside a station hold only noise for at least this */
#define QUIET_SHARE 0.12     /* even heavy keying leaves its bin empty for this much */
#define BUSY_SHARE 0.85      /* even sparse keying reaches this quantile of its bin */

/* Ratios of power. */
#define QUIET_SCALE 0.35   /* the more a bin is keyed, the more its quiet share overstates noise */
#define KEYED_CONTRAST 2.0 /* noise alone gives the same power by either share, within this */
#define NARROW_RATIO 6.0   /* noise this far above that of far bins came through a narrow filter */
#define CRASH_RATIO 3.0    /* a row with this much more noise than usual holds a static crash */
#define SILENT_POWER 1e-14 /* to full scale: below the last bit of 24-bit audio */
#define SPUR_RATIO 1e-7    /* rounding and distortion spread this much of the loudest bin */
#define MARK_SNR 2.0       /* only what stands this far above the noise counts towards the level */
#define WEAKEST_SNR 3.5    /* a mark is never assumed to be weaker than this */
#define FADED_SNR 20.0     /* a fade is not followed below this, if nearby marks are stronger */
#define BEST_SNR 30.0      /* caps the evidence in one row, so that a click is too short to count */

/* The lowest amplitude of a mark, as a ratio to others. Anything weaker is taken for an echo. */
#define DEEPEST_FADE 0.1  /* to the strongest mark within reach */
#define QUICKEST_FADE 0.4 /* to the marks nearby */

/* Beyond this many rows, a mark's weight in the level falls with the cube of its distance. */
#define LEVEL_ROWS 4.0
/* Rows overlap, and noise in them is independent only over the reciprocal of the bandwidth. */
#define ROW_INDEPENDENCE (1.5 * WATERFALL_ROW_S / WATERFALL_WINDOW_S)

/* Bisects to a part in 256. Counting has no branches, and so is quicker than sorting. */
VECTORISED static float amplitude_quantile(const float *amplitudes, size_t count, double share)
{
    int16_t keys[MAX_SAMPLES + DOT_STRIDE];
    for (size_t i = 0; i < count; i++)
        keys[i] = (int16_t)shortened(amplitudes[i]);
    for (size_t i = 0; i < DOT_STRIDE; i++)
        keys[count + i] = INT16_MAX;
    const int16_t rank = (int16_t)(share * (double)count);
    int16_t found = 0;
    for (int bit = INT16_MAX / 2 + 1; bit > 0; bit /= 2) {
        const int16_t tried = (int16_t)(found | bit);
        int16_t below = 0;
        for (size_t i = 0; i < round_up(count, DOT_STRIDE); i++)
            below = (int16_t)(below + (keys[i] < tried));
        found = (int16_t)(found | (below <= rank ? bit : 0));
    }
    return lengthened((short_float)found);
}

/* Estimates the power of noise from one quantile of its Rayleigh-distributed amplitudes. */
static double noise_power(const float *amplitudes, size_t count, double share)
{
    const double amplitude = count ? amplitude_quantile(amplitudes, count, share) : 0;
    return amplitude * amplitude / -log(1 - share);
}

static bool is_in_band(const mark_detector *self, int bin)
{
    return bin > 0 && bin < self->bins;
}

/* The louder side counts, since the other may lie beyond the edge of the receiver's filter. */
static double noise_beside(const mark_detector *self, bin_range range)
{
    const row_span rows = waterfall_span(self->waterfall, NOISE_REACH, NOISE_REACH);
    double noise = 0;
    for (int side = -1; side <= 1; side += 2) {
        float samples[MAX_SAMPLES];
        size_t count = 0;
        for (int away = range.nearest; away <= range.furthest; away++) {
            const int bin = (int)self->bin + side * away;
            if (is_in_band(self, bin))
                count += waterfall_column(self->waterfall, (size_t)bin, rows, NOISE_STEP,
                                          samples + count);
        }
        noise = greater(noise, noise_power(samples, count, NEIGHBOUR_SHARE));
    }
    return noise;
}

/*
 * Estimates the noise from the bin's own history. This exceeds the noise in other bins behind a
 * very narrow filter. It does so on a carrier too, so a carrier is never taken for a mark.
 */
static double noise_within(const mark_detector *self)
{
    float samples[MAX_SAMPLES];
    const row_span rows = waterfall_span(self->waterfall, WATERFALL_ROWS, WATERFALL_ROWS);
    const size_t count = waterfall_column(self->waterfall, self->bin, rows, NOISE_STEP, samples);
    const double quiet = noise_power(samples, count, QUIET_SHARE);
    const double busy = noise_power(samples, count, BUSY_SHARE);
    if (busy < KEYED_CONTRAST * quiet && quiet > NARROW_RATIO * noise_beside(self, self->far))
        return greater(busy, QUIET_SCALE * quiet);
    return QUIET_SCALE * quiet;
}

VECTORISED static void weigh_trace(mark_detector *self)
{
    const float least_power = (float)(MARK_SNR * self->noise);
    short_float strongest = 0; /* integers, unlike floats, have a maximum that vectorises */
    for (int i = PEAK_ROWS / 2; i < DETECTOR_TRACE_ROWS - PEAK_ROWS / 2; i++) {
        float mean = 0;
        for (int k = -PEAK_ROWS / 2; k < PEAK_ROWS / 2; k++)
            mean += self->amplitudes[i + k] / PEAK_ROWS;
        self->weights[i] = larger(0, mean * mean - least_power);
        self->weighted[i] = self->weights[i] * self->amplitudes[i];
        strongest = shortened(mean) > strongest ? shortened(mean) : strongest;
    }
    self->strongest = lengthened(strongest);
}

void detector_estimate(mark_detector *self, size_t bin)
{
    const bool has_moved = bin != self->bin;
    self->bin = bin;
    if (has_moved || ++self->own_noise_age == OWN_NOISE_LIFE) {
        self->own_noise = noise_within(self);
        self->own_noise_age = 0;
    }
    self->noise = greater(noise_beside(self, self->near), self->own_noise);
    self->noise = greater(self->noise, SILENT_POWER);
    const row_span rows = waterfall_span(self->waterfall, REACH, REACH);
    memset(self->amplitudes, 0, sizeof self->amplitudes);
    waterfall_column(self->waterfall, bin, rows, 1, self->amplitudes + REACH + rows.first);
    weigh_trace(self);
}

/* The amplitude that a mark would have now, going by those nearby. It holds through spaces. */
VECTORISED static double usual_mark_level(const mark_detector *self, int age)
{
    float sums[2];
    dot_products(self->kernel, self->weighted + age, self->weights + age, DETECTOR_KERNEL_ROWS,
                 sums);
    return greater(sums[1] > 0 ? sums[0] / sums[1] : 0, DEEPEST_FADE * self->strongest);
}

/*
 * In a quick fade the level is lower than usual: it is the highest amplitude close by, which also
 * puts each edge at half of its own mark. Noise and echoes must not pass for such a mark.
 */
static double present_level(const mark_detector *self, int age)
{
    const double usual = usual_mark_level(self, age);
    float highest = 0; /* as a double, it crashes gcc 12's vectoriser for aarch64 */
    for (int offset = -EDGE_REACH; offset <= EDGE_REACH; offset++)
        highest = larger(highest, self->amplitudes[REACH + age + offset]);
    const double lowest = greater(QUICKEST_FADE * usual, sqrt(FADED_SNR * self->noise));
    const double level = greater(highest, lowest);
    return greater(level < usual ? level : usual, sqrt(WEAKEST_SNR * self->noise));
}

/* A static crash lifts the median of the bins around, for the rows that it lasts. */
static double present_noise(const mark_detector *self)
{
    const float *row = waterfall_present_row(self->waterfall);
    float around[MAX_BINS_AROUND];
    size_t count = 0;
    for (int away = self->around.nearest; away <= self->around.furthest; away++)
        for (int side = -1; side <= 1; side += 2)
            if (is_in_band(self, (int)self->bin + side * away))
                around[count++] = row[(int)self->bin + side * away];
    const float crash_median = (float)sqrt(CRASH_RATIO * self->noise * M_LN2);
    size_t above = 0;
    for (size_t i = 0; i < count; i++)
        above += around[i] > crash_median;
    return 2 * above >= count ? noise_power(around, count, 0.5) : self->noise;
}

/* A keyed tone's distortion products are keyed too, and in clean audio they exceed the noise. */
VECTORISED static double present_spurs(const mark_detector *self)
{
    const float *row = waterfall_present_row(self->waterfall);
    short_float loudest = 0;
    for (int bin = 0; bin < self->bins; bin++)
        loudest = shortened(row[bin]) > loudest ? shortened(row[bin]) : loudest;
    return SPUR_RATIO * lengthened(loudest) * lengthened(loudest);
}

/*
 * The log odds of a mark (Rice) against noise alone (Rayleigh) are close to a straight line in the
 * amplitude. It crosses zero at half the level when the signal is strong, so marks keep their
 * lengths.
 */
double detector_llr(const mark_detector *self, int age)
{
    const double noise = greater(present_noise(self), present_spurs(self));
    const double level = present_level(self, age);
    const double threshold = sqrt(level * level / 4 + noise);
    const double amplitude = clamp(self->amplitudes[REACH + age], 0, 2 * threshold);
    const double slope = 2 * level / (noise + level * level / BEST_SNR);
    return ROW_INDEPENDENCE * slope * (amplitude - threshold);
}

static bin_range bins_between(const waterfall *source, double from_hz, double to_hz)
{
    const double bin_hz = waterfall_bin_hz(source);
    return (bin_range){(int)ceil(from_hz / bin_hz), (int)(to_hz / bin_hz)};
}

void detector_init(mark_detector *self, const waterfall *source)
{
    *self = (mark_detector){.waterfall = source,
                            .bins = (int)waterfall_bins(source),
                            .near = bins_between(source, NEAR_FROM_HZ, NEAR_TO_HZ),
                            .far = bins_between(source, FAR_FROM_HZ, FAR_TO_HZ),
                            .around = bins_between(source, NEAR_FROM_HZ, FAR_TO_HZ)};
    for (int i = 0; i <= 2 * REACH; i++)
        self->kernel[i] = (float)pow(1 + pow((i - REACH) / LEVEL_ROWS, 2), -1.5);
}
