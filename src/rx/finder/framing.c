#include "rx/finder/framing.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/vector.h"

/* Costs are in nats: each is minus the logarithm of a chance. */
#define BIT_COST 0.693F
#define ARRIVAL_COST 4.0F
#define DEPARTURE_COST 4.0F
/* A character starts one period after the last, a step off that, on a usual stop, or anywhere. */
#define ON_CLOCK_COST 0.4F
#define SLIP_COST 1.5F
#define USUAL_STOP_COST 2.3F
#define PAUSE_COST 4.0F
/* The rival's clock slips a step, or it holds a tone, or silence, for any time. */
#define RIVAL_SLIP_COST 2.0F
#define HOLD_COST 3.8F
/* The share of a slip by which the period moves. */
#define PERIOD_PULL 0.3F
#define NEVER (-1e30F)

enum { NONE = -2 * TRIAL_PAD };

bool framing_init(framing *self, size_t room)
{
    *self = (framing){.characters = calloc(room / TRIAL_STEPS, sizeof(framed)),
                      .rival = calloc(room, sizeof(float)),
                      .openings = calloc(room, sizeof(opening)),
                      .closings = calloc(room, sizeof(float)),
                      .mark_total = calloc(room, sizeof(float))};
    return self->characters && self->rival && self->openings && self->closings && self->mark_total;
}

void framing_free(framing *self)
{
    free(self->characters);
    free(self->rival);
    free(self->openings);
    free(self->closings);
    free(self->mark_total);
}

float framing_code_cost(unsigned bits)
{
    return BIT_COST * (float)bits;
}

/* The framing's arrays, indexed by step as the scores are. */
typedef struct {
    const float *mark, *space, *more_mark;
    opening *openings;
    float *closings; /* by the step at which the character starts */
    float *mark_total;
    int frame_steps, first, last;
} board;

VECTORISED static void score_characters(float *restrict out, const float *restrict mark,
                                        const float *restrict space, int count, int bits)
{
    for (int i = 0; i < count; i++)
        out[i] =
            space[i + TRIAL_STEPS] + mark[i + (bits + 2) * TRIAL_STEPS] - BIT_COST * (float)bits;
    for (int unit = 2; unit < bits + 2; unit++)
        for (int i = 0; i < count; i++)
            out[i] += larger(mark[i + unit * TRIAL_STEPS], space[i + unit * TRIAL_STEPS]);
}

static void offer(const board *at, int start, int gap, float cost, float period)
{
    const int next = start + gap;
    if (gap < at->frame_steps - 1 || next > at->last)
        return;
    const float score =
        at->closings[start] + at->mark_total[next] - at->mark_total[start + at->frame_steps] - cost;
    if (score > at->openings[next].score)
        at->openings[next] = (opening){score, period, start, false};
}

static void offer_on_clock(const board *at, int start)
{
    const float period = at->openings[start].period;
    if (period == 0) {
        for (int gap = at->frame_steps; gap <= at->frame_steps + TRIAL_STEPS;
             gap += TRIAL_STEPS / 2)
            offer(at, start, gap, USUAL_STOP_COST, (float)gap);
        return;
    }
    const int usual = (int)(period + 0.5F);
    for (int gap = usual - 1; gap <= usual + 1; gap++)
        offer(at, start, gap, gap == usual ? ON_CLOCK_COST : SLIP_COST,
              period + PERIOD_PULL * ((float)gap - period));
}

static void keep_better(opening *kept, opening other)
{
    if (other.score > kept->score)
        *kept = other;
}

/* Returns the best account of the whole, as the opening that would follow it. */
static opening search(const board *at)
{
    opening quiet = {0, 0, NONE, true};
    opening ready[TRIAL_STEPS]; /* to arrive with a unit of mark, at each of the last few steps */
    for (int i = 0; i < TRIAL_STEPS; i++)
        ready[i] = (opening){-ARRIVAL_COST, 0, NONE, true};
    opening idle = {NEVER, 0, NONE, true};
    for (int step = at->first; step <= at->last + at->frame_steps; step++) {
        opening *unit_ago = &ready[(step - at->first) % TRIAL_STEPS];
        idle.score += at->more_mark[step];
        unit_ago->score += at->mark[step];
        keep_better(&idle, *unit_ago);
        keep_better(&idle, (opening){quiet.score - ARRIVAL_COST, 0, quiet.previous, true});
        if (step - at->frame_steps >= at->first) {
            const int start = step - at->frame_steps;
            keep_better(&idle, (opening){at->closings[start], 0, start, false});
        }
        keep_better(&quiet, (opening){idle.score - DEPARTURE_COST, 0, idle.previous, true});
        *unit_ago = (opening){quiet.score - ARRIVAL_COST, 0, quiet.previous, true};
        if (step > at->last)
            continue;

        const int gap = step - idle.previous;
        const bool clocked = !idle.arrives && gap <= at->frame_steps + LONGEST_REST_STEPS;
        keep_better(&at->openings[step],
                    (opening){idle.score - PAUSE_COST, clocked ? (float)gap : 0, idle.previous,
                              idle.arrives});
        at->closings[step] += at->openings[step].score;
        offer_on_clock(at, step);
    }
    keep_better(&idle, quiet);
    return idle;
}

static void trace_back(framing *self, const board *at, int start, int steps, unsigned bits)
{
    self->count = 0;
    for (; start != NONE; start = at->openings[start].previous) {
        if (start < 0 || start + at->frame_steps > steps)
            continue;
        framed *each = &self->characters[self->count++];
        *each = (framed){start, 0, at->openings[start].arrives, at->openings[start].score};
        for (unsigned bit = 0; bit < bits; bit++) {
            const int end = start + (int)(bit + 2) * TRIAL_STEPS;
            each->code |= (unsigned)(at->mark[end] > at->space[end]) << bit;
        }
    }
    for (size_t i = 0; i < self->count / 2; i++) {
        const framed early = self->characters[self->count - 1 - i];
        self->characters[self->count - 1 - i] = self->characters[i];
        self->characters[i] = early;
    }
}

void framing_read(framing *self, const sounding *heard, unsigned mark, unsigned bits)
{
    self->frame_steps = (int)(bits + 2) * TRIAL_STEPS;
    const board at = {.mark = heard->score[mark],
                      .space = heard->score[!mark],
                      .more_mark = heard->extra[mark],
                      .openings = self->openings + TRIAL_PAD,
                      .closings = self->closings + TRIAL_PAD,
                      .mark_total = self->mark_total + TRIAL_PAD,
                      .frame_steps = self->frame_steps,
                      .first = -self->frame_steps,
                      .last = heard->steps};
    float total = 0;
    for (int step = at.first; step <= at.last + at.frame_steps; step++) {
        at.mark_total[step] = total += at.more_mark[step];
        at.openings[step].score = NEVER;
    }
    score_characters(at.closings + at.first, at.mark + at.first, at.space + at.first,
                     at.last - at.first + 1, (int)bits);
    const opening best = search(&at);
    self->score = best.score;
    trace_back(self, &at, best.previous, heard->steps, bits);
}

void framing_rival(framing *self, const sounding *heard)
{
    float *ready = self->closings + TRIAL_PAD; /* the score with which a unit may start */
    /* Two tones never both go off but by fading, which must be no easier for it than for
     * start-stop. */
    const bool both = heard->heard[MARK_TONE] && heard->heard[SPACE_TONE];
    const float gap_cost = both ? DEPARTURE_COST + ARRIVAL_COST : HOLD_COST;
    float held[TONES] = {NEVER, NEVER};
    float quiet = -HOLD_COST;
    for (int step = -2 * TRIAL_STEPS; step <= 0; step++)
        ready[step] = -HOLD_COST;
    self->rival[0] = 0;
    for (int step = 1; step <= heard->steps + TRIAL_STEPS; step++) {
        const float *before = ready + step - TRIAL_STEPS;
        float best = NEVER;
        for (unsigned tone = 0; tone < TONES; tone++) {
            const float unit = heard->score[tone][step];
            const float slipped =
                larger(before[-1] + unit / TRIAL_STEPS, before[1] - unit / TRIAL_STEPS);
            const float clocked = larger(before[0], slipped - RIVAL_SLIP_COST) + unit - BIT_COST;
            held[tone] = larger(held[tone] + heard->extra[tone][step], clocked - HOLD_COST);
            best = larger(best, larger(clocked, held[tone]));
        }
        quiet = larger(quiet, best - gap_cost);
        self->rival[step] = ready[step] = larger(best, quiet);
    }
    /* Nothing at all costs neither account anything. */
    self->rival_score = larger(0, self->rival[heard->steps + TRIAL_STEPS]);
}
