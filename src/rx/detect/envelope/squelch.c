#include "rx/detect/envelope/squelch.h"

#include <stdlib.h>

/*
 * The threshold, in nats. Added to the cost of a signal's coming, it is more than noise or another
 * mode scores in an hour.
 */
#define OPENING_RATIO 8.0
/*
 * A character that follows refused ones on its path has not paid for a signal's coming and going,
 * so its threshold is higher by this.
 */
#define UNPAID_COST 13.0
/* A path that is this many nats behind the best has no real chance. */
#define HOPELESS 8.0

/*
 * After a machine breaks its clock, anything may follow, even another speed. The next character's
 * threshold is higher by AFTER_BREAK_MORE, and is still AFTER_BREAK_LEAST when it is overdue.
 */
#define AFTER_BREAK_MORE 8.0
#define AFTER_BREAK_LEAST 5.0

/*
 * Waits are counted from a character's end. Every character waits this long, so that paths that
 * start it a little later can appear.
 */
enum { SETTLING_STEPS = GRID_STEPS / 2 };
/*
 * After this long, a character is given out even if paths disagree on its framing. The demodulator,
 * which uses more of the signal, then settles it.
 */
enum { AGREEMENT_STEPS = 8 * GRID_STEPS };
/* After this long the best path stands, if the frequency is in use... */
enum { PATIENCE_STEPS = 50 * GRID_STEPS };
/* ...and after this long a stranger that has not proved itself is refused. */
enum { PROOF_STEPS = 180 * GRID_STEPS };
/* No wait is longer than this, or at the lowest speeds the character's audio would be gone. */
#define LONGEST_WAIT_S 7.0

/* Characters that end within this of each other are the same one. */
enum { SAME_END_STEPS = 3 };
/* A period this near to a whole number of units could be a synchronous mode's. */
#define WHOLE_PERIOD_STEPS 2.5F
/*
 * A long period could also be a synchronous mode's if it is within this share of whole units, since
 * the speed may be misjudged by as much.
 */
#define WHOLE_PERIOD_SHARE 0.035F
/* Each repeat of a synchronous mode's idle pattern is this many nats of evidence for that mode. */
#define IDLING_GAIN 1.0

/*
 * The latest point of a path. Its score is relative to fast keying's at the same step, so that
 * paths that end at different steps can be compared.
 */
typedef struct {
    int64_t last_character;
    double relative_score;
    bool present;
} path_end;

/* The best, and some others that include all within a beam of it. */
typedef struct {
    path_end best;
    size_t count;
    path_end each[RIVALS + 2 * NEAR_STEPS];
} path_ends;

void envelope_squelch_start(envelope_squelch *self, const envelopes *heard,
                            const frame_search *search, double strictness, double prior_cost)
{
    const double demand = strictness > 0 ? strictness * (OPENING_RATIO + prior_cost) : -INFINITY;
    *self = (envelope_squelch){.heard = heard,
                               .search = search,
                               .demand = demand,
                               .decided = -1,
                               .given = LONG_AGO,
                               .unconfirmed = LONG_AGO};
}

double envelope_squelch_longest_wait_s(double baud)
{
    return fmin(LONGEST_WAIT_S, PROOF_STEPS / (GRID_STEPS * baud));
}

static void offer(path_ends *out, path_end offered)
{
    out->each[out->count++] = offered;
    if (offered.relative_score > out->best.relative_score)
        out->best = offered;
}

static double unit_relative(const frame_search *search, int64_t step)
{
    return search->unit_relative[near(step) / GRID_STEPS];
}

/*
 * Lists the paths that rested in the unit up to step `last`, with a relative score of at least
 * `least`.
 */
static void offer_unit(path_ends *restrict out, const frame_search *search, const rivals *others,
                       int64_t last, double least)
{
    for (int64_t step = last; step > last - GRID_STEPS; step--) {
        if (search->relative_score[near(step)] < least)
            continue;
        const double fast_score = rival_score(others, FAST_KEYING, step);
        const search_path *idle = &search->idle[near(step)];
        if (frame_search_has_character(search, step))
            offer(out, (path_end){step, search->nodes[kept(step)].best.score - fast_score, true});
        if (step >= search->steps - search->frame_steps)
            offer(out, (path_end){idle->from.previous, idle->score - fast_score, true});
    }
}

/* A path may be in the middle of a character, so each is taken from where it last rested. */
static void list_path_ends(const frame_search *search, const rivals *others, double beam,
                           path_ends *restrict out)
{
    const int64_t now = search->steps - 1;
    const int64_t frame_ago = now - search->frame_steps;
    out->count = 0;
    out->best.relative_score = -INFINITY;
    for (const absent_path *absent = search->absent; absent < search->absent + RIVALS; absent++)
        offer(out, (path_end){absent->previous,
                              absent->score - rival_score(others, FAST_KEYING, now), false});
    double top = NEVER;
    for (int64_t last = now; last > frame_ago && last >= 0; last -= GRID_STEPS)
        top = greater(top, unit_relative(search, last));
    for (int64_t last = now; last >= frame_ago && last >= 0; last -= GRID_STEPS)
        if (unit_relative(search, last) >= top - beam)
            offer_unit(out, search, others, last, top - beam);
}

static path_end best_path_end(const frame_search *search, const rivals *others)
{
    path_ends latest;
    list_path_ends(search, others, 0, &latest);
    return latest.best;
}

static double score_now(const frame_search *search, const rivals *others, path_end best)
{
    return best.relative_score + rival_score(others, FAST_KEYING, search->steps - 1);
}

double frame_search_best_score(const frame_search *search, const rivals *others)
{
    return search->steps == 0 ? 0 : score_now(search, others, best_path_end(search, others));
}

static const character_node *node_at(const envelope_squelch *self, int64_t end)
{
    return &self->search->nodes[kept(end)];
}

static bool is_undecided(const envelope_squelch *self, int64_t end)
{
    return end > self->decided && end > self->search->steps - (KEPT_STEPS - 2 * NEAR_STEPS);
}

static int64_t first_undecided(const envelope_squelch *self, int64_t end)
{
    int64_t first = LONG_AGO;
    for (; is_undecided(self, end); end = node_at(self, end)->best.from.previous)
        first = end;
    return first;
}

static size_t trace(const envelope_squelch *self, int64_t last, pending_characters *out)
{
    size_t count = 0;
    for (int64_t end = last; is_undecided(self, end); end = node_at(self, end)->best.from.previous)
        count++;
    out->count = min_size(count, MAX_PENDING);
    for (int64_t end = last; count-- > 0; end = node_at(self, end)->best.from.previous)
        if (count < MAX_PENDING)
            out->ends[count] = end;
    return out->count;
}

static bool all_agree(const envelope_squelch *self, int64_t first)
{
    path_ends latest;
    list_path_ends(self->search, &self->heard->rivals, HOPELESS, &latest);
    for (const path_end *each = latest.each; each < latest.each + latest.count; each++) {
        if (each->relative_score < latest.best.relative_score - HOPELESS)
            continue;
        const int64_t own = first_undecided(self, each->last_character);
        if (own != LONG_AGO && llabs(own - first) > SAME_END_STEPS)
            return false;
    }
    return true;
}

/*
 * One character over and over, in whole units, is also how a synchronous mode idles. Returns what
 * such repeats have gained over a rival, which proves nothing.
 */
static double idling_gain(const envelope_squelch *self, const pending_characters *pending,
                          int rival)
{
    double gain = 0;
    for (size_t n = 1; n < pending->count; n++) {
        const int64_t before = pending->ends[n - 1];
        const int64_t end = pending->ends[n];
        const float period = (float)(end - before);
        if (fabsf(remainderf(period, GRID_STEPS)) <
                larger(WHOLE_PERIOD_STEPS, WHOLE_PERIOD_SHARE * period) &&
            character_code(self->heard, self->search, end) ==
                character_code(self->heard, self->search, before))
            gain += IDLING_GAIN + node_at(self, end)->best.score -
                    node_at(self, before)->best.score -
                    rival_gain(&self->heard->rivals, rival, before, end);
    }
    return fmax(0, gain);
}

/*
 * The log-likelihood ratio of the best path, against the best in which the signal had gone before
 * the first pending character.
 */
static double likelihood_ratio(const envelope_squelch *self, path_end best,
                               const pending_characters *pending, bool is_new_signal)
{
    const rivals *others = &self->heard->rivals;
    const character_node *first = node_at(self, pending->ends[0]);
    const int64_t start = pending->ends[0] - self->search->frame_steps;
    const bool may_idle = is_new_signal && !self->search->format.prior.repeats_codes;
    double without = NEVER;
    for (int rival = 0; rival < RIVALS; rival++)
        without = fmax(without, first->without[rival] +
                                    frame_search_rival_gain(self->search, others, rival, start,
                                                            self->search->steps - 1) +
                                    (may_idle ? idling_gain(self, pending, rival) : 0));
    return score_now(self->search, others, best) - first->best.score - without;
}

/* The ratio that a character must reach: at once, and when it has waited as long as it may. */
typedef struct {
    double ratio, overdue_ratio;
    int64_t wait_steps;
} terms;

static terms terms_for(const envelope_squelch *self, int64_t end, bool is_new_signal, bool final)
{
    const character_node *node = node_at(self, end);
    if (is_new_signal && end - node->best.from.previous < IN_USE_STEPS)
        return (terms){self->demand + UNPAID_COST, self->demand + UNPAID_COST, PROOF_STEPS};
    if (is_new_signal)
        return (terms){self->demand, final ? fmin(0, self->demand) : self->demand, PROOF_STEPS};
    if (node->clock.run == 0 && self->given_run >= MACHINE_RUN)
        return (terms){self->demand + AFTER_BREAK_MORE, fmin(AFTER_BREAK_LEAST, self->demand),
                       PATIENCE_STEPS};
    return (terms){self->demand, -INFINITY, PATIENCE_STEPS};
}

/* Sets whether the first character is ready. False if it is refused for good. */
static bool judge_first(envelope_squelch *self, path_end best, bool final, pending_characters *out)
{
    const int64_t end = out->ends[0];
    const int64_t age = self->search->steps - 1 - end;
    const bool is_new_signal = end - self->given >= IN_USE_STEPS;
    const terms asked = terms_for(self, end, is_new_signal, final);
    const bool overdue = final || age > asked.wait_steps ||
                         (double)age > LONGEST_WAIT_S * GRID_STEPS * self->heard->bank.baud;
    if (!overdue && age < SETTLING_STEPS)
        return true;
    const double excess_nats = likelihood_ratio(self, best, out, is_new_signal) -
                               (overdue ? asked.overdue_ratio : asked.ratio);
    const bool falls_short =
        excess_nats < 0 || (is_new_signal && self->confirm && !self->confirm(self, out, overdue));
    if (falls_short && overdue && excess_nats >= 0)
        self->unconfirmed = end;
    if (falls_short && overdue && self->on_refusal)
        self->on_refusal(self->context, end, excess_nats);
    if (falls_short)
        return !overdue;
    out->agreed = all_agree(self, end);
    out->ready = out->agreed || overdue || age > AGREEMENT_STEPS;
    return true;
}

/* A later path may place the same character a little later: it must not be given out twice. */
static void decide(envelope_squelch *self, int64_t end)
{
    self->decided = end + self->search->frame_steps / 2;
}

void envelope_squelch_review(envelope_squelch *self, bool final, pending_characters *out)
{
    out->count = 0;
    out->ready = out->agreed = out->present = false;
    if (self->search->steps == 0)
        return;
    const path_end best = best_path_end(self->search, &self->heard->rivals);
    out->present = best.present;
    while (trace(self, best.last_character, out) && !judge_first(self, best, final, out))
        decide(self, out->ends[0]);
}

void envelope_squelch_take(envelope_squelch *self, const pending_characters *pending)
{
    self->given = pending->ends[0];
    self->given_run = node_at(self, self->given)->clock.run;
    decide(self, self->given);
}
