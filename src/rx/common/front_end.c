#include "rx/common/front_end.h"

#include <float.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/blanker.h"
#include "dsp/decimator.h"
#include "dsp/level.h"
#include "dsp/leveller.h"
#include "dsp/vector.h"
#include "rx/common/demodulator.h"

#define CELL_S 0.001
/* Above this share of the band the gain may droop, to some 3 dB down at the top. */
#define FLAT_SHARE 0.85

/* Sides that differ by less than this share of their power hold no signal that the other lacks. */
#define ALIKE_RESIDUE 1e-5

typedef struct {
    decimator *decimator;
    /* Either is NULL if no plan for this front end can ask for it. */
    blanker *blanker;
    leveller *leveller;
    float *block;
    float dc;
} input_chain;

struct front_end {
    working_audio audio;
    input_chain *chains;
    size_t first_channel, channels, factor;
    double input_rate_hz;
    bool levelled;
    size_t filled; /* samples in each chain's block */
    float *clean;  /* one channel of input */
    uint64_t frames;
    level_meter level; /* clean audio updates only its peak */
};

static double flat_hz(const front_end_plan *plan)
{
    return plan->flat ? plan->top_hz : FLAT_SHARE * plan->top_hz;
}

static bool open_chains(front_end *self, const front_end_plan *plan)
{
    self->levelled = plan->levelled;
    const size_t block = self->audio.block;
    const size_t depth = (size_t)(plan->replay_s * self->audio.rate_hz);
    const size_t spare = plan->compact ? depth / HISTORY_THRIFTY_MOVES : depth;
    for (size_t i = 0; i < self->audio.count; i++) {
        input_chain *each = &self->chains[i];
        each->decimator =
            decimator_create(self->input_rate_hz, self->factor, flat_hz(plan), plan->top_hz);
        each->block = calloc(block, sizeof(float));
        if (!each->decimator || !each->block || !history_init(&self->audio.side[i], depth, spare))
            return false;
        each->blanker = plan->blanked ? blanker_create(block / BLANKER_BLOCK_CELLS) : NULL;
        const bool may_level = plan->blanked && !plan->compact;
        each->leveller = may_level ? leveller_create(block) : NULL;
        if ((plan->blanked && !each->blanker) || (may_level && !each->leveller))
            return false;
    }
    return true;
}

front_end *front_end_create(const rtty_receiver_config *config, const front_end_plan *plan)
{
    front_end *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    const bool one = config->channel != 0;
    self->channels = config->channels;
    self->first_channel = one ? config->channel - 1 : 0;
    self->input_rate_hz = config->rate_hz;
    self->factor = decimator_factor(config->rate_hz, plan->top_hz);

    working_audio *audio = &self->audio;
    audio->rate_hz = config->rate_hz / (double)self->factor;
    audio->block = BLANKER_BLOCK_CELLS * (size_t)lround(CELL_S * audio->rate_hz);
    audio->count = config->diversity ? MAX_ANTENNAS : one ? 1 : config->channels;
    audio->side = calloc(audio->count, sizeof *audio->side);
    self->chains = calloc(audio->count, sizeof *self->chains);
    self->clean = calloc(audio->block * self->factor, sizeof(float));
    if (!audio->side || !self->chains || !self->clean || !open_chains(self, plan)) {
        front_end_destroy(self);
        return NULL;
    }
    return self;
}

const working_audio *front_end_audio(const front_end *self)
{
    return &self->audio;
}

bool front_end_suits(const front_end *self, const front_end_plan *plan)
{
    return decimator_factor(self->input_rate_hz, plan->top_hz) >= self->factor;
}

void front_end_change_plan(front_end *self, const front_end_plan *plan)
{
    for (input_chain *each = self->chains; each < self->chains + self->audio.count; each++) {
        decimator_widen(each->decimator, flat_hz(plan), plan->top_hz);
        if (plan->levelled && !self->levelled)
            leveller_reset(each->leveller);
    }
    self->levelled = plan->levelled;
}

void front_end_reset(front_end *self)
{
    for (size_t i = 0; i < self->audio.count; i++) {
        input_chain *each = &self->chains[i];
        decimator_reset(each->decimator);
        if (each->blanker)
            blanker_reset(each->blanker);
        if (each->leveller)
            leveller_reset(each->leveller);
        each->dc = 0;
        history_clear(&self->audio.side[i]);
    }
    self->filled = 0;
    self->frames = 0;
    self->level = (level_meter){0};
}

/* Whether all that `b` holds is `a`, at some gain. */
VECTORISED static bool repeats(const float *a, const float *b, size_t count)
{
    float with_a[2];
    float with_b[2];
    dot_products(a, a, b, count, with_a);
    dot_products(b, b, b, count, with_b);
    return with_b[0] == 0 ||
           (double)with_a[1] * with_a[1] > (1 - ALIKE_RESIDUE) * with_a[0] * with_b[0];
}

bool working_audio_is_repeated(const working_audio *audio, size_t side, double seconds)
{
    const int64_t end = audio->side->end;
    const int64_t block = (int64_t)audio->block;
    for (size_t earlier = 0; earlier < side; earlier++) {
        int64_t from = end - block * (int64_t)(seconds * audio->rate_hz / (double)block);
        while (from < end && repeats(history_at(&audio->side[earlier], from),
                                     history_at(&audio->side[side], from), audio->block))
            from += block;
        if (from == end)
            return true;
    }
    return false;
}

/* Copies `in`, which may be self->clean, to self->clean. */
VECTORISED static void sanitise(front_end *self, const float *in, size_t count)
{
    for (size_t i = 0; i < count; i++)
        self->clean[i] = sanitised(in[i]);
}

/* Notes the levels of audio that needs no cleaning, which is nearly all; false if it does. */
VECTORISED static bool is_clean(front_end *self, const float *in, size_t count)
{
    int32_t peak_bits = 0;
    uint32_t faintest_bits = UINT32_MAX; /* less one, so that zero wraps out of the way */
    for (size_t i = 0; i < count; i++) {
        int32_t bits;
        memcpy(&bits, &in[i], sizeof bits);
        bits &= INT32_MAX;
        peak_bits = bits > peak_bits ? bits : peak_bits;
        faintest_bits = (uint32_t)bits - 1 < faintest_bits ? (uint32_t)bits - 1 : faintest_bits;
    }
    float peak;
    float faintest;
    memcpy(&peak, &peak_bits, sizeof peak);
    memcpy(&faintest, &faintest_bits, sizeof faintest);
    if (!(peak < FULL_SCALE) || faintest < FAINTEST)
        return false;
    self->level.peak = larger(self->level.peak, peak);
    return true;
}

VECTORISED static void remove_dc(input_chain *each, size_t count)
{
    /* The share of each block's mean that is taken: slow enough to ignore the lowest tone. */
    const float pull = 0.1F;
    floats sums = {0};
    for (size_t i = 0; i < count; i += VECTOR_WIDTH)
        sums += *(const loose_floats *)(each->block + i);
    float sum = 0;
    for (int i = 0; i < VECTOR_WIDTH; i++)
        sum += sums[i];
    const float moved = each->dc + pull * (sum / (float)count - each->dc);
    /* Digital silence is left untouched, or each step of the estimate would be a click in it. */
    const float dc = each->dc = sum == 0 || fabsf(moved) < FAINTEST ? 0 : moved;
    for (size_t i = 0; i < count; i++)
        each->block[i] -= dc;
}

static void publish_block(front_end *self)
{
    for (size_t i = 0; i < self->audio.count; i++) {
        input_chain *each = &self->chains[i];
        remove_dc(each, self->audio.block);
        float *ready = each->blanker ? blanker_run(each->blanker, each->block) : each->block;
        if (self->levelled)
            leveller_run(each->leveller, each->block, ready);
        if (ready)
            history_append(&self->audio.side[i], ready, self->audio.block);
    }
    self->filled = 0;
}

static const float *clean_channel(front_end *self, const float *frames, size_t count,
                                  size_t channel)
{
    if (!frames)
        return memset(self->clean, 0, count * sizeof(float));
    const float *samples = self->channels == 1 ? frames : self->clean;
    for (size_t n = 0; self->channels > 1 && n < count; n++)
        self->clean[n] = frames[n * self->channels + channel];
    if (is_clean(self, samples, count))
        return samples;
    level_take(&self->level, samples, count);
    sanitise(self, samples, count);
    return self->clean;
}

/* `frames` is NULL for silence. */
static size_t take(front_end *self, const float *frames, size_t frame_count)
{
    const size_t count = min_size(frame_count, (self->audio.block - self->filled) * self->factor);
    size_t made = 0;
    for (size_t i = 0; i < self->audio.count; i++) {
        const float *clean = clean_channel(self, frames, count, self->first_channel + i);
        input_chain *each = &self->chains[i];
        made = decimator_run(each->decimator, clean, count, each->block + self->filled);
    }
    self->filled += made;
    if (self->filled == self->audio.block)
        publish_block(self);
    return count;
}

size_t front_end_push(front_end *self, const float *frames, size_t frame_count)
{
    const size_t taken = take(self, frames, frame_count);
    self->frames += taken;
    return taken;
}

void front_end_pad(front_end *self)
{
    const int64_t end = self->audio.side->end;
    while (self->audio.side->end == end)
        take(self, NULL, SIZE_MAX);
}

void front_end_report(const front_end *self, rtty_report *report)
{
    const double samples = (double)self->frames * (double)self->audio.count;
    report->taps_rate_hz = self->audio.rate_hz;
    report->audio_s = (double)self->frames / self->input_rate_hz;
    report->peak = smaller(self->level.peak, LOUDEST);
    report->clipped_fraction = samples > 0 ? (double)self->level.clipped / samples : 0;
    report->bad_samples = self->level.bad;
}

void front_end_destroy(front_end *self)
{
    if (!self)
        return;
    for (size_t i = 0; self->chains && self->audio.side && i < self->audio.count; i++) {
        decimator_destroy(self->chains[i].decimator);
        blanker_destroy(self->chains[i].blanker);
        leveller_destroy(self->chains[i].leveller);
        free(self->chains[i].block);
        history_free(&self->audio.side[i]);
    }
    free(self->audio.side);
    free(self->chains);
    free(self->clean);
    free(self);
}
