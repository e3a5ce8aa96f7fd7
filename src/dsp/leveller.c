#include "dsp/leveller.h"

#include <float.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/spectrum.h"
#include "dsp/vector.h"

/* A frame is 8 ms long and overlaps the next by half. Its bins are 125 Hz apart, from 250 Hz up. */
enum { BLOCK_FRAMES = 8, FIRST_BIN = 2, MAX_BINS = 24 };
/* A median over this many frames each way keeps a step in level sharp, and drops a click. */
enum { MEDIAN_REACH = 2, MEDIAN_FRAMES = 2 * MEDIAN_REACH + 1 };
enum { BEFORE, NOW, AFTER, BLOCKS, FRAMES = BLOCKS * BLOCK_FRAMES };

/*
 * The floor and the signals must both fall by this ratio of power, which is more than chance or
 * keying causes.
 */
#define MIN_DROP 6.0F
/*
 * The largest gain, as a ratio of power. No AGC takes away more, and silence must not be raised
 * without end.
 */
#define MAX_GAIN 1e4F
/* A floor further than this below the strongest bin is a filter's stop band, and not noise. */
#define DEEPEST_FLOOR 3e4F
/* A floor that is less steady than this is a clear signal's own keying clicks, and not noise. */
#define MAX_VARIATION 0.22F
/* The usual levels are means over this many frames. */
#define USUAL_FRAMES 64.0F
/* A gain that is no longer asked for goes by this ratio in each frame: 2 dB a second. */
#define RELEASE 0.998F
/*
 * The gain may exceed the floor's fall by this ratio, so that it does not follow the floor's noise.
 */
#define SLACK 1.5F

/* A floor within this ratio of the usual is calm: chance seldom moves it so far in one frame. */
#define CALM_RATIO 2.8F
/*
 * After this many calm blocks, only the last frame of each block is measured, which saves most of
 * the work.
 */
enum { CALM_BLOCKS = 12 };
/* While one frame a block is measured, the usual levels are means over this many such frames. */
#define USUAL_SPOT_CHECKS 16.0F

struct leveller {
    size_t hop, bins;
    spectrum *transform;
    float power[FRAMES][MAX_BINS];
    float floor[FRAMES];
    bool measured[FRAMES];
    unsigned calm_blocks;
    float usual_power[MAX_BINS], usual_floor; /* as levelled */
    float variation; /* the floor's mean difference from the usual, over their sum */
    float gain;      /* of power */
    float *scratch;
    float line[]; /* a hop, then the blocks */
};

leveller *leveller_create(size_t block_samples)
{
    const size_t hop = block_samples / BLOCK_FRAMES;
    leveller *self =
        calloc(1, sizeof *self + (hop + BLOCKS * block_samples + hop + 1) * sizeof(float));
    if (!self)
        return NULL;
    self->hop = hop;
    self->bins = min_size(MAX_BINS, hop - FIRST_BIN);

    self->scratch = self->line + hop + BLOCKS * block_samples;
    self->transform = spectrum_create(2 * hop);
    leveller_reset(self);
    if (self->transform)
        return self;
    free(self);
    return NULL;
}

void leveller_reset(leveller *self)
{
    *self = (leveller){.hop = self->hop,
                       .bins = self->bins,
                       .transform = self->transform,
                       .variation = MAX_VARIATION,
                       .gain = 1,
                       .scratch = self->scratch};
    memset(self->line, 0, (size_t)(self->scratch - self->line) * sizeof(float));
}

void leveller_destroy(leveller *self)
{
    if (self)
        spectrum_destroy(self->transform);
    free(self);
}

static void take_block(leveller *self, const float *block)
{
    enum { KEPT = AFTER * BLOCK_FRAMES };
    memmove(self->power, self->power[BLOCK_FRAMES], KEPT * sizeof self->power[0]);
    memmove(self->floor, self->floor + BLOCK_FRAMES, KEPT * sizeof self->floor[0]);
    memmove(self->measured, self->measured + BLOCK_FRAMES, KEPT * sizeof self->measured[0]);
    memset(self->measured + KEPT, 0, BLOCK_FRAMES * sizeof self->measured[0]);
    memmove(self->line, self->line + BLOCK_FRAMES * self->hop,
            (1 + KEPT) * self->hop * sizeof(float));
    memcpy(self->line + (1 + KEPT) * self->hop, block, BLOCK_FRAMES * self->hop * sizeof(float));
}

VECTORISED static void measure_frame(leveller *self, size_t frame)
{
    float *power = self->power[frame];
    spectrum_power(self->transform, self->line + frame * self->hop, self->scratch);
    memcpy(power, self->scratch + FIRST_BIN, self->bins * sizeof *power);
    /* Tones may lie above a speech channel, and must still be seen. */
    float highest = power[self->bins - 1];
    for (size_t bin = FIRST_BIN + self->bins; bin <= self->hop; bin++)
        highest = larger(highest, self->scratch[bin]);
    power[self->bins - 1] = highest;
    self->floor[frame] = value_of_rank(power, MAX_BINS, MAX_BINS - (int)self->bins / 2);
    self->measured[frame] = true;
}

static void learn_powers(leveller *self, size_t frame, float frames)
{
    for (size_t bin = 0; bin < self->bins; bin++)
        self->usual_power[bin] +=
            (self->gain * self->power[frame][bin] - self->usual_power[bin]) / frames;
}

/*
 * Measures the newest frame. True if the audio has been calm for so long that the rest of the block
 * can be skipped.
 */
static bool spot_check(leveller *self)
{
    measure_frame(self, FRAMES - 1);
    const float floor = self->floor[FRAMES - 1];
    const bool calm =
        self->gain == 1 && self->variation < MAX_VARIATION &&
        larger(floor, self->usual_floor) < CALM_RATIO * smaller(floor, self->usual_floor);
    if (!calm || self->calm_blocks < CALM_BLOCKS) {
        self->calm_blocks = calm ? self->calm_blocks + 1 : 0;
        return false;
    }
    self->usual_floor += (floor - self->usual_floor) / USUAL_SPOT_CHECKS;
    learn_powers(self, FRAMES - 1, USUAL_SPOT_CHECKS);
    return true;
}

/* How far the bins that are usually strong have fallen, around a frame. */
static float fall_of_signals(const leveller *self, size_t frame)
{
    float usual = 0;
    float now[MEDIAN_FRAMES] = {0};
    for (size_t bin = 0; bin < self->bins; bin++)
        if (self->usual_power[bin] > DEEPEST_FLOOR * self->usual_floor)
            return 1;
    for (size_t bin = 0; bin < self->bins; bin++) {
        const float height = self->usual_power[bin] / self->usual_floor;
        const float weight = height * height;
        usual += weight * self->usual_power[bin];
        for (size_t i = 0; i < MEDIAN_FRAMES; i++)
            now[i] += weight * smaller(self->gain * self->power[frame - MEDIAN_REACH + i][bin],
                                       2 * self->usual_power[bin]);
    }
    return usual / (value_of_rank(now, MEDIAN_FRAMES, MEDIAN_REACH) + FLT_MIN);
}

static void follow_frame(leveller *self, size_t frame)
{
    const float floor =
        value_of_rank(self->floor + frame - MEDIAN_REACH, MEDIAN_FRAMES, MEDIAN_REACH);
    if (floor < FLT_MIN * MAX_GAIN)
        return;
    const float fall = self->usual_floor / floor;
    /* The gain rises a frame late, so that the crash that drove the AGC is not amplified too. */
    const bool settled = self->floor[frame - 1] < MIN_DROP * floor;
    if (fall > MIN_DROP * self->gain && self->variation < MAX_VARIATION &&
        fall_of_signals(self, frame) > MIN_DROP) {
        if (!settled)
            return;
        self->gain = smaller(fall, MAX_GAIN);
    }
    self->gain = larger(1, smaller(self->gain * RELEASE, fall * SLACK));
    const float levelled = self->gain * floor;
    self->variation +=
        (fabsf(levelled - self->usual_floor) / (levelled + self->usual_floor) - self->variation) /
        (2 * USUAL_FRAMES);
    /* The clicks of a signal that starts to key must not raise a floor that is still trusted. */
    const float most = self->variation < MAX_VARIATION ? CALM_RATIO * self->usual_floor : INFINITY;
    self->usual_floor += (smaller(levelled, most) - self->usual_floor) / USUAL_FRAMES;
    if (self->floor[frame] < MIN_DROP * floor)
        learn_powers(self, frame, USUAL_FRAMES);
}

void leveller_run(leveller *self, const float *block, float *previous)
{
    take_block(self, block);
    if (spot_check(self))
        return;
    for (size_t frame = BLOCK_FRAMES + 1 - MEDIAN_REACH; frame <= 2 * BLOCK_FRAMES + MEDIAN_REACH;
         frame++)
        if (!self->measured[frame])
            measure_frame(self, frame);
    /* A frame is centred on the start of its hop. The gain moves from one centre to the next. */
    for (size_t frame = 0; previous && frame < BLOCK_FRAMES; frame++, previous += self->hop) {
        const float from = sqrtf(self->gain);
        follow_frame(self, (size_t)NOW * BLOCK_FRAMES + frame + 1);
        const float slope = (sqrtf(self->gain) - from) / (float)self->hop;
        for (size_t i = 0; (from > 1 || slope != 0) && i < self->hop; i++)
            previous[i] *= from + slope * (float)i;
    }
}
