#include "rx/framing/classic/afc.h"

#include "base/numbers.h"

/* Phasors this far apart give the frequency error unambiguously, up to 1.3 times the baud rate. */
#define SPAN_UNITS 0.375
#define MEMORY_UNITS 60.0
/* A tone counts as keyed when its filter holds this many times the power of the other. */
#define KEYED_RATIO 2.0F
/*
 * A sum of readings counts if its power is this many times its variance. Noise does that with a
 * probability of about exp(-SIGNIFICANCE).
 */
#define SIGNIFICANCE 7.0F
enum { READINGS_PER_RETUNE = 8 };
/* An error of this share of the baud rate costs nothing, and is not worth a new filter. */
#define NEGLIGIBLE_SHARE 0.02

void afc_init(afc *self, const pace *timing, const double told_hz[TONES], double reach_hz)
{
    const unsigned span_steps = pace_steps(timing, SPAN_UNITS);
    *self = (afc){.reach_hz = reach_hz,
                  .span_steps = span_steps,
                  .span_s = span_steps * timing->step_s,
                  .keep = (float)exp(-SPAN_UNITS / MEMORY_UNITS),
                  .tuning_rotation = {1, 1}};
    for (int tone = 0; tone < TONES; tone++)
        self->told_hz[tone] = self->measured_hz[tone] = self->tuned_hz[tone] = told_hz[tone];
}

void afc_forget(afc *self)
{
    for (int tone = 0; tone < TONES; tone++)
        self->rotation_sum[tone] = self->variance[tone] = 0;
}

static bool is_keyed(phasors z, int tone)
{
    return tone_power(z, tone) > KEYED_RATIO * tone_power(z, !tone);
}

/* Only the angle of a reading counts, so that neither static nor a loud station sways it. */
static void take_reading(afc *self, const filters *bank)
{
    const phasors now = filters_mean(bank, 0, self->span_steps);
    const phasors before = filters_mean(bank, self->span_steps, self->span_steps);
    for (int tone = 0; tone < TONES; tone++) {
        self->rotation_sum[tone] *= self->keep;
        self->variance[tone] *= self->keep * self->keep;
        if (!is_keyed(now, tone) || !is_keyed(before, tone))
            continue;
        const float size = sqrtf(tone_power(now, tone)) * sqrtf(tone_power(before, tone));
        if (!isnormal(size))
            continue;
        const float complex turn = phasor_of(now, tone) * conjf(phasor_of(before, tone));
        self->rotation_sum[tone] += turn * (1 / size) * self->tuning_rotation[tone];
        self->variance[tone] += 1;
    }
}

static bool is_heard(const afc *self, int tone)
{
    const float complex sum = self->rotation_sum[tone];
    return crealf(sum) * crealf(sum) + cimagf(sum) * cimagf(sum) >
           SIGNIFICANCE * self->variance[tone] + 1;
}

/* A tone that is not heard is taken to have moved with the other. */
static double offset_hz(const afc *self, int tone)
{
    const int guide = is_heard(self, tone) ? tone : !tone;
    if (!is_heard(self, guide))
        return 0;
    const double tuned_hz = self->tuned_hz[guide] - self->told_hz[guide];
    return tuned_hz + cargf(self->rotation_sum[guide] * conjf(self->tuning_rotation[guide])) /
                          (TWO_PI * self->span_s);
}

bool afc_step(afc *self, const filters *bank)
{
    if (++self->wait_steps < self->span_steps)
        return false;
    self->wait_steps = 0;
    take_reading(self, bank);
    if (++self->wait_readings < READINGS_PER_RETUNE)
        return false;
    self->wait_readings = 0;
    const double found_hz[TONES] = {
        [MARK_TONE] = offset_hz(self, MARK_TONE), [SPACE_TONE] = offset_hz(self, SPACE_TONE)};
    bool moved = false;
    for (int tone = 0; tone < TONES; tone++) {
        self->measured_hz[tone] = self->told_hz[tone] + found_hz[tone];
        const double allowed_hz = clamp(found_hz[tone], -self->reach_hz, self->reach_hz);
        const double move_hz = self->told_hz[tone] + allowed_hz - self->tuned_hz[tone];
        if (fabs(move_hz) < NEGLIGIBLE_SHARE * SPAN_UNITS / self->span_s)
            continue;
        self->tuned_hz[tone] += move_hz;
        self->tuning_rotation[tone] = cexpf(I * (float)(TWO_PI * allowed_hz * self->span_s));
        moved = true;
    }
    return moved;
}
