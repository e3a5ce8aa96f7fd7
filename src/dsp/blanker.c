#include "dsp/blanker.h"

#include <stdbool.h>
#include <stdlib.h>

#include "dsp/vector.h"

/* Three cells of Gaussian noise pass this multiple of the median about once in a thousand. */
#define CRASH_RATIO 2.4F
/*
 * Audio is broad in spectrum if the best notch filter leaves more than this share of its power.
 * Such a filter leaves twice the power of white noise, and almost nothing of a tone.
 */
#define BROAD_RESIDUE 0.5F
/*
 * A filter makes a crash ring like a tone for up to RINGING_CELLS. So short a burst is turned down
 * by the factor by which its power exceeds RINGING_RATIO times the level around it.
 */
enum { RINGING_CELLS = 8 };
#define RINGING_RATIO 3.0F

enum { CELLS = BLANKER_BLOCK_CELLS, BEFORE = 0, NOW, AFTER, BLOCKS };

struct blanker {
    size_t cell_samples;
    bool primed;
    float power[BLOCKS * CELLS];
    float median[BLOCKS];
    float *cleaned;
    float raw[]; /* BLOCKS blocks */
};

blanker *blanker_create(size_t cell_samples)
{
    const size_t block = cell_samples * CELLS;
    blanker *self = calloc(1, sizeof *self + (BLOCKS + 1) * block * sizeof(float));
    if (self) {
        self->cell_samples = cell_samples;
        self->cleaned = self->raw + BLOCKS * block;
    }
    return self;
}

void blanker_reset(blanker *self)
{
    *self = (blanker){.cell_samples = self->cell_samples, .cleaned = self->cleaned};
    memset(self->raw, 0, self->cell_samples * BLOCKS * CELLS * sizeof(float));
}

VECTORISED static float median_cell(const float *power)
{
    return value_of_rank(power, CELLS, CELLS / 2);
}

/* Cells are short, so VECTOR_WIDTH of them share the shuffles that add up their lanes. */
VECTORISED static void measure_cells(const float *restrict block, size_t cell_samples,
                                     float *restrict power)
{
    const size_t whole = cell_samples / VECTOR_WIDTH * VECTOR_WIDTH;
    for (size_t first = 0; first < CELLS; first += VECTOR_WIDTH) {
        floats sums[VECTOR_WIDTH] = {0};
        for (size_t done = 0; done < whole; done += VECTOR_WIDTH) {
#pragma GCC unroll 8
            for (size_t n = 0; n < VECTOR_WIDTH; n++) {
                const floats x = *(const loose_floats *)(block + (first + n) * cell_samples + done);
                sums[n] += x * x;
            }
        }
        reduce_each(BY_SUM, sums, power + first);
    }
    for (size_t i = whole; i < cell_samples; i++)
        for (size_t cell = 0; cell < CELLS; cell++)
            power[cell] += block[cell * cell_samples + i] * block[cell * cell_samples + i];
}

static void take_block(blanker *self, const float *block)
{
    const size_t length = self->cell_samples * CELLS;
    memmove(self->raw, self->raw + length, AFTER * length * sizeof(float));
    memcpy(self->raw + AFTER * length, block, length * sizeof(float));
    memmove(self->power, self->power + CELLS, sizeof(float) * AFTER * CELLS);
    memmove(self->median, self->median + 1, AFTER * sizeof(float));

    float *power = self->power + (size_t)AFTER * CELLS;
    measure_cells(block, self->cell_samples, power);
    self->median[AFTER] = median_cell(power);
}

/* A tone obeys x[n-1] + x[n+1] = c x[n] for some c. Noise obeys it for none. */
static bool is_broad(const float *x, size_t count)
{
    double middle = 0;
    double sides = 0;
    double cross = 0;
    for (size_t n = 1; n + 1 < count; n++) {
        const double pair = (double)x[n - 1] + x[n + 1];
        middle += (double)x[n] * x[n];
        sides += pair * pair;
        cross += pair * x[n];
    }
    return sides * middle - cross * cross > BROAD_RESIDUE * middle * middle;
}

static float cell_gain(const blanker *self, size_t cell, float usual)
{
    const float *power = self->power + cell;
    const float local = (power[-1] + power[0] + power[1]) / 3;
    const bool crash =
        local > CRASH_RATIO * usual &&
        is_broad(self->raw + (cell - 1) * self->cell_samples, 3 * self->cell_samples);
    if (crash)
        return usual / local;
    if (local <= RINGING_RATIO * usual)
        return 1;
    float lasting = usual;
    for (int end = 0; end <= RINGING_CELLS; end++)
        lasting = larger(lasting, smaller(power[end - RINGING_CELLS], power[end]));
    return smaller(1, RINGING_RATIO * lasting / local);
}

float *blanker_run(blanker *self, const float *block)
{
    take_block(self, block);
    if (!self->primed) {
        self->primed = true;
        return NULL;
    }
    /* The loudest of the three blocks' medians, so that a lasting rise is not taken for a crash. */
    const float usual =
        larger(self->median[NOW], larger(self->median[BEFORE], self->median[AFTER]));
    const size_t width = self->cell_samples;
    memcpy(self->cleaned, self->raw + width * NOW * CELLS, width * CELLS * sizeof(float));
    for (size_t cell = 0; cell < CELLS; cell++) {
        const float gain = cell_gain(self, (size_t)NOW * CELLS + cell, usual);
        for (size_t i = 0; gain < 1 && i < width; i++)
            self->cleaned[cell * width + i] *= gain;
    }
    return self->cleaned;
}

void blanker_destroy(blanker *self)
{
    free(self);
}
