#include "rx/detect/sequence/branches.h"

#include <string.h>

static void copy_length(passage *to, int lane, const branches *self, int64_t steps)
{
    const passage *from = &self->lengths[steps / LANES];
    for (size_t row = 0; row < PASSAGE_ROWS; row++)
        to->rows[row][lane] = from->rows[row][steps % LANES];
}

void branches_prepare(branches *self, const baseband *heard, const model *params)
{
    self->heard = heard;
    self->params = params;
    self->unit_turn = turned(params->unit_turn);
    self->rest_turn = turned(-params->rest_turn);
    for (int steps = 0; steps <= UNIT_STEPS; steps++)
        passage_set(&self->lengths[steps / LANES], steps % LANES, params->coherence,
                    (float)steps / UNIT_STEPS);
    for (int lane = 0; lane < LANES; lane++)
        copy_length(&self->part, lane, self, UNIT_STEPS / params->parts);
}

void branch_over_unit(const branches *self, survivors *to, const survivors *from, unsigned tone,
                      int64_t first)
{
    const model *params = self->params;
    const int steps = UNIT_STEPS / params->parts;
    const paths *states = from->states;
    paths between[STATES];
    stretch part;
    stretch_init(&part, tone, tone == SPACE_TONE ? self->unit_turn : conjf(self->unit_turn),
                 &self->part);
    for (int left = params->parts; left > 0; left--, first += steps, part.turn = 1) {
        for (unsigned antenna = 0; antenna < params->antennas; antenna++)
            baseband_means(self->heard, antenna, tone, first, steps, part.re[antenna],
                           part.im[antenna]);
        paths *next = left % 2 ? to->states : between;
        for (unsigned state = 0; state < STATES; state++)
            if (from->alive[state])
                paths_advance(&next[state], &states[state], &part, params);
        states = next;
    }
    memcpy(to->alive, from->alive, sizeof to->alive);
}

/*
 * A rest is divided into parts of the same length as a unit's, or fading would favour whichever was
 * divided more finely.
 */
void branch_over_rest(const branches *self, paths *to, const paths *from, const int64_t *since,
                      int64_t first, bool on_clock)
{
    const model *params = self->params;
    const int64_t part_steps = UNIT_STEPS / params->parts;
    int64_t longest = 1;
    for (int lane = 0; lane < LANES; lane++)
        longest = first + lane - since[lane] > longest ? first + lane - since[lane] : longest;

    paths between;
    passage time;
    stretch part;
    stretch_init(&part, MARK_TONE, on_clock ? self->rest_turn : 1, &time);
    part.jump = on_clock ? 0 : PHASE_UNKNOWN;
    for (int64_t done = 0; done < longest; done += part_steps, part.turn = 1) {
        for (int lane = 0; lane < LANES; lane++) {
            const int64_t left = first + lane - since[lane] - done;
            const int64_t steps = left < 0 ? 0 : left < part_steps ? left : part_steps;
            copy_length(&time, lane, self, steps);
            for (unsigned antenna = 0; antenna < params->antennas; antenna++) {
                const float complex mean =
                    baseband_mean(self->heard, antenna, MARK_TONE, since[lane] + done, steps);
                part.re[antenna][lane] = crealf(mean);
                part.im[antenna][lane] = cimagf(mean);
            }
        }
        paths *next = (longest - done - 1) / part_steps % 2 ? &between : to;
        paths_advance(next, from, &part, params);
        from = next;
    }
}
