#include "rx/finder/formats.h"

#include <string.h>

#include "base/numbers.h"
#include "code/signal.h"

/* A speed is moved by this share at a time, at a cost in nats that grows as a square. */
#define SPEED_STEP 0.015
#define SPEED_STEP_COST 0.5
enum { MOST_SPEED_STEPS = 3 };
/* Speeds closer than this ratio read the same characters. */
#define SAME_SPEED 1.05
/* A speed with less than this share of the best one's score cannot catch up by being moved. */
#define CONTENDER_SHARE 0.85

/* Once one speed beats other keying by this many nats, those far behind it drop out. */
#define CONVINCING_GAIN 10.0

/* Tones closer than this cannot be told apart in a unit; and make-and-break is never fast. */
#define LEAST_SHIFT_BAUDS 0.35
#define FASTEST_ONE_TONE_BAUD 100.0

/* The speeds in use, and how rare each is, in nats, with five-unit code and with ASCII. */
typedef struct {
    double baud, five_unit, ascii;
} speed;

static const speed speeds[] = {{SLOWEST_FOUND_BAUD, 0, 7},
                               {50, 1, 5},
                               {56.9, 3, 8},
                               {75, 2, 6},
                               {100, 4, 6},
                               {110, 6, 4},
                               {150, 6, 5},
                               {FASTEST_FOUND_BAUD, 8, 4}};

typedef struct {
    sounding *heard;
    framing *read;
    const rtty_signal *told;
    format *ranks;
} contest;

static bool reads_alike(format a, format b)
{
    return a.bits == b.bits && a.mark == b.mark && a.baud < b.baud * SAME_SPEED &&
           b.baud < a.baud * SAME_SPEED;
}

static void enter(format *ranks, format entrant)
{
    size_t place = 0;
    while (place < RANKED_FORMATS - 1 && !reads_alike(entrant, ranks[place]))
        place++;
    if (entrant.merit <= ranks[place].merit)
        return;
    for (; place > 0 && entrant.merit > ranks[place - 1].merit; place--)
        ranks[place] = ranks[place - 1];
    ranks[place] = entrant;
}

/* Enters each code and polarity that is open, at a speed some steps off. Returns the best merit. */
static double try_speed(const contest *open, speed nominal, int steps)
{
    static const unsigned lengths[] = {5, 7, 8};
    const bool code_told = open->told->code != RTTY_CODE_AUTO || open->told->baud != 0;
    format tried = {.baud = nominal.baud * (1 + steps * SPEED_STEP), .nominal_baud = nominal.baud};
    sounding_take(open->heard, tried.baud);
    sounding_weigh(open->heard, WEIGH_TO_RANK);
    double best = 0;
    for (size_t length = 0; length < (code_told ? 1 : COUNT_OF(lengths)); length++) {
        tried.bits = code_told ? signal_bits(open->told) : lengths[length];
        tried.oddity = (tried.bits == lengths[0] ? nominal.five_unit : nominal.ascii) +
                       SPEED_STEP_COST * steps * steps;
        for (tried.mark = 0; tried.mark < TONES; tried.mark++) {
            framing_read(open->read, open->heard, tried.mark, tried.bits);
            tried.merit = open->read->score - tried.oddity;
            enter(open->ranks, tried);
            best = fmax(best, tried.merit);
        }
    }
    return best;
}

/* Climbs from a nominal speed in whichever direction pays. */
static void try_near_speeds(const contest *open, speed nominal, double nominal_merit)
{
    for (int direction = -1; direction <= 1; direction += 2) {
        double last_merit = nominal_merit;
        for (int steps = 1; steps <= MOST_SPEED_STEPS; steps++) {
            const double merit = try_speed(open, nominal, direction * steps);
            if (merit <= last_merit)
                break;
            last_merit = merit;
        }
    }
}

static bool is_possible(const sounding *heard, double baud)
{
    if (!heard->heard[MARK_TONE] || !heard->heard[SPACE_TONE])
        return baud <= FASTEST_ONE_TONE_BAUD;
    return fabs(heard->tone_hz[MARK_TONE] - heard->tone_hz[SPACE_TONE]) > LEAST_SHIFT_BAUDS * baud;
}

/* By how much a speed's best format beats other keying. The sounding must be at that speed. */
static double framing_gain(const contest *open)
{
    const format best = open->ranks[0];
    if (best.merit <= 0)
        return 0;
    sounding_weigh(open->heard, WEIGH_TO_JUDGE);
    framing_read(open->read, open->heard, best.mark, best.bits);
    framing_rival(open->read, open->heard);
    return open->read->score - open->read->rival_score;
}

void formats_rank(sounding *heard, framing *read, const rtty_signal *told, format *ranks)
{
    const size_t count = told->baud != 0 ? 1 : COUNT_OF(speeds);
    speed list[COUNT_OF(speeds)];
    memcpy(list, speeds, sizeof list);
    if (told->baud != 0)
        list[0] = (speed){told->baud, 0, 0};
    format heats[COUNT_OF(speeds)][RANKED_FORMATS] = {0};
    double gains[COUNT_OF(speeds)] = {0};
    double best_gain = 0;
    for (size_t i = 0; i < count; i++) {
        const contest heat = {heard, read, told, heats[i]};
        if (count == 1 || is_possible(heard, list[i].baud))
            try_speed(&heat, list[i], 0);
        gains[i] = count > 1 ? framing_gain(&heat) : 0;
        best_gain = fmax(best_gain, gains[i]);
    }
    /* A fast format hears a wide band, and may score on a neighbour's power without framing it. */
    const double least_gain =
        best_gain > CONVINCING_GAIN ? best_gain / 2 - CONVINCING_GAIN : -INFINITY;
    memset(ranks, 0, RANKED_FORMATS * sizeof *ranks);
    for (size_t i = 0; i < count; i++)
        for (size_t place = 0; gains[i] > least_gain && place < RANKED_FORMATS; place++)
            enter(ranks, heats[i][place]);

    const contest final = {heard, read, told, ranks};
    const double least_merit = CONTENDER_SHARE * ranks->merit;
    for (size_t i = 0; i < count; i++)
        if (gains[i] > least_gain && heats[i]->merit > least_merit)
            try_near_speeds(&final, list[i], heats[i]->merit);
}
