#include "cw/fist/habits.h"

#include <math.h>

#include "base/limits.h"
#include "base/numbers.h"
#include "dsp/vector.h"

enum {
    UNIT,      /* the logarithm of its length in seconds; the other traits are 0 in the textbook */
    WEIGHT,    /* units added to every mark and taken from every space */
    HAND,      /* all that a bug leaves to the hand, against its dots */
    DASHES,    /* their length */
    GAPS,      /* all spaces within letters */
    DOT_DASH,  /* spaces within letters between a dot and a dash */
    DASH_DOT,  /* between a dash and a dot */
    DASH_DASH, /* between two dashes */
    SPACING,   /* all spaces between letters and words */
    DASH_ENDS, /* spaces after a letter that ends in a dash */
    DASH_NEXT, /* spaces before a letter that starts with a dash */
    WORDS      /* spaces between words */
};

/* Lengths that are made in the same way scatter alike. */
enum { OF_DOTS, OF_DASHES, OF_DOT_GAPS, OF_OTHER_GAPS, OF_LETTER_SPACES, OF_WORD_SPACES };

#define GAP [UNIT] = 1, [WEIGHT] = -1, [GAPS] = 1
#define LETTER [UNIT] = 1, [WEIGHT] = -1 / 3.0F, [HAND] = 1, [SPACING] = 1

/* In the order of length_kind. */
static const struct {
    float units;
    unsigned scatter;
    float loading[TRAITS]; /* how much of each trait is in it */
} lengths[LENGTH_KINDS] = {
    {1, OF_DOTS, {[UNIT] = 1, [WEIGHT] = 1}},
    {3, OF_DASHES, {[UNIT] = 1, [WEIGHT] = 1 / 3.0F, [HAND] = 1, [DASHES] = 1}},
    {1, OF_DOT_GAPS, {GAP}},
    {1, OF_OTHER_GAPS, {GAP, [HAND] = 1, [DOT_DASH] = 1}},
    {1, OF_OTHER_GAPS, {GAP, [HAND] = 1, [DASH_DOT] = 1}},
    {1, OF_OTHER_GAPS, {GAP, [HAND] = 1, [DASH_DASH] = 1}},
    {3, OF_LETTER_SPACES, {LETTER}},
    {3, OF_LETTER_SPACES, {LETTER, [DASH_NEXT] = 1}},
    {3, OF_LETTER_SPACES, {LETTER, [DASH_ENDS] = 1}},
    {3, OF_LETTER_SPACES, {LETTER, [DASH_ENDS] = 1, [DASH_NEXT] = 1}},
    {7, OF_WORD_SPACES, {[UNIT] = 1, [WEIGHT] = -1 / 7.0F, [HAND] = 1, [SPACING] = 1, [WORDS] = 1}},
};

/* What the users of each key are like. Spreads and scatters are standard deviations. */
static const struct {
    float share; /* of all senders */
    float usual[TRAITS];
    float spread[TRAITS]; /* from one sender to another, in the order of the traits */
    float scatter[SCATTERS];
} keys[KEY_KINDS] = {
    [KEY_MACHINE] = {0.46F,
                     {0},
                     {0.5F, 0.12F, 0, 0.12F, 0.1F, 0, 0, 0, 0.05F, 0, 0, 0.08F},
                     {0.05F, 0.04F, 0.05F, 0.05F, 0.04F, 0.04F}},
    [KEY_FARNSWORTH] = {0.02F,
                        {[SPACING] = 1.1F},
                        {0.4F, 0.2F, 0, 0.1F, 0.05F, 0, 0, 0, 0.6F, 0, 0, 0.1F},
                        {0.05F, 0.04F, 0.05F, 0.05F, 0.05F, 0.05F}},
    [KEY_PADDLE] = {0.2F,
                    {[SPACING] = 0.1F},
                    {0.5F, 0.2F, 0, 0.12F, 0.1F, 0, 0, 0, 0.22F, 0.05F, 0.05F, 0.15F},
                    {0.05F, 0.04F, 0.05F, 0.07F, 0.2F, 0.2F}},
    [KEY_STRAIGHT] = {0.22F,
                      {[SPACING] = 0.05F},
                      {0.5F, 0.25F, 0, 0.18F, 0.12F, 0.08F, 0.08F, 0.08F, 0.25F, 0.06F, 0.06F,
                       0.15F},
                      {0.15F, 0.15F, 0.17F, 0.17F, 0.2F, 0.2F}},
    [KEY_BUG] = {0.1F,
                 {[HAND] = 0.15F, [DASHES] = 0.15F, [DASH_DASH] = 0.15F},
                 {0.4F, 0.25F, 0.15F, 0.18F, 0.1F, 0.2F, 0.2F, 0.25F, 0.2F, 0.15F, 0.1F, 0.2F},
                 {0.06F, 0.15F, 0.06F, 0.18F, 0.18F, 0.2F}},
};

#define DEGREES 8.0F    /* of freedom in Student's t */
#define T_PEAK 0.387F   /* its density at the middle */
#define JITTER_S 0.002F /* the least error in timing an edge */
/* The least scatter of any length. With less, one slip would look like a new sender. */
#define MIN_SCATTER 0.04F
#define SCATTER_GAIN 0.1F       /* the scatter is judged by the last ten or so lengths */
#define SPEED_DRIFT 0.015F      /* at each element */
#define SPEED_JUMP 0.35F        /* when a sender changes it on purpose */
#define TOLD_SPEED_SPREAD 0.06F /* a speed that is told may be out by this share */
#define HABIT_KEPT 0.998F /* at each element; the rest goes back to what is usual for the key */

/*
 * Now and then noise moves an edge, with a Laplace distribution. Such a length tells nothing of the
 * sender.
 */
#define SLIP_COST 3.5F
#define SLIP_S 0.018F

static float squared(float value)
{
    return value * value;
}

KERNEL float sum_traits(length_kind kind, const float traits[TRAITS])
{
    float sum = 0;
#pragma GCC unroll TRAITS
    for (int i = 0; i < TRAITS; i++)
        if (lengths[kind].loading[i] != 0)
            sum += lengths[kind].loading[i] * traits[i];
    return sum;
}

/* A length as the filter sees it. */
typedef struct {
    keyed_length middle;
    float uncertainty; /* the variance of its logarithm */
    float scatter;     /* the variance of one length's logarithm about the middle */
    float covariance[TRAITS];
} estimate;

KERNEL float scatter_of(const habits *self, length_kind kind, float length_s)
{
    return self->scatter[lengths[kind].scatter] + squared(self->jitter_s / length_s);
}

KERNEL estimate estimate_length(const habits *self, length_kind kind)
{
    const float log_s = logf(lengths[kind].units) + sum_traits(kind, self->traits);
    estimate length = {.middle = {expf(log_s), log_s}};
#pragma GCC unroll TRAITS
    for (int k = 0; k < TRAITS; k++)
        length.covariance[k] = sum_traits(kind, self->covariance[k]);
    length.uncertainty = sum_traits(kind, length.covariance);
    length.scatter = scatter_of(self, kind, length.middle.s);
    return length;
}

/* Most loadings are zero. With the loops unrolled, the compiler leaves those terms out. */
static void forecast(habits *self)
{
#pragma GCC unroll LENGTH_KINDS
    for (length_kind kind = 0; kind < LENGTH_KINDS; kind++) {
        const estimate length = estimate_length(self, kind);
        const float variance = length.uncertainty + length.scatter;
        self->next[kind] =
            (length_forecast){length.middle, 1 / variance, quick_log(variance) / 2 - logf(T_PEAK)};
    }
}

void habits_init(habits *self, key_kind key, speed_prior speed)
{
    *self = (habits){.key = key, .holds_speed = speed.is_told, .jitter_s = JITTER_S};
    for (int i = 0; i < TRAITS; i++) {
        self->traits[i] = keys[key].usual[i];
        self->covariance[i][i] = squared(keys[key].spread[i]);
    }
    self->traits[UNIT] = (float)log(UNIT_S_AT_1_WPM / speed.wpm);
    if (speed.is_told)
        self->covariance[UNIT][UNIT] = squared(TOLD_SPEED_SPREAD);
    for (int i = 0; i < SCATTERS; i++)
        self->scatter[i] = squared(keys[key].scatter[i]);
    forecast(self);
}

float habits_key_cost(key_kind key)
{
    return -logf(keys[key].share);
}

void habits_forget_speed(habits *self)
{
    self->covariance[UNIT][UNIT] += squared(SPEED_JUMP);
    forecast(self);
}

static float scatter_cost(const length_forecast *next, keyed_length length)
{
    const float misfit = squared(length.log_s - next->middle.log_s) * next->precision;
    return next->least_cost + (DEGREES + 1) / 2 * quick_log(1 + misfit / DEGREES);
}

static float slip_cost(const length_forecast *next, keyed_length length)
{
    return SLIP_COST + logf(2 * SLIP_S) - length.log_s +
           fabsf(length.s - next->middle.s) * (1 / SLIP_S);
}

float habits_cost(const habits *self, length_kind kind, keyed_length length)
{
    return smaller(scatter_cost(&self->next[kind], length), slip_cost(&self->next[kind], length));
}

/*
 * As estimate_length(), for a kind that is not a compile-time constant. The covariance is
 * symmetric, so its rows can be summed in place of its columns.
 */
static estimate estimate_any_length(const habits *self, length_kind kind)
{
    estimate length = {.middle = self->next[kind].middle};
    const float *loading = lengths[kind].loading;
    for (int i = 0; i < TRAITS; i++)
        for (int k = 0; loading[i] != 0 && k < TRAITS; k++)
            length.covariance[k] += loading[i] * self->covariance[i][k];
    for (int i = 0; i < TRAITS; i++)
        length.uncertainty += loading[i] * length.covariance[i];
    length.scatter = scatter_of(self, kind, length.middle.s);
    return length;
}

void habits_learn(habits *self, length_kind kind, keyed_length heard)
{
    if (slip_cost(&self->next[kind], heard) < scatter_cost(&self->next[kind], heard))
        return;
    const estimate length = estimate_any_length(self, kind);
    const float error = heard.log_s - logf(lengths[kind].units) - sum_traits(kind, self->traits);
    const float variance = length.uncertainty + length.scatter;
    const float misfit = squared(error) / variance;
    /* Student's t is a Gaussian of unknown width, so an outlier is given less weight. */
    const float weight = (DEGREES + 1) / (DEGREES + misfit);
    const float gain = 1 / (length.uncertainty + length.scatter / weight);
    for (int i = 0; i < TRAITS; i++) {
        self->traits[i] += gain * length.covariance[i] * error;
        for (int k = 0; k < TRAITS; k++)
            self->covariance[i][k] -= gain * (length.covariance[i] * length.covariance[k]);
    }
    /* A step up the gradient of the likelihood, by the scatter's share in the error. */
    float *scatter = &self->scatter[lengths[kind].scatter];
    *scatter += SCATTER_GAIN * length.scatter * length.scatter / variance * (weight * misfit - 1);
    *scatter = larger(*scatter, squared(MIN_SCATTER));
}

void habits_advance(habits *self, float jitter_s)
{
    self->jitter_s = larger(jitter_s, JITTER_S);
    float kept[TRAITS];
    for (int i = 0; i < TRAITS; i++)
        kept[i] = i == UNIT ? 1 : HABIT_KEPT;
    for (int i = 0; i < TRAITS; i++) {
        self->traits[i] += (1 - kept[i]) * (keys[self->key].usual[i] - self->traits[i]);
        for (int k = 0; k < TRAITS; k++)
            self->covariance[i][k] *= kept[i] * kept[k];
        self->covariance[i][i] += (1 - squared(kept[i])) * squared(keys[self->key].spread[i]);
    }
    self->traits[UNIT] = larger(self->traits[UNIT], logf((float)UNIT_S_AT_1_WPM / MAX_WPM));
    if (!self->holds_speed)
        self->covariance[UNIT][UNIT] += squared(SPEED_DRIFT);
    forecast(self);
}

/* A dot and its space are two units, whatever the weight. */
double habits_wpm(const habits *self)
{
    const float dot_s = self->next[LENGTH_DOT].middle.s;
    return 2 * UNIT_S_AT_1_WPM / (dot_s + self->next[LENGTH_ELEMENT_SPACE].middle.s);
}
