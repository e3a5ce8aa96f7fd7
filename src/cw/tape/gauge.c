#include "cw/tape/gauge.h"

#include "base/numbers.h"

/* Other bins show the noise: near ones beyond a bin's own filter, far ones beyond a narrow
 * receiver's. */
typedef struct {
    double from_hz, to_hz;
} distance;

static const distance NEAR = {80, 130}, FAR = {220, 300}, AROUND = {80, 300};
enum { MOST_NEIGHBOURS = 48 };

/* In rows of the waterfall. */
enum {
    REACH = WATERFALL_REACH,
    FRESH_ROWS = 4,    /* rows any closer say the same again */
    NOISE_REACH = 100, /* the noise in other bins is judged over this many either way */
    PEAK_ROWS = 8,     /* amplitudes are averaged over this many before they count as a level */
    EDGE_REACH = 6     /* from the middle of an edge to the top of its mark */
};

/* Shares of the time. */
#define NEIGHBOUR_SHARE 0.35 /* for this, at least, no other station is beside ours */
#define QUIET_SHARE 0.12     /* even heavy keying leaves its bin empty for this */
#define BUSY_SHARE 0.85      /* and even sparse keying fills it for the rest of this */

/* Ratios of power. */
#define QUIET_TRUST 0.35   /* the more a bin is keyed, the more its quiet share overstates noise */
#define KEYED_CONTRAST 2.0 /* noise alone gives the same power by either share, within this */
#define NARROW_RATIO 6.0   /* noise this far above that of far bins came through a narrow filter */
#define CRASH_RATIO 3.0    /* a row with this much more noise than usual holds a static crash */
#define SILENT_POWER 1e-14 /* to full scale: below the last bit of 24-bit audio */
#define MARK_SNR 2.0       /* only what stands this far above the noise has a say in the level */
#define WEAKEST_SNR 3.5    /* no mark is supposed weaker */
#define FADED_SNR 20.0     /* nor weaker than this, if those near it are stronger */
#define BEST_SNR 30.0      /* nor surer than this, so that a click is too short to count */

/* Ratios of amplitude. Anything weaker is taken for an echo. */
#define DEEPEST_FADE 0.1  /* to the strongest mark within reach */
#define QUICKEST_FADE 0.4 /* to the marks nearby */

/* A mark's say in the level falls with the cube of its distance beyond this. */
#define LEVEL_ROWS 8.0
/* Rows overlap, and noise in them is independent only over the reciprocal of the bandwidth. */
#define ROW_INDEPENDENCE (1.5 * WATERFALL_ROW_S / WATERFALL_WINDOW_S)

/* Hoare's selection; reorders the values. */
static float quantile(float *values, int count, double share)
{
    const int wanted = (int)(share * count);
    for (int low = 0, high = count - 1; low < high;) {
        const float pivot = values[wanted];
        int i = low;
        int k = high;
        while (i <= k) {
            while (i < high && values[i] < pivot)
                i++;
            while (k > low && values[k] > pivot)
                k--;
            if (i <= k) {
                const float swapped = values[i];
                values[i++] = values[k];
                values[k--] = swapped;
            }
        }
        low = k < wanted ? i : low;
        high = i > wanted ? k : high;
    }
    return values[wanted];
}

/* The power of noise whose amplitudes, being Rayleigh's, have this quantile. */
static double noise_power(float *amplitudes, int count, double share)
{
    const double amplitude = count ? quantile(amplitudes, count, share) : 0;
    return amplitude * amplitude / -log(1 - share);
}

/* Appends one row's amplitudes on one side of the bin, and returns the new count. */
static int gather_side(const gauge *self, int offset, int side, distance range, float *amplitudes,
                       int count)
{
    const float *row = waterfall_row(self->waterfall, offset);
    const double bin_hz = waterfall_bin_hz(self->waterfall);
    const int bins = (int)waterfall_bins(self->waterfall);
    for (int away = (int)ceil(range.from_hz / bin_hz); away * bin_hz <= range.to_hz; away++) {
        const int bin = (int)self->bin + side * away;
        if (bin > 0 && bin < bins)
            amplitudes[count++] = row[bin];
    }
    return count;
}

/* The louder side counts, since the other may lie beyond the edge of the receiver's filter. */
static double noise_beside(const gauge *self, distance range, int first, int last)
{
    double noise = 0;
    for (int side = -1; side <= 1; side += 2) {
        float samples[MOST_NEIGHBOURS * (2 * NOISE_REACH / FRESH_ROWS + 1)];
        int count = 0;
        for (int offset = -NOISE_REACH; offset <= NOISE_REACH; offset += FRESH_ROWS)
            if (offset >= first && offset <= last)
                count = gather_side(self, offset, side, range, samples, count);
        noise = fmax(noise, noise_power(samples, count, NEIGHBOUR_SHARE));
    }
    return noise;
}

/* This overrules that behind a very narrow filter, and on a carrier, which is thus never a mark. */
static double noise_within(const gauge *self, int first, int last)
{
    float samples[WATERFALL_ROWS / FRESH_ROWS + 1];
    int count = 0;
    for (int offset = first; offset <= last; offset += FRESH_ROWS)
        samples[count++] = waterfall_row(self->waterfall, offset)[self->bin];
    const double quiet = noise_power(samples, count, QUIET_SHARE);
    const double busy = noise_power(samples, count, BUSY_SHARE);
    if (busy < KEYED_CONTRAST * quiet &&
        quiet > NARROW_RATIO * noise_beside(self, FAR, first, last))
        return fmax(busy, QUIET_TRUST * quiet);
    return QUIET_TRUST * quiet;
}

/* Traces the bin, and gives each moment a say in the level by how far it stands out. */
static void trace_marks(gauge *self, int first, int last)
{
    const int rows = COUNT_OF(self->amplitudes);
    for (int i = 0; i < rows; i++) {
        const bool heard = i - REACH >= first && i - REACH <= last;
        self->amplitudes[i] = heard ? waterfall_row(self->waterfall, i - REACH)[self->bin] : 0;
    }
    self->strongest = 0;
    for (int i = PEAK_ROWS / 2; i < rows - PEAK_ROWS / 2; i++) {
        float mean = 0;
        for (int k = -PEAK_ROWS / 2; k < PEAK_ROWS / 2; k++)
            mean += self->amplitudes[i + k] / PEAK_ROWS;
        self->says[i] = fmaxf(0, mean * mean - (float)(MARK_SNR * self->noise));
        self->strongest = fmaxf(self->strongest, mean);
    }
}

void gauge_survey(gauge *self, size_t bin)
{
    int first = 0;
    int last = 0;
    waterfall_span(self->waterfall, &first, &last);
    self->bin = bin;
    self->noise = fmax(noise_beside(self, NEAR, first, last), noise_within(self, first, last));
    self->noise = fmax(self->noise, SILENT_POWER);
    trace_marks(self, first, last);
}

/* The amplitude that a mark would have now, going by those nearby. It holds through spaces. */
static double mark_level(const gauge *self, int age)
{
    double sum = 0;
    double total_say = 0;
    for (int i = 0; i < GAUGE_TRACE_ROWS; i += 2) {
        const double say = self->nearness[i] * self->says[age + i];
        sum += say * self->amplitudes[age + i];
        total_say += say;
    }
    return fmax(total_say > 0 ? sum / total_say : 0, DEEPEST_FADE * self->strongest);
}

/*
 * In a quick fade the level is lower than that: it is the highest amplitude close by, which also
 * puts each edge at half of its own mark. Noise and echoes must not pass for such a mark.
 */
static double present_level(const gauge *self, int age)
{
    const double usual = mark_level(self, age);
    float highest = 0; /* as a double, it crashes gcc 12's vectoriser for aarch64 */
    for (int offset = -EDGE_REACH; offset <= EDGE_REACH; offset++)
        highest = fmaxf(highest, self->amplitudes[REACH + age + offset]);
    const double level = fmax(highest, fmax(QUICKEST_FADE * usual, sqrt(FADED_SNR * self->noise)));
    return fmax(fmin(level, usual), sqrt(WEAKEST_SNR * self->noise));
}

static double present_noise(const gauge *self)
{
    float around[MOST_NEIGHBOURS];
    const int below = gather_side(self, 0, -1, AROUND, around, 0);
    const double now = noise_power(around, gather_side(self, 0, 1, AROUND, around, below), 0.5);
    return now > CRASH_RATIO * self->noise ? now : self->noise;
}

/*
 * The log odds of a mark (Rice) against noise alone (Rayleigh) are close to a straight line in the
 * amplitude. It crosses zero at half the level when the signal is strong, which keeps the weight.
 */
double gauge_evidence(const gauge *self, int age)
{
    const double noise = present_noise(self);
    const double level = present_level(self, age);
    const double threshold = sqrt(level * level / 4 + noise);
    const double amplitude = fmin(self->amplitudes[REACH + age], 2 * threshold);
    const double slope = 2 * level / (noise + level * level / BEST_SNR);
    return ROW_INDEPENDENCE * slope * (amplitude - threshold);
}

void gauge_init(gauge *self, const waterfall *source)
{
    *self = (gauge){.waterfall = source};
    for (int i = 0; i < GAUGE_TRACE_ROWS; i++)
        self->nearness[i] = (float)pow(1 + pow((i - REACH) / LEVEL_ROWS, 2), -1.5);
}
