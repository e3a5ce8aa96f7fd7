#include "dsp/decimator.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/fir.h"
#include "dsp/vector.h"

/* Below this, blanking and the timing of fast signals become too coarse. */
#define LOWEST_RATE_HZ 8000.0
/* The output rate over the top frequency: a narrower transition would cost too many taps. */
#define HEADROOM 2.2

enum { CHUNK = 2048 };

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

VECTORISED static size_t filter_line(decimator *self, float *out)
{
    size_t made = 0;
    size_t at = 0;
    const size_t factor = self->factor;
    for (; at + factor + self->length <= self->held; at += 2 * factor, made += 2)
        dot_products(self->taps, self->line + at, self->line + at + factor, self->length,
                     out + made);
    if (at + self->length <= self->held) {
        float twice[2];
        dot_products(self->taps, self->line + at, self->line + at, self->length, twice);
        out[made++] = twice[0];
        at += factor;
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
