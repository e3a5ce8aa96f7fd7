/*
 * The kind of transmitter and the rate of fading. A path for each kind follows the decided units,
 * and the kind that foretells them best is taken. The ladder ends in kinds that assume nothing,
 * so the choice is never much worse than a detector with no memory.
 */
#include "dsp/phasor.h"
#include "rx/detect/sequence/fit.h"
#include "rx/detect/sequence/paths.h"

/* A good oscillator's wander; it also keeps a path's concentration finite. */
#define STEADY 1e-4F
/* The turns were fitted to these same examples, which flatters a kind that uses them. In nats. */
#define FITTED_TURNS_COST 3.0F

/* From this rate of fading on, hearing a unit in parts may pay. */
#define FAST_FADE 0.2F

/*
 * A shorter part takes in a wider band, so each part of a unit needs this much SNR and this much
 * shift.
 */
#define PART_SNR 20.0
#define PART_SHIFT_BAUDS 0.5

static const coherence ladder[LANES] = {
    /* The phase carries over from tone to tone, through ever faster fading. */
    {0.005F, STEADY, STEADY},
    {0.02F, STEADY, STEADY},
    {0.04F, STEADY, STEADY},
    {0.08F, STEADY, STEADY},
    {0.16F, STEADY, STEADY},
    {0.35F, STEADY, STEADY},
    {0.8F, STEADY, STEADY},
    {2, STEADY, STEADY},
    /* The phase carries over, but the oscillator or the keying is unsteady. */
    {0.008F, 0.02F, 0.02F},
    {0.008F, 0.005F, 0.3F},
    {0.06F, 0.005F, 0.3F},
    /* The phase lasts only while a tone stays on. */
    {0.008F, 0.01F, PHASE_UNKNOWN},
    {0.06F, 0.01F, PHASE_UNKNOWN},
    {0.25F, 0.01F, PHASE_UNKNOWN},
    /* Only the size of a tone lasts. */
    {0.01F, 0.5F, PHASE_UNKNOWN},
    {0.1F, PHASE_UNKNOWN, PHASE_UNKNOWN},
};

typedef struct {
    paths rows[2];
    int now;
    passage part;
} ladder_paths;

static void pass_time(passage *time, double units)
{
    for (int lane = 0; lane < LANES; lane++)
        passage_set(time, lane, ladder[lane], (float)fmax(0, units));
}

static void follow(ladder_paths *self, const stretch *heard, const model *params)
{
    paths_advance(&self->rows[!self->now], &self->rows[self->now], heard, params);
    self->now = !self->now;
}

static void follow_unit(ladder_paths *self, const heard_unit *unit, const model *params,
                        float complex turn)
{
    const int share = MAX_PARTS / params->parts;
    stretch heard;
    stretch_init(&heard, unit->tone, unit->tone == SPACE_TONE ? turn : conjf(turn), &self->part);
    for (int part = 0; part < params->parts; part++, heard.turn = 1) {
        for (unsigned antenna = 0; antenna < params->antennas; antenna++) {
            float complex sum = 0;
            for (int i = 0; i < share; i++)
                sum += unit->parts[antenna][part * share + i];
            const float complex mean = times(sum, unit->alignment) / (float)share;
            for (int lane = 0; lane < LANES; lane++) {
                heard.re[antenna][lane] = crealf(mean);
                heard.im[antenna][lane] = cimagf(mean);
            }
        }
        follow(self, &heard, params);
    }
}

/* Sets the best kind for the model's number of parts, and returns its score. */
static float climb_ladder(model *params, const examples *seen)
{
    ladder_paths tried = {.now = 0};
    pass_time(&tried.part, 1.0 / params->parts);
    paths_begin(&tried.rows[0], params, 0, 0);
    for (int lane = 0; lane < LANES; lane++)
        tried.rows[0].score[lane] = ladder[lane].jump < PHASE_UNKNOWN ? -FITTED_TURNS_COST : 0;
    const float complex turn = turned(params->unit_turn);
    const unsigned units = params->bits + 2;
    passage usual;
    passage pause;
    pass_time(&usual, params->period_s * params->baud - units);
    stretch rest = {.tone = MARK_TONE, .turn = turned(-params->rest_turn), .unheard = true};
    for (size_t n = 0; n < examples_count(seen); n++) {
        const bool paused = n > 0 && !examples_on_clock(seen, n, params);
        if (paused)
            pass_time(&pause, examples_gap_s(seen, n) * params->baud - units);
        rest.time = paused ? &pause : &usual;
        rest.jump = paused ? PHASE_UNKNOWN : 0;
        follow(&tried, &rest, params);
        for (unsigned i = 0; i < units; i++)
            follow_unit(&tried, &examples_at(seen, n)->units[i], params, turn);
    }
    const float *score = tried.rows[tried.now].score;
    int best = 0;
    for (int lane = 1; lane < LANES; lane++)
        best = score[lane] > score[best] ? lane : best;
    params->coherence = ladder[best];
    return score[best];
}

static bool may_double_parts(const model *params)
{
    const double parts = 2.0 * params->parts;
    const double shift_hz = fabs(params->tone_hz[MARK_TONE] - params->tone_hz[SPACE_TONE]);
    return parts <= MAX_PARTS && params->coherence.fade >= FAST_FADE &&
           shift_hz > PART_SHIFT_BAUDS * parts * params->baud &&
           model_snr(params, MARK_TONE) + model_snr(params, SPACE_TONE) > PART_SNR * parts;
}

void fit_coherence(model *params, const examples *seen)
{
    params->parts = 1;
    float best = climb_ladder(params, seen);
    while (may_double_parts(params)) {
        model finer = *params;
        finer.parts *= 2;
        const float score = climb_ladder(&finer, seen);
        if (score <= best)
            break;
        best = score;
        *params = finer;
    }
}
