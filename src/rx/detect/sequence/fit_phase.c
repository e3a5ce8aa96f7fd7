/*
 * The exact tones and turns, from how the phase changes between nearby units of one tone.
 *
 * Pairs of units that the model treats alike are summed. The four unknowns are then those that
 * bring the most sums into line: found roughly by trial, and exactly by Gauss-Newton. Spectral
 * peaks would not do, for keying moves them away from the tones.
 */
#include <string.h>

#include "dsp/phasor.h"
#include "rx/detect/sequence/fit.h"

/* Pairs lie at most a five-unit character apart, which fading seldom spoils. */
enum { MAX_LAG = 7, MAX_KINDS = TONES * (1 + MAX_LAG * (MAX_LAG + 1)) };
/* The unknowns, in cycles: each tone's error in a unit of time, then the two turns. */
enum { UNIT_TURN = TONES, REST_TURN, UNKNOWNS };
enum { TRIAL_TURNS = 16, NEWTON_STEPS = 2, SOLVER_SWEEPS = 12 };

/* Holds an unknown still while the pairs say little of it: the weight of a few weak pairs. */
#define DAMPING 20.0
/* A tone below this SNR cannot be measured, and moves with the other. */
#define MEASURABLE_SNR 0.7F
/* Fast fading makes each fit of the tones rough, so only a part of its correction is taken. */
#define CAUTION_A_RADIAN 3.0
/* A fresh solution must beat the current one by this ratio, or noise would swap them. */
#define REPLACING_RATIO 1.02

typedef struct {
    float complex sum;
    double slope[UNKNOWNS]; /* its phase, in cycles, is these times the unknowns */
} pair_kind;

typedef struct {
    pair_kind kinds[MAX_KINDS];
    size_t count;
} pairs;

typedef struct {
    double value[UNKNOWNS];
    double merit;
} solution;

/*
 * Indexed by the tone, by whether a stop lies between the pair, by the lag (0 for the halves of one
 * unit), and by the number of units of the other tone between the pair.
 */
typedef float complex pair_sums[TONES][2][MAX_LAG + 1][MAX_LAG];

/* A unit's tone, aligned and scaled so that the product of two weighs as much as it tells. */
typedef struct {
    unsigned tone;
    float complex z[MAX_ANTENNAS];
} weighed_unit;

/* Pairs the unit at `late` with up to `reach` before it, of which `own` are in its character. */
static void pair_up(pair_sums sums, const weighed_unit *late, int own, int reach, unsigned antennas)
{
    int between = 0;
    for (int lag = 1; lag <= MAX_LAG && lag <= reach; lag++) {
        const weighed_unit *early = late - lag;
        float complex product = 0;
        for (unsigned antenna = 0; antenna < antennas; antenna++)
            product += times(late->z[antenna], conjf(early->z[antenna]));
        sums[late->tone][lag > own][lag][between] += product * (float)(early->tone == late->tone);
        between += early->tone != late->tone;
    }
}

/* The two halves of a unit are a pair too: a rough one, but one that no turn can alias. */
static float complex halves(const heard_unit *unit, float scales[MAX_ANTENNAS][TONES],
                            unsigned antennas)
{
    float complex product = 0;
    for (unsigned antenna = 0; antenna < antennas; antenna++) {
        const float complex *parts = unit->parts[antenna];
        const float scale = scales[antenna][unit->tone] / 2;
        product += scale * scale * times(parts[2] + parts[3], conjf(parts[0] + parts[1]));
    }
    return times(product, unit->half_turn) / 2;
}

static void sum_pairs(pair_sums sums, const examples *seen, const model *params)
{
    float scales[MAX_ANTENNAS][TONES];
    for (unsigned antenna = 0; antenna < params->antennas; antenna++) {
        for (unsigned tone = 0; tone < TONES; tone++) {
            const level known = params->levels[antenna][tone];
            scales[antenna][tone] =
                known.signal / (known.signal + known.noise) / sqrtf(known.noise);
        }
    }
    const size_t count = examples_count(seen);
    const int units = (int)params->bits + 2;
    weighed_unit line[MAX_EXAMPLES * MAX_UNITS] = {0};
    weighed_unit *next = line;
    for (size_t n = 0; n < count; n++) {
        /* Older examples count for less, so that a change is followed sooner. */
        const float recency = sqrtf(1 - (float)(count - 1 - n) / MAX_EXAMPLES);
        const int before = examples_on_clock(seen, n, params) ? units : 0;
        for (int i = 0; i < units; i++, next++) {
            const heard_unit *unit = &examples_at(seen, n)->units[i];
            next->tone = unit->tone;
            for (unsigned antenna = 0; antenna < params->antennas; antenna++)
                next->z[antenna] = recency * scales[antenna][unit->tone] *
                                   times(unit->mean[antenna], unit->alignment);
            sums[unit->tone][0][0][0] += recency * recency * halves(unit, scales, params->antennas);
            pair_up(sums, next, i, i + before, params->antennas);
        }
    }
}

static void list_kinds(pairs *out, pair_sums sums, unsigned tone, int across, double rest_units)
{
    for (int lag = 0; lag <= MAX_LAG; lag++) {
        for (int between = 0; between == 0 || between < lag; between++) {
            if (sums[tone][across][lag][between] == 0)
                continue;
            pair_kind *kind = &out->kinds[out->count++];
            *kind = (pair_kind){.sum = sums[tone][across][lag][between]};
            kind->slope[tone] = lag ? lag + across * rest_units : 0.5;
            kind->slope[UNIT_TURN] = tone == MARK_TONE ? between : -between;
            kind->slope[REST_TURN] = tone == MARK_TONE ? 0 : -across;
        }
    }
}

KERNEL float complex residue(const pair_kind *kind, const double *value)
{
    double cycles = 0;
    for (int i = 0; i < UNKNOWNS; i++)
        cycles += kind->slope[i] * value[i];
    return times(kind->sum, turned(-cycles));
}

/* One step of Gauss-Newton. The merit is that from before the step. */
VECTORISED static void improve(solution *guess, const pairs *all)
{
    double normal[UNKNOWNS][UNKNOWNS] = {0};
    double gradient[UNKNOWNS] = {0};
    /* A loop of their own lets one residue's long chain of sums overlap the next's. */
    float complex residues[MAX_KINDS];
    for (size_t n = 0; n < all->count; n++)
        residues[n] = residue(&all->kinds[n], guess->value);
    guess->merit = 0;
    for (size_t n = 0; n < all->count; n++) {
        const pair_kind *kind = &all->kinds[n];
        const double weight = sqrtf(power_of(residues[n]));
        const double pull = cimagf(residues[n]) / TWO_PI;
        guess->merit += crealf(residues[n]);
        for (int i = 0; i < UNKNOWNS; i++) {
            gradient[i] += kind->slope[i] * pull;
            for (int j = 0; j < UNKNOWNS; j++)
                normal[i][j] += weight * kind->slope[i] * kind->slope[j];
        }
    }
    double change[UNKNOWNS] = {0};
    for (int sweep = 0; sweep < SOLVER_SWEEPS; sweep++) {
        for (int i = 0; i < UNKNOWNS; i++) {
            const double damping = i < TONES ? DAMPING : 1;
            double rest = gradient[i] - damping * change[i];
            for (int j = 0; j < UNKNOWNS; j++)
                rest -= normal[i][j] * change[j];
            change[i] += rest / (normal[i][i] + damping);
        }
    }
    for (int i = 0; i < UNKNOWNS; i++)
        guess->value[i] += change[i];
}

/* Finds the tones from neighbouring units, which no turn affects, and then the turns by trial. */
static solution guess_afresh(const pairs *all, pair_sums sums)
{
    solution guess = {0};
    for (unsigned tone = 0; tone < TONES; tone++)
        guess.value[tone] = cycles_of(sums[tone][0][1][0] + (float)DAMPING / 4);
    /*
     * The pairs, summed by whether their phase includes the rest's turn, and by how many unit
     * turns.
     */
    float complex by_turns[2][2 * MAX_LAG + 1] = {0};
    for (size_t n = 0; n < all->count; n++) {
        const pair_kind *kind = &all->kinds[n];
        by_turns[kind->slope[REST_TURN] != 0][MAX_LAG + (int)kind->slope[UNIT_TURN]] +=
            residue(kind, guess.value);
    }
    double best = -INFINITY;
    for (int trial = 0; trial < TRIAL_TURNS; trial++) {
        const double turn = (double)trial / TRIAL_TURNS;
        const float complex step = turned(-turn);
        float complex undo = turned(turn * MAX_LAG);
        float complex within = 0;
        float complex across = 0;
        for (int i = 0; i <= 2 * MAX_LAG; i++, undo = times(undo, step)) {
            within += times(by_turns[0][i], undo);
            across += times(by_turns[1][i], undo);
        }
        const double merit = crealf(within) + sqrtf(power_of(across));
        if (merit > best) {
            best = merit;
            guess.value[UNIT_TURN] = turn;
            guess.value[REST_TURN] = -cycles_of(across);
        }
    }
    return guess;
}

void fit_phase(model *params, const examples *seen)
{
    pair_sums sums = {0};
    sum_pairs(sums, seen, params);
    pairs all;
    all.count = 0;
    const double rest_units = params->period_s * params->baud - (params->bits + 2);
    for (unsigned tone = 0; tone < TONES; tone++)
        for (int across = 0; across < 2; across++)
            list_kinds(&all, sums, tone, across, rest_units);

    solution current = {.value = {0, 0, params->unit_turn, params->rest_turn}};
    solution fresh = guess_afresh(&all, sums);
    for (int i = 0; i < NEWTON_STEPS; i++) {
        improve(&current, &all);
        improve(&fresh, &all);
    }
    const solution *best = fresh.merit > REPLACING_RATIO * current.merit ? &fresh : &current;
    params->unit_turn = remainder(best->value[UNIT_TURN], 1);
    params->rest_turn = remainder(best->value[REST_TURN], 1);
    for (unsigned tone = 0; tone < TONES; tone++)
        params->tone_hz[tone] +=
            params->baud / (1 + CAUTION_A_RADIAN * params->coherence.fade) *
            best->value[model_snr(params, tone) > MEASURABLE_SNR ? tone : !tone];
}
