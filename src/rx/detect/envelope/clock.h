/*
 * A sender's clock, as one run of characters has shown it: a least-squares line through their
 * starts. With one character it knows only that stops are near 1.5 units, and then it sharpens.
 */
#ifndef RX_DETECT_ENVELOPE_CLOCK_H
#define RX_DETECT_ENVELOPE_CLOCK_H

#include "base/numbers.h"
#include "rx/detect/envelope/offsets.h"

/* The stop's excess over a unit, in steps. A fast sender's falls short; any more is a pause. */
enum { MIN_REST = -3, USUAL_REST = GRID_STEPS / 2, MAX_REST = 2 * GRID_STEPS + 1 };
/* The line is fitted to at most this many starts, so that it can follow a change. */
enum { CLOCK_MEMORY = 8 };
/* No typist keeps a clock for a run of this many. */
enum { MACHINE_RUN = 4 };

typedef struct {
    int run;    /* characters before this one on the clock */
    float rest; /* in steps */
    float late; /* how far this one's true start lies after the step at which it was found */
} sender_clock;

KERNEL sender_clock clock_unknown(void)
{
    return (sender_clock){.rest = USUAL_REST};
}

KERNEL float clock_starts(const sender_clock *self)
{
    return (float)(self->run < CLOCK_MEMORY ? self->run : CLOCK_MEMORY) + 1;
}

/* The rest that is due before the next start, in steps. */
KERNEL float clock_due(const sender_clock *self)
{
    return self->rest + self->late;
}

/*
 * The standard deviation of clock_due(): at first that of stops in general, and then that of a line
 * fitted through jittered starts.
 */
KERNEL float clock_spread(const sender_clock *self)
{
    const float stop_steps = GRID_STEPS / 2.0F;
    const float jitter_steps = 0.7F;
    const float n = clock_starts(self);
    return self->run ? jitter_steps * sqrtf((n + 1) * (n + 2) / (n * (n - 1))) : stop_steps;
}

/* The clock of a character that has followed after this much rest. */
KERNEL sender_clock clock_after(const sender_clock *self, int64_t rest_steps)
{
    const float n = clock_starts(self) + 1;
    const float error = (float)rest_steps - clock_due(self);
    return (sender_clock){self->run + 1, self->rest + error * 6 / (n * (n + 1)),
                          error * (2 * (2 * n - 1) / (n * (n + 1)) - 1)};
}

#endif
