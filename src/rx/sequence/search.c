#include "rx/sequence/search.h"

#include <float.h>

#include "dsp/phasor.h"
#include "dsp/vector.h"

/* Costs are in nats: each is minus the logarithm of a chance. */
#define BIT_COST 0.693F
/* The clock slips by a step about once in twenty characters. */
#define SLIP_COST 3.0F
/* A pause may end at any of some seventy steps. */
#define PAUSE_LENGTH_COST 4.2F
/* With the signal's coming and going, more than noise ever scores on its own. */
#define ARRIVAL_COST 12.0F
#define DEPARTURE_COST 6.0F
/* For each step of idle. It ends, in a few seconds, a transmission whose mark cannot be heard. */
#define IDLE_COST 0.003F
/* A path this far behind the best has no real chance, allowing for the roughness of the credit. */
#define BEAM 18.0F
/* Scores are brought back to 0 before single precision gets coarse. */
#define HIGHEST_SCORE 4096.0F

typedef struct {
    search *self;
    const baseband *heard;
    const model *belief;
    coherences kinds;
    int64_t first; /* the start time of lane 0 */
    int frame_steps;
} pass;

void search_start(search *self, const model *belief)
{
    for (int row = 0; row < ENDED_ROWS; row++)
        for (unsigned state = 0; state < STATES; state++)
            paths_begin(&self->ended[row][state], belief, IMPOSSIBLE, NO_NODE);
    paths_begin(&self->idle, belief, IMPOSSIBLE, NO_NODE);
    self->absent.score = 0;
    self->absent.origin = NO_NODE | AFTER_GAP;
    self->absent.since = 0;
    self->lattice.next = self->lattice.decided = 0;
    self->lattice.any_decided = false;
    memset(self->mark_credit, 0, sizeof self->mark_credit);
    memset(self->best_credit, 0, sizeof self->best_credit);
    memset(self->last_best, 0, sizeof self->last_best);
    self->credited = 0;
}

/* One whole unit in each lane, the first of them starting at `from`. */
VECTORISED static void hear_unit(stretch *restrict out, const baseband *restrict heard,
                                 unsigned tone, int64_t from, float complex turn)
{
    out->tone = tone;
    out->turn = turn;
    out->jump = 0;
    for (int i = 0; i < LANES; i++)
        out->units[i] = out->heard_units[i] = 1;
    const size_t first = recent(from);
    const size_t last = recent(from + UNIT_STEPS);
    for (unsigned antenna = 0; antenna < heard->antennas; antenna++) {
        const running_sum *sum = &heard->sums[antenna][tone];
        for (size_t i = 0; i < LANES; i++) {
            out->re[antenna][i] = (float)(sum->re[last + i] - sum->re[first + i]) / UNIT_STEPS;
            out->im[antenna][i] = (float)(sum->im[last + i] - sum->im[first + i]) / UNIT_STEPS;
        }
    }
}

/* Mark in one lane, from a step up to that lane's start time. */
static void hear_mark(stretch *out, const pass *now, int lane, int64_t from)
{
    const int64_t steps = now->first + lane > from ? now->first + lane - from : 0;
    out->units[lane] = out->heard_units[lane] = (float)steps / UNIT_STEPS;
    for (unsigned antenna = 0; antenna < now->heard->antennas; antenna++) {
        const float complex mean = baseband_mean(now->heard, antenna, MARK_TONE, from, steps);
        out->re[antenna][lane] = crealf(mean);
        out->im[antenna][lane] = cimagf(mean);
    }
}

/* What each unit that ends in the newest steps would score with nothing known of its phase. */
static void rough_scores(float *score, const baseband *heard, const model *belief, unsigned tone)
{
    stretch unit;
    hear_unit(&unit, heard, tone, heard->steps - 2 * (int64_t)UNIT_STEPS + 1, 1);
    memset(score, 0, LANES * sizeof *score);
    for (unsigned antenna = 0; antenna < belief->antennas; antenna++) {
        const level known = belief->levels[antenna][tone];
        const float weight = known.signal / (known.noise * (known.signal + known.noise));
        const float price = quick_log(1 + known.signal / known.noise) / 2;
        for (int i = 0; i < LANES; i++)
            score[i] += weight * power_of(phasor(unit.re[antenna][i], unit.im[antenna][i])) - price;
    }
}

/* The credit stands in for a score where paths that end a few steps apart must be compared. */
static void extend_credit(search *self, const baseband *heard, const model *belief)
{
    float mark[LANES];
    float space[LANES];
    rough_scores(mark, heard, belief, MARK_TONE);
    rough_scores(space, heard, belief, SPACE_TONE);
    /* Units astride an edge score poorly, so each step takes the best of the last few. */
    float earlier[LANES + 1];
    earlier[LANES] = 0;
    for (int i = LANES - 1; i >= 0; i--)
        earlier[i] = larger(earlier[i + 1], self->last_best[i]);
    float later = 0;
    for (int i = 0; i < LANES; i++, self->credited++) {
        const size_t at = recent(self->credited);
        const size_t next = recent(self->credited + 1);
        self->last_best[i] = larger(mark[i], space[i]);
        later = larger(later, self->last_best[i]);
        self->mark_credit[next] = self->mark_credit[at] + mark[i] / UNIT_STEPS;
        self->best_credit[next] =
            self->best_credit[at] + larger(earlier[i + 1], later) / UNIT_STEPS;
    }
}

static float credit(const double *totals, int64_t from, int64_t to)
{
    return (float)(totals[recent(to)] - totals[recent(from)]);
}

static paths *ended_row(search *self, int64_t start)
{
    return self->ended[(size_t)start / LANES % ENDED_ROWS];
}

static int lane_of(int64_t start)
{
    return (int)((size_t)start % LANES);
}

static unsigned best_state(const paths *row, int lane)
{
    unsigned best = 0;
    for (unsigned state = 1; state < STATES; state++)
        best = row[state].score[lane] > row[best].score[lane] ? state : best;
    return best;
}

/* Paths that start a character one period after their last, give or take a step. */
static void enter_on_clock(paths *entries, const pass *now)
{
    enum { SLIPS = 3, SOURCES = LANES + SLIPS - 1 };
    search *self = now->self;
    const model *belief = now->belief;
    const int64_t earliest = now->first - model_period_steps(belief) - 1;
    const float clock_cost = -logf((float)belief->regularity);
    float owed[SOURCES]; /* the credit from where each source ends up to lane 0 */
    for (int i = 0; i < SOURCES; i++)
        owed[i] = credit(self->mark_credit, earliest + i + now->frame_steps, now->first);

    stretch rest = {.tone = MARK_TONE, .turn = turned(-belief->rest_turn)};
    int chosen[LANES];
    for (unsigned state = 0; state < STATES; state++) {
        float offer[SOURCES];
        for (int i = 0; i < SOURCES; i++)
            offer[i] = ended_row(self, earliest + i)[state].score[lane_of(earliest + i)] + owed[i];
        paths waiting;
        for (int lane = 0; lane < LANES; lane++) {
            const int side = offer[lane] > offer[lane + 2] ? lane : lane + 2;
            const int pick = offer[side] - SLIP_COST > offer[lane + 1] ? side : lane + 1;
            const int64_t start = earliest + pick;
            const int64_t end = start + now->frame_steps;
            paths_copy_lane(&waiting, lane, &ended_row(self, start)[state], lane_of(start),
                            belief->antennas);
            waiting.score[lane] -= clock_cost + (pick != lane + 1 ? SLIP_COST : 0);
            /* A slip can cut into a stop of one unit: that step must not count twice. */
            if (end > now->first + lane)
                waiting.score[lane] += credit(self->mark_credit, end, now->first + lane);
            if (state == 0 || pick != chosen[lane])
                hear_mark(&rest, now, lane, end);
            chosen[lane] = pick;
        }
        paths_advance(&entries[state], &waiting, &rest, belief, &now->kinds);
    }
}

static void depart(search *self, float score, uint32_t origin, int64_t step)
{
    if (score - DEPARTURE_COST > self->absent.score) {
        self->absent.score = score - DEPARTURE_COST;
        self->absent.origin = origin | AFTER_GAP;
        self->absent.since = step;
    }
}

/* The best path that is at rest at each start time, however long it has been so. */
static void enter_from_idle(paths *entry, const pass *now)
{
    search *self = now->self;
    const model *belief = now->belief;
    self->idle.origin[0] = lattice_live_origin(&self->lattice, self->idle.origin[0]);
    self->absent.origin = lattice_live_origin(&self->lattice, self->absent.origin);
    depart(self, self->idle.score[0], self->idle.origin[0], now->first);
    paths arriving;
    paths_begin(&arriving, belief, self->absent.score - ARRIVAL_COST, self->absent.origin);

    stretch pause = {.tone = MARK_TONE, .turn = 1, .jump = PHASE_UNKNOWN};
    paths waiting;
    const paths *held = &self->idle;
    int held_lane = 0;
    int64_t held_since = now->first - 1;
    for (int lane = 0; lane < LANES; lane++) {
        const int64_t step = now->first + lane;
        const int64_t start = step - now->frame_steps;
        const paths *row = ended_row(self, start);
        const paths *ending = &row[best_state(row, lane)];
        const paths *fresh = ending->score[lane] > arriving.score[lane] ? ending : &arriving;
        if (fresh->score[lane] >
            held->score[held_lane] + credit(self->mark_credit, held_since, step)) {
            held = fresh;
            held_lane = lane;
            held_since = step;
        }
        depart(self, ending->score[lane], ending->origin[lane], step);
        paths_copy_lane(&waiting, lane, held, held_lane, belief->antennas);
        waiting.score[lane] -= IDLE_COST * (float)(step - held_since);
        hear_mark(&pause, now, lane, held_since);
    }
    paths_advance(entry, &waiting, &pause, belief, &now->kinds);
    paths_copy_lane(&self->idle, 0, entry, LANES - 1, belief->antennas);
    const float pause_cost = PAUSE_LENGTH_COST - logf(1 - (float)belief->regularity);
    for (int lane = 0; lane < LANES; lane++)
        entry->score[lane] -= pause_cost;
}

/* Each state is reached from two, which differ in the bit that it has forgotten. */
static void add_bit(paths *to, const paths *from, const pass *now, unsigned bit, float complex turn)
{
    const model *belief = now->belief;
    for (unsigned tone = 0; tone < TONES; tone++) {
        stretch unit;
        hear_unit(&unit, now->heard, tone, now->first + (int64_t)(bit + 1) * UNIT_STEPS,
                  tone == SPACE_TONE ? turn : conjf(turn));
        for (unsigned state = 0; state < STATES / 2; state++) {
            paths *kept = &to[2 * state + tone];
            paths rival;
            paths_advance(kept, &from[state], &unit, belief, &now->kinds);
            paths_advance(&rival, &from[state + STATES / 2], &unit, belief, &now->kinds);
            paths_keep_better(kept, &rival, belief->antennas);
            /* The first merges are between pasts, not between readings of this character. */
            for (int lane = 0; 1U << bit < STATES && lane < LANES; lane++)
                kept->margin[lane] = FLT_MAX;
            for (int lane = 0; lane < LANES; lane++)
                kept->code[lane] |= tone << bit;
        }
    }
}

static void record(paths *ended, const pass *now)
{
    const size_t at = recent(now->first);
    for (unsigned state = 0; state < STATES; state++) {
        nodes *kept = &now->self->lattice.states[state];
        paths *row = &ended[state];
        for (int lane = 0; lane < LANES; lane++)
            row->score[lane] -= BIT_COST * (float)now->belief->bits;
        memcpy(kept->score + at, row->score, sizeof row->score);
        memcpy(kept->margin + at, row->margin, sizeof row->margin);
        memcpy(kept->code + at, row->code, sizeof row->code);
        memcpy(kept->origin + at, row->origin, sizeof row->origin);
        for (int lane = 0; lane < LANES; lane++) {
            row->origin[lane] = lattice_origin(now->first + lane, state);
            row->code[lane] = 0;
        }
    }
}

static void try_characters(const pass *now)
{
    const model *belief = now->belief;
    const float complex turn = turned(belief->unit_turn);
    paths rows[2][STATES];
    paths idle;
    enter_on_clock(rows[1], now);
    enter_from_idle(&idle, now);
    paths_keep_better(&rows[1][0], &idle, belief->antennas);

    stretch unit;
    hear_unit(&unit, now->heard, SPACE_TONE, now->first, turn);
    for (unsigned state = 0; state < STATES; state++)
        paths_advance(&rows[0][state], &rows[1][state], &unit, belief, &now->kinds);
    for (unsigned bit = 0; bit < belief->bits; bit++)
        add_bit(rows[~bit & 1], rows[bit & 1], now, bit, turn);

    paths *ended = ended_row(now->self, now->first);
    hear_unit(&unit, now->heard, MARK_TONE, now->first + now->frame_steps - UNIT_STEPS,
              conjf(turn));
    for (unsigned state = 0; state < STATES; state++)
        paths_advance(&ended[state], &rows[belief->bits & 1][state], &unit, belief, &now->kinds);
    record(ended, now);
}

static void rebase_scores(search *self)
{
    const float base = self->absent.score;
    if (base < HIGHEST_SCORE)
        return;
    for (int row = 0; row < ENDED_ROWS; row++)
        for (unsigned state = 0; state < STATES; state++)
            for (int lane = 0; lane < LANES; lane++)
                self->ended[row][state].score[lane] -= base;
    self->idle.score[0] -= base;
    self->absent.score = 0;
}

void search_advance(search *self, const baseband *heard, const model *belief)
{
    pass now = {.self = self,
                .heard = heard,
                .belief = belief,
                .first = self->lattice.next,
                .frame_steps = model_frame_steps(belief)};
    extend_credit(self, heard, belief);
    if (now.first + LANES + now.frame_steps > heard->steps)
        return;
    for (int lane = 0; lane < LANES; lane++)
        coherences_set(&now.kinds, lane, belief->coherence);
    rebase_scores(self);
    try_characters(&now);
    self->lattice.next += LANES;
}

decision search_decide(search *self, const model *belief, int64_t patience_steps)
{
    const int frame_steps = model_frame_steps(belief);
    const int64_t next = self->lattice.next;
    const int64_t newest = self->credited;
    const float to_come = credit(self->best_credit, next, newest);
    tip tips[2 + ENDED_ROWS * LANES * STATES];
    size_t count = 0;
    tips[count++] = (tip){self->absent.origin, self->absent.score};
    tips[count++] = (tip){self->idle.origin[0], self->idle.score[0] + to_come};
    tips[count++] = (tip){self->absent.origin, self->absent.score - ARRIVAL_COST + to_come};

    /* Mistiming costs a strong signal more, so its beam is wider by a unit's score. */
    const float beam = BEAM + to_come * UNIT_STEPS / (float)frame_steps;
    float best = tips[1].promise;
    for (int64_t start = next - 1; start >= next - model_period_steps(belief) - 1; start--) {
        const paths *row = ended_row(self, start);
        const int lane = lane_of(start);
        const float rest = credit(self->best_credit, start + frame_steps, newest);
        for (unsigned state = 0; state < STATES; state++) {
            const float promise = row[state].score[lane] + rest;
            tips[count] = (tip){row[state].origin[lane], promise};
            count += promise > best - beam;
            best = larger(best, promise);
        }
    }
    return lattice_decide(&self->lattice, tips, count, beam, self->absent.since,
                          newest - patience_steps, frame_steps);
}
