#include "rx/detect/sequence/search.h"

#include "dsp/vector.h"
#include "rx/detect/sequence/trellis.h"

/* Costs are in nats: each is minus the logarithm of a chance. */
/* The clock slips by a step about once in twenty characters. */
#define SLIP_COST 3.0F
/* A pause may end at any of some seventy steps. */
#define PAUSE_LENGTH_COST 4.2F
/*
 * A slip and a pause each cost this share of timing_noise() more, or flutter would shake the clock
 * loose.
 */
#define SLIP_NOISE_SHARE 0.3F
#define PAUSE_NOISE_SHARE 0.8F
/* The costs of a signal's coming and going, which together are more than noise ever scores. */
#define ARRIVAL_COST 12.0F
#define DEPARTURE_COST 6.0F
/* A signal seldom stops and starts again: it is far more often in a fade, to be ridden through. */
#define RETURN_COST 30.0F
/*
 * The cost of each step of idle. Within a few seconds it ends a transmission whose mark cannot be
 * heard.
 */
#define IDLE_COST 0.003F

/*
 * A row or a state is dropped when it is behind by the beam and by this share of a unit's rough
 * score, which may be that far out; in fast fading, by this much more for each radian.
 */
#define BEAM 14.0F
#define BEAM_SHARE 0.25F
#define BEAM_SHARE_A_RADIAN 4.0F
/* A narrow beam is this share as wide: a third fewer paths, and seldom the best of them lost. */
#define NARROW_SHARE 0.4F

/* Scores are brought back to 0 before single precision gets coarse. */
#define HIGHEST_SCORE 4096.0F

enum { LAST_LANE = LANES - 1, SLIPS = 3, CLOCK_SOURCES = LANES + SLIPS - 1 };

/* For each start time of a row, the best path that is at rest by then. */
typedef struct {
    const paths *row[LANES];
    int lane[LANES];
    int64_t since[LANES];
    float score[LANES];    /* as it came to rest */
    float estimate[LANES]; /* at the start time */
    uint32_t origin[LANES];
} resting;

void search_follow(search *self)
{
    branches_prepare(&self->branch, self->branch.heard, self->branch.params);
    paths_begin(&self->unknown, self->branch.params, IMPOSSIBLE, NO_NODE);
}

void search_start(search *self, const baseband *heard, const model *params)
{
    self->branch.heard = heard;
    self->branch.params = params;
    search_follow(self);
    rough_metric_start(&self->rough);
    lattice_start(&self->lattice);
    self->row_count = ENDED_ROWS - (MAX_BITS - (int)params->bits);
    for (int back = 1; back <= ENDED_ROWS; back++)
        self->places[ENDED_ROWS - back] = (ENDED_ROWS * self->row_count - back) % self->row_count;
    char *room = (char *)self->packed;
    for (int row = 0; row < self->row_count; row++) {
        self->ended[row].tried = false;
        for (unsigned state = 0; state < STATES; state++, room += paths_bytes(params->antennas))
            self->ended[row].states[state] = (paths *)room;
    }
    self->idle = self->unknown;
    self->absent.score = 0;
    self->absent.origin = NO_NODE | AFTER_GAP;
    self->absent.since = 0;
}

static ended_row *row_at(search *self, int64_t start)
{
    return &self->ended[self->places[(size_t)start / LANES % ENDED_ROWS]];
}

static int lane_at(int64_t start)
{
    return (int)((size_t)start % LANES);
}

/* The row that holds the character with this start and state. */
static const paths *ended_at(search *self, int64_t start, unsigned state)
{
    const ended_row *row = row_at(self, start);
    return row->tried && row->alive[state] ? row->states[state] : &self->unknown;
}

static const paths *best_ended_at(search *self, int64_t start)
{
    const paths *best = &self->unknown;
    for (unsigned state = 0; row_at(self, start)->tried && state < STATES; state++)
        if (ended_at(self, start, state)->score[lane_at(start)] > best->score[lane_at(start)])
            best = ended_at(self, start, state);
    return best;
}

static double relative_score_of(const search *self, float score, int64_t step)
{
    return score - self->rough.best_total[recent(step)];
}

static float arrival_score(const search *self)
{
    return self->absent.score - (self->absent.since ? RETURN_COST : ARRIVAL_COST);
}

/* In fast fading, the scores of nearby timings differ by chance by a share of the SNR itself. */
static float timing_noise(const model *params)
{
    return (model_snr(params, MARK_TONE) + model_snr(params, SPACE_TONE)) / 2 *
           smaller(1, params->coherence.fade);
}

static float pause_cost(const model *params)
{
    const float regularity = (float)params->regularity;
    return PAUSE_LENGTH_COST - quick_log(1 - regularity) +
           PAUSE_NOISE_SHARE * regularity * timing_noise(params);
}

static void depart(search *self, float score, uint32_t origin, int64_t step)
{
    if (score - DEPARTURE_COST > self->absent.score) {
        self->absent.score = score - DEPARTURE_COST;
        self->absent.origin = origin | AFTER_GAP;
        self->absent.since = step;
    }
}

/* The idle path is kept until a character that has just ended, or a new arrival, does better. */
static void find_resting(search *self, resting *out, int64_t first)
{
    const model *params = self->branch.params;
    const paths *held = &self->idle;
    int held_lane = LAST_LANE;
    int64_t since = first - 1;
    float score = held->score[held_lane];
    uint32_t origin = lattice_live_origin(&self->lattice, held->origin[held_lane]);
    self->absent.origin = lattice_live_origin(&self->lattice, self->absent.origin);
    depart(self, score, origin, first);
    for (int lane = 0; lane < LANES; lane++) {
        const int64_t step = first + lane;
        const paths *ending = best_ended_at(self, step - model_frame_steps(params));
        const bool arrives = arrival_score(self) > ending->score[lane];
        const float fresh = arrives ? arrival_score(self) : ending->score[lane];
        out->estimate[lane] = score + rough_mark_closely(self->branch.heard, params, since, step);
        /*
         * A few steps of a faint mark seem to lower the score, so without the second test a new
         * arrival would replace the last one at every step.
         */
        if (fresh > out->estimate[lane] && (!arrives || fresh > score)) {
            held = arrives ? &self->unknown : ending;
            held_lane = lane;
            since = step;
            score = out->estimate[lane] = fresh;
            origin = arrives ? self->absent.origin : ending->origin[lane];
        }
        depart(self, ending->score[lane], ending->origin[lane], step);
        out->row[lane] = held;
        out->lane[lane] = held_lane;
        out->since[lane] = since;
        out->score[lane] = score - IDLE_COST * (float)(step - since);
        out->origin[lane] = origin;
    }
}

/* Brings the resting paths up to their start times, from `first_lane` on, as the new idle row. */
static void advance_idle(search *self, resting *rest, int64_t first, int first_lane)
{
    paths waiting;
    paths_copy(&waiting, &self->unknown, self->branch.params->antennas);
    for (int lane = 0; lane < first_lane; lane++)
        rest->since[lane] = first + lane;
    for (int lane = first_lane; lane < LANES; lane++) {
        paths_copy_lane(&waiting, lane, rest->row[lane], rest->lane[lane],
                        self->branch.params->antennas);
        waiting.score[lane] = rest->score[lane];
        waiting.origin[lane] = rest->origin[lane];
    }
    branch_over_rest(&self->branch, &self->idle, &waiting, rest->since, first, false);
}

static float beam_width(const search *self, int64_t first)
{
    const model *params = self->branch.params;
    const int frame_steps = model_frame_steps(params);
    const float unit_score =
        rough_best(&self->rough, first, first + frame_steps) * UNIT_STEPS / (float)frame_steps;
    return (self->narrow ? NARROW_SHARE : 1) *
           (BEAM + (BEAM_SHARE + BEAM_SHARE_A_RADIAN * params->coherence.fade) * unit_score);
}

/* Whether any start unit in this row has a hope, against idle and against characters under way. */
static bool is_worth_trying(search *self, const resting *rest, int64_t first)
{
    const int frame_steps = model_frame_steps(self->branch.params);
    const float beam = beam_width(self, first);
    double under_way = IMPOSSIBLE;
    for (int64_t start = first + 2 * (int64_t)LANES - frame_steps; start < first; start += LANES)
        if (row_at(self, start)->tried)
            under_way = greater(under_way, row_at(self, start)->relative_score);
    /* The resting paths stand for those on the clock, but for one that slips into the last lane. */
    const float late = best_ended_at(self, first + LANES - frame_steps)->score[0];
    for (int lane = 0; lane < LANES; lane++) {
        const int64_t step = first + lane;
        const float before =
            lane == LAST_LANE ? larger(late, rest->estimate[lane]) : rest->estimate[lane];
        const float space = rough_unit(&self->rough, SPACE_TONE, step);
        if (space > rough_unit(&self->rough, MARK_TONE, step) - beam &&
            relative_score_of(self, before + space, step + UNIT_STEPS) > under_way - beam)
            return true;
    }
    return false;
}

/*
 * Fills `entry` with the paths of one state that start a character one period after their last,
 * give or take a step. False if there are none.
 */
static bool enter_on_clock(search *self, paths *entry, unsigned state, int64_t first)
{
    const model *params = self->branch.params;
    const int frame_steps = model_frame_steps(params);
    const int64_t earliest = first - model_period_steps(params) - 1;
    const float clock_cost = -quick_log((float)params->regularity);
    const float slip_cost = SLIP_COST + SLIP_NOISE_SHARE * timing_noise(params);
    const paths *sources[CLOCK_SOURCES];
    bool any = false;
    for (int i = 0; i < CLOCK_SOURCES; i++) {
        sources[i] = ended_at(self, earliest + i, state);
        any |= sources[i] != &self->unknown;
    }
    if (!any)
        return false;
    float offer[CLOCK_SOURCES];
    for (int i = 0; i < CLOCK_SOURCES; i++)
        offer[i] = sources[i]->score[lane_at(earliest + i)] +
                   rough_mark(&self->rough, earliest + i + frame_steps, first);
    paths waiting;
    int64_t since[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        const int side = offer[lane] > offer[lane + 2] ? lane : lane + 2;
        const bool slips = offer[side] - slip_cost > offer[lane + 1];
        const int64_t start = earliest + (slips ? side : lane + 1);
        since[lane] = start + frame_steps;
        paths_copy_lane(&waiting, lane, sources[start - earliest], lane_at(start),
                        params->antennas);
        waiting.score[lane] -= clock_cost + (slips ? slip_cost : 0);
        /* A slip can cut into a stop of one unit: that step must not count twice. */
        if (since[lane] > first + lane)
            waiting.score[lane] -= rough_mark(&self->rough, first + lane, since[lane]);
    }
    branch_over_rest(&self->branch, entry, &waiting, since, first, true);
    return true;
}

/*
 * Gathers the paths that enter a row. The idle paths compete for state 0; any state would do, since
 * a state only holds a survivor.
 */
static void enter(search *self, survivors *entries, int64_t first)
{
    const model *params = self->branch.params;
    const float cost = pause_cost(params);
    paths paused;
    paths clocked;
    paths_copy(&paused, &self->idle, params->antennas);
    for (int lane = 0; lane < LANES; lane++)
        paused.score[lane] -= cost;
    const bool any = enter_on_clock(self, &clocked, 0, first);
    paths_take_better(&entries->states[0], any ? &clocked : &self->unknown, &paused,
                      params->antennas);
    entries->alive[0] = true;
    for (unsigned state = 1; state < STATES; state++)
        entries->alive[state] = enter_on_clock(self, &entries->states[state], state, first);
}

static void try_row(search *self, int64_t first)
{
    const int64_t end = first + model_frame_steps(self->branch.params);
    const trellis character = {&self->branch, &self->rough, first, beam_width(self, first)};
    ended_row *ended = row_at(self, first);
    survivors entries;
    survivors ends;
    enter(self, &entries, first);
    trellis_run(&character, &entries, &ends);
    lattice_record(&self->lattice, ends.states);
    for (unsigned state = 0; state < STATES; state++) {
        ended->alive[state] = ends.alive[state];
        if (ends.alive[state])
            paths_copy(ended->states[state], &ends.states[state], self->branch.params->antennas);
    }
    ended->tried = true;
    ended->relative_score = IMPOSSIBLE;
    for (int lane = 0; lane < LANES; lane++)
        ended->relative_score = greater(
            ended->relative_score,
            relative_score_of(self, best_ended_at(self, first + lane)->score[lane], end + lane));
}

static void rebase(search *self)
{
    const float base = self->absent.score;
    for (int row = 0; row < self->row_count; row++) {
        self->ended[row].relative_score -= base;
        for (unsigned state = 0; self->ended[row].tried && state < STATES; state++)
            for (int lane = 0; self->ended[row].alive[state] && lane < LANES; lane++)
                self->ended[row].states[state]->score[lane] -= base;
    }
    self->idle.score[LAST_LANE] -= base;
    self->absent.score = 0;
}

void search_advance(search *self)
{
    const int64_t first = self->lattice.next;
    rough_metric_extend(&self->rough, self->branch.heard, self->branch.params);
    if (first + LANES + model_frame_steps(self->branch.params) > self->rough.steps)
        return;
    if (self->absent.score > HIGHEST_SCORE)
        rebase(self);
    self->places[first / LANES % ENDED_ROWS] = (int)(first / LANES % self->row_count);
    resting rest;
    find_resting(self, &rest, first);
    const bool worth_trying = is_worth_trying(self, &rest, first);
    advance_idle(self, &rest, first, worth_trying ? 0 : LAST_LANE);
    row_at(self, first)->tried = false;
    if (worth_trying)
        try_row(self, first);
    self->lattice.next += LANES;
}

decision search_decide(search *self, int64_t patience_steps)
{
    const int frame_steps = model_frame_steps(self->branch.params);
    const int64_t next = self->lattice.next;
    const int64_t newest = self->rough.steps;
    const float to_come = rough_best(&self->rough, next, newest);
    path_end ends[3 + ENDED_ROWS * LANES * STATES];
    size_t count = 0;
    ends[count++] = (path_end){self->absent.origin, self->absent.score, 0};
    ends[count++] = (path_end){self->absent.origin, arrival_score(self), to_come};
    ends[count++] = (path_end){self->idle.origin[LAST_LANE], self->idle.score[LAST_LANE], to_come};
    for (int64_t start = next - model_period_steps(self->branch.params) - 1; start < next;
         start++) {
        const ended_row *row = row_at(self, start);
        const int lane = lane_at(start);
        for (unsigned state = 0; row->tried && state < STATES; state++)
            if (row->alive[state])
                ends[count++] =
                    (path_end){row->states[state]->origin[lane], row->states[state]->score[lane],
                               rough_best(&self->rough, start + frame_steps, newest)};
    }
    return lattice_decide(&self->lattice, ends, count, self->absent.since, newest - patience_steps,
                          frame_steps);
}
