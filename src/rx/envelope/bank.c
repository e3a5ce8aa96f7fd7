#include "rx/envelope/bank.h"

#include "base/limits.h"
#include "dsp/fir.h"
#include "dsp/phasor.h"

/* The tuners pass all that the steps can hold. What their skirts fold back misses the bank. */
#define PASSED_BAUDS (GRID_STEPS / 2.0)

bool bank_init(bank *self, double rate_hz, unsigned antennas)
{
    const double skirt_hz = SKIRT_BAUDS * MIN_BAUD * (1 - 2 * SPEED_TOLERANCE);
    self->antennas = antennas;
    return tuner_init(&self->tuners[SPACE_TONE], rate_hz, skirt_hz) &&
           tuner_init(&self->tuners[MARK_TONE], rate_hz, skirt_hz);
}

void bank_free(bank *self)
{
    for (unsigned tone = 0; tone < TONES; tone++)
        tuner_free(&self->tuners[tone]);
}

static double steps_from_middle(int tap)
{
    return (BANK_TAPS - 1) / 2.0 - tap;
}

/* A unit's mean through a low-pass filter, moved to each offset. Only half, as it is symmetric. */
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
        for (int offset = 0; offset < OFFSETS; offset++, turn = times(turn, step)) {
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
        response += 2 * self->cosine[tap][CENTRE_OFFSET] *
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
    memset(self->line, 0, sizeof self->line);
    shape_correlators(self, listening_width_hz(tone_hz, baud) / baud);
    for (unsigned tone = 0; tone < TONES; tone++)
        tuner_start(&self->tuners[tone], tone_hz[tone], PASSED_BAUDS * baud, SKIRT_BAUDS * baud);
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

VECTORISED static void correlate(const bank *restrict self, const float complex *restrict line,
                                 offset_row *restrict power)
{
    for (int step = 0; step < GRID_STEPS; step++) {
        const float complex *x = line + step + 1;
        offset_row re = {0};
        offset_row im = {0};
        for (int tap = 0; tap < BANK_TAPS / 2; tap++) {
            const float complex sum = x[BANK_TAPS - 1 - tap] + x[tap];
            const float complex difference = x[BANK_TAPS - 1 - tap] - x[tap];
            const float *cosine = self->cosine[tap];
            const float *sine = self->sine[tap];
            FOR_EACH_OFFSET {
                re[i] += crealf(sum) * cosine[i] + cimagf(difference) * sine[i];
                im[i] += cimagf(sum) * cosine[i] - crealf(difference) * sine[i];
            }
        }
        FOR_EACH_OFFSET
            power[step][i] = re[i] * re[i] + im[i] * im[i];
    }
}

bool bank_read(bank *self, const history *audio, int64_t end, bank_unit *out)
{
    const tuner *any = self->tuners;
    const double position = position_of(self, (double)self->steps + 0.5);
    if (position + GRID_STEPS * self->stride + (double)(any->length - any->reach) > (double)end)
        return false;
    for (unsigned antenna = 0; antenna < self->antennas; antenna++) {
        for (unsigned tone = 0; tone < TONES; tone++) {
            float complex *line = self->line[antenna][tone];
            memmove(line, line + GRID_STEPS, BANK_TAPS * sizeof *line);
            tuner_read(&self->tuners[tone], &audio[antenna], position, self->stride, GRID_STEPS,
                       line + BANK_TAPS);
            correlate(self, line, out->power[antenna][tone]);
        }
    }
    self->steps += GRID_STEPS;
    return true;
}

double bank_time_s(const bank *self, double step)
{
    return position_of(self, step + 1 - SKIRT_STEPS) / self->tuners->rate_hz;
}
