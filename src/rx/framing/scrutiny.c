#include "rx/framing/scrutiny.h"

#include "code/nominal.h"

/* Residuals are root mean squares, as shares of the swing from space to mark. */

/*
 * Sag is how much less clear a held tone is across the boundary of two units than within them.
 * Faster keying and noise sag by more than this share of the contrast.
 */
#define MAX_SAG 0.06
/* Filters and echoes leave up to this much of a residual that repeats. */
#define MAX_DISTORTION 0.16
/* Text seldom repeats, so a run that mostly repeats is excused only this much. */
#define MAX_PATTERN_DISTORTION 0.08
/* A pattern that has lasted is measured better, and is excused still less. */
#define MAX_LASTING_DISTORTION 0.05
/* A machine's bias, or an echo, moves the two kinds of edge apart by up to twice this, in units. */
#define MAX_BIAS 0.15
/* The benefit of the doubt: a limit must be exceeded by this many standard errors. */
#define DEVIATIONS 1.5
/* Nothing but a strong teleprinter fits this well. */
#define CLEAN_RESIDUAL 0.06

/*
 * The residual across an edge is its error of timing, in units. These are the error of an edge that
 * falls at random, and the least error that is believed.
 */
#define CHANCE_EDGE_ERROR 0.29
#define MIN_EDGE_ERROR 0.025
/* No signal is copied with more noise than this. */
#define MAX_NOISE 0.36
/* The evidence that a trial needs, in nats. Two different characters of a clear signal give it. */
#define NEEDED_EVIDENCE 8.0
/* In nats. Other modes often have an odd shift or only one tone, and teleprinters seldom do. */
#define ODD_SHIFT_COST 4.0
#define LONE_TONE_COST 9.0

/* A run of one symbol is believed on a usual shift if it is clean, and has this count and share. */
enum { LONE_SYMBOL_REPEATS = 8 };
#define LONE_SYMBOL_SHARE 0.75
/* A pattern with this many repeats is not about to become text, so its trial is refused. */
enum { LASTING_REPEATS = 16 };

/* All the symbols of a run that are keyed alike. */
typedef struct {
    double count;
    bool is_novel;      /* one of them at least is no part of a pattern */
    double own_square;  /* the mean square of their residuals */
    double mean_square; /* the mean square of their mean residual */
    double edge_square; /* the part of that which is across edges */
    double held_square; /* the part of that which is between edges */
    double edges;
} symbol_group;

typedef struct {
    double evidence;
    bool is_one_symbol, idles;
    double square;        /* the mean square of the whole residual */
    double repeat_square; /* of the part that repeats: its covariance in a group */
    double repeat_error;  /* the standard error of `repeat_square` */
} run_fit;

static bool is_first_of_its_group(const shape_run *run, size_t n)
{
    for (size_t before = 0; before < n; before++)
        if (run->each[before].keying == run->each[n].keying)
            return false;
    return true;
}

/* Bias lengthens every mark alike, so it leaves the same residual across every edge of a run. */
static double bias_of(const shape_run *run)
{
    double sum = 0;
    double edges = 0;
    for (const symbol_shape *each = run->each; each < run->each + run->count; each++) {
        for (unsigned i = 0; i < shape_samples(each); i++) {
            sum += shape_slope(each, i) != 0 ? each->residual[i] : 0;
            edges += shape_slope(each, i) != 0;
        }
    }
    return edges > 0 ? clamp(sum / edges, -MAX_BIAS, MAX_BIAS) : 0;
}

static symbol_group group_from(const shape_run *run, const pattern *found, size_t first,
                               double bias)
{
    const symbol_shape *model = &run->each[first];
    const unsigned samples = shape_samples(model);
    double sum[MAX_SHAPE_SAMPLES] = {0};
    symbol_group group = {0};
    for (size_t n = first; n < run->count; n++) {
        if (run->each[n].keying != model->keying)
            continue;
        group.count++;
        group.is_novel |= !found->repeats[n];
        for (unsigned i = 0; i < samples; i++) {
            const double residual = run->each[n].residual[i] - (shape_slope(model, i) ? bias : 0);
            sum[i] += residual;
            group.own_square += residual * residual;
        }
    }
    for (unsigned i = 0; i < samples; i++) {
        const double mean = sum[i] / group.count;
        const bool is_edge = shape_slope(model, i) != 0;
        group.mean_square += mean * mean / samples;
        /* Bias is excused, but an edge that it has moved is no evidence of a clock. */
        group.edge_square += is_edge ? (mean + bias) * (mean + bias) : 0;
        group.held_square += is_edge ? 0 : mean * mean;
        group.edges += is_edge;
    }
    group.own_square /= samples * group.count;
    group.edge_square /= group.edges;
    group.held_square /= samples - group.edges;
    return group;
}

/*
 * The evidence that a group's edges keep to a clock, in nats. Noise blurs true edges and chance
 * ones alike, and an edge's error counts as no less than its whole symbol's residual.
 */
static double edge_evidence(const symbol_group *group)
{
    const double error = hypot(MIN_EDGE_ERROR, sqrt(fmax(group->edge_square, group->mean_square)));
    const double by_chance = hypot(CHANCE_EDGE_ERROR, fmin(MAX_NOISE, sqrt(group->held_square)));
    return group->edges * fmax(0, log(by_chance / error));
}

static run_fit fit_of(const shape_run *run, const pattern *found)
{
    run_fit fit = {0};
    const double bias = bias_of(run);
    double repeated = 0;
    double freedom = 0;
    for (size_t n = 0; n < run->count; n++) {
        if (!is_first_of_its_group(run, n))
            continue;
        const symbol_group group = group_from(run, found, n, bias);
        fit.evidence += group.is_novel ? edge_evidence(&group) : 0;
        /* The idle symbol is to be expected, and need only be clean on average. */
        const bool is_idle = run->each[n].keying == run->idle_keying;
        if (group.count >= fmax(LONE_SYMBOL_REPEATS, LONE_SYMBOL_SHARE * (double)run->count) &&
            sqrt(is_idle ? group.mean_square : group.own_square) < CLEAN_RESIDUAL) {
            fit.is_one_symbol = true;
            fit.idles = is_idle;
        }
        fit.square += group.count * group.own_square / (double)run->count;
        if (group.count == 1)
            continue;
        fit.repeat_square +=
            group.count * (group.count * group.mean_square - group.own_square) / (group.count - 1);
        repeated += group.count;
        /* Samples overlap, so about one a unit is independent. */
        freedom += (group.count - 1) * (run->each[n].units + 1);
    }
    if (repeated > 0) {
        fit.repeat_square /= repeated;
        fit.repeat_error = fit.square / sqrt(freedom);
    }
    return fit;
}

static bool sags(const shape_run *run)
{
    held_tones all = {0};
    for (const symbol_shape *each = run->each; each < run->each + run->count; each++)
        all = held_sum(all, each->held);
    if (all.count < 2)
        return false;
    const double error = sqrt(fmax(0, all.sag_square - all.sag * all.sag / (double)all.count));
    return all.sag - DEVIATIONS * error > MAX_SAG * all.contrast;
}

scrutiny scrutinise(const shape_run *run)
{
    scrutiny self = {.pattern = pattern_find(run)};
    const run_fit fit = fit_of(run, &self.pattern);
    self.is_pattern = 2 * self.pattern.count > run->count;
    const double most = !self.is_pattern                       ? MAX_DISTORTION
                        : self.pattern.count < LASTING_REPEATS ? MAX_PATTERN_DISTORTION
                                                               : MAX_LASTING_DISTORTION;
    const double excess = fit.repeat_square - most * most;
    self.is_explained = !sags(run) && excess <= DEVIATIONS * fit.repeat_error;
    self.is_surely_explained = self.is_explained && excess <= 0;
    self.is_clean = sqrt(fit.square) < CLEAN_RESIDUAL;
    self.is_one_symbol = fit.is_one_symbol;
    self.idles = fit.idles;
    self.evidence = fit.evidence;
    return self;
}

static double prior_cost_of(const sighting *seen, const settings *set)
{
    if (seen->keyed != RTTY_TONES_BOTH)
        return seen->keyed == set->config.only ? 0 : LONE_TONE_COST;
    return has_usual_shift(&seen->signal, &set->told) ? 0 : ODD_SHIFT_COST;
}

bool scrutiny_proves(const scrutiny *self, double prior_cost)
{
    return self->evidence >= NEEDED_EVIDENCE + prior_cost;
}

/*
 * Pulses whose rate keeps changing will fit some symbol sooner or later. A sender's symbol fits
 * from its start, and only the idle signal is likely to follow other keying.
 */
static bool believes_one_symbol(const scrutiny *self, const trial_terms *terms)
{
    return self->idles || (self->is_one_symbol && !terms->is_joined_late);
}

bool scrutiny_allows(const scrutiny *self, const settings *set, const trial_terms *terms,
                     trial_result *result)
{
    const double prior_cost = prior_cost_of(&result->seen, set);
    const bool is_proved =
        scrutiny_proves(self, prior_cost) || (prior_cost == 0 && believes_one_symbol(self, terms));
    const bool is_explained = scrutiny_explains(self, terms->was_unexplained);
    /*
     * Only a pattern is held against its tones. Unexplained text is more likely to lie under
     * another signal, which may soon be cancelled.
     */
    result->is_unexplained = !is_explained && self->is_pattern;
    if (!is_explained) {
        result->rule = "unexplained";
        result->outcome = TRIAL_REFUSED;
    } else if (!is_proved) {
        scrutiny_withhold(self, result);
    }
    return is_explained && is_proved;
}

void scrutiny_withhold(const scrutiny *self, trial_result *result)
{
    const bool lasts = self->pattern.count >= LASTING_REPEATS;
    result->rule = lasts ? "only-repeats" : "little-evidence";
    result->outcome = lasts ? TRIAL_REFUSED : TRIAL_OPEN;
}
