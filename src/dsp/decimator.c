#include "dsp/decimator.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/fir.h"
#include "dsp/vector.h"

/* Below this, blanking and the timing of fast signals become too coarse. */
#define LOWEST_RATE_HZ 8000.0
/* The output rate over the top frequency: a narrower transition would cost too many taps. */
#define HEADROOM 2.2

/* Four outputs are made at once, which share each load of the taps. */
enum { CHUNK = 2048, AT_ONCE = 4 };

struct decimator {
    size_t factor;
    size_t length; /* of the taps, padded with zeros */
    size_t held;
    float *taps;
    float *line;
    _Alignas(CACHE_LINE_BYTES) float storage[];
};

size_t decimator_factor(double rate_hz, double top_hz)
{
    return (size_t)fmax(1, floor(rate_hz / fmax(LOWEST_RATE_HZ, HEADROOM * top_hz)));
}

decimator *decimator_create(double rate_hz, size_t factor, double top_hz)
{
    const double cutoff = 0.5 / (double)factor;
    const size_t reach = factor > 1 ? fir_reach(2 * (cutoff - top_hz / rate_hz)) : 0;
    const size_t length = round_up(2 * reach + 1, DOT_STRIDE);
    decimator *self = allocate_aligned(sizeof *self + (2 * length + CHUNK) * sizeof(float));
    if (!self)
        return NULL;
    self->factor = factor;
    self->length = length;
    self->held = reach;
    self->taps = self->storage;
    self->line = self->storage + length;
    fir_low_pass(self->taps, reach, cutoff);
    return self;
}

KERNEL void filter_four(const decimator *self, const float *x, size_t spacing, float *out)
{
    float sums[AT_ONCE][DOT_STRIDE] = {0};
    for (size_t done = 0; done < self->length; done += DOT_STRIDE) {
#pragma GCC unroll 4
        for (size_t i = 0; i < DOT_STRIDE; i++)
            for (size_t k = 0; k < AT_ONCE; k++)
                sums[k][i] += self->taps[done + i] * x[k * spacing + done + i];
    }
    for (size_t k = 0; k < AT_ONCE; k++)
        out[k] = sum_of(sums[k]);
}

VECTORISED static size_t filter_line(decimator *self, float *out)
{
    size_t made = 0;
    size_t at = 0;
    const size_t factor = self->factor;
    for (; at + (AT_ONCE - 1) * factor + self->length <= self->held; at += AT_ONCE * factor) {
        filter_four(self, self->line + at, factor, out + made);
        made += AT_ONCE;
    }
    for (; at + self->length <= self->held; at += factor) {
        float alike[AT_ONCE];
        filter_four(self, self->line + at, 0, alike);
        out[made++] = alike[0];
    }
    self->held -= at;
    memmove(self->line, self->line + at, self->held * sizeof(float));
    return made;
}

size_t decimator_run(decimator *self, const float *in, size_t count, float *out)
{
    if (self->factor == 1) {
        memmove(out, in, count * sizeof(float));
        return count;
    }
    size_t made = 0;
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t part = min_size(CHUNK, count - done);
        memcpy(self->line + self->held, in + done, part * sizeof(float));
        self->held += part;
        made += filter_line(self, out + made);
    }
    return made;
}

void decimator_destroy(decimator *self)
{
    free_aligned(self);
}
