/*
 * Finds the plainest sender in what a mixture's sources leave, by its clock.
 *
 * A machine sends its frames at even times, and no two machines keep the same time. So the evidence
 * that a frame starts at each moment is folded on every likely period, at every offset of the
 * tones. One sender's frames pile up in one place, while the others' are spread out.
 */
#ifndef RX_CANCEL_CLOCK_SEARCH_H
#define RX_CANCEL_CLOCK_SEARCH_H

#include "rx/cancel/mixture.h"

typedef struct clock_search clock_search;

/* NULL means no memory. */
clock_search *clock_search_create(void);
void clock_search_destroy(clock_search *self);

/*
 * On entry, `sender` holds the speed, the frame's length, and tones that are right to within
 * `reach_hz`. The best tones and clock are written to it. Returns how far that clock stands out, in
 * standard deviations.
 */
double clock_search_run(clock_search *self, const mixture *mix, double reach_hz, source *sender);

#endif
