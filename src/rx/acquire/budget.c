#include "rx/acquire/budget.h"

#include "base/numbers.h"

/* The bucket refills at this rate, which pays for a full trial of every format in three seconds. */
#define STEPS_A_SECOND 60e3
/* Until this much is spent any pair is tried. It is more than the weakest signal needs. */
#define FREE_STEPS 1.6e6
/* Over this many more steps, the promise that a pair must show rises from 0 to 1. */
#define RESERVED_STEPS 1.6e6
/* Long shots may waste about three full trials at first, and then one in half a minute. */
#define FREE_WASTE_STEPS 500e3
#define WASTE_A_SECOND 6e3

/*
 * A tone that stays where it is may be faint or keyed alone, and a voice's partials never stay. So
 * waiting adds up to WAITING_PROMISE to a pair's promise, and half of that after HALF_WAIT_S.
 */
#define WAITING_PROMISE 0.6
#define HALF_WAIT_S 3.0

/* Even a full bucket is spent no faster than this: a sixtieth or so of one processor. */
#define PEAK_STEPS_A_SECOND 300e3
/*
 * The rest between looks: less than a character after an easy look, and well within a trial's
 * length after a hard one.
 */
#define MIN_REST_S 0.09
#define MAX_REST_S 1.5
/* Even a look that tries nothing has a cost, so looks are this far apart when the budget is low. */
#define THRIFTY_REST_S 0.4

void budget_fill(budget *self, double now_s)
{
    self->spent_steps = fmax(0, self->spent_steps - (now_s - self->filled_s) * STEPS_A_SECOND);
    self->wasted_steps = fmax(0, self->wasted_steps - (now_s - self->filled_s) * WASTE_A_SECOND);
    self->filled_s = now_s;
}

void budget_spend(budget *self, size_t steps, bool is_wasted)
{
    self->spent_steps += (double)steps;
    self->wasted_steps += is_wasted ? (double)steps : 0;
}

void budget_refund(budget *self)
{
    self->spent_steps = self->wasted_steps = 0;
}

bool budget_allows(const budget *self, prospect pair)
{
    const double promise = fmax(-pair.correlation, 0) +
                           WAITING_PROMISE * pair.waited_s / (pair.waited_s + HALF_WAIT_S);
    return self->spent_steps <= FREE_STEPS + promise * RESERVED_STEPS;
}

bool budget_allows_long_shot(const budget *self)
{
    return self->wasted_steps <= FREE_WASTE_STEPS;
}

double budget_rest_s(const budget *self, size_t steps)
{
    return clamp((double)steps / PEAK_STEPS_A_SECOND,
                 self->spent_steps > FREE_STEPS || !budget_allows_long_shot(self) ? THRIFTY_REST_S
                                                                                  : MIN_REST_S,
                 MAX_REST_S);
}
