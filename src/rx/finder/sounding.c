#include "rx/finder/sounding.h"

#include <stdlib.h>

#include "base/limits.h"
#include "dsp/phasor.h"
#include "dsp/vector.h"

/* A level is the highest within about a character each way, so that it spans a tone's absence. */
enum { LEVEL_REACH_ROWS = 4, LEVEL_REACH_UNITS = 6 };
/* Noise and fading lift that highest value well above the mean. */
#define MEAN_OVER_TOP 0.6F
/*
 * One step hears a wide band. So it counts against a tone no more than noise can make it, or a
 * gentle edge would be a fault; and for it no more than fading can, or a neighbour would score.
 */
#define STEP_NOISE 4.0F
#define STEP_GROWTH 1.5F
/* The SNR of a unit that is expected where no more is seen: the weakest that can be copied. */
#define LEAST_UNIT_SNR 2.0F
/* Far below the step of 32-bit audio. */
#define LEAST_NOISE 1e-22

/*
 * Noise is added to the model, to limit the SNR. Ranking needs the same limit in a hertz at every
 * speed. Judging needs a low one a unit, at which bias, jitter and multipath cost a true signal
 * less than its framing earns.
 */
#define RANKING_SNR_HZ 5000.0
#define JUDGING_UNIT_SNR 13.0
/* It is the difference between the tones that counts, and leakage takes up to this share of it. */
#define MOST_LEAKAGE 0.6

enum { MOST_UNITS = 2 * MAX_BAUD * TRIAL_S };
enum { ARRAYS_A_TONE = 8 }; /* a complex one counts twice */

size_t sounding_room(double baud)
{
    return (size_t)(TRIAL_S * baud * (1 + 2 * SPEED_TOLERANCE) * TRIAL_STEPS) +
           2 * (size_t)TRIAL_PAD + TRIAL_STEPS;
}

bool sounding_init(sounding *self, double rate_hz, double slowest_baud, double fastest_baud)
{
    const size_t room = sounding_room(fastest_baud);
    *self = (sounding){.floor_share = 1,
                       .storage = calloc(room * TONES * ARRAYS_A_TONE, sizeof(float))};
    if (!self->storage)
        return false;
    for (unsigned tone = 0; tone < TONES; tone++) {
        float *own = self->storage + room * tone * ARRAYS_A_TONE;
        self->samples[tone] = (float complex *)own;
        self->power[tone] = own + 2 * room;
        self->snr[tone] = own + 3 * room;
        self->score[tone] = own + 4 * room + TRIAL_PAD;
        self->extra[tone] = own + 5 * room + TRIAL_PAD;
        self->onward[tone] = (float complex *)(own + 6 * room);
    }
    return tuner_init(&self->tuner, rate_hz,
                      SKIRT_BAUDS * slowest_baud * (1 - 4 * SPEED_TOLERANCE));
}

void sounding_free(sounding *self)
{
    tuner_free(&self->tuner);
    free(self->storage);
}

static float highest_near(const float *values, int count, int at, int reach)
{
    float highest = 0;
    for (int i = at > reach ? at - reach : 0; i <= at + reach && i < count; i++)
        highest = larger(highest, values[i]);
    return highest;
}

void sounding_aim(sounding *self, survey *band, const double *tone_hz, rtty_tones keyed,
                  double from_s, double to_s)
{
    self->band = band;
    self->from_s = from_s;
    self->to_s = to_s;
    self->heard[MARK_TONE] = keyed != RTTY_TONES_SPACE;
    self->heard[SPACE_TONE] = keyed != RTTY_TONES_MARK;
    const int rows = (int)((to_s - from_s) / band->row_s) + 2;
    float power[SURVEY_ROWS] = {0};
    for (unsigned tone = 0; tone < TONES; tone++) {
        self->tone_hz[tone] = tone_hz[tone];
        self->floor[tone] = survey_floor(band, tone_hz[tone]);
        for (int row = 0; self->heard[tone] && row < rows; row++)
            power[row] +=
                (float)(survey_band_power(band, tone_hz[tone], from_s + row * band->row_s) -
                        self->floor[tone] * survey_band_hz(band));
    }
    /* The bands of close tones overlap, and hear the same power twice. */
    const double apart = fabs(tone_hz[MARK_TONE] - tone_hz[SPACE_TONE]) / survey_band_hz(band);
    const float times_heard = keyed == RTTY_TONES_BOTH ? (float)clamp(3 - 2 * apart, 1, 2) : 1;
    for (int row = 0; row < rows; row++)
        self->level[row] = highest_near(power, rows, row, LEVEL_REACH_ROWS) / times_heard;
}

float complex sounding_mean(const sounding *self, unsigned tone, int from, int steps)
{
    float complex sum = 0;
    for (int i = from; i < from + steps; i++)
        sum += self->samples[tone][i];
    return sum / (float)steps;
}

double sounding_leakage(const sounding *self)
{
    const double angle = M_PI * (self->tone_hz[MARK_TONE] - self->tone_hz[SPACE_TONE]) / self->baud;
    return pow(sin(angle) / angle, 2);
}

static void measure_units(sounding *self, unsigned tone)
{
    const float complex *samples = self->samples[tone];
    double complex sum = sounding_mean(self, tone, 0, TRIAL_STEPS) * TRIAL_STEPS;
    for (int step = TRIAL_STEPS; step <= self->steps; step++) {
        const float complex mean = (float complex)sum / TRIAL_STEPS;
        const float complex next = step < self->steps ? samples[step] : 0;
        self->power[tone][step] = power_of(mean);
        self->onward[tone][step] = times(next, conjf(mean));
        sum += (double complex)next - samples[step - TRIAL_STEPS];
    }
}

/* A tone that is mistuned turns by the same angle at every step, and that is no fault in it. */
static void undo_mistuning(sounding *self, unsigned tone)
{
    float complex total = 0;
    for (int step = TRIAL_STEPS; step <= self->steps; step++)
        if (self->power[tone][step] > self->power[!tone][step])
            total += self->onward[tone][step];
    const float complex undo = turned(-cycles_of(total));
    for (int step = TRIAL_STEPS; step <= self->steps; step++)
        self->onward[tone][step] = times(self->onward[tone][step], undo);
}

void sounding_take(sounding *self, double baud)
{
    const double length_s = self->to_s - self->from_s;
    const double rate_hz = self->tuner.rate_hz;
    self->steps = (int)lround(length_s * baud * TRIAL_STEPS);
    self->baud = self->steps / (length_s * TRIAL_STEPS);
    self->work += (size_t)self->steps;
    const double stride = length_s * rate_hz / self->steps;
    for (unsigned tone = 0; tone < TONES; tone++) {
        const size_t bytes = (size_t)(self->steps + TRIAL_STEPS) * sizeof(float);
        memset(self->power[tone], 0, bytes);
        memset(self->onward[tone], 0, 2 * bytes);
        if (!self->heard[tone])
            continue;
        tuner_start(&self->tuner, self->tone_hz[tone], listening_width_hz(self->tone_hz, baud),
                    SKIRT_BAUDS * baud);
        tuner_read(&self->tuner, self->band->audio, self->from_s * rate_hz + stride / 2, stride,
                   (size_t)self->steps, self->samples[tone]);
        measure_units(self, tone);
    }
    for (unsigned tone = 0; tone < TONES; tone++)
        undo_mistuning(self, tone);
}

/* A unit that is cut by an end of the stretch scores its share of the nearest whole one. */
static void pad(float *score, float *extra, int steps)
{
    for (int i = -TRIAL_PAD; i <= TRIAL_STEPS; i++)
        extra[i] = i > 0 ? score[TRIAL_STEPS] / TRIAL_STEPS : 0;
    memset(extra + steps + 1, 0, (TRIAL_PAD - 1) * sizeof *extra);
    for (int i = -TRIAL_PAD; i < TRIAL_STEPS; i++)
        score[i] = i > 0 ? score[TRIAL_STEPS] * (float)i / TRIAL_STEPS : 0;
    for (int i = 1; i < TRIAL_PAD; i++)
        score[steps + i] =
            i < TRIAL_STEPS ? score[steps] * (float)(TRIAL_STEPS - i) / TRIAL_STEPS : 0;
}

/* What is believed of a tone during one unit. */
typedef struct {
    float noise;
    float real_share; /* of that noise, what is there and was not added */
    float weight, price;
} terms;

/* A unit scores as a Rayleigh-fading tone does, which asks little of how well its level is known.
 */
static terms terms_for(double floor, double added_noise, float top_power)
{
    const float noise = (float)(floor + added_noise + LEAST_NOISE);
    const float expected = larger(LEAST_UNIT_SNR, MEAN_OVER_TOP * top_power / noise - 1);
    return (terms){noise, (float)floor / noise, expected / (1 + expected), quick_log(1 + expected)};
}

static void weigh_step(sounding *self, unsigned tone, int step, terms known)
{
    const float snr = self->snr[tone][step] = self->power[tone][step] / known.noise;
    self->score[tone][step] = snr * known.weight - known.price;

    /* Noise adds 1 to a unit's SNR and takes 1 from this one, so 2 make them agree. */
    const float lasting =
        2 * crealf(self->onward[tone][step]) / known.noise - snr + 2 * known.real_share;
    const float slack = STEP_NOISE * known.real_share;
    const float bounded = smaller(larger(lasting, -slack), STEP_GROWTH * snr + slack);
    self->extra[tone][step + 1] = (bounded * known.weight - known.price) / TRIAL_STEPS;
}

static void weigh_tone(sounding *self, unsigned tone, double best_unit_snr)
{
    const int units = self->steps / TRIAL_STEPS + 1;
    float tops[MOST_UNITS];
    for (int unit = 0; unit < units; unit++)
        tops[unit] =
            highest_near(self->power[tone], self->steps + 1, unit * TRIAL_STEPS, TRIAL_STEPS / 2);
    const double floor = self->floor_share * self->floor[tone] * self->baud;
    for (int unit = 0; unit < units; unit++) {
        const float level = self->level[(int)(unit / (self->baud * self->band->row_s))];
        const terms known = self->heard[tone]
                                ? terms_for(floor, level / best_unit_snr,
                                            highest_near(tops, units, unit, LEVEL_REACH_UNITS))
                                : (terms){.noise = 1};
        for (int step = unit * TRIAL_STEPS; step < (unit + 1) * TRIAL_STEPS; step++)
            weigh_step(self, tone, step, known);
    }
    pad(self->score[tone], self->extra[tone], self->steps);
}

void sounding_weigh(sounding *self, weighing purpose)
{
    const double best_unit_snr =
        purpose == WEIGH_TO_RANK
            ? RANKING_SNR_HZ / self->baud
            : JUDGING_UNIT_SNR / (1 - fmin(sounding_leakage(self), MOST_LEAKAGE));
    for (unsigned tone = 0; tone < TONES; tone++)
        weigh_tone(self, tone, best_unit_snr);
}
