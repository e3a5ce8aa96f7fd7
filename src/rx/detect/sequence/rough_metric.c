#include "rx/detect/sequence/rough_metric.h"

#include "dsp/vector.h"

void rough_metric_start(rough_metric *self)
{
    memset(self, 0, sizeof *self);
}

static void score_units(float *restrict score, const baseband *heard, const model *params,
                        unsigned tone, int64_t first_end)
{
    memset(score, 0, UNIT_STEPS * sizeof *score);
    for (unsigned antenna = 0; antenna < params->antennas; antenna++) {
        float re[UNIT_STEPS];
        float im[UNIT_STEPS];
        baseband_means(heard, antenna, tone, first_end - UNIT_STEPS, UNIT_STEPS, re, im);
        const level known = params->levels[antenna][tone];
        const float weight = known.signal / (known.signal + known.noise) / known.noise;
        /* Half of what a tone of unknown gain would pay, since a path knows something of it. */
        const float price = quick_log(1 + known.signal / known.noise) / 2;
        for (int i = 0; i < UNIT_STEPS; i++)
            score[i] += weight * (re[i] * re[i] + im[i] * im[i]) - price;
    }
}

static float better_tone(const rough_metric *self, int64_t step)
{
    return larger(self->unit[MARK_TONE][recent(step)], self->unit[SPACE_TONE][recent(step)]);
}

void rough_metric_extend(rough_metric *self, const baseband *heard, const model *params)
{
    const int64_t first = self->steps;
    for (unsigned tone = 0; tone < TONES; tone++)
        score_units(&self->unit[tone][recent(first)], heard, params, tone, first + 1);

    /* A unit that lies astride an edge scores poorly, so each step takes the best of a unit's. */
    float earlier[UNIT_STEPS] = {0};
    for (int i = UNIT_STEPS - 1; i > 0; i--)
        earlier[i - 1] = larger(earlier[i], better_tone(self, first - UNIT_STEPS + i));
    float later = 0;
    double mark = self->mark_total[recent(first)];
    double best = self->best_total[recent(first)];
    for (int i = 0; i < UNIT_STEPS; i++) {
        later = larger(later, better_tone(self, first + i));
        self->mark_total[recent(first + i + 1)] = mark +=
            self->unit[MARK_TONE][recent(first + i)] / UNIT_STEPS;
        self->best_total[recent(first + i + 1)] = best += larger(earlier[i], later) / UNIT_STEPS;
    }
    self->steps += UNIT_STEPS;
}

float rough_mark_closely(const baseband *heard, const model *params, int64_t from, int64_t to)
{
    const int64_t part_steps = UNIT_STEPS / params->parts;
    float score = 0;
    for (; from < to; from += part_steps) {
        const int64_t steps = to - from < part_steps ? to - from : part_steps;
        for (unsigned antenna = 0; antenna < params->antennas; antenna++) {
            const float power = power_of(baseband_mean(heard, antenna, MARK_TONE, from, steps));
            /* Less the 1 that noise alone would show. */
            score +=
                power * (float)steps / (UNIT_STEPS * params->levels[antenna][MARK_TONE].noise) - 1;
        }
    }
    return score;
}
