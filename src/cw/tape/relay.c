#include "cw/tape/relay.h"

#include <string.h>

#include "base/numbers.h"

/* All in nats. */
#define CHANGE_OVER 3.5     /* half of the evidence in the weakest dot that can be copied */
#define SQUELCH_OPENS 30.0  /* far beyond any run of blips in noise */
#define CREDIT_CARRIED 22.0 /* a believed mark lends this to the next, which may have faded */
#define CREDIT_LOST_PER_S 8.0

/* Evidence that has not been enough in this long is not the start of an edge. */
#define LONGEST_DOUBT_NS (RELAY_DELAY_NS / 4)

static void report(relay *self, int64_t time_ns)
{
    self->down = !self->down;
    self->on_key(self->context, time_ns, self->down);
}

static void change_over(relay *self, int64_t time_ns)
{
    self->marking = !self->marking;
    if (self->down)
        report(self, time_ns);
    else if (self->marking || self->held % 2)
        self->held_ns[self->held++] = time_ns;
}

static void squelch(relay *self)
{
    if (self->credit >= SQUELCH_OPENS) {
        for (unsigned i = 0; i < self->held; i++)
            report(self, self->held_ns[i]);
        self->held = 0;
        self->credit = CREDIT_CARRIED;
    }
    while (self->held && (self->credit == 0 || self->held == RELAY_HELD_EDGES ||
                          self->now_ns - self->held_ns[0] > RELAY_DELAY_NS)) {
        self->held -= self->held < 2 ? 1 : 2;
        memmove(self->held_ns, self->held_ns + 2, self->held * sizeof *self->held_ns);
    }
}

void relay_step(relay *self, int64_t time_ns, double evidence)
{
    self->credit -= CREDIT_LOST_PER_S * ns_to_seconds(time_ns - self->now_ns);
    self->now_ns = time_ns;

    const double doubt = fmax(0, self->doubt + (self->marking ? -evidence : evidence));
    /* What is left over once earlier doubt is cancelled is new support for the mark. */
    if (self->marking)
        self->credit += fmax(0, evidence - self->doubt);
    self->credit = fmax(0, self->credit);
    self->doubt = doubt;

    if (doubt > CHANGE_OVER) {
        change_over(self, self->doubt_from_ns);
        self->credit += self->marking ? doubt - CHANGE_OVER : 0;
    }
    if (doubt == 0 || doubt > CHANGE_OVER || time_ns - self->doubt_from_ns > LONGEST_DOUBT_NS) {
        self->doubt = 0;
        self->doubt_from_ns = time_ns;
    }
    squelch(self);
}

void relay_finish(relay *self)
{
    if (self->down)
        report(self, self->doubt_from_ns);
}
