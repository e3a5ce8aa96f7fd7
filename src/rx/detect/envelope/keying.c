#include "rx/detect/envelope/keying.h"

/* A shorter change of tone is noise. */
enum { MIN_RUN_STEPS = GRID_STEPS / 2 };
/* A run counts if its tone is this many times the noise, which noise itself seldom is. */
#define MIN_RUN_SNR 3.0F
enum { MIN_RUNS = 6, MAX_RUNS = KEPT_STEPS / MIN_RUN_STEPS / TONES };

/*
 * The lengths of unit that are tried run from the shortest that the bank can hear to three times
 * that, 2 % apart.
 */
#define SHORTEST_UNIT_STEPS (0.8F * GRID_STEPS)
#define UNIT_RATIO 1.02F
enum { UNITS_TRIED = 58 };
/*
 * Runs that fit a unit also fit half of it. To favour the longer, each further unit in a run costs
 * this share of a perfect fit.
 */
#define UNIT_COST 0.1F
/* The standard deviation of one run's fit, when its length is a matter of chance. */
#define CHANCE_FIT 0.58
/* Runs that are all alike fit many units, so their length must change this often. */
enum { MIN_CHANGES = 3 };

typedef struct {
    size_t count[TONES];
    float steps[TONES][MAX_RUNS];
    double change; /* summed over pairs of units within a run... */
    size_t pairs;  /* ...of which there are this many */
} run_list;

/* The wanted offset at which the pair has had most power. */
static int loudest_offset(const metric *heard, int64_t first)
{
    offset_row sum = {0};
    for (int64_t step = first; step < heard->steps; step += GRID_STEPS)
        FOR_EACH_OFFSET
            sum[i] += unit_power(&heard->units, step, MARK_TONE, i) +
                      unit_power(&heard->units, step, SPACE_TONE, i);
    int loudest = heard->lowest;
    for (int i = heard->lowest; i <= heard->highest; i++)
        loudest = sum[i] > sum[loudest] ? i : loudest;
    return loudest;
}

static void add_run(run_list *runs, const unit_scores *units, int offset, int64_t from, int64_t to)
{
    const unsigned tone = units->marks[kept(from)] >> offset & 1;
    const int64_t middle = (from + to) / 2;
    if (unit_power(units, middle, tone, offset) <=
            MIN_RUN_SNR * units->noise[kept(middle) / GRID_STEPS][tone] ||
        runs->count[tone] == MAX_RUNS)
        return;
    runs->steps[tone][runs->count[tone]++] = (float)(to - from);
    /* Within half a unit of an edge, a correlator hears some of the other tone. */
    const int64_t last = to - GRID_STEPS / 2;
    for (int64_t step = from + GRID_STEPS / 2; step + GRID_STEPS < last; step += GRID_STEPS) {
        const float early = unit_power(units, step, tone, offset);
        const float late = unit_power(units, step + GRID_STEPS, tone, offset);
        runs->change += fabsf(late - early) / (late + early + MIN_NOISE);
        runs->pairs++;
    }
}

/* The first and the last run are left out, since only one end of each is known. */
static void list_runs(const metric *heard, run_list *runs)
{
    const int64_t first = heard->steps > KEPT_STEPS ? heard->steps - KEPT_STEPS : 0;
    const int offset = loudest_offset(heard, first);
    const uint16_t *marks = heard->units.marks;
    int64_t edge = first;
    int64_t held = first; /* the latest step that had the edge's tone */
    for (int64_t step = first; step < heard->steps; step++) {
        if (!((marks[kept(step)] ^ marks[kept(edge)]) >> offset & 1)) {
            held = step;
        } else if (step - held >= MIN_RUN_STEPS) {
            if (edge > first)
                add_run(runs, &heard->units, offset, edge, held + 1);
            edge = held + 1;
            held = step;
        }
    }
}

static float whole_units(float units)
{
    return larger(1, (float)(int)(units + 0.5F));
}

/* Each run scores from 1, if it is whole units long, to -1 if it is half a unit out. */
static double fit_sigmas(const float *steps, size_t count, float unit_steps)
{
    float sum = 0;
    for (size_t n = 0; n < count; n++) {
        const float units = steps[n] / unit_steps;
        const float whole = whole_units(units);
        sum += larger(-1, 1 - 4 * fabsf(units - whole) - UNIT_COST * (whole - 1));
    }
    return sum / (CHANCE_FIT * sqrt((double)count));
}

static size_t changes_of_length(const float *steps, size_t count, float unit_steps)
{
    size_t changes = 0;
    for (size_t n = 1; n < count; n++)
        changes += whole_units(steps[n] / unit_steps) != whole_units(steps[n - 1] / unit_steps);
    return changes;
}

/*
 * Bias adds the same to every run, so the unit is the slope of a least-squares line through their
 * lengths. One more run of no units and no length steadies the line where most are alike.
 */
static double unbiased_unit_steps(const float *steps, size_t count, float unit_steps)
{
    double x = 0, y = 0, xx = 0, xy = 0;
    for (size_t n = 0; n < count; n++) {
        const double units = whole_units(steps[n] / unit_steps);
        x += units;
        y += steps[n];
        xx += units * units;
        xy += units * steps[n];
    }
    const double points = (double)count + 1;
    return (xy - x * y / points) / (xx - x * x / points);
}

/* Either tone may be space, whose runs hold no stop and no pause. */
keying_estimate keying_measure(const envelopes *heard)
{
    run_list runs = {0};
    list_runs(&heard->metric, &runs);
    keying_estimate out = {0};
    if (min_size(runs.count[MARK_TONE], runs.count[SPACE_TONE]) < MIN_RUNS)
        return out;
    out.scintillation = runs.pairs ? runs.change / (double)runs.pairs : 0;
    unsigned space = SPACE_TONE;
    float best_steps = 0;
    float unit_steps = SHORTEST_UNIT_STEPS;
    for (int tried = 0; tried < UNITS_TRIED; tried++) {
        for (unsigned tone = 0; tone < TONES; tone++) {
            const double sigmas = fit_sigmas(runs.steps[tone], runs.count[tone], unit_steps);
            if (sigmas > out.baud_sigmas &&
                changes_of_length(runs.steps[tone], runs.count[tone], unit_steps) >= MIN_CHANGES) {
                out.baud_sigmas = sigmas;
                best_steps = unit_steps;
                space = tone;
            }
        }
        unit_steps *= UNIT_RATIO;
    }
    if (out.baud_sigmas > 0)
        out.baud = heard->bank.baud * GRID_STEPS /
                   unbiased_unit_steps(runs.steps[space], runs.count[space], best_steps);
    return out;
}
