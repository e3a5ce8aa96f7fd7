#include "rx/framing/start_stop/ranking.h"

#include "base/limits.h"
#include "code/nominal.h"
#include "rx/detect/envelope/keying.h"
#include "rx/framing/start_stop/replay.h"

/* A speed is moved by this share at a time, at a cost in nats that grows as a square. */
#define SPEED_STEP 0.02
#define SPEED_STEP_COST 1.5
enum { MAX_SPEED_STEPS = 3 };
/* Even at the true speed every edge may fall badly on the grid, which loses this share of merit. */
#define GRID_LUCK 0.08
/*
 * Another length of code has its speed refined too if it has HOPEFUL_SHARE of the best merit. It
 * must overtake the best by OVERTAKING_COST, in nats.
 */
#define HOPEFUL_SHARE 0.5
#define OVERTAKING_COST 10.0

/* A measured speed is tried if the runs fit it this well, as those of noise and speech do not. */
#define MIN_SPEED_SIGMAS 3.0
/* A speed within this share of a ranked speed is found by refining the ranked one. */
#define REFINED_SHARE 0.05
/*
 * On told tones a told speed may be out by this share, a little more than a printer can take. A
 * search allows no such error, since there the speed picks one signal from among others.
 */
#define TOLD_SPEED_SHARE 0.13
/* A few characters read almost as well at a speed that is within this share, as 50 Bd is of 45. */
#define CONFUSED_SHARE 0.11
/* The extra prior cost of a speed that is neither standard nor told, in nats. */
#define ODD_SPEED_COST 6.0

/* The two commonest speeds are tried however faint the tones seem to be. */
#define ALWAYS_TRIED_BAUD 50.0
/* From one standard speed to the next, luck does not take a merit down to this share. */
#define FALLEN_SHARE 0.7

/* Formats of one speed. */
typedef struct {
    format each[MAX_FORMATS_A_SPEED];
    size_t count;
} format_list;

static void score(trial *self, format *formats, size_t count)
{
    replay_start(self, formats, count);
    while (replay_advance(self, count))
        continue;
    replay_score(self, formats, count);
}

/*
 * Climbs from a nominal speed for as long as any length of code gains by it. At the wrong speed a
 * longer or a shorter code may fit better than the true one.
 */
static format climb(trial *self, const format *nominal, size_t count, int direction, format best)
{
    format last[MAX_FORMATS_A_SPEED];
    memcpy(last, nominal, count * sizeof *last);
    bool gaining = true;
    for (int steps = 1; gaining && steps <= MAX_SPEED_STEPS; steps++) {
        format tried[MAX_FORMATS_A_SPEED];
        for (size_t i = 0; i < count; i++) {
            tried[i] = nominal[i];
            tried[i].baud *= 1 + direction * steps * SPEED_STEP;
            tried[i].prior_cost += SPEED_STEP_COST * steps * steps;
        }
        score(self, tried, count);
        gaining = false;
        for (size_t i = 0; i < count; i++) {
            gaining |= tried[i].merit > last[i].merit;
            best = tried[i].merit > best.merit ? tried[i] : best;
            last[i] = tried[i];
        }
    }
    return best;
}

/* Of the formats that were ranked with `best`, those that may yet overtake it are tried too. */
static format at_best_speed(trial *self, const format *ranked, size_t count, format best)
{
    format nominal[MAX_FORMATS_A_SPEED];
    size_t hopeful = 0;
    for (size_t i = 0; i < count; i++) {
        if (ranked[i].mark != best.mark || ranked[i].merit < HOPEFUL_SHARE * best.merit)
            continue;
        const double cost = ranked[i].bits == best.bits ? 0 : OVERTAKING_COST;
        nominal[hopeful] = ranked[i];
        nominal[hopeful].prior_cost += cost;
        nominal[hopeful++].merit -= cost;
    }
    format moved = climb(self, nominal, hopeful, 1, climb(self, nominal, hopeful, -1, best));
    if (moved.bits == best.bits && moved.merit < (1 + GRID_LUCK) * best.merit)
        moved.baud = best.baud;
    return moved;
}

static speed_group group_of(const trial *self, double baud)
{
    /* One mode's speeds are few, so all of them are compared. */
    if (self->pair.mode || has_low_modulation_index(candidate_shift_hz(&self->pair), baud))
        return LOW_INDEX_SPEEDS;
    speed_group group = SLOW_SPEEDS;
    while (baud > group_top_baud(group))
        group++;
    return group;
}

/* Scores the formats of one speed. If one is the best so far, they become its `peers`. */
static void rank_speed(trial *self, format_list *formats, ranking *ranked, format_list *peers)
{
    score(self, formats->each, formats->count);
    for (const format *each = formats->each; each < formats->each + formats->count; each++) {
        const double beaten = fmin(ranked->best.merit, each->merit);
        ranked->next_merit = fmax(ranked->next_merit, beaten);
        if (each->baud != ranked->best.baud)
            ranked->other_speed_merit = fmax(ranked->other_speed_merit, beaten);
        if (each->merit > ranked->best.merit) {
            ranked->best = *each;
            *peers = *formats;
        }
    }
}

/* Whether a measured speed could be the signal's, and would not be found from the usual ones. */
static bool is_odd_speed(const trial *self, speed_group group, double baud)
{
    const rtty_signal *told = &self->set->told;
    if (baud < MIN_BAUD || group_of(self, baud) > group)
        return false;
    if (told->baud != 0) {
        const double off = fabs(baud / told->baud - 1);
        return !settings_search(self->set) && off > REFINED_SHARE && off < TOLD_SPEED_SHARE;
    }
    for (size_t speed = 0; speed < STANDARD_SPEEDS; speed++)
        if (fabs(baud / standard_speeds[speed].baud - 1) < REFINED_SHARE)
            return false;
    return baud < MAX_PRINTER_BAUD;
}

/* The speed that the runs of mark and space fit best, and the formats with which it was heard. */
typedef struct {
    keying_estimate keying;
    format_list formats;
} measured_speed;

static void rank_measured_speed(trial *self, measured_speed *measured, ranking *ranked,
                                format_list *peers)
{
    format_list *formats = &measured->formats;
    for (format *each = formats->each; each < formats->each + formats->count; each++) {
        each->baud = measured->keying.baud;
        /* A mode that is known by its tones has speeds of its own, and gains nothing at others. */
        each->prior_cost += ODD_SPEED_COST + each->mode->prior_gain;
    }
    rank_speed(self, formats, ranked, peers);
}

static bool is_too_fast(const trial *self, double baud)
{
    return self->has_passed_speed || baud > fmax(ALWAYS_TRIED_BAUD, self->terms.top_baud);
}

/*
 * Free FSK scores best near the signal's own speed, so once its merit falls no faster one is tried.
 */
static void note_keying_merit(trial *self)
{
    self->top_keying_merit = fmax(self->top_keying_merit, self->keying_merit);
    self->has_passed_speed =
        !self->pair.mode && !self->ranks_all_speeds && self->top_keying_merit > CHANCE_EVIDENCE &&
        self->keying_merit < FALLEN_SHARE * self->top_keying_merit - CHANCE_EVIDENCE;
}

bool rank_formats(trial *self, speed_group group, ranking *ranked)
{
    const bool measures =
        self->pair.keyed == RTTY_TONES_BOTH && !self->pair.mode && !self->in_flutter;
    format_list peers = {0};
    measured_speed measured = {0};
    for (size_t speed = 0; speed < STANDARD_SPEEDS; speed++) {
        format_list formats;
        formats.count = formats_at_speed(self->set, &self->pair, speed, formats.each);
        if (formats.count == 0 || group_of(self, formats.each->baud) != group)
            continue;
        if (speed > 0 && is_too_fast(self, formats.each->baud))
            continue;
        const double rival_merit = self->rival_merit;
        rank_speed(self, &formats, ranked, &peers);
        note_keying_merit(self);
        const keying_estimate keying =
            measures ? keying_measure(&self->heard) : (keying_estimate){0};
        if (self->rival_merit > rival_merit)
            self->scintillation = keying.scintillation;
        if (keying.baud_sigmas > measured.keying.baud_sigmas)
            measured = (measured_speed){keying, formats};
    }
    if (measured.keying.baud_sigmas > MIN_SPEED_SIGMAS && self->set->effort->refines_speed &&
        is_odd_speed(self, group, measured.keying.baud))
        rank_measured_speed(self, &measured, ranked, &peers);
    if (peers.count == 0)
        return false;
    const bool hopeful = ranked->best.merit > fmax(CHANCE_EVIDENCE, self->rival_merit - HOPELESS);
    if (hopeful && self->set->effort->refines_speed)
        ranked->best = at_best_speed(self, peers.each, peers.count, ranked->best);
    return true;
}

void rank_speeds_near(trial *self, double baud, ranking *ranked)
{
    for (size_t speed = 0; speed < STANDARD_SPEEDS; speed++) {
        format_list formats, peers;
        formats.count = formats_at_speed(self->set, &self->pair, speed, formats.each);
        if (formats.count == 0)
            continue;
        baud = baud != 0 ? baud : formats.each->baud;
        if (fabs(formats.each->baud / baud - 1) < CONFUSED_SHARE)
            rank_speed(self, &formats, ranked, &peers);
    }
}
