#include "rx/cancel/clock_search.h"

#include "dsp/phasor.h"

/* Half a step off in time, or half an offset off in tone, costs under 1 dB. */
enum { UNIT_STEPS = 8, OFFSETS_A_BAUD = 4, MAX_STEPS = MAX_SLOTS * UNIT_STEPS };
/* The space is also tried this many offsets to each side: at 45 Bd, for a shift of 200 Hz. */
enum { SHIFT_OFFSETS = 2, SPACES = 2 * SHIFT_OFFSETS + 1 };
/*
 * The periods that are tried allow for a stop of one to two units, and for this relative error in a
 * machine's speed.
 */
#define SPEED_ERROR 0.012
/* A synchronous sender keeps its speed far more closely, but a few seconds measure it no better. */
#define SYNCHRONOUS_SPEED_ERROR 0.003
/* Periods are tried so closely that the nearest slips by at most this over half of the audio. */
#define MAX_SLIP_STEPS 1.0
/* A tone is judged against the power within this many units, so that a fade counts fully... */
enum { LEVEL_UNITS = 12 };
/* ...and against this share of the mean power, so that silence does not. */
#define QUIET_SHARE 0.2F
enum { MAX_PERIOD_STEPS = (MAX_UNITS + 2) * UNIT_STEPS };

struct clock_search {
    tone_sums sums;
    size_t steps;
    double step_s;
    float weight[MAX_STEPS];
    sample_place places[MAX_STEPS + UNIT_STEPS];    /* at which each step begins */
    float complex at_steps[MAX_STEPS + UNIT_STEPS]; /* one tone's running sum at those places */
    /* The amplitude over the unit that starts at each step. The spaces are a ring. */
    float mark[MAX_STEPS], spaces[SPACES][MAX_STEPS];
    float keying[MAX_STEPS];                      /* mark less space */
    float evidence[MAX_STEPS + MAX_PERIOD_STEPS]; /* that a frame starts there */
    float usual[MAX_STEPS];
    double scratch[MAX_SAMPLES + 1];
};

_Static_assert((int)MAX_STEPS <= (int)MAX_SAMPLES, "one scratch array serves both");

typedef struct {
    float sum;
    double period_steps;
    size_t phase;
} fold;

clock_search *clock_search_create(void)
{
    return allocate_workspace(sizeof(clock_search));
}

void clock_search_destroy(clock_search *self)
{
    free_aligned(self);
}

static void measure_weights(clock_search *self, const mixture *mix)
{
    float mean = 0;
    for (size_t step = 0; step < self->steps; step++) {
        const size_t sample = (size_t)((double)step * self->step_s * mix->at.rate_hz);
        self->weight[step] = power_of(mix->residual[sample]);
        mean += self->weight[step] / (float)self->steps;
    }
    moving_average(self->weight, self->steps, (size_t)LEVEL_UNITS * UNIT_STEPS, self->scratch);
    for (size_t step = 0; step < self->steps; step++)
        self->weight[step] = 1 / sqrtf(self->weight[step] + QUIET_SHARE * mean + MIN_NOISE);
}

VECTORISED static void measure_tone(clock_search *self, const mixture *mix, double hz,
                                    float *restrict amplitude)
{
    float complex *sums = self->at_steps;
    tone_sums_take(&self->sums, &mix->at, mix->residual, hz);
    for (size_t step = 0; step < self->steps + UNIT_STEPS; step++)
        sums[step] = tone_sums_before(&self->sums, self->places[step]);
    for (size_t step = 0; step < self->steps; step++)
        amplitude[step] =
            sqrtf(power_of(sums[step + UNIT_STEPS] - sums[step])) * self->weight[step];
}

/*
 * Scores a frame that starts at each step. Its start unit should be space, its stop mark, and every
 * other unit plainly one or the other.
 */
VECTORISED static void weigh_frames(clock_search *self, const float *space, size_t slots,
                                    size_t count)
{
    float *restrict keying = self->keying;
    float *restrict evidence = self->evidence;
    for (size_t step = 0; step < self->steps; step++)
        keying[step] = self->mark[step] - space[step];
    const bool framed = slots > 1;
    for (size_t step = 0; step < count; step++)
        evidence[step] = framed ? keying[step + (slots - 1) * UNIT_STEPS] - keying[step] : 0;
    for (size_t unit = framed; unit < slots - framed; unit++)
        for (size_t step = 0; step < count; step++)
            evidence[step] += fabsf(keying[step + unit * UNIT_STEPS]);
}

/* Steady mark scores alike at every step, so only what differs from the mean of a frame counts. */
static double centre_evidence(clock_search *self, size_t slots, size_t count)
{
    memcpy(self->usual, self->evidence, count * sizeof *self->usual);
    moving_average(self->usual, count, slots * UNIT_STEPS / 2, self->scratch);
    double energy = 0;
    for (size_t step = 0; step < count; step++) {
        self->evidence[step] -= self->usual[step];
        energy += self->evidence[step] * self->evidence[step];
    }
    memset(self->evidence + count, 0, MAX_PERIOD_STEPS * sizeof *self->evidence);
    return energy;
}

VECTORISED static void fold_on(const float *evidence, size_t count, double period_steps, fold *best)
{
    floats sums[MAX_PERIOD_STEPS / VECTOR_WIDTH] = {0};
    const size_t vectors = (size_t)ceil(period_steps / VECTOR_WIDTH);
    const size_t frames = (size_t)((double)count / period_steps) + 1;
    for (size_t frame = 0; frame < frames; frame++) {
        const float *row = evidence + (size_t)((double)frame * period_steps + 0.5);
        for (size_t i = 0; i < vectors; i++)
            sums[i] += *(const loose_floats *)(row + i * VECTOR_WIDTH);
    }
    /* Few periods beat the best so far, and a vector can rule out the rest. */
    floats tops = sums[0];
    for (size_t i = 1; i < vectors; i++)
        for (int lane = 0; lane < VECTOR_WIDTH; lane++)
            tops[lane] = larger(tops[lane], sums[i][lane]);
    int better = 0;
    for (int lane = 0; lane < VECTOR_WIDTH; lane++)
        better |= tops[lane] > best->sum;
    for (size_t phase = 0; better && phase < vectors * VECTOR_WIDTH; phase++)
        if (sums[phase / VECTOR_WIDTH][phase % VECTOR_WIDTH] > best->sum)
            *best = (fold){sums[phase / VECTOR_WIDTH][phase % VECTOR_WIDTH], period_steps, phase};
}

static fold best_fold(const clock_search *self, size_t slots, size_t count)
{
    const bool framed = slots > 1;
    const double error = framed ? SPEED_ERROR : SYNCHRONOUS_SPEED_ERROR;
    const double shortest = (double)slots * UNIT_STEPS * (1 - error);
    const double longest = (double)(slots + framed) * UNIT_STEPS * (1 + error);
    const double spacing = 4 * MAX_SLIP_STEPS * shortest / (double)count;
    const int periods = (int)ceil((longest - shortest) / spacing);
    fold best = {.period_steps = shortest};
    for (int i = 0; i < periods; i++)
        fold_on(self->evidence, count, shortest + (longest - shortest) * (i + 0.5) / periods,
                &best);
    return best;
}

double clock_search_run(clock_search *self, const mixture *mix, double reach_hz, source *sender)
{
    const size_t slots = sender->frame_slots;
    self->step_s = 1 / (UNIT_STEPS * sender->baud);
    self->steps =
        min_size((size_t)((double)mix->at.count / mix->at.rate_hz / self->step_s), MAX_STEPS);
    if (self->steps <= 2 * slots * UNIT_STEPS)
        return 0;
    const size_t count = self->steps - slots * UNIT_STEPS;
    const double spacing_hz = sender->baud / OFFSETS_A_BAUD;
    const int reach = (int)lround(reach_hz / spacing_hz);
    const double mark_hz = sender->tone_hz[MARK_TONE] - reach * spacing_hz;
    const double space_hz = sender->tone_hz[SPACE_TONE] - (reach + SHIFT_OFFSETS) * spacing_hz;
    measure_weights(self, mix);
    for (size_t step = 0; step < self->steps + UNIT_STEPS; step++)
        self->places[step] =
            sample_place_at(&mix->at, mix->at.from_s + (double)step * self->step_s);
    for (int i = 0; i < SPACES - 1; i++)
        measure_tone(self, mix, space_hz + i * spacing_hz, self->spaces[i]);

    float most = 0;
    double sigmas = 0;
    for (int offset = 0; offset <= 2 * reach; offset++) {
        const int newest = offset + SPACES - 1;
        measure_tone(self, mix, space_hz + newest * spacing_hz, self->spaces[newest % SPACES]);
        measure_tone(self, mix, mark_hz + offset * spacing_hz, self->mark);
        for (int space = offset; space <= newest; space += SHIFT_OFFSETS) {
            weigh_frames(self, self->spaces[space % SPACES], slots, count);
            const double energy = centre_evidence(self, slots, count);
            const fold best = best_fold(self, slots, count);
            if (best.sum <= most)
                continue;
            most = best.sum;
            sigmas = best.sum / sqrt(energy / best.period_steps);
            sender->tone_hz[MARK_TONE] = mark_hz + offset * spacing_hz;
            sender->tone_hz[SPACE_TONE] = space_hz + space * spacing_hz;
            sender->epoch_s = mix->at.from_s + (double)best.phase * self->step_s;
            sender->period_s = best.period_steps * self->step_s;
        }
    }
    return sigmas;
}
