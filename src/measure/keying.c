#include "measure/keying.h"

#include <complex.h>

#include "base/numbers.h"
#include "code/signal.h"
#include "rx/modes.h"

enum { TO_MARK, TO_SPACE };
enum {
    MIDDLE = EDGE_POINTS / 2,
    /* Half a unit fits inside a bit that bias has shortened, so the tone reads in full there. */
    WINDOW_POINTS = EDGE_POINTS_PER_UNIT / 2,
    MARGIN_POINTS = MIDDLE + WINDOW_POINTS / 2,

    MAX_POINTS = (EDGE_PLACES - 1) * EDGE_POINTS_PER_UNIT + 2 * MARGIN_POINTS + 1
};
/* A tone weaker than this is missing rather than out of balance. */
#define FAINTEST_SHARE 1e-4
/* Below this share of the other's power, a tone's edges are mostly the other's key clicks. */
#define USABLE_SHARE 0.1

/* The running sum of the audio, with one tone shifted to 0 Hz, at evenly spaced points. */
static void sum_tone(const history *side, double first_sample, double point_samples,
                     double cycles_per_sample, size_t points, double complex *sums)
{
    const double complex turn = cexp(-I * TWO_PI * cycles_per_sample);
    double complex oscillator = 1;
    double complex sum = 0;
    int64_t sample = llround(first_sample);
    for (size_t point = 0; point < points; point++) {
        for (const int64_t end = llround(first_sample + (double)point * point_samples);
             sample < end; sample++) {
            sum += *history_at(side, sample) * oscillator;
            oscillator *= turn;
        }
        sums[point] = sum;
    }
}

static void add_edges(keying_meter *self, int tone, unsigned code, unsigned bits,
                      const double complex *sums)
{
    const unsigned line = 1 | code << 2 | 1U << (bits + 2); /* idle, start, bits, stop */
    for (unsigned edge = 0; edge <= bits + 1; edge++) {
        const bool was_mark = line >> edge & 1;
        if (was_mark == (line >> (edge + 1) & 1))
            continue;
        mean_edge *mean = &self->edges[was_mark ? TO_SPACE : TO_MARK][edge];
        mean->count += 0.5; /* each edge is added twice, once for each tone */
        const double complex *from = sums + (size_t)edge * EDGE_POINTS_PER_UNIT;
        for (int point = 0; point < EDGE_POINTS; point++) {
            const double complex z = from[point + WINDOW_POINTS] - from[point];
            mean->power[tone][point] += creal(z * conj(z));
        }
    }
}

void keying_take(keying_meter *self, const working_audio *audio, const rtty_event *character)
{
    const rtty_signal *signal = character->signal;
    if (!mode_of(signal)->has_start_and_stop)
        return; /* other modes' events do not say which units were keyed */
    const unsigned bits = signal_bits(signal);
    const size_t points = (bits + 1) * EDGE_POINTS_PER_UNIT + 2 * MARGIN_POINTS + 1;
    if (self->baud == 0)
        self->baud = signal->baud;
    const double point_samples = audio->rate_hz / self->baud / EDGE_POINTS_PER_UNIT;
    const double first = character->time_s * audio->rate_hz - MARGIN_POINTS * point_samples;
    for (const history *side = audio->side; side < audio->side + audio->count; side++) {
        if (!(first > (double)side->first &&
              first + (double)points * point_samples < (double)side->end))
            return;
        for (int tone = 0; tone < 2; tone++) {
            double complex sums[MAX_POINTS];
            const double tone_hz = tone ? signal->space_hz : signal->mark_hz;
            sum_tone(side, first, point_samples, tone_hz / audio->rate_hz, points, sums);
            add_edges(self, tone, character->code, bits, sums);
        }
    }
}

/* How far a tone's power swings across the mean edges. Noise adds to top and bottom alike. */
typedef struct {
    double bottom, height;
} swing;

static swing swing_of(const keying_meter *self, int tone)
{
    double power[EDGE_POINTS] = {0};
    double count = 0;
    for (int place = 0; place < EDGE_PLACES; place++) {
        const mean_edge *rise = &self->edges[TO_MARK][place];
        const mean_edge *fall = &self->edges[TO_SPACE][place];
        count += rise->count + fall->count;
        /* Reversed in time, an edge to space has the shape of an edge to mark. */
        for (int point = 0; point < EDGE_POINTS; point++)
            power[point] += rise->power[tone][point] + fall->power[tone][EDGE_POINTS - 1 - point];
    }
    double least = INFINITY;
    double most = 0;
    for (int point = 0; point < EDGE_POINTS; point++) {
        least = fmin(least, power[point]);
        most = fmax(most, power[point]);
    }
    return count > 0 ? (swing){least / count, (most - least) / count} : (swing){0};
}

/* The tones beat too fast for the points to follow, so each is smoothed with its neighbours. */
static double smoothed(const double *power, int point)
{
    const int step = point > 0 && point < EDGE_POINTS - 1;
    return (power[point - step] + 2 * power[point] + power[point + step]) / 4;
}

/* Above zero where the line is nearer mark. The tones count alike, unless one is all but gone. */
static double mark_margin(const mean_edge *edge, const swing tones[2], int point)
{
    double sum = 0;
    for (int tone = 0; tone < 2; tone++) {
        if (tones[tone].height <= USABLE_SHARE * tones[!tone].height)
            continue;
        const double power =
            fmax(smoothed(edge->power[tone], point) / edge->count - tones[tone].bottom, 0);
        sum += (tone ? -1 : 1) * (sqrt(power / tones[tone].height) - 0.5);
    }
    return sum;
}

/* The point at which the mean edge crosses over, searching outward from where it should. */
static double crossing_point(const mean_edge *edge, const swing tones[2], int kind)
{
    const double sign = kind == TO_MARK ? 1 : -1;
    int point = MIDDLE;
    while (point > 0 && sign * mark_margin(edge, tones, point) > 0)
        point--;
    while (point < EDGE_POINTS - 2 && sign * mark_margin(edge, tones, point + 1) <= 0)
        point++;
    const double before = mark_margin(edge, tones, point);
    const double after = mark_margin(edge, tones, point + 1);
    return point + (before == after ? 0 : clamp(before / (before - after), 0, 1));
}

/* Sums for a least-squares line through one kind of edge: its crossing point against its place. */
typedef struct {
    double place, point;         /* means */
    double covariance, variance; /* not divided by the count */
} edge_line;

static edge_line fit_edges(const keying_meter *self, const swing tones[2], int kind)
{
    edge_line line = {0};
    double count = 0;
    for (int place = 0; place < EDGE_PLACES; place++) {
        const mean_edge *edge = &self->edges[kind][place];
        if (edge->count == 0)
            continue;
        const double point = crossing_point(edge, tones, kind);
        const double deviation = edge->count * (place - line.place);
        count += edge->count;
        line.place += deviation / count;
        line.point += edge->count * (point - line.point) / count;
        line.covariance += deviation * (point - line.point);
        line.variance += deviation * (place - line.place);
    }
    return line;
}

bool keying_read(const keying_meter *self, keying_reading *reading)
{
    const swing tones[2] = {swing_of(self, 0), swing_of(self, 1)};
    const double faintest = FAINTEST_SHARE * (tones[0].height + tones[1].height);
    if (!(faintest > 0))
        return false;
    const edge_line rises = fit_edges(self, tones, TO_MARK);
    const edge_line falls = fit_edges(self, tones, TO_SPACE);
    /* Adding 1 to the variance makes the slope 0 when all the characters are alike. */
    const double slope =
        (rises.covariance + falls.covariance) / (rises.variance + falls.variance + 1);
    const double unit_points = EDGE_POINTS_PER_UNIT + slope;
    *reading = (keying_reading){
        .baud = self->baud * EDGE_POINTS_PER_UNIT / unit_points,
        .bias_percent =
            100 * (falls.point - rises.point - slope * (falls.place - rises.place)) / unit_points,
        .balance_db =
            power_to_db(fmax(tones[1].height, faintest) / fmax(tones[0].height, faintest)),
    };
    return true;
}
