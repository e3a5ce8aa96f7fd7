#include "rx/framing/classic/meter.h"

#include "base/numbers.h"
#include "code/signal.h"

/*
 * The share of each running sum that is kept at each character. Levels must follow fading, whereas
 * the speed is constant.
 */
#define LEVEL_KEEP 0.9
#define SPEED_KEEP 0.99
/* The told speed counts for as much as the edges of a few characters. */
#define TOLD_SUM_XX 20.0
#define MEDIAN_STEP 1.05
#define LOWEST_SNR_DB (-20.0)
#define HIGHEST_SNR_DB 60.0

void meter_init(meter *self, const pace *timing, const rtty_signal *told, const filters *bank)
{
    *self = (meter){.timing = *timing,
                    .told = *told,
                    .filter_hz = 1 / (bank->length_steps * timing->step_s),
                    .last_start_step = -INFINITY};
}

/*
 * On a strong signal the idle filter holds more of the other tone than of noise. The second
 * difference of the keyed tone's phasor cancels that tone, and leaves noise except near an edge.
 */
void meter_listen(meter *self, const filters *bank)
{
    const phasors middle = filters_mean(bank, 1, 1);
    const phasors second_difference = 3 * (filters_mean(bank, 0, 3) - middle);
    const int tone =
        tone_power(middle, SPACE_TONE) > tone_power(middle, MARK_TONE) ? SPACE_TONE : MARK_TONE;
    const double tone_noise =
        M_2_PI * M_2_PI * tone_power(second_difference, tone); /* as if rectified */
    if (self->tone_noise < 1e-20)
        self->tone_noise = tone_noise;
    self->tone_noise *= tone_noise > self->tone_noise ? MEDIAN_STEP : 1 / MEDIAN_STEP;
}

static double measure_snr_db(const meter *self)
{
    /* Through the filters' window, a second difference passes 8/3 of one step's bandwidth. */
    const double difference_hz = 8.0 / 3 / self->timing.step_s;
    const double density = fmin(self->off_power / self->filter_hz,
                                self->weight * self->tone_noise / M_LN2 / difference_hz);
    const double signal = fmax(self->on_power - density * self->filter_hz, 0);
    return clamp(power_to_db(signal / (density * SNR_BANDWIDTH_HZ + 1e-40)), LOWEST_SNR_DB,
                 HIGHEST_SNR_DB);
}

/* Pauses only lengthen a period, and false starts are few: a low quantile is the true one. */
static double usual_period_steps(const meter *self)
{
    const unsigned count = self->period_count < METER_PERIODS ? self->period_count : METER_PERIODS;
    double sum = 0;
    double members = 0;
    double low = INFINITY;
    for (unsigned i = 0; i < count; i++) {
        unsigned shorter = 0;
        for (unsigned k = 0; k < count; k++)
            shorter += self->period_steps[k] <= self->period_steps[i];
        if (3 * shorter >= count && self->period_steps[i] < low)
            low = self->period_steps[i];
    }
    for (unsigned i = 0; i < count; i++) {
        const bool agrees = fabs(self->period_steps[i] - low) < self->timing.unit_steps / 5;
        sum += agrees * self->period_steps[i];
        members += agrees;
    }
    return sum / members;
}

/* Each unit is a choice between two levels in Gaussian noise. */
static double log_odds_of(const slicer_output *sample, contrast seen)
{
    return fabsf(sample->margin) * sqrt(seen.on) / seen.off;
}

/* The probability that every bit of the character is right. */
static double confidence_in(const uart_character *character, contrast seen)
{
    double confidence = character->framing_error ? 0.5 : 1;
    for (unsigned k = UART_START; k + 1 < character->sample_count; k++)
        confidence *= tanh(log_odds_of(&character->samples[k], seen) / 2);
    return confidence;
}

void meter_read(meter *self, const uart_character *character, contrast seen, frame *received)
{
    self->on_power = LEVEL_KEEP * self->on_power + seen.on;
    self->off_power = LEVEL_KEEP * self->off_power + seen.off;
    self->weight = LEVEL_KEEP * self->weight + 1;
    received->confidence = confidence_in(character, seen);
    for (unsigned k = UART_FIRST_BIT; k + 1 < character->sample_count; k++)
        received->bit_margins[k - UART_FIRST_BIT] =
            (float)log_odds_of(&character->samples[k], seen);
    received->measured.snr_db = measure_snr_db(self);

    const double trust = received->confidence;
    self->edge_sum_xy = SPEED_KEEP * self->edge_sum_xy + trust * character->edge_sum_xy;
    self->edge_sum_xx = SPEED_KEEP * self->edge_sum_xx + trust * character->edge_sum_xx;
    const double unit_steps =
        self->timing.unit_steps + self->edge_sum_xy / (self->edge_sum_xx + TOLD_SUM_XX);
    received->measured.baud = 1 / (unit_steps * self->timing.step_s);

    if (isfinite(self->last_start_step))
        self->period_steps[self->period_count++ % METER_PERIODS] =
            character->start_step - self->last_start_step;
    self->last_start_step = character->start_step;
    received->measured.stop_units =
        self->period_count
            ? clamp(usual_period_steps(self) / unit_steps - 1 - signal_bits(&self->told), 1,
                    MAX_STOP_UNITS)
            : self->told.stop_units;
}
