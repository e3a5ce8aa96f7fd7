#include "rx/detect/sequence/trellis.h"

#include <float.h>

#include "dsp/vector.h"
#include "rx/detect/sequence/doubts.h"

/* The rows end at `end` and the steps after it; the rough metric evens out that difference. */
static void drop_hopeless(const trellis *self, survivors *column, int64_t end)
{
    float ahead[LANES];
    for (int lane = 0; lane < LANES; lane++)
        ahead[lane] = rough_best(self->rough, end, end + lane);
    float tops[STATES];
    float top = IMPOSSIBLE;
    for (unsigned state = 0; state < STATES; state++) {
        tops[state] = IMPOSSIBLE;
        for (int lane = 0; column->alive[state] && lane < LANES; lane++)
            tops[state] = larger(tops[state], column->states[state].score[lane] - ahead[lane]);
        top = larger(top, tops[state]);
    }
    for (unsigned state = 0; state < STATES; state++)
        column->alive[state] &= tops[state] >= top - self->beam;
}

/* The survivor of a merge is in doubt wherever the loser read otherwise. */
VECTORISED static void note_rival(paths *restrict survivor, const paths *restrict a,
                                  const paths *restrict b)
{
    for (int lane = 0; lane < LANES; lane++)
        survivor->doubts[lane] = doubts_raise(survivor->doubts[lane], a->code[lane] ^ b->code[lane],
                                              fabsf(a->score[lane] - b->score[lane]));
}

/* Each state is reached from two, which differ in the bit that it has forgotten. */
static bool merge(paths *to, const survivors *from, unsigned low, unsigned antennas)
{
    const unsigned high = low + STATES / 2;
    if (from->alive[low] && from->alive[high]) {
        paths_take_better(to, &from->states[low], &from->states[high], antennas);
        note_rival(to, &from->states[low], &from->states[high]);
    } else if (from->alive[low] || from->alive[high]) {
        paths_copy(to, &from->states[from->alive[low] ? low : high], antennas);
    }
    return from->alive[low] || from->alive[high];
}

static void note_bit(paths *row, unsigned bit, unsigned tone)
{
    /*
     * The first merges choose between earlier characters, so they say nothing of this one's margin.
     */
    const bool between_pasts = 1U << bit < STATES;
    for (int lane = 0; lane < LANES; lane++) {
        row->margin[lane] = between_pasts ? FLT_MAX : row->margin[lane];
        row->code[lane] |= tone << bit;
        row->score[lane] -= BIT_COST;
    }
}

static void add_bit(const trellis *self, survivors *to, const survivors *from, unsigned bit)
{
    const int64_t start = self->first + (int64_t)(bit + 1) * UNIT_STEPS;
    for (unsigned tone = 0; tone < TONES; tone++) {
        survivors moved;
        branch_over_unit(self->branch, &moved, from, tone, start);
        for (unsigned low = 0; low < STATES / 2; low++) {
            const unsigned state = 2 * low + tone;
            to->alive[state] =
                merge(&to->states[state], &moved, low, self->branch->params->antennas);
            if (to->alive[state])
                note_bit(&to->states[state], bit, tone);
        }
    }
    drop_hopeless(self, to, start + UNIT_STEPS);
}

void trellis_run(const trellis *self, survivors *entries, survivors *ends)
{
    const model *params = self->branch->params;
    survivors spare;
    survivors *columns[] = {&spare, entries};
    drop_hopeless(self, entries, self->first);
    branch_over_unit(self->branch, columns[0], entries, SPACE_TONE, self->first);
    for (unsigned bit = 0; bit < params->bits; bit++)
        add_bit(self, columns[(bit + 1) % 2], columns[bit % 2], bit);
    branch_over_unit(self->branch, ends, columns[params->bits % 2], MARK_TONE,
                     self->first + model_frame_steps(params) - UNIT_STEPS);
    for (unsigned state = 0; state < STATES; state++)
        if (!ends->alive[state])
            paths_begin(&ends->states[state], params, IMPOSSIBLE, 0);
}
