#include "rx/framing/classic/low_pass.h"

/* With a longer time constant, one bit's charge would spill into the next. */
#define TIME_CONSTANT_UNITS 0.125
/* Keeps the charge out of the denormal numbers, which are slow, during digital silence. */
#define LEAKAGE 1e-15F

void low_pass_init(low_pass *self, const pace *timing)
{
    *self = (low_pass){.lag = pace_lag(timing, TIME_CONSTANT_UNITS)};
}

tone_levels low_pass_step(low_pass *self, tone_levels rectified)
{
    for (int tone = 0; tone < TONES; tone++)
        self->output.of[tone] += self->lag * (rectified.of[tone] + LEAKAGE - self->output.of[tone]);
    return self->output;
}

double low_pass_delay_steps(const low_pass *self)
{
    return (1 - self->lag) / self->lag;
}
