#include "dsp/decimator.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/fir.h"
#include "dsp/vector.h"

/* Below this, blanking and the timing of fast signals become too coarse. */
#define LOWEST_RATE_HZ 8000.0
/* The output rate over the top frequency: a narrower transition would cost too many taps. */
#define HEADROOM 2.2

/*
 * A vector that starts a cache line loads in half the time. So the audio is read in whole lines,
 * and the taps are kept at each delay within one. Outputs that lie DOT_STRIDE apart need the same
 * delay, so a pass over them keeps some vectors of the taps in registers.
 */
enum { CHUNK = 2048, BATCH = 4 * DOT_STRIDE, PASS_TAPS = 5 * DOT_STRIDE };

struct decimator {
    double rate_hz;
    size_t factor;
    size_t length; /* of the filter */
    size_t pitch;  /* from one copy of the taps to the next */
    size_t next;   /* where in the line the next output's audio begins */
    size_t held;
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

static size_t pitch_for(size_t reach)
{
    return round_up(2 * reach + DOT_STRIDE, PASS_TAPS);
}

static void make_taps(decimator *self, double flat_hz, double top_hz)
{
    const size_t reach = reach_for(self->rate_hz, self->factor, flat_hz, top_hz);
    const double folding = 1 / (double)self->factor - top_hz / self->rate_hz;
    self->length = 2 * reach + 1;
    self->pitch = pitch_for(reach);
    memset(self->taps, 0, DOT_STRIDE * self->pitch * sizeof(float));
    fir_low_pass(self->taps, reach, (flat_hz / self->rate_hz + folding) / 2);
    for (size_t delay = 1; delay < DOT_STRIDE; delay++)
        memcpy(self->taps + delay * self->pitch + delay, self->taps, self->length * sizeof(float));
}

decimator *decimator_create(double rate_hz, size_t factor, double flat_hz, double top_hz)
{
    const double highest_hz = fmax(top_hz, rate_hz / (double)factor / HEADROOM);
    const size_t pitch = pitch_for(reach_for(rate_hz, factor, highest_hz, highest_hz) + 1);
    /* The last batch is made whole, from whatever lies past the audio. */
    const size_t room = DOT_STRIDE * pitch + CHUNK + 2 * pitch + BATCH * factor;
    decimator *self = allocate_aligned(sizeof *self + room * sizeof(float));
    if (!self)
        return NULL;
    self->rate_hz = rate_hz;
    self->factor = factor;
    self->line = self->taps + DOT_STRIDE * pitch;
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
    self->next = 0;
    self->held = self->length / 2;
    memset(self->line, 0, self->held * sizeof(float));
}

KERNEL void add_products(float *restrict parts, const float *restrict taps, const float *restrict x,
                         bool afresh)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < DOT_STRIDE; i++) {
        float sum = taps[i] * x[i];
#pragma GCC unroll 8
        for (size_t at = DOT_STRIDE; at < PASS_TAPS; at += DOT_STRIDE)
            sum += taps[at + i] * x[at + i];
        parts[i] = afresh ? sum : parts[i] + sum;
    }
}

KERNEL void run_pass(const decimator *self, size_t first_tap, float *restrict parts)
{
    const size_t factor = self->factor;
    for (size_t phase = 0; phase < DOT_STRIDE; phase++) {
        const size_t start = self->next + phase * factor;
        const size_t delay = start % DOT_STRIDE;
        const float *taps = self->taps + delay * self->pitch + first_tap;
        const float *x = self->line + start - delay + first_tap;
        for (size_t n = 0; n < BATCH; n += DOT_STRIDE)
            add_products(parts + (phase + n) * DOT_STRIDE, taps, x + n * factor, first_tap == 0);
    }
}

VECTORISED static void filter_batch(decimator *self, size_t count, float *out)
{
    _Alignas(CACHE_LINE_BYTES) float parts[BATCH * DOT_STRIDE];
    run_pass(self, 0, parts);
    for (size_t tap = PASS_TAPS; tap < self->pitch; tap += PASS_TAPS)
        run_pass(self, tap, parts);
    float sums[BATCH];
    for (size_t n = 0; n < BATCH; n += DOT_STRIDE)
        sum_each(parts + n * DOT_STRIDE, sums + n);
    memcpy(out, sums, count * sizeof(float));
    self->next += count * self->factor;
}

static size_t filter_line(decimator *self, float *out)
{
    const size_t needed = self->next + self->length;
    const size_t ready = self->held < needed ? 0 : (self->held - needed) / self->factor + 1;
    for (size_t made = 0; made < ready; made += BATCH)
        filter_batch(self, min_size(BATCH, ready - made), out + made);
    const size_t spent = self->next - self->next % DOT_STRIDE;
    self->next -= spent;
    self->held -= spent;
    memmove(self->line, self->line + spent, self->held * sizeof(float));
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
