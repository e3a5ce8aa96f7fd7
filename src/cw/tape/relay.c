#include "cw/tape/relay.h"

#include <math.h>
#include <string.h>

#include "dsp/vector.h"

/* All in nats. */
#define CHANGE_OVER_LLR 3.5     /* half of the evidence in the weakest dot that can be copied */
#define SQUELCH_OPEN_LLR 30.0   /* far beyond any run of blips in noise */
#define SQUELCH_HOLD_LLR 22.0   /* kept after a mark has passed, since the next may have faded */
#define SQUELCH_DECAY_PER_S 8.0 /* so that blips far apart never add up */

/* Evidence that has not reached CHANGE_OVER_LLR in this time is not the start of an edge. */
#define LONGEST_CHANGE_NS (RELAY_DELAY_NS / 4)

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
    if (self->signal_llr >= SQUELCH_OPEN_LLR) {
        for (unsigned i = 0; i < self->held; i++)
            report(self, self->held_ns[i]);
        self->held = 0;
        self->signal_llr = SQUELCH_HOLD_LLR;
    }
    while (self->held && (self->signal_llr == 0 || self->held == RELAY_HELD_EDGES ||
                          self->now_ns - self->held_ns[0] > RELAY_DELAY_NS)) {
        self->held -= self->held < 2 ? 1 : 2;
        memmove(self->held_ns, self->held_ns + 2, self->held * sizeof *self->held_ns);
    }
}

/* Where a line through the middles of the last step and this one crosses zero. */
static int64_t crossing_ns(const relay *self, int64_t time_ns, double llr)
{
    const double share = self->last_llr * llr < 0 ? self->last_llr / (self->last_llr - llr) : 0.5;
    return self->now_ns + llround((share - 0.5) * (double)(time_ns - self->now_ns));
}

void relay_step(relay *self, int64_t time_ns, double llr)
{
    const double change_llr = greater(0, self->change_llr + (self->marking ? -llr : llr));
    if (self->change_llr == 0 && change_llr > 0)
        self->change_from_ns = crossing_ns(self, time_ns, llr);

    self->signal_llr -= SQUELCH_DECAY_PER_S * ns_to_seconds(time_ns - self->now_ns);
    /* Evidence for the mark first cancels any against it. The rest counts towards the squelch. */
    if (self->marking)
        self->signal_llr += greater(0, llr - self->change_llr);
    self->signal_llr = greater(0, self->signal_llr);
    self->change_llr = change_llr;
    self->now_ns = time_ns;
    self->last_llr = llr;

    if (change_llr > CHANGE_OVER_LLR) {
        change_over(self, self->change_from_ns);
        self->signal_llr += self->marking ? change_llr - CHANGE_OVER_LLR : 0;
    }
    if (change_llr == 0 || change_llr > CHANGE_OVER_LLR ||
        time_ns - self->change_from_ns > LONGEST_CHANGE_NS) {
        self->change_llr = 0;
        self->change_from_ns = time_ns;
    }
    squelch(self);
}

void relay_finish(relay *self)
{
    if (self->down)
        report(self, self->change_from_ns);
}
