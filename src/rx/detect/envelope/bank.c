#include "rx/detect/envelope/bank.h"

#include "dsp/fir.h"
#include "dsp/phasor.h"
#include "rx/detect/tone_filter.h"

/*
 * The tuners pass the whole band that the rate of steps can hold. Aliases from their skirts fall
 * outside the bank's offsets.
 */
#define PASSED_BAUDS (GRID_STEPS / 2.0)
/* Flutter smears a tone over about a baud each way. A wide bank's weights fall to 0 just beyond. */
enum { WIDE_OFFSETS = OFFSETS_A_BAUD + 1 };

bool bank_init(bank *self, double rate_hz, unsigned antennas)
{
    self->antennas = antennas;
    return tone_filters_init(self->tuners, rate_hz);
}

void bank_free(bank *self)
{
    tone_filters_free(self->tuners);
}

static double steps_from_middle(int tap)
{
    return (BANK_TAPS - 1) / 2.0 - tap;
}

/*
 * Makes the correlators' taps: a mean over one unit, low-pass filtered, and shifted to each offset.
 * They are symmetric, so only half are kept.
 */
static void shape_correlators(bank *self, double width_bauds)
{
    float low_pass[2 * SKIRT_STEPS + 1];
    fir_low_pass(low_pass, SKIRT_STEPS, width_bauds / GRID_STEPS);
    for (int tap = 0; tap < BANK_TAPS / 2; tap++) {
        float weight = 0;
        for (int i = tap; i >= 0 && i > tap - GRID_STEPS; i--)
            weight += low_pass[i] / GRID_STEPS;
        const double cycles = steps_from_middle(tap) / (GRID_STEPS * OFFSETS_A_BAUD);
        const float complex step = turned(cycles);
        float complex turn = weight * turned(-cycles * CENTRE_OFFSET);
        self->weight[tap] = weight;
        for (int offset = 0; offset < CENTRE_OFFSET; offset++, turn = times(turn, step)) {
            self->cosine[tap][offset] = crealf(turn);
            self->sine[tap][offset] = cimagf(turn);
        }
    }
}

static float leakage_of(const bank *self)
{
    const double shift_bauds = bank_shift_hz(self) / self->baud;
    float response = 0;
    for (int tap = 0; fabs(shift_bauds) < PASSED_BAUDS && tap < BANK_TAPS / 2; tap++)
        response += 2 * self->weight[tap] *
                    crealf(turned(shift_bauds * steps_from_middle(tap) / GRID_STEPS));
    return response * response;
}

void bank_start(bank *self, const double *tone_hz, double baud, double start_s)
{
    const double rate_hz = self->tuners->rate_hz;
    self->baud = baud;
    self->first = start_s * rate_hz;
    self->stride = rate_hz / (baud * GRID_STEPS);
    self->steps = 0;
    self->wide = false;
    memset(self->lines, 0, sizeof self->lines);
    shape_correlators(self, listening_width_hz(tone_hz, baud) / baud);
    tone_filters_start(self->tuners, tone_hz, baud, PASSED_BAUDS * baud);
    self->leakage = leakage_of(self);
}

static double position_of(const bank *self, double step)
{
    return self->first + step * self->stride;
}

void bank_retune(bank *self, const double *tone_hz)
{
    for (unsigned tone = 0; tone < TONES; tone++)
        tuner_retune(&self->tuners[tone], tone_hz[tone], position_of(self, (double)self->steps));
}

_Static_assert((int)CENTRE_OFFSET == VECTOR_WIDTH, "a vector holds the offsets on one side");

void bank_retime(bank *self, double baud)
{
    const double position = position_of(self, (double)self->steps);
    self->stride *= self->baud / baud;
    self->baud = baud;
    self->first = position - (double)self->steps * self->stride;
}

/*
 * Taps at the same distance before and after the middle are conjugate, and so are those of offsets
 * at the same distance below and above the centre. So each product serves four times.
 */
VECTORISED static void correlate(const bank *restrict self, const bank_line *restrict line,
                                 offset_row *restrict power)
{
    enum { PAIRS = BANK_TAPS / 2 };
    floats sum_re[PAIRS], sum_im[PAIRS], difference_re[PAIRS], difference_im[PAIRS];
    floats centre_re = {0}, centre_im = {0};
    for (int tap = 0; tap < PAIRS; tap++) {
        const floats early_re = *(const loose_floats *)(line->re + 1 + tap);
        const floats early_im = *(const loose_floats *)(line->im + 1 + tap);
        const floats late_re = *(const loose_floats *)(line->re + BANK_TAPS - tap);
        const floats late_im = *(const loose_floats *)(line->im + BANK_TAPS - tap);
        sum_re[tap] = late_re + early_re;
        sum_im[tap] = late_im + early_im;
        difference_re[tap] = late_re - early_re;
        difference_im[tap] = late_im - early_im;
        centre_re += sum_re[tap] * self->weight[tap];
        centre_im += sum_im[tap] * self->weight[tap];
    }
    const floats centre = centre_re * centre_re + centre_im * centre_im;
    for (int step = 0; step < GRID_STEPS; step++) {
        floats even_re = {0}, even_im = {0}, odd_re = {0}, odd_im = {0};
        for (int tap = 0; tap < PAIRS; tap++) {
            const floats cosine = *(const loose_floats *)self->cosine[tap];
            const floats sine = *(const loose_floats *)self->sine[tap];
            even_re += sum_re[tap][step] * cosine;
            even_im += sum_im[tap][step] * cosine;
            odd_re += difference_im[tap][step] * sine;
            odd_im -= difference_re[tap][step] * sine;
        }
        const floats low_re = even_re + odd_re, low_im = even_im + odd_im;
        const floats high_re = even_re - odd_re, high_im = even_im - odd_im;
        const floats high = high_re * high_re + high_im * high_im;
        *(loose_floats *)power[step] = low_re * low_re + low_im * low_im;
        *(loose_floats *)(power[step] + CENTRE_OFFSET) =
            (floats){centre[step], high[7], high[6], high[5], high[4], high[3], high[2], high[1]};
    }
}

/* Replaces each power by a mean of those around it, with triangular weights. */
VECTORISED static void widen(offset_row *power)
{
    for (int step = 0; step < GRID_STEPS; step++) {
        offset_row sum = {0};
        offset_row weights = {0};
        for (int source = 0; source < OFFSETS; source++) {
            FOR_EACH_OFFSET {
                const float weight = larger(0, WIDE_OFFSETS - fabsf((float)(i - source)));
                sum[i] += weight * power[step][source];
                weights[i] += weight;
            }
        }
        FOR_EACH_OFFSET
            power[step][i] = sum[i] / weights[i];
    }
}

static void extend_line(bank_line *restrict line, const float complex *restrict newest)
{
    memmove(line->re, line->re + GRID_STEPS, BANK_TAPS * sizeof(float));
    memmove(line->im, line->im + GRID_STEPS, BANK_TAPS * sizeof(float));
    for (int step = 0; step < GRID_STEPS; step++) {
        line->re[BANK_TAPS + step] = crealf(newest[step]);
        line->im[BANK_TAPS + step] = cimagf(newest[step]);
    }
}

bool bank_read(bank *self, const history *audio, int64_t end, bank_unit *out)
{
    const tuner *any = self->tuners;
    const double position = position_of(self, (double)self->steps + 0.5);
    if (position + GRID_STEPS * self->stride + (double)(any->length - any->reach) > (double)end)
        return false;
    for (unsigned antenna = 0; antenna < self->antennas; antenna++) {
        float complex newest[TONES * GRID_STEPS];
        tuner_read_pair(self->tuners, &audio[antenna], position, self->stride, GRID_STEPS, newest);
        for (size_t tone = 0; tone < TONES; tone++)
            extend_line(&self->lines[antenna][tone], newest + tone * GRID_STEPS);
        for (unsigned tone = 0; tone < TONES; tone++) {
            correlate(self, &self->lines[antenna][tone], out->power[antenna][tone]);
            if (self->wide)
                widen(out->power[antenna][tone]);
        }
    }
    self->steps += GRID_STEPS;
    return true;
}

double bank_time_s(const bank *self, double step)
{
    return position_of(self, step + 1 - SKIRT_STEPS) / self->tuners->rate_hz;
}
