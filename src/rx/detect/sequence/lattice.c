#include "rx/detect/sequence/lattice.h"

#include <math.h>
#include <stdlib.h>

#include "dsp/vector.h"
#include "rx/detect/sequence/doubts.h"

/* Paths whose characters start within this of each other are taken to mean the same one. */
enum { SAME_START_STEPS = UNIT_STEPS / 3 };

/* A path that is this many nats behind the best has no real chance. */
#define HOPELESS 18.0F
/* In fast fading, what is still to come may be out by this share of itself. */
#define DOUBTED_SHARE 0.6F

/* A margin overstates the odds, for rivals of other timing and errors of the model are left out. */
#define MARGIN_TRUST 0.7

/* The oldest thing on a path that has not been decided. */
typedef struct {
    bool gap;       /* the signal was absent before anything else */
    bool character; /* there is an undecided character */
    int64_t step;
    unsigned state;
} outset;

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

static outset trace(const lattice *self, uint32_t origin)
{
    outset found = {.step = self->next};
    while (is_open(self, origin) && origin_step(self, origin) < found.step) {
        found.character = true;
        found.step = origin_step(self, origin);
        found.state = origin % STATES;
        origin = self->states[found.state].origin[recent(found.step)];
    }
    found.gap = (origin & AFTER_GAP) && self->any_decided;
    return found;
}

static unsigned code_at(const lattice *self, outset node)
{
    return self->states[node.state].code[recent(node.step)];
}

static bool agree(const lattice *self, outset a, outset b)
{
    if (a.gap || b.gap)
        return a.gap == b.gap;
    return a.character && b.character && llabs(a.step - b.step) <= SAME_START_STEPS &&
           code_at(self, a) == code_at(self, b);
}

static float promise(const tip *end)
{
    return end->score + end->to_come;
}

static bool all_agree(const lattice *self, const tip *tips, size_t count, const tip *best,
                      outset first)
{
    for (size_t i = 0; i < count; i++) {
        const float doubt = DOUBTED_SHARE * fabsf(tips[i].to_come - best->to_come);
        if (promise(&tips[i]) + doubt > promise(best) - HOPELESS &&
            !agree(self, first, trace(self, tips[i].origin)))
            return false;
    }
    return true;
}

/* The chance that the character is right, less the chance that its closest rival is. */
static double confidence_of(const lattice *self, outset node)
{
    const size_t at = recent(node.step);
    const nodes *own = &self->states[node.state];
    float margin = own->margin[at];
    for (unsigned state = 0; state < STATES; state++)
        if (state != node.state)
            margin = smaller(margin, own->score[at] - self->states[state].score[at]);
    return tanh(MARGIN_TRUST * larger(0, margin) / 2);
}

/* The last bits have met no rival yet: theirs are the other states of the same node. */
static void find_bit_margins(const lattice *self, outset node, float *margins)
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

decision lattice_decide(lattice *self, const tip *tips, size_t tip_count, int64_t quiet_since,
                        int64_t deadline, int frame_steps)
{
    const tip *best = tips;
    float most = promise(best);
    for (size_t i = 1; i < tip_count; i++) {
        if (promise(&tips[i]) > most) {
            best = &tips[i];
            most = promise(best);
        }
    }
    const outset first = trace(self, best->origin);
    if (!first.gap && !first.character)
        return (decision){.kind = DECISION_WAIT};

    const int64_t since = first.gap && best == tips ? quiet_since : first.step;
    if (since >= deadline && !all_agree(self, tips, tip_count, best, first))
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
