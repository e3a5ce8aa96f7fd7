#include "dsp/decimator.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/fir.h"
#include "dsp/vector.h"

/* At a lower sample rate, blanking and the timing of fast signals become too coarse. */
#define LOWEST_RATE_HZ 8000.0
/* The output rate over the top frequency: a narrower transition would cost too many taps. */
#define HEADROOM 2.2

enum { CHUNK = 2048 };

struct decimator {
    double rate_hz;
    size_t factor;
    size_t length; /* of the filter */
    size_t held;   /* samples in the line, which begins with the next output's audio */
    float *line;
    _Alignas(CACHE_LINE_BYTES) float taps[];
};

size_t decimator_factor(double rate_hz, double top_hz)
{
    return (size_t)fmax(1, floor(rate_hz / fmax(LOWEST_RATE_HZ, HEADROOM * top_hz)));
}

static size_t reach_for(double rate_hz, size_t factor, double flat_hz, double top_hz)
{
    return factor > 1 ? fir_reach(1 / (double)factor - top_hz / rate_hz - flat_hz / rate_hz) : 0;
}

static size_t padded_length(size_t reach)
{
    return round_up(2 * reach + 1, VECTOR_WIDTH);
}

static void make_taps(decimator *self, double flat_hz, double top_hz)
{
    const size_t reach = reach_for(self->rate_hz, self->factor, flat_hz, top_hz);
    const double folding = 1 / (double)self->factor - top_hz / self->rate_hz;
    self->length = 2 * reach + 1;
    memset(self->taps, 0, padded_length(reach) * sizeof(float));
    fir_low_pass(self->taps, reach, (flat_hz / self->rate_hz + folding) / 2);
}

decimator *decimator_create(double rate_hz, size_t factor, double flat_hz, double top_hz)
{
    const double highest_hz = fmax(top_hz, rate_hz / (double)factor / HEADROOM);
    const size_t longest = padded_length(reach_for(rate_hz, factor, highest_hz, highest_hz) + 1);
    const size_t line_room = CHUNK + 2 * longest + VECTOR_WIDTH * factor;
    const size_t room = longest + line_room;
    decimator *self = allocate_aligned(sizeof *self + room * sizeof(float));
    if (!self)
        return NULL;
    self->rate_hz = rate_hz;
    self->factor = factor;
    self->line = self->taps + longest;
    make_taps(self, flat_hz, top_hz);
    decimator_reset(self);
    return self;
}

/* The longer filter reaches back past what was kept, and takes that to have been silence. */
void decimator_widen(decimator *self, double flat_hz, double top_hz)
{
    const size_t reach = reach_for(self->rate_hz, self->factor, flat_hz, top_hz);
    if (reach <= self->length / 2)
        return;
    const size_t added = reach - self->length / 2;
    memmove(self->line + added, self->line, self->held * sizeof(float));
    memset(self->line, 0, added * sizeof(float));
    self->held += added;
    make_taps(self, flat_hz, top_hz);
}

void decimator_reset(decimator *self)
{
    self->held = self->length / 2;
    memset(self->line, 0, self->held * sizeof(float));
}

/* The last few outputs are made from whatever lies past the audio, and thrown away. */
VECTORISED static void filter_outputs(const decimator *self, size_t count, float *out)
{
    const size_t length = padded_length(self->length / 2);
    for (size_t made = 0; made < count; made += VECTOR_WIDTH) {
        const float *audio[VECTOR_WIDTH];
#pragma GCC unroll 8
        for (size_t n = 0; n < VECTOR_WIDTH; n++)
            audio[n] = self->line + (made + n) * self->factor;
        float last[VECTOR_WIDTH];
        const bool is_whole = made + VECTOR_WIDTH <= count;
        dot_each(audio, self->taps, length, is_whole ? out + made : last);
        if (!is_whole)
            memcpy(out + made, last, (count - made) * sizeof(float));
    }
}

static size_t filter_line(decimator *self, float *out)
{
    const size_t ready =
        self->held < self->length ? 0 : (self->held - self->length) / self->factor + 1;
    filter_outputs(self, ready, out);
    self->held -= ready * self->factor;
    memmove(self->line, self->line + ready * self->factor, self->held * sizeof(float));
    return ready;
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
        /* For memcpy() of a bounded length, gcc uses a string instruction that is slower. */
        memmove(self->line + self->held, in + done, part * sizeof(float));
        self->held += part;
        made += filter_line(self, out + made);
    }
    return made;
}

void decimator_destroy(decimator *self)
{
    free_aligned(self);
}
