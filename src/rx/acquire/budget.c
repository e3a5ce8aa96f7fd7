#include "rx/acquire/budget.h"

#include "base/numbers.h"

/* In the long run, a full trial of every format in three seconds. */
#define STEPS_A_SECOND 60e3
/* Up to this much is spent on any pair, which is more than the weakest signal takes to be found. */
#define FREE_STEPS 1.6e6
/* With this much more spent, only a promise of 1 will do. */
#define RESERVED_STEPS 1.6e6
/* Long shots may waste about three full trials at first, and then one in half a minute. */
#define FREE_WASTE_STEPS 500e3
#define WASTE_A_SECOND 6e3

/*
 * A tone that stays where it is may be faint or keyed alone, and a voice's partials never stay. So
 * waiting adds up to this much, and half of that after this long.
 */
#define WAITING_PROMISE 0.6
#define HALF_WAIT_S 3.0

/* Even a full bucket is spent no faster than this: a sixtieth or so of one processor. */
#define PEAK_STEPS_A_SECOND 300e3
/* Between looks: under a character when they are easy, and well within a trial when not. */
#define LEAST_REST_S 0.09
#define MOST_REST_S 1.5
/* Looks that try nothing cost something too, so they are this far apart once the free steps go. */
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
                                                                                  : LEAST_REST_S,
                 MOST_REST_S);
}
