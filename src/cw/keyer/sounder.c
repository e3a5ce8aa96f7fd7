#include "cw/keyer/sounder.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "dsp/phasor.h"
#include "dsp/vector.h"

/* One cycle of the 32-bit phase, which therefore wraps by itself and gathers no rounding errors. */
#define WHOLE_TURN 0x1p32

/* Room for the keying's sidebands, which would otherwise alias at half the sample rate. */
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

VECTORISED static void sound_steadily(float *samples, size_t count, uint32_t phase, uint32_t step,
                                      float amplitude)
{
    for (size_t i = 0; i < count; i++, phase += step)
        samples[i] = amplitude * sine_of((float)(int32_t)phase * (float)(1 / WHOLE_TURN));
}

/* A raised cosine is the square of a quarter turn of a sine. */
VECTORISED static void shape_edge(float *samples, int count, int from, int step, int length)
{
    for (int i = 0; i < count; i++) {
        const float root = sine_of((float)(from + i * step) / (float)(4 * length));
        samples[i] *= root * root;
    }
}

void sounder_render(sounder *self, float *samples, size_t count)
{
    const int length = (int)lround(SOUNDER_EDGE_S * self->rate_hz);
    const int direction = self->down ? 1 : -1;
    const size_t changing =
        min_size(count, (size_t)(self->down ? length - self->edge : self->edge));
    const size_t sounding = self->down ? count : changing;
    const uint32_t step = (uint32_t)llround(WHOLE_TURN * self->pitch_hz / self->rate_hz);
    sound_steadily(samples, sounding, self->phase, step, (float)self->amplitude);
    shape_edge(samples, (int)changing, self->edge, direction, length);
    memset(samples + sounding, 0, (count - sounding) * sizeof *samples);
    self->edge += direction * (int)changing;
    self->phase += (uint32_t)count * step;
}
