#include "rx/framing/sitor_b/slot.h"

#include <float.h>

/* The noise in a slot is seldom more than this many times its mean. */
#define MISFIT_BY_CHANCE 1.5F
/* The chances, from one slot to the next, that the signal vanishes and that it comes back. */
#define FADE_CHANCE 0.002
#define RETURN_CHANCE 0.05

double slot_likelihoods(const slot_scores *self, double weight, double odds[SITOR_SYMBOLS])
{
    const double best = self->of[likeliest(self->of, SITOR_SYMBOLS)];
    double mean = 0;
    for (unsigned symbol = 0; symbol < SITOR_SYMBOLS; symbol++) {
        odds[symbol] = exp(weight * (self->of[symbol] - best));
        mean += odds[symbol] / SITOR_SYMBOLS;
    }
    for (unsigned symbol = 0; symbol < SITOR_SYMBOLS; symbol++)
        odds[symbol] /= mean;
    return weight * best + log(mean);
}

void slot_paths_begin(slot_paths *self, const model *params)
{
    for (int row = 0; row < SYMBOL_ROWS; row++)
        paths_begin(&self->rows[row], params, 0, 0);
    self->faded_chance = 0;
}

static void pass_units(passage *time, const model *params, float units)
{
    for (int lane = 0; lane < LANES; lane++)
        passage_set(time, lane, params->coherence, units);
}

/*
 * Starts every path from the survivor. The model's phase turn between characters absorbs whatever
 * its other terms leave over in a slot.
 */
static void branch_from(slot_paths *self, unsigned survivor, const model *params)
{
    paths start;
    for (int lane = 0; lane < LANES; lane++) {
        paths_copy_lane(&start, lane, &self->rows[survivor / LANES], (int)(survivor % LANES),
                        params->antennas);
        start.score[lane] = 0;
    }
    passage instant;
    pass_units(&instant, params, 0);
    const stretch between = {
        .tone = MARK_TONE, .turn = turned(-params->rest_turn), .unheard = true, .time = &instant};
    for (int row = 0; row < SYMBOL_ROWS; row++)
        paths_advance(&self->rows[row], &start, &between, params);
}

/* Fills in one tone's part of a unit. Returns its power, relative to the noise. */
static float hear_part(stretch *part, const baseband *heard, int64_t from, int steps)
{
    float power = 0;
    for (unsigned antenna = 0; antenna < heard->antennas; antenna++) {
        const float complex mean = baseband_mean(heard, antenna, part->tone, from, steps);
        for (int lane = 0; lane < LANES; lane++) {
            part->re[antenna][lane] = crealf(mean);
            part->im[antenna][lane] = cimagf(mean);
        }
        power += power_of(mean) / heard->params->levels[antenna][part->tone].noise;
    }
    return power * (float)steps / UNIT_STEPS;
}

/* Moves every lane over both tones, and keeps in each the one that its symbol has in this unit. */
static void follow_symbols(slot_paths *self, const stretch *parts, unsigned unit,
                           const model *params)
{
    for (unsigned row = 0; row < SYMBOL_ROWS; row++) {
        paths moved[TONES];
        for (unsigned tone = 0; tone < TONES; tone++)
            paths_advance(&moved[tone], &self->rows[row], &parts[tone], params);
        for (unsigned lane = 0; lane < LANES && row * LANES + lane < SITOR_SYMBOLS; lane++)
            moved[!(sitor_pattern(row * LANES + lane) >> unit & 1)].score[lane] = IMPOSSIBLE;
        paths_take_better(&self->rows[row], &moved[SPACE_TONE], &moved[MARK_TONE],
                          params->antennas);
    }
}

/*
 * A crash, or a signal that stops dead, leaves more unexplained than the model's noise can. Such a
 * slot is scored as if its noise were that much greater, so that the other copy decides.
 */
static slot_scores tempered_scores(const slot_paths *self, float power, const model *params)
{
    slot_scores scores = {0};
    float best = IMPOSSIBLE;
    for (unsigned symbol = 0; symbol < SITOR_SYMBOLS; symbol++) {
        scores.of[symbol] = self->rows[symbol / LANES].score[symbol % LANES];
        best = larger(best, scores.of[symbol]);
    }
    const float noise = (float)(TONES * SLOT_UNITS * params->parts) * (float)params->antennas;
    scores.misfit = larger(1, (power - best) / (MISFIT_BY_CHANCE * noise));
    scores.excess =
        (scores.misfit - 1) * MISFIT_BY_CHANCE * noise / (power - smaller(best, 0) + FLT_MIN);
    for (unsigned symbol = 0; symbol < SITOR_SYMBOLS; symbol++)
        scores.of[symbol] /= scores.misfit;
    return scores;
}

/*
 * Returns the probability that the signal is present. A fade lasts, so within one a slot needs more
 * evidence, in case noise happens to fit.
 */
static double follow_presence(slot_paths *self, const slot_scores *scores)
{
    double unused[SITOR_SYMBOLS];
    const double prior =
        self->faded_chance * (1 - RETURN_CHANCE) + (1 - self->faded_chance) * FADE_CHANCE;
    const double odds_of_fade = prior / (1 - prior) * exp(-slot_likelihoods(scores, 1, unused));
    const double present_chance = 1 / (1 + odds_of_fade);
    self->faded_chance = 1 - present_chance;
    return present_chance;
}

slot_scores slot_paths_hear(slot_paths *self, unsigned survivor, const baseband *heard,
                            int64_t step)
{
    const model *params = heard->params;
    const int part_steps = UNIT_STEPS / params->parts;
    const float complex turns[TONES] = {
        [SPACE_TONE] = turned(params->unit_turn), [MARK_TONE] = turned(-params->unit_turn)};
    passage time;
    pass_units(&time, params, 1 / (float)params->parts);
    branch_from(self, survivor, params);
    float power = 0;
    for (int done = 0; done < SLOT_UNITS * UNIT_STEPS; done += part_steps) {
        stretch parts[TONES];
        for (unsigned tone = 0; tone < TONES; tone++) {
            stretch_init(&parts[tone], tone, done % UNIT_STEPS ? 1 : turns[tone], &time);
            power += hear_part(&parts[tone], heard, step + done, part_steps);
        }
        follow_symbols(self, parts, (unsigned)done / UNIT_STEPS, params);
    }
    slot_scores scores = tempered_scores(self, power, params);
    scores.present_chance = follow_presence(self, &scores);
    return scores;
}
