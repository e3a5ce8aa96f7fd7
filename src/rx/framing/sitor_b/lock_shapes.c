#include "rx/framing/sitor_b/lock_shapes.h"

enum { REPEAT_STEPS = REPEAT_SLOTS * SLOT_UNITS * GRID_STEPS };
/* The envelopes still hold this many pairs with their DX slots, and a pair's room for slips. */
enum { MAX_PAIRS = (KEPT_STEPS - LOCK_SHAPES_WAIT_STEPS - REPEAT_STEPS) / PAIR_STEPS - 1 };

/* The 35 symbols carry hardly more than the five-unit code does. */
enum { SYMBOL_BITS = 5 };

/*
 * How much more amplitude the slot that ends at step `end` has on a symbol's tones than on the
 * opposite ones.
 */
static float agreement(const envelopes *heard, const sitor_lock *lock, int64_t end, unsigned symbol)
{
    const unsigned keying = sitor_pattern(symbol);
    float sum = 0;
    for (unsigned unit = 0; unit < SLOT_UNITS; unit++) {
        const int64_t step = end - (int64_t)(SLOT_UNITS - 1 - unit) * GRID_STEPS;
        const unsigned on = (keying >> unit & 1) == lock->mark;
        sum += sqrtf(unit_power(&heard->metric.units, step, on, lock->offset)) -
               sqrtf(unit_power(&heard->metric.units, step, !on, lock->offset));
    }
    return sum;
}

static unsigned best_pair(const envelopes *heard, const sitor_lock *lock, int64_t end)
{
    unsigned best = 0;
    float top = NEVER;
    for (unsigned pair = 0; pair < SITOR_PAIRS; pair++) {
        const float score = agreement(heard, lock, end - REPEAT_STEPS, sitor_dx_symbol(pair)) +
                            agreement(heard, lock, end, sitor_rx_symbol(pair));
        best = score > top ? pair : best;
        top = larger(top, score);
    }
    return best;
}

static symbol_shape slot_shape(const envelopes *heard, const sitor_lock *lock, int64_t end,
                               unsigned symbol)
{
    return shape_measure(heard, (keyed_symbol){.end = end,
                                               .units = SLOT_UNITS,
                                               .keying = sitor_pattern(symbol),
                                               .mark = lock->mark,
                                               .offsets = {lock->offset, lock->offset}});
}

void lock_shapes(shape_run *out, const sitor_lock *lock, const envelopes *heard)
{
    const double pair_steps = 2 * lock->slot_s * heard->bank.baud * GRID_STEPS;
    out->count = 0;
    out->bits = SYMBOL_BITS;
    out->idle_keying = sitor_pattern(SITOR_ALPHA);
    for (int age = lock->pairs < MAX_PAIRS ? lock->pairs : MAX_PAIRS; age-- > 0;) {
        const int64_t end = lock->end - llround(age * pair_steps);
        if (end < REPEAT_STEPS + SLOT_UNITS * GRID_STEPS)
            continue;
        const unsigned pair = best_pair(heard, lock, end);
        symbol_shape shape = slot_shape(heard, lock, end, sitor_rx_symbol(pair));
        if (pair != SITOR_PHASING) {
            const symbol_shape dx = slot_shape(heard, lock, end - REPEAT_STEPS, pair);
            shape = shape_mean(shape, &dx);
        }
        out->each[out->count++] = shape;
    }
}
