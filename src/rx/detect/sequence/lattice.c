#include "rx/detect/sequence/lattice.h"

#include <math.h>
#include <stdlib.h>

#include "dsp/vector.h"
#include "rx/detect/sequence/doubts.h"

/* Paths whose characters start within this of each other are taken to mean the same one. */
enum { SAME_START_STEPS = UNIT_STEPS / 3 };

/* A path that is this many nats behind the best has no real chance. */
#define HOPELESS 18.0F
/* In fast fading, the estimate of a path's score still to come may be out by this share. */
#define DOUBTED_SHARE 0.6F

/* A margin overstates the odds, for rivals of other timing and errors of the model are left out. */
#define MARGIN_TRUST 0.7

/* The oldest thing on a path that has not been decided. */
typedef struct {
    bool gap;       /* the signal was absent before anything else */
    bool character; /* there is an undecided character */
    int64_t step;
    unsigned state;
} oldest_open;

void lattice_start(lattice *self)
{
    self->next = self->decided = 0;
    self->any_decided = false;
}

void lattice_record(lattice *restrict self, paths *restrict states)
{
    const size_t at = recent(self->next);
    for (unsigned state = 0; state < STATES; state++) {
        nodes *kept = &self->states[state];
        paths *row = &states[state];
        memcpy(kept->score + at, row->score, sizeof row->score);
        memcpy(kept->margin + at, row->margin, sizeof row->margin);
        memcpy(kept->doubts + at, row->doubts, sizeof row->doubts);
        memcpy(kept->origin + at, row->origin, sizeof row->origin);
        /* Unrolled whole, this loop would not be vectorised. */
#pragma GCC unroll 1
        for (unsigned lane = 0; lane < LANES; lane++) {
            kept->code[at + lane] = (uint16_t)row->code[lane];
            row->origin[lane] = ((uint32_t)at + lane) * STATES + state;
            row->code[lane] = row->doubts[lane] = 0;
        }
    }
}

static int64_t origin_step(const lattice *self, uint32_t origin)
{
    const int64_t newest = self->next - 1;
    return newest - (int64_t)recent(newest - (int64_t)(origin / STATES % RECENT_STEPS));
}

static bool is_open(const lattice *self, uint32_t origin)
{
    return !(origin & NO_NODE) && origin_step(self, origin) >= self->decided;
}

uint32_t lattice_live_origin(const lattice *self, uint32_t origin)
{
    return is_open(self, origin) ? origin : (origin & AFTER_GAP) | NO_NODE;
}

static oldest_open trace(const lattice *self, uint32_t origin)
{
    oldest_open found = {.step = self->next};
    while (is_open(self, origin) && origin_step(self, origin) < found.step) {
        found.character = true;
        found.step = origin_step(self, origin);
        found.state = origin % STATES;
        origin = self->states[found.state].origin[recent(found.step)];
    }
    found.gap = (origin & AFTER_GAP) && self->any_decided;
    return found;
}

static unsigned code_at(const lattice *self, oldest_open node)
{
    return self->states[node.state].code[recent(node.step)];
}

static bool agree(const lattice *self, oldest_open a, oldest_open b)
{
    if (a.gap || b.gap)
        return a.gap == b.gap;
    return a.character && b.character && llabs(a.step - b.step) <= SAME_START_STEPS &&
           code_at(self, a) == code_at(self, b);
}

static float expected_score(const path_end *end)
{
    return end->score + end->to_come;
}

static bool all_agree(const lattice *self, const path_end *ends, size_t count, const path_end *best,
                      oldest_open first)
{
    for (size_t i = 0; i < count; i++) {
        const float doubt = DOUBTED_SHARE * fabsf(ends[i].to_come - best->to_come);
        if (expected_score(&ends[i]) + doubt > expected_score(best) - HOPELESS &&
            !agree(self, first, trace(self, ends[i].origin)))
            return false;
    }
    return true;
}

/* The chance that the character is right, less the chance that its closest rival is. */
static double confidence_of(const lattice *self, oldest_open node)
{
    const size_t at = recent(node.step);
    const nodes *own = &self->states[node.state];
    float margin = own->margin[at];
    for (unsigned state = 0; state < STATES; state++)
        if (state != node.state)
            margin = smaller(margin, own->score[at] - self->states[state].score[at]);
    return tanh(MARGIN_TRUST * larger(0, margin) / 2);
}

/*
 * The last two bits have been through no merge yet. Their rivals are the other states that start at
 * the same step.
 */
static void find_bit_margins(const lattice *self, oldest_open node, float *margins)
{
    const size_t at = recent(node.step);
    const nodes *own = &self->states[node.state];
    for (unsigned bit = 0; bit < RTTY_MAX_BITS; bit++) {
        float margin = doubts_margin(own->doubts[at], bit);
        for (const nodes *rival = self->states; rival < self->states + STATES; rival++)
            if ((rival->code[at] ^ own->code[at]) >> bit & 1)
                margin = smaller(margin, own->score[at] - rival->score[at]);
        margins[bit] = (float)MARGIN_TRUST * larger(0, margin);
    }
}

decision lattice_decide(lattice *self, const path_end *ends, size_t end_count, int64_t quiet_since,
                        int64_t deadline, int frame_steps)
{
    const path_end *best = ends;
    float most = expected_score(best);
    for (size_t i = 1; i < end_count; i++) {
        if (expected_score(&ends[i]) > most) {
            best = &ends[i];
            most = expected_score(best);
        }
    }
    const oldest_open first = trace(self, best->origin);
    if (!first.gap && !first.character)
        return (decision){.kind = DECISION_WAIT};

    const int64_t since = first.gap && best == ends ? quiet_since : first.step;
    if (since >= deadline && !all_agree(self, ends, end_count, best, first))
        return (decision){.kind = DECISION_WAIT};
    if (first.gap)
        return (decision){.kind = DECISION_GONE};

    /* A later best path may place this character a little differently: it must not print twice. */
    self->decided = first.step + frame_steps - 2 * (int64_t)UNIT_STEPS;
    self->any_decided = true;
    decision made = {.kind = DECISION_CHARACTER,
                     .step = first.step,
                     .code = code_at(self, first),
                     .confidence = confidence_of(self, first)};
    find_bit_margins(self, first, made.bit_margins);
    return made;
}
