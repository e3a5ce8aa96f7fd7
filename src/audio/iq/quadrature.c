#include "audio/iq/quadrature.h"

#include <math.h>

/*
 * The impropriety of a complex signal is the magnitude of the mean of (I + jQ) squared, over the
 * mean power. It is 0 for perfect I/Q, and 1 for one real signal panned anywhere. A mixer whose
 * images are only 12 dB down reaches this limit.
 */
#define MAX_IMPROPRIETY 0.5

void quadrature_take(quadrature_meter *self, const float *frames, size_t frame_count)
{
    for (size_t i = 0; i < frame_count; i++) {
        const double left = frames[2 * i];
        const double right = frames[2 * i + 1];
        if (!isfinite(left + right))
            continue;
        self->count++;
        self->sum[0] += left;
        self->sum[1] += right;
        self->squares[0] += left * left;
        self->squares[1] += right * right;
        self->product += left * right;
    }
}

bool quadrature_is_ruled_out(const quadrature_meter *self)
{
    /* The means are taken out, since a direct-conversion receiver has an offset in each. */
    const double count = fmax(self->count, 1);
    const double left = self->squares[0] - self->sum[0] * self->sum[0] / count;
    const double right = self->squares[1] - self->sum[1] * self->sum[1] / count;
    const double shared = self->product - self->sum[0] * self->sum[1] / count;
    return hypot(left - right, 2 * shared) > MAX_IMPROPRIETY * (left + right);
}
