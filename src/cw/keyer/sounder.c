#include "cw/keyer/sounder.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"

/* The keying's sidebands, which must not fold over at half the sample rate. */
enum { SIDEBAND_HZ = 200 };

bool sounder_tune(sounder *self, double pitch_hz, double amplitude, rtty_error *error)
{
    if (!check_range(error, "at this sample rate, a pitch", pitch_hz, MIN_TONE_HZ,
                     self->rate_hz / 2 - SIDEBAND_HZ, "Hz"))
        return false;
    self->pitch_hz = pitch_hz;
    self->amplitude = amplitude;
    return true;
}

void sounder_render(sounder *self, float *samples, size_t count)
{
    const double edge_step = (self->down ? 1 : -1) / (SOUNDER_EDGE_S * self->rate_hz);
    const double step_turns = self->pitch_hz / self->rate_hz;
    for (size_t i = 0; i < count; i++) {
        samples[i] = 0;
        if (self->edge > 0) {
            const double envelope = self->edge < 1 ? (1 - cos(M_PI * self->edge)) / 2 : 1;
            samples[i] = (float)(self->amplitude * envelope * sin(TWO_PI * self->phase_turns));
        }
        self->edge = clamp(self->edge + edge_step, 0, 1);
        self->phase_turns += step_turns;
        self->phase_turns -= self->phase_turns >= 1;
    }
}
