#include "rx/framing/start_stop/frame_evidence.h"

/* Periods that differ by less than this many units are one clock's. */
#define SAME_PERIOD_UNITS 0.35
/* A period this near to a whole number of units keeps the clock of the units. */
#define WHOLE_PERIOD_UNITS 0.22
/* No synchronous mode rests on one tone for this long, so such a pause is a start-stop sender's. */
#define LONG_PAUSE_UNITS 20.0
/*
 * In nats: the most evidence that a character gives, and the evidence of one that follows a short
 * pause, which random bits may hold too.
 */
#define MAX_EVIDENCE 3.5
#define SHORT_PAUSE_EVIDENCE (-2.0)
/*
 * A run that begins or ends in a long pause was not picked out of a longer stream of bits. Each
 * such end gives this much evidence, in nats.
 */
#define WHOLE_END_EVIDENCE 8.0
/*
 * A typist's short pauses are a whole number of units by chance nearly half of the time. So a run
 * seems synchronous only if its whole pauses lead by MIN_WHOLE_LEAD, where each other pause
 * counts LOOSE_PAUSE_WEIGHT against them.
 */
enum { MIN_WHOLE_LEAD = 5, LOOSE_PAUSE_WEIGHT = 2 };

/* Whether every run of mark or space, up to the next start, is as long as the first. */
static bool is_square_wave(unsigned code, unsigned bits, double period_units)
{
    const unsigned keying = code << 1 | ~0U << (bits + 1);
    unsigned half_cycle = 1;
    while (!(keying >> half_cycle & 1))
        half_cycle++;
    const unsigned units = (unsigned)lround(period_units / (2 * half_cycle)) * 2 * half_cycle;
    if (fabs(period_units - units) > SPEED_TOLERANCE * units || units >= bits + 2 + half_cycle)
        return false;
    for (unsigned unit = 0; unit < units; unit++)
        if ((keying >> unit & 1) != unit / half_cycle % 2)
            return false;
    return true;
}

frame_evidence frame_evidence_of(character_run run, const pattern *found, unsigned bits,
                                 double baud, double tail_s)
{
    const envelope_character *each = run.characters;
    double nats = WHOLE_END_EVIDENCE *
                  ((each->lead_units > LONG_PAUSE_UNITS) + (tail_s * baud > LONG_PAUSE_UNITS));
    double last_units = 0;
    int whole_lead = 0;
    size_t whole = 0, square = 0;
    for (size_t n = 1; n < run.count; n++) {
        const double units = (each[n].start_s - each[n - 1].start_s) * baud;
        const bool is_on_clock = n == 1 || fabs(units - last_units) < SAME_PERIOD_UNITS;
        const bool is_short_pause = !is_on_clock && units - bits < LONG_PAUSE_UNITS;
        const bool is_whole = fabs(remainder(units, 1)) < WHOLE_PERIOD_UNITS;
        last_units = units;
        whole += is_whole;
        square += is_square_wave(each[n - 1].code, bits, units);
        if (each[n].arrives)
            continue;
        if (is_short_pause)
            whole_lead += is_whole ? 1 : -LOOSE_PAUSE_WEIGHT;
        if (!found->repeats[n] && n > 1)
            nats +=
                is_short_pause ? SHORT_PAUSE_EVIDENCE : fmin((units - bits) * M_LN2, MAX_EVIDENCE);
    }
    return (frame_evidence){.nats = nats,
                            .keeps_unit_clock = 3 * whole >= 2 * (run.count - 1),
                            .seems_synchronous = whole_lead >= MIN_WHOLE_LEAD,
                            .is_reversals = 2 * square > run.count};
}
