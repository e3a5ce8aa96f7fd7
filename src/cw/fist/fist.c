#include "cw/fist/fist.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "cw/fist/path.h"
#include "dsp/vector.h"

/* Paths within this of the best must agree on an element, before it is reported. In nats. */
#define LIKELY_COST 8.0F
/* A path that is in mid-element has yet to pay for its lengths, which as a rule cost this. */
#define UNPAID_COST 3.0F
/* What a model with no rules of timing would pay for a run's two edges, at this length of dot. */
#define FREE_RUN_DOT_S 0.05F
#define FREE_RUN_COST 2.0F
/* No element costs less than this, however well it was foretold. */
#define MIN_ELEMENT_COST (-1.0F)
/*
 * The beam holds this many paths that end with the latest mark, and this many that end with an
 * earlier one.
 */
enum { MAX_NEW_PATHS = 24, MAX_OLD_PATHS = 32, MAX_PATHS = MAX_NEW_PATHS + MAX_OLD_PATHS };
/* Noise may cut a weak dash into this many runs. */
enum { KEPT_RUNS = 32 };

/* No element waits longer than this for the paths to agree. */
#define LONGEST_WAIT_S 3.0
/*
 * A longer space counts as LONGEST_SPACE_S. The space before the first mark has no true length, and
 * counts as FIRST_SPACE_S.
 */
#define LONGEST_SPACE_S 20.0
#define FIRST_SPACE_S 3.0
/* Two edges at one time would make a length with no logarithm. */
#define SHORTEST_RUN_S 1e-4
/*
 * A letter is over after this many word spaces of silence. The time has limits, because the speed
 * may be misjudged.
 */
#define REST_WORD_SPACES 2.0
#define SHORTEST_REST_S 0.8
#define LONGEST_REST_S 2.5

typedef struct {
    double from_s;
    float evidence;
    float glitch_cost; /* of its edges and its length, if it is a glitch */
} heard_run;

struct fist {
    fist_on_element *on_element;
    void *context;
    heard_run runs[KEPT_RUNS]; /* a ring */
    uint64_t run_count;
    double end_s;
    float jitter_s;

    path *paths[MAX_PATHS]; /* those in use come first */
    unsigned path_count;
    path pool[MAX_PATHS];
    step_list steps;
};

static const heard_run *run_at(const fist *self, uint64_t number)
{
    return &self->runs[number % KEPT_RUNS];
}

/* A run that is read as its opposite was either noise or a glitch. */
static overruling overrule(const path *by, const heard_run *run)
{
    const float as_glitch = run->glitch_cost + by->noise.glitch_cost;
    const float cost = smaller(run->evidence, as_glitch);
    const float free_cost = larger(
        0, FREE_RUN_COST + 2 * (by->sender.next[LENGTH_DOT].middle.log_s - logf(FREE_RUN_DOT_S)));
    return (overruling){cost, larger(0, cost - free_cost), as_glitch < run->evidence};
}

static void add_overruling(overruling *sum, overruling more, int sign)
{
    sum->cost += (float)sign * more.cost;
    sum->excess += (float)sign * more.excess;
    sum->glitches += (unsigned)sign * more.glitches;
}

/* The cost by which paths are ranked. It allows for their last marks ending at different times. */
static float ranking_cost_of(const fist *self, const path *each)
{
    return each->cost + (each->fall_run == self->run_count
                             ? 0
                             : UNPAID_COST + smaller(each->blips.cost, each->cost_if_down));
}

/* The ranking cost plus the deferred cost. The path for which this is least is the one reported. */
static float full_cost_of(const fist *self, const path *each)
{
    return ranking_cost_of(self, each) + each->deferred_cost;
}

/*
 * A path's cost if the sender has stopped: its sign is complete, and any marks after it were blips.
 */
static float ending_cost_of(const fist *self, const path *each)
{
    const float end_cost =
        each->node == CODE_ROOT ? 0 : self->steps.code.forks[each->node].end_cost;
    return each->cost + each->deferred_cost + each->blips.cost + end_cost;
}

typedef float path_cost(const fist *self, const path *each);

static path *best_by(const fist *self, path_cost *cost_of)
{
    path *best = self->paths[0];
    float least = INFINITY;
    for (unsigned i = 0; i < self->path_count; i++) {
        const float cost = cost_of(self, self->paths[i]);
        best = cost < least ? self->paths[i] : best;
        least = smaller(least, cost);
    }
    return best;
}

static void swap_paths(fist *self, unsigned a, unsigned b)
{
    path *held = self->paths[a];
    self->paths[a] = self->paths[b];
    self->paths[b] = held;
}

/* Puts the paths in order, the best first, and keeps as many as there is room for. */
static void prune(fist *self)
{
    float ranking_costs[MAX_PATHS];
    for (unsigned i = 0; i < self->path_count; i++) {
        const float own = ranking_cost_of(self, self->paths[i]);
        unsigned place = i;
        for (; place > 0 && ranking_costs[place - 1] > own; place--) {
            ranking_costs[place] = ranking_costs[place - 1];
            swap_paths(self, place, place - 1);
        }
        ranking_costs[place] = own;
    }
    unsigned kept = 0;
    for (; kept < min_size(self->path_count, MAX_OLD_PATHS) &&
           ranking_costs[kept] < ranking_costs[0] + BEAM_COST;
         kept++)
        self->paths[kept]->cost -= ranking_costs[0];
    self->path_count = kept;
}

static keyed_length length_of(double seconds)
{
    return (keyed_length){(float)seconds, quick_log((float)seconds)};
}

/*
 * Offers each element that ends with the newest run, trying each earlier run as the start of its
 * mark.
 */
static void offer_elements(fist *self, path *from)
{
    const uint64_t last = self->run_count - 1;
    keyed_element next = {
        .to_s = self->end_s, .within = from->blips, .evidence = run_at(self, last)->evidence};
    float dropouts_cost = 0;
    for (uint64_t first = last;; first -= 2) {
        if (from->cost + next.within.cost + MIN_ELEMENT_COST < steps_cost_to_beat(&self->steps)) {
            next.from_s = run_at(self, first)->from_s;
            next.mark = length_of(next.to_s - next.from_s);
            next.space = length_of(from->node == CODE_ROOT
                                       ? FIRST_SPACE_S
                                       : fmin(next.from_s - from->fall_s, LONGEST_SPACE_S));
            path_learn(from, self->jitter_s);
            steps_offer(&self->steps, from, &next);
        }
        if (first < from->fall_run + 3 || last - first + 3 > KEPT_RUNS || dropouts_cost > BEAM_COST)
            return;
        const overruling dropout = overrule(from, run_at(self, first - 1));
        const overruling blip = overrule(from, run_at(self, first - 2));
        dropouts_cost += dropout.cost;
        add_overruling(&next.within, dropout, 1);
        add_overruling(&next.within, blip, -1);
        next.evidence += run_at(self, first - 2)->evidence - dropout.cost;
    }
}

static void take_best_steps(fist *self)
{
    const step_list *steps = &self->steps;
    path **fresh = self->paths + self->path_count;
    unsigned count = 0;
    for (unsigned i = 0; i < steps->count && count < MAX_NEW_PATHS; i++) {
        const step *next = &steps->each[steps->order[i]];
        if (next->cost > steps->each[*steps->order].cost + BEAM_COST)
            break;
        unsigned like = 0;
        while (like < count && !path_is_like(fresh[like], next))
            like++;
        if (like == count) {
            path_take_step(fresh[count++], next, self->run_count);
        } else if (next->cost < fresh[like]->cost + LIKELY_COST) {
            fist_reading rival;
            step_read(next, &rival);
            reading_note_rival(&fresh[like]->waiting, &rival, next->cost - fresh[like]->cost);
        }
    }
    self->path_count += count;
}

/* Reports a path's oldest element, and drops every path that read it otherwise. */
static void report_oldest(fist *self, path *best, path_cost *cost_of)
{
    path_learn(best, self->jitter_s);
    morse_element oldest = *best->waiting.each;
    const float least = cost_of(self, best);
    unsigned kept = 0;
    for (unsigned i = 0; i < self->path_count; i++) {
        path *each = self->paths[i];
        if (reading_starts_with(&each->waiting, &oldest)) {
            reading_drop_first(&each->waiting);
            swap_paths(self, kept++, i);
        } else {
            oldest.margin = smaller(oldest.margin, fabsf(cost_of(self, each) - least));
        }
    }
    self->path_count = kept;
    self->on_element(self->context, &oldest);
}

static bool is_settled(const fist *self, const path *best)
{
    const float likely = full_cost_of(self, best) + LIKELY_COST;
    if (best->waiting.each->to_s < self->end_s - LONGEST_WAIT_S)
        return true;
    bool is_agreed = true;
    for (unsigned i = 0; i < self->path_count; i++) {
        const path *each = self->paths[i];
        if (each->waiting.count == FIST_MAX_WAITING)
            return true;
        is_agreed &= ranking_cost_of(self, each) > likely ||
                     (reading_starts_with(&each->waiting, best->waiting.each) &&
                      each->waiting.each->space == best->waiting.each->space);
    }
    return is_agreed;
}

/* A path whose list of waiting elements is full has no room to go on. */
static void drop_full_paths(fist *self)
{
    for (unsigned i = self->path_count; i-- > 0;)
        if (self->paths[i]->waiting.count == FIST_MAX_WAITING)
            swap_paths(self, i, --self->path_count);
}

static void take_mark(fist *self)
{
    const heard_run *run = run_at(self, self->run_count - 1);
    steps_clear(&self->steps);
    for (unsigned i = 0; i < self->path_count; i++) {
        path *each = self->paths[i];
        offer_elements(self, each);
        each->cost_if_down = smaller(each->cost_if_down, each->blips.cost);
        add_overruling(&each->blips, overrule(each, run), 1);
    }
    steps_offer_changes(&self->steps);
    take_best_steps(self);
    path *best = best_by(self, full_cost_of);
    while (best->waiting.count > 0 && is_settled(self, best))
        report_oldest(self, best, full_cost_of);
    drop_full_paths(self);
}

void fist_push(fist *self, keyed_run run)
{
    const double length_s = clamp(run.end_s - self->end_s, SHORTEST_RUN_S, LONGEST_SPACE_S);
    heard_run *newest = &self->runs[self->run_count++ % KEPT_RUNS];
    *newest =
        (heard_run){self->end_s, run.evidence, glitches_length_cost(length_s) + 2 * EDGE_COST};
    self->end_s = fmax(run.end_s, self->end_s + SHORTEST_RUN_S);
    self->jitter_s = run.jitter_s;
    if (run.is_mark) {
        take_mark(self);
        return;
    }
    for (unsigned i = 0; i < self->path_count; i++)
        self->paths[i]->cost_if_down += overrule(self->paths[i], newest).cost;
    prune(self);
}

bool fist_is_at_rest(fist *self, double now_s)
{
    path *best = best_by(self, ending_cost_of);
    if (now_s < best->fall_s + SHORTEST_REST_S)
        return false;
    path_learn(best, self->jitter_s);
    const double word_space_s = best->sender.next[LENGTH_WORD_SPACE].middle.s;
    return now_s > best->fall_s + fmin(REST_WORD_SPACES * word_space_s, LONGEST_REST_S);
}

void fist_flush(fist *self)
{
    path *best = best_by(self, ending_cost_of);
    while (best->waiting.count > 0)
        report_oldest(self, best, ending_cost_of);
}

const habits *fist_habits(fist *self)
{
    path *best = best_by(self, ending_cost_of);
    path_learn(best, self->jitter_s);
    return &best->sender;
}

void fist_start(fist *self, speed_prior speed, const habits *known)
{
    steps_start(&self->steps, speed);
    for (unsigned i = 0; i < MAX_PATHS; i++)
        self->paths[i] = &self->pool[i];
    path_begin(self->paths[0], known ? known : &self->steps.new_senders[KEY_MACHINE]);
    self->path_count = 1;
    self->run_count = 0;
    self->end_s = -INFINITY;
}

fist *fist_create(speed_prior speed, fist_on_element *on_element, void *context)
{
    fist *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->on_element = on_element;
    self->context = context;
    code_tree_init(&self->steps.code);
    fist_start(self, speed, NULL);
    return self;
}

void fist_destroy(fist *self)
{
    free(self);
}
