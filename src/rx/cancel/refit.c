#include "rx/cancel/refit.h"

#include "dsp/phasor.h"

/* Edges are moved by these shares of a unit in turn, to see which way the fit improves. */
static const double timing_probes[] = {0.15, 0.07};
/*
 * Phases are compared up to this many slots apart. The reach grows each round, as the tones become
 * more accurate.
 */
static const size_t lag_reaches[] = {3, 6, 12};
/* An edge is sharp, or eased as a filter or an echo leaves it, or shaped over much of a unit. */
static const double ramp_units[] = {0, 0.2, 0.45, 0.7, 1};
/* Coherence is capped at this, so that a path can recover from a wrong bit. */
#define MAX_COHERENCE 0.995
/* A fit to noise could wander anywhere, so the stop and each move of a tone are bounded. */
#define MIN_STOP_UNITS 0.7
#define MAX_ERROR_BAUDS 0.25
/*
 * Below this coherence, the phase across a run of the other tone is too unreliable to correct the
 * tones with.
 */
#define USEFUL_COHERENCE 0.5

static float complex sum_at(const refit *self, const source *sender, size_t slot, unsigned tone)
{
    return tone_sums_at(&self->sums[tone], source_slot_s(sender, slot));
}

static bool is_sounding(const source *sender, size_t slot)
{
    return sender->sent[slot] != SENT_NOTHING;
}

static void mix_down(refit *self, const mixture *mix, const source *sender)
{
    for (unsigned tone = 0; tone < TONES; tone++)
        tone_sums_take(&self->sums[tone], &mix->at, self->own, sender->tone_hz[tone]);
}

/*
 * Chooses the ramp with which the source's present amplitudes, at their best common scale, fit the
 * signal best.
 */
static void fit_ramp(refit *self, const mixture *mix, source *sender)
{
    double best = 0;
    double best_s = sender->ramp_s;
    for (size_t i = 0; i < COUNT_OF(ramp_units); i++) {
        sender->ramp_s = fmax(ramp_units[i] / sender->baud, 1 / mix->at.rate_hz);
        source_render(sender, &mix->at,
                      memset(self->rebuilt, 0, mix->at.count * sizeof *self->own));
        double match = 0;
        double energy = MIN_NOISE;
        for (size_t n = 0; n < mix->at.count; n++) {
            match += crealf(times(self->own[n], conjf(self->rebuilt[n])));
            energy += power_of(self->rebuilt[n]);
        }
        if (match * match / energy > best) {
            best = match * match / energy;
            best_s = sender->ramp_s;
        }
    }
    sender->ramp_s = best_s;
}

/*
 * Corrects the tones from the change of phase between the halves of a slot, which works for any
 * kind of transmitter.
 */
static void fit_tones_within_slots(const refit *self, source *sender)
{
    float complex turn[TONES] = {0};
    const double half_s = 0.5 / sender->baud;
    for (size_t slot = 0; slot < sender->slot_count; slot++) {
        const unsigned tone = tone_of(sender->sent[slot]);
        const double middle_s = source_slot_s(sender, slot) + half_s;
        if (is_sounding(sender, slot))
            turn[tone] += times(tone_mean(&self->sums[tone], middle_s, middle_s + half_s),
                                conjf(tone_mean(&self->sums[tone], middle_s - half_s, middle_s)));
    }
    for (unsigned tone = 0; tone < TONES; tone++)
        sender->tone_hz[tone] += cycles_of(turn[tone]) / half_s;
}

/* The energy that a source's slots explain, if each has an amplitude of its own. */
static double caught_energy(const refit *self, const source *sender)
{
    double energy = 0;
    for (size_t slot = 0; slot < sender->slot_count; slot++) {
        const unsigned tone = tone_of(sender->sent[slot]);
        if (is_sounding(sender, slot))
            energy +=
                power_of(sum_at(self, sender, slot + 1, tone) - sum_at(self, sender, slot, tone)) /
                (source_slot_s(sender, slot + 1) - source_slot_s(sender, slot));
    }
    return energy;
}

/* Three ways to move the edges that hardly affect one another. */
typedef enum { MOVE_ALL, MOVE_FRAMES_APART, MOVE_UNITS_APART, MOVES } timing_move;

typedef struct {
    double epoch_s, period_s, baud;
} timing;

static void set_timing(source *sender, timing chosen)
{
    sender->epoch_s = chosen.epoch_s;
    sender->period_s = chosen.period_s;
    sender->baud = chosen.baud;
}

static timing if_it_fits(timing wanted, timing old, unsigned frame_slots)
{
    return wanted.period_s * wanted.baud > frame_slots - 1 + MIN_STOP_UNITS ? wanted : old;
}

/*
 * Returns a timing in which no keyed edge has moved by much more than `by_s`; or the old timing, if
 * the new would leave no room for a stop.
 */
static timing moved(timing old, unsigned frame_slots, timing_move move, double by_s,
                    keying_span span)
{
    const double middle_frame = ((span.from_s + span.to_s) / 2 - old.epoch_s) / old.period_s;
    const double half_frames = (span.to_s - span.from_s) / 2 / old.period_s;
    const double half_units = (frame_slots - 1) / 2.0;
    timing next = old;
    if (move == MOVE_ALL) {
        next.epoch_s += by_s;
    } else if (move == MOVE_FRAMES_APART) {
        next.period_s += by_s / half_frames;
        next.epoch_s -= by_s / half_frames * middle_frame;
    } else if (half_units > 0) {
        next.baud = 1 / (1 / old.baud + by_s / half_units);
        next.epoch_s -= by_s;
    }
    return if_it_fits(next, old, frame_slots);
}

static void fit_clock(const refit *self, source *sender, keying_span span)
{
    for (size_t round = 0; round < COUNT_OF(timing_probes); round++) {
        const double probe_s = timing_probes[round] / sender->baud;
        for (timing_move move = 0; move < MOVES; move++) {
            const timing old = {sender->epoch_s, sender->period_s, sender->baud};
            double energy[3];
            for (int side = 0; side < 3; side++) {
                set_timing(sender,
                           moved(old, sender->frame_slots, move, (side - 1) * probe_s, span));
                energy[side] = caught_energy(self, sender);
            }
            const double best_s = probe_s * parabola_top(energy[0], energy[1], energy[2]);
            set_timing(sender, moved(old, sender->frame_slots, move, best_s, span));
        }
    }
}

/* A slot's mean amplitude with the transmitter's phase taken out, and what that phase rests on. */
typedef struct {
    float complex mean;
    float on_s[TONES]; /* how long each oscillator has run by its middle */
    unsigned run;      /* the changes of tone before it */
} slot_reading;

static void read_slots(const refit *self, const source *sender, slot_reading *readings)
{
    double cycles = 0;
    double on_s[TONES] = {0};
    unsigned run = 0;
    for (size_t slot = 0; slot < sender->slot_count; slot++) {
        const unsigned tone = tone_of(sender->sent[slot]);
        const double from_s = source_slot_s(sender, slot);
        const double length_s = source_slot_s(sender, slot + 1) - from_s;
        if (slot > 0 && tone != tone_of(sender->sent[slot - 1])) {
            cycles += source_turn(sender, slot, tone);
            run++;
        }
        const float complex mean = tone_mean(&self->sums[tone], from_s, from_s + length_s);
        readings[slot] = (slot_reading){
            .mean = is_sounding(sender, slot) ? times(mean, turned(-cycles)) : 0, .run = run};
        for (unsigned each = 0; each < TONES; each++) {
            const double runs_s = each == tone || !sender->continuous ? length_s : 0;
            readings[slot].on_s[each] = (float)(on_s[each] + runs_s / 2);
            on_s[each] += runs_s;
        }
    }
}

/* Sums over the pairs of slots that have one tone, and lie within some reach of each other. */
typedef struct {
    double slope[TONES], curvature[TONES][TONES]; /* of their agreement, with each tone's error */
    /* Their agreement, and the most that it could be: in one run, and in two that are adjacent. */
    double agreement[2], most[2];
} phase_tally;

static void tally_pair(phase_tally *tally, const slot_reading *early, const slot_reading *late,
                       const bool *turns, const double *error_hz)
{
    double lever[TONES];
    double cycles = 0;
    for (unsigned tone = 0; tone < TONES; tone++) {
        lever[tone] = turns[tone] ? late->on_s[tone] - early->on_s[tone] : 0;
        cycles += lever[tone] * error_hz[tone];
    }
    const float complex product = times(times(late->mean, conjf(early->mean)), turned(-cycles));
    const double size = sqrtf(power_of(product));
    for (unsigned a = 0; a < TONES; a++) {
        tally->slope[a] += cimagf(product) * lever[a];
        for (unsigned b = 0; b < TONES; b++)
            tally->curvature[a][b] += TWO_PI * size * lever[a] * lever[b];
    }
    const unsigned runs_apart = (late->run - early->run) / 2;
    if (runs_apart < 2) {
        tally->agreement[runs_apart] += crealf(product);
        tally->most[runs_apart] += size;
    }
}

static phase_tally tally_phases(const source *sender, const slot_reading *readings, size_t reach,
                                const double *error_hz)
{
    phase_tally tally = {.most = {MIN_NOISE, MIN_NOISE}};
    for (size_t late = 1; late < sender->slot_count; late++) {
        const unsigned tone = tone_of(sender->sent[late]);
        const bool turns[TONES] = {sender->continuous || tone == 0,
                                   sender->continuous || tone == 1};
        for (size_t early = late - min_size(late, reach); is_sounding(sender, late) && early < late;
             early++)
            if (tone_of(sender->sent[early]) == tone)
                tally_pair(&tally, &readings[early], &readings[late], turns, error_hz);
    }
    return tally;
}

/*
 * Finds the errors of the tones by the Gauss-Newton method. Returns the transmitter's coherence
 * once those errors are allowed for.
 */
static double fit_phase(const refit *self, const source *sender, double *error_hz)
{
    slot_reading readings[MAX_SLOTS];
    read_slots(self, sender, readings);
    error_hz[0] = error_hz[1] = 0;
    for (size_t round = 0; round < COUNT_OF(lag_reaches); round++) {
        const phase_tally t = tally_phases(sender, readings, lag_reaches[round], error_hz);
        const double determinant =
            t.curvature[0][0] * t.curvature[1][1] - t.curvature[0][1] * t.curvature[1][0];
        for (unsigned tone = 0; determinant > 0 && tone < TONES; tone++)
            error_hz[tone] +=
                (t.curvature[!tone][!tone] * t.slope[tone] - t.curvature[0][1] * t.slope[!tone]) /
                determinant;
    }
    /* Noise spoils both agreements alike, so their ratio is the transmitter's own. */
    const phase_tally t = tally_phases(sender, readings, sender->frame_slots + 2, error_hz);
    const double within = t.agreement[0] / t.most[0];
    return within > 0 ? t.agreement[1] / t.most[1] / within : 0;
}

/*
 * Edges give the speed only roughly, and an echo misleads them. The phase is far more sensitive, so
 * it chooses between their speed and the nominal one, as well as between the kinds of transmitter.
 */
static void fit_transmitter(const refit *self, source *sender, double nominal_baud)
{
    const timing fitted = {sender->epoch_s, sender->period_s, sender->baud};
    const double half_units = (sender->frame_slots - 1) / 2.0;
    const timing nominal = {fitted.epoch_s + half_units * (1 / fitted.baud - 1 / nominal_baud),
                            fitted.period_s, nominal_baud};
    const struct {
        bool continuous;
        timing clock;
    } kinds[] = {
        {true, if_it_fits(nominal, fitted, sender->frame_slots)}, {true, fitted}, {false, fitted}};
    double error_hz[COUNT_OF(kinds)][TONES];
    double coherence[COUNT_OF(kinds)];
    size_t best = 0;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        sender->continuous = kinds[i].continuous;
        set_timing(sender, kinds[i].clock);
        coherence[i] = fit_phase(self, sender, error_hz[i]);
        best = coherence[i] > coherence[best] ? i : best;
    }
    sender->continuous = kinds[best].continuous;
    set_timing(sender, kinds[best].clock);
    sender->coherence = (float)clamp(coherence[best], 0, MAX_COHERENCE);
    const double most_hz = MAX_ERROR_BAUDS * sender->baud;
    for (unsigned tone = 0; sender->coherence > USEFUL_COHERENCE && tone < TONES; tone++)
        sender->tone_hz[tone] += clamp(error_hz[best][tone], -most_hz, most_hz);
}

static void fit_power(const refit *self, source *sender)
{
    double sounding_s = 0;
    for (size_t slot = 0; slot < sender->slot_count; slot++)
        if (is_sounding(sender, slot))
            sounding_s += source_slot_s(sender, slot + 1) - source_slot_s(sender, slot);
    const double rate_hz = self->sums->at->rate_hz;
    sender->power = (float)(caught_energy(self, sender) / (sounding_s * rate_hz * rate_hz));
}

void refit_source(refit *self, const mixture *mix, double nominal_baud, source *sender)
{
    const keying_span span = source_span(sender);
    if (span.keyed_slots < 2 * (size_t)MAX_UNITS)
        return;
    source_render(sender, &mix->at,
                  memcpy(self->own, mix->residual, mix->at.count * sizeof *self->own));
    fit_ramp(self, mix, sender);
    mix_down(self, mix, sender);
    fit_clock(self, sender, span);
    fit_tones_within_slots(self, sender);
    mix_down(self, mix, sender);
    fit_power(self, sender);
    fit_transmitter(self, sender, nominal_baud);
}
