#include "cw/tape/fist.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/numbers.h"

/* The grid. A fist's number counts through it with the last of these running fastest. */
enum { SPEEDS = 46, WEIGHTS = 6, RATIOS = 4, SPACINGS = 12 };
enum { RHYTHMS = SPEEDS * WEIGHTS, FISTS = RHYTHMS * RATIOS * SPACINGS };
#define FASTEST_UNIT_S 0.015 /* 80 wpm */
#define SPEED_NOTCH 1.07     /* down to under 4 wpm */

/* Each notch's value, and its cost at every element for being unusual. All costs are in nats. */
typedef struct {
    float value;
    float cost;
} notch;

/* Units added to every mark and taken from every space. */
static const notch weights[WEIGHTS] = {{-0.5F, 0.3F},  {-0.25F, 0.1F}, {0, 0},
                                       {0.25F, 0.08F}, {0.45F, 0.15F}, {0.65F, 0.3F}};
/* Units in a dash: those of a bug are often long. */
static const notch ratios[RATIOS] = {{2.3F, 0.2F}, {3, 0}, {3.9F, 0.1F}, {5, 0.25F}};
/* How far letter and word spaces are stretched: from crowded to slow Farnsworth practice. */
static const notch spacings[SPACINGS] = {
    {0.75F, 0.04F}, {1, 0},        {1, 0},     {1.3F, 0.02F}, {1.7F, 0.04F}, {2.2F, 0.1F},
    {2.9F, 0.15F},  {3.8F, 0.15F}, {5, 0.15F}, {6.5F, 0.15F}, {8.5F, 0.15F}, {11, 0.15F}};
enum { MACHINE_SPACING = 1 }; /* this notch is kept far more exactly than any hand could */

/* How the logarithm of a length scatters in hand sending; spaces are timed less well than marks. */
#define MARK_SPREAD 0.17F
#define ELEMENT_SPACE_SPREAD 0.24F
#define HAND_SPACING_SPREAD 0.3F
#define MACHINE_SPACING_SPREAD 0.12F
/* About two spaces in three are within letters, and one in twelve is between words. */
#define LETTER_SPACE_COST 0.6F
#define WORD_SPACE_COST 1.6F
/* Words of one letter are rare: after one letter, a short word space is likelier a hitch. */
#define LONE_LETTER_COST 2.3F
#define FULL_WORD_SPACE 0.9F
#define PAUSE_COST 4.0F /* any space longer than a word's */

#define DRIFT_COST 2.0F       /* a notch of speed */
#define HABIT_COST 3.5F       /* a notch of anything else */
#define NEW_SENDER_COST 14.0F /* any fist at all, in mid-flow */
#define NEW_OVER_COST 5.0F    /* and after a space of OVER_S */
#define OVER_S 1.0
/* A newcomer also pays by the square of its octaves from the expected speed, and for habits. */
#define OCTAVE_COST 1.0F
#define FIRST_IMPRESSION 6.0F /* as if they had been kept for this many elements */
#define LIKELY_COST 7.0F      /* paths within this of the best must agree */

/* Noise and fading put blips into spaces and holes into marks. */
#define GLITCH_COST 3.5F
#define GLITCH_COST_PER_UNIT 6.0F
#define LONGEST_GLITCH_UNITS 0.6F
enum { MOST_PIECES = 3 }; /* of the marks heard, how many may go to make one element */

/* A path keeps its reading of each mark heard, and of the space before, in two bits each. */
enum { HISTORY = 32 };
enum { MARK_DOT, MARK_DASH, MARK_PIECE };

typedef struct {
    double space_s, mark_s;
} heard;

/* One way to make an element of the latest few marks. */
typedef struct {
    unsigned pieces;
    heard whole;
    double glitch_s, longest_glitch_s;
} mending;

typedef struct {
    uint64_t spaces;
    uint64_t marks;
    float cost;        /* over the best of the latest paths */
    bool first_letter; /* of a word: where its latest element lies */
} path;

typedef struct {
    path paths[FISTS];
    unsigned best;
} bank;

typedef struct {
    float cost;
    unsigned reading;
} fit;

struct fist {
    fist_on_element *on_element;
    void *context;
    double expected_wpm;
    /* The latest marks, and the paths as they stood after each: rings indexed by the count. */
    uint64_t count;
    heard marks[MOST_PIECES];
    bank banks[MOST_PIECES + 1];
    unsigned waiting; /* marks not yet reported */
};

static double unit_s(unsigned speed)
{
    return FASTEST_UNIT_S * pow(SPEED_NOTCH, speed);
}

/* Gaussian near the ideal length and gentler beyond, so that one wild length moves no fist. */
static float misfit(float length, float ideal, float spread)
{
    const float deviations = fabsf(logf(length / ideal)) / spread;
    return deviations < 2 ? deviations * deviations / 2 : 2 + 4 * logf(deviations / 2);
}

static fit better(fit a, fit b)
{
    return b.cost < a.cost ? b : a;
}

static fit fit_mark(float units, float weight, float ratio)
{
    return better((fit){misfit(units, 1 + weight, MARK_SPREAD), MARK_DOT},
                  (fit){misfit(units, ratio + weight, MARK_SPREAD), MARK_DASH});
}

static fit fit_space(float units, float weight, unsigned spacing, bool first_letter)
{
    const float letter = 3 * spacings[spacing].value - weight;
    const float word = 7 * spacings[spacing].value - weight;
    const float spread = spacing == MACHINE_SPACING ? MACHINE_SPACING_SPREAD : HAND_SPACING_SPREAD;
    const float breadth_cost = logf(spread / ELEMENT_SPACE_SPREAD);

    /* Weight is taken off first, or the short spaces of a heavy fist would seem wildly uneven. */
    const fit in_letter = {misfit(fmaxf(units + weight, 0.1F), 1, ELEMENT_SPACE_SPREAD),
                           SPACE_ELEMENT};
    const fit in_word = {LETTER_SPACE_COST + breadth_cost + misfit(units, letter, spread),
                         SPACE_LETTER};
    fit between_words = {WORD_SPACE_COST + breadth_cost + misfit(units, word, spread), SPACE_WORD};
    if (units > word)
        between_words.cost = fminf(between_words.cost, PAUSE_COST);
    else if (first_letter && units < FULL_WORD_SPACE * word)
        between_words.cost += LONE_LETTER_COST;
    return better(better(in_letter, in_word), between_words);
}

static void consider(path *chosen, const path *from, float cost)
{
    if (from->cost + cost < chosen->cost) {
        *chosen = *from;
        chosen->cost += cost;
    }
}

/* The cheapest way to arrive at fist `number`: from itself, from a neighbour, or as a newcomer. */
static path arrive(const bank *from, unsigned number, float newcomer_cost)
{
    static const struct {
        unsigned stride, count;
        float cost;
    } axes[] = {{1, SPACINGS, HABIT_COST},
                {SPACINGS, RATIOS, HABIT_COST},
                {SPACINGS * RATIOS, WEIGHTS, HABIT_COST},
                {SPACINGS * RATIOS * WEIGHTS, SPEEDS, DRIFT_COST}};
    const path *paths = from->paths;
    path chosen = paths[number];
    consider(&chosen, &paths[from->best], newcomer_cost);
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        const unsigned position = number / axes[i].stride % axes[i].count;
        if (position > 0)
            consider(&chosen, &paths[number - axes[i].stride], axes[i].cost);
        if (position + 1 < axes[i].count)
            consider(&chosen, &paths[number + axes[i].stride], axes[i].cost);
    }
    return chosen;
}

static bank *bank_at(fist *follower, uint64_t count)
{
    return &follower->banks[count % COUNT_OF(follower->banks)];
}

static path with_element(path from, unsigned pieces, fit space, fit mark, float cost)
{
    for (unsigned i = 1; i < pieces; i++)
        from = (path){from.spaces << 2, from.marks << 2 | MARK_PIECE, from.cost, from.first_letter};
    return (path){from.spaces << 2 | space.reading, from.marks << 2 | mark.reading,
                  from.cost + space.cost + mark.cost + cost,
                  space.reading == SPACE_ELEMENT ? from.first_letter : space.reading == SPACE_WORD};
}

/* Offers an element to all the fists that share one speed and weight. */
static void extend_rhythm(fist *follower, unsigned rhythm, const mending *element)
{
    const double unit = unit_s(rhythm / WEIGHTS);
    if (element->longest_glitch_s > LONGEST_GLITCH_UNITS * unit)
        return;
    const notch weight = weights[rhythm % WEIGHTS];
    const float glitch_cost = GLITCH_COST * (float)(element->pieces - 1) +
                              GLITCH_COST_PER_UNIT * (float)(element->glitch_s / unit);
    const float octaves = (float)log2(1.2 / unit / follower->expected_wpm);
    const float newcomer_cost = OCTAVE_COST * octaves * octaves +
                                (element->whole.space_s > OVER_S ? NEW_OVER_COST : NEW_SENDER_COST);
    const bank *from = bank_at(follower, follower->count - element->pieces);
    path *next = bank_at(follower, follower->count)->paths;

    const float space_units = (float)(element->whole.space_s / unit);
    fit spaces[SPACINGS][2];
    for (unsigned s = 0; s < SPACINGS; s++)
        for (unsigned first = 0; first < 2; first++)
            spaces[s][first] = fit_space(space_units, weight.value, s, first);
    for (unsigned r = 0; r < RATIOS; r++) {
        const fit mark =
            fit_mark((float)(element->whole.mark_s / unit), weight.value, ratios[r].value);
        for (unsigned s = 0; s < SPACINGS; s++) {
            const unsigned number = (rhythm * RATIOS + r) * SPACINGS + s;
            const float habits = weight.cost + ratios[r].cost + spacings[s].cost;
            const path before = arrive(from, number, newcomer_cost + FIRST_IMPRESSION * habits);
            const path offered =
                with_element(before, element->pieces, spaces[s][before.first_letter], mark,
                             habits + glitch_cost);
            consider(&next[number], &offered, 0);
        }
    }
}

/* The latest `pieces` marks as one element, the first `blips` of them being part of its space. */
static mending mend(const fist *follower, unsigned pieces, unsigned blips)
{
    mending element = {.pieces = pieces};
    for (unsigned i = 0; i < pieces; i++) {
        const heard piece = follower->marks[(follower->count - pieces + 1 + i) % MOST_PIECES];
        const double glitch_s = i < blips ? piece.mark_s : i > blips ? piece.space_s : 0;
        *(i <= blips ? &element.whole.space_s : &element.whole.mark_s) += piece.space_s;
        *(i < blips ? &element.whole.space_s : &element.whole.mark_s) += piece.mark_s;
        element.glitch_s += glitch_s;
        element.longest_glitch_s = fmax(element.longest_glitch_s, glitch_s);
    }
    return element;
}

/* Finds the best of the latest paths, and counts all costs from it. */
static void rank(fist *follower)
{
    bank *latest = bank_at(follower, follower->count);
    for (unsigned i = 0; i < FISTS; i++)
        if (latest->paths[i].cost < latest->paths[latest->best].cost)
            latest->best = i;
    const float least = latest->paths[latest->best].cost;
    for (size_t b = 0; b < COUNT_OF(follower->banks); b++)
        for (unsigned i = 0; i < FISTS; i++)
            follower->banks[b].paths[i].cost -= least;
}

static void report_oldest(fist *follower)
{
    const bank *latest = bank_at(follower, follower->count);
    const path *best = &latest->paths[latest->best];
    const unsigned shift = 2 * --follower->waiting;
    const unsigned mark = best->marks >> shift & 3;
    if (mark != MARK_PIECE)
        follower->on_element(follower->context, (morse_space)(best->spaces >> shift & 3),
                             mark == MARK_DASH);
}

static void report_agreed(fist *follower)
{
    const bank *latest = bank_at(follower, follower->count);
    const path *best = &latest->paths[latest->best];
    uint64_t disputed = (1U << 2 * (MOST_PIECES - 1)) - 1; /* these may yet prove to be pieces */
    for (const path *each = latest->paths; each < latest->paths + FISTS; each++)
        if (each->cost < LIKELY_COST)
            disputed |= (each->spaces ^ best->spaces) | (each->marks ^ best->marks);
    while (follower->waiting == HISTORY ||
           (follower->waiting && !(disputed >> 2 * (follower->waiting - 1) & 3)))
        report_oldest(follower);
}

static void clear_latest(fist *follower)
{
    path *paths = bank_at(follower, follower->count)->paths;
    for (unsigned i = 0; i < FISTS; i++)
        paths[i].cost = INFINITY;
}

void fist_push(fist *follower, double space_s, double mark_s)
{
    follower->marks[++follower->count % MOST_PIECES] = (heard){space_s, mark_s};
    follower->waiting++;
    clear_latest(follower);
    for (unsigned pieces = 1; pieces <= MOST_PIECES && pieces <= follower->waiting; pieces++) {
        for (unsigned blips = 0; blips < pieces; blips++) {
            const mending element = mend(follower, pieces, blips);
            for (unsigned rhythm = 0; rhythm < RHYTHMS; rhythm++)
                extend_rhythm(follower, rhythm, &element);
        }
    }
    rank(follower);
    report_agreed(follower);
}

void fist_flush(fist *follower)
{
    while (follower->waiting)
        report_oldest(follower);
}

fist *fist_create(double expected_wpm, fist_on_element *on_element, void *context)
{
    fist *follower = calloc(1, sizeof *follower);
    if (!follower)
        return NULL;
    follower->on_element = on_element;
    follower->context = context;
    follower->expected_wpm = expected_wpm;
    /* The first sender is a newcomer, from a fist too fast and light for anyone to keep. */
    clear_latest(follower);
    follower->banks[0].paths[0].cost = 0;
    return follower;
}

void fist_destroy(fist *follower)
{
    free(follower);
}
