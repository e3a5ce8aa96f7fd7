/*
 * The kind of transmitter and the rate of fading. A path for each kind follows the decided units,
 * and the kind that foretells them best is taken. The ladder ends in kinds that assume nothing,
 * so the choice is never much worse than a detector with no memory.
 */
#include "dsp/phasor.h"
#include "rx/sequence/fit.h"
#include "rx/sequence/paths.h"

/* A good oscillator's wander; it also keeps a path's sureness finite. */
#define STEADY 1e-4F
/* The turns were fitted to these same examples, which flatters a kind that uses them. In nats. */
#define FITTED_TURNS_COST 3.0F

static const coherence ladder[LANES] = {
    /* The phase carries over from tone to tone, through ever faster fading. */
    {0.0005F, STEADY, STEADY},
    {0.003F, STEADY, STEADY},
    {0.01F, STEADY, STEADY},
    {0.03F, STEADY, STEADY},
    {0.08F, STEADY, STEADY},
    {0.2F, STEADY, STEADY},
    {0.5F, STEADY, STEADY},
    {1, STEADY, STEADY},
    /* It does, but the oscillator or the keying is unsteady. */
    {0.001F, 0.02F, 0.02F},
    {0.001F, 0.005F, 0.3F},
    {0.015F, 0.005F, 0.3F},
    /* It lasts only while a tone stays on. */
    {0.001F, 0.01F, PHASE_UNKNOWN},
    {0.015F, 0.01F, PHASE_UNKNOWN},
    {0.07F, 0.01F, PHASE_UNKNOWN},
    /* Only the size of a tone lasts. */
    {0.003F, 0.5F, PHASE_UNKNOWN},
    {0.03F, PHASE_UNKNOWN, PHASE_UNKNOWN},
};

typedef struct {
    paths rows[2];
    int now;
    coherences kinds;
} bank;

static void follow(bank *self, stretch *heard, const model *belief, float units, float heard_units)
{
    for (int lane = 0; lane < LANES; lane++) {
        heard->units[lane] = units;
        heard->heard_units[lane] = heard_units;
    }
    paths_advance(&self->rows[!self->now], &self->rows[self->now], heard, belief, &self->kinds);
    self->now = !self->now;
}

static void follow_unit(bank *self, const heard_unit *unit, const model *belief, float complex turn)
{
    stretch heard;
    heard.tone = unit->tone;
    heard.turn = unit->tone == SPACE_TONE ? turn : conjf(turn);
    heard.jump = 0;
    for (unsigned antenna = 0; antenna < belief->antennas; antenna++) {
        for (int lane = 0; lane < LANES; lane++) {
            heard.re[antenna][lane] = crealf(unit->aligned[antenna]);
            heard.im[antenna][lane] = cimagf(unit->aligned[antenna]);
        }
    }
    follow(self, &heard, belief, 1, 1);
}

void fit_coherence(model *belief, const examples *seen)
{
    bank tried = {.now = 0};
    paths_begin(&tried.rows[0], belief, 0, 0);
    for (int lane = 0; lane < LANES; lane++) {
        coherences_set(&tried.kinds, lane, ladder[lane]);
        tried.rows[0].score[lane] = ladder[lane].jump < PHASE_UNKNOWN ? -FITTED_TURNS_COST : 0;
    }
    const float complex turn = turned(belief->unit_turn);
    const unsigned units = belief->bits + 2;
    stretch rest = {.tone = MARK_TONE, .turn = turned(-belief->rest_turn)};
    for (size_t n = 0; n < examples_count(seen); n++) {
        rest.jump = examples_on_clock(seen, n, belief) ? 0 : PHASE_UNKNOWN;
        if (n)
            follow(&tried, &rest, belief,
                   (float)fmax(0, examples_gap_s(seen, n) * belief->baud - units), 0);
        for (unsigned i = 0; i < units; i++)
            follow_unit(&tried, &examples_at(seen, n)->units[i], belief, turn);
    }
    const float *score = tried.rows[tried.now].score;
    int best = 0;
    for (int lane = 1; lane < LANES; lane++)
        best = score[lane] > score[best] ? lane : best;
    belief->coherence = ladder[best];
}
