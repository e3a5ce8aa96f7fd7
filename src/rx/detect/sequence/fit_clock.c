/* The speed comes from where edges fall within characters, and the period from their starts. */
#include "dsp/phasor.h"
#include "rx/detect/sequence/fit.h"
#include "rx/detect/sequence/search.h"

/* The precision, 1 / variance, of what the briefing says of the speed: it is within about 1 %. */
#define NOMINAL_PRECISION 1e4
/* The share of the totals that each character leaves: a memory of half a minute. */
#define SPEED_MEMORY 0.995
/* Jitter and multipath keep any edge from being placed better than a twentieth of a unit. */
#define BEST_EDGE_PRECISION 400.0
/* In faster fading a tone's size changes within a character, and hardly places an edge. */
#define FASTEST_TIMED_FADE 0.5F
#define FLUTTER_TRUST 0.03
/* The model never grows so sure of the clock that a pause cannot be followed. */
#define MAX_REGULAR 0.98

/* Each tone's size over a whole character, since a lone unit's is dented by its two edges. */
static void measure_sizes(double sizes[MAX_ANTENNAS][TONES], const example *seen,
                          const model *params)
{
    for (unsigned antenna = 0; antenna < params->antennas; antenna++) {
        double sums[TONES] = {0};
        double counts[TONES] = {0};
        for (const heard_unit *unit = seen->units; unit < seen->units + params->bits + 2; unit++) {
            sums[unit->tone] += sqrtf(power_of(unit->mean[antenna]));
            counts[unit->tone]++;
        }
        for (unsigned tone = 0; tone < TONES; tone++)
            sizes[antenna][tone] = sums[tone] / counts[tone];
    }
}

/*
 * A span centred on an edge should hear half of each tone. If it hears more of the old tone, the
 * edge is late.
 */
static edge_time time_edge(const heard_unit *after, double sizes[MAX_ANTENNAS][TONES],
                           const model *params)
{
    double excess = 0;
    double weight = 0;
    for (unsigned antenna = 0; antenna < params->antennas; antenna++) {
        for (unsigned tone = 0; tone < TONES; tone++) {
            const level known = params->levels[antenna][tone];
            const double trust = known.signal / (known.signal + known.noise) / known.noise;
            const double full = sizes[antenna][tone];
            excess += (tone == after->tone ? -1 : 1) * trust * full *
                      (after->edge_size[antenna][tone] - full / 2);
            weight += trust * full * full;
        }
    }
    return weight > 0 ? (edge_time){excess / weight, fmin(2 * weight, BEST_EDGE_PRECISION)}
                      : (edge_time){0, 0};
}

static double edge_trust(const model *params)
{
    return params->coherence.fade > FASTEST_TIMED_FADE ? FLUTTER_TRUST : 1;
}

edge_time time_edges(const example *seen, const model *params)
{
    double sizes[MAX_ANTENNAS][TONES];
    measure_sizes(sizes, seen, params);
    double moment = 0;
    double precision = 0;
    for (unsigned i = 1; i < params->bits + 2; i++) {
        if (seen->units[i].tone == seen->units[i - 1].tone)
            continue;
        const edge_time edge = time_edge(&seen->units[i], sizes, params);
        moment += edge.precision * edge.units_late;
        precision += edge.precision;
    }
    return (edge_time){precision > 0 ? moment / precision : 0, precision * edge_trust(params)};
}

/* Rising edges are compared only with rising, and falling with falling, so that bias cancels. */
void speed_totals_add(speed_totals *self, const example *seen, const model *params)
{
    const double trust = edge_trust(params);
    self->spread *= SPEED_MEMORY;
    self->moment *= SPEED_MEMORY;
    const unsigned units = params->bits + 2;
    double sizes[MAX_ANTENNAS][TONES];
    measure_sizes(sizes, seen, params);
    for (unsigned tone = 0; tone < TONES; tone++) {
        double weight = 0, x = 0, y = 0, xx = 0, xy = 0;
        for (unsigned i = 0; i < units; i++) {
            const unsigned before = i ? seen->units[i - 1].tone : MARK_TONE;
            if (seen->units[i].tone != tone || before == tone)
                continue;
            const edge_time edge = time_edge(&seen->units[i], sizes, params);
            const double time_s = (i + edge.units_late) * seen->unit_s;
            weight += edge.precision;
            x += edge.precision * i;
            y += edge.precision * time_s;
            xx += edge.precision * i * i;
            xy += edge.precision * i * time_s;
        }
        if (weight > 0) {
            self->spread += trust * (xx - x * x / weight);
            self->moment += trust * (xy - x * y / weight);
        }
    }
}

/* Moves the period to the mean of the gaps that are near it, and returns how many those are. */
static size_t centre_period(model *params, const examples *seen)
{
    size_t count = 0;
    double sum_s = 0;
    for (size_t n = 1; n < examples_count(seen); n++) {
        if (examples_on_clock(seen, n, params)) {
            sum_s += examples_gap_s(seen, n);
            count++;
        }
    }
    if (count)
        params->period_s = sum_s / (double)count;
    return count;
}

void fit_clock(model *params, const examples *seen, const speed_totals *speed)
{
    const double nominal = speed->nominal_baud;
    const double unit_s =
        (speed->moment + NOMINAL_PRECISION / nominal) / (speed->spread + NOMINAL_PRECISION);
    params->baud =
        1 / clamp(unit_s, (1 - SPEED_TOLERANCE) / nominal, (1 + SPEED_TOLERANCE) / nominal);

    const size_t gaps = examples_count(seen) - 1;
    const double shortest_s = (params->bits + 2) / params->baud;
    const double longest_s = (params->bits + 1 + MAX_CLOCKED_STOP_UNITS) / params->baud;
    size_t most = centre_period(params, seen);
    for (size_t n = 1; n <= gaps && 2 * most <= gaps; n++) {
        model other = *params;
        other.period_s = examples_gap_s(seen, n);
        const size_t count = other.period_s < longest_s ? centre_period(&other, seen) : 0;
        if (count > most) {
            most = count;
            params->period_s = other.period_s;
        }
    }
    most = centre_period(params, seen);
    params->period_s = clamp(params->period_s, shortest_s * (1 - SPEED_TOLERANCE), longest_s);
    /* No stop is shorter than a unit, so a shorter period means a higher speed. */
    params->baud *= fmax(1, shortest_s / params->period_s);
    params->regularity = fmin(((double)most + 0.5) / ((double)gaps + 1.5), MAX_REGULAR);
}
