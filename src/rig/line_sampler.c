#include "rig/line_sampler.h"

#include <math.h>

/* A sample must be known to lie this near to the middle of its unit. */
static const double MAX_ERROR_UNITS = 0.45;

line_sampler line_sampler_of(const line_framing *framing, double now_s)
{
    return (line_sampler){.framing = *framing, .last_s = now_s, .mark_since_s = now_s};
}

static sampler_result lose(line_sampler *self, double now_s)
{
    const bool is_new_loss = !self->has_reported;
    self->state = SAMPLER_SETTLING;
    self->mark_since_s = now_s;
    self->has_reported = true;
    return is_new_loss ? SAMPLED_LOSS : SAMPLED_NOTHING;
}

static sampler_result read_units(line_sampler *self, double now_s, bool mark)
{
    const double unit_s = 1 / self->framing.baud;
    double middle_s;
    while ((middle_s = self->start_s + (self->unit + 0.5) * unit_s) <= now_s) {
        const double since_s = middle_s - self->last_s, until_s = now_s - middle_s;
        if (fmin(since_s, until_s) + self->start_uncertainty_s > MAX_ERROR_UNITS * unit_s)
            return lose(self, now_s);
        const bool is_mark = since_s < until_s ? self->last_mark : mark;
        if (self->unit > self->framing.bits && !is_mark)
            return lose(self, now_s);
        if (self->unit > self->framing.bits || (self->unit == 0 && is_mark)) {
            self->state = SAMPLER_IDLE;
            return self->unit == 0 ? SAMPLED_NOTHING : SAMPLED_CODE; /* at unit 0, only a spike */
        }
        if (self->unit > 0)
            self->code |= (unsigned)is_mark << (self->unit - 1);
        self->unit++;
    }
    return SAMPLED_NOTHING;
}

static sampler_result step(line_sampler *self, double now_s, bool mark)
{
    const double unit_s = 1 / self->framing.baud;
    const double gap_s = now_s - self->last_s;
    if (self->state == SAMPLER_IN_CHARACTER)
        return read_units(self, now_s, mark);
    /* A whole start bit could have been missed in so long a gap between samples. */
    if (gap_s > 2 * MAX_ERROR_UNITS * unit_s) {
        self->state = SAMPLER_SETTLING;
        self->mark_since_s = now_s;
    }
    if (self->state == SAMPLER_SETTLING) {
        if (!mark)
            return lose(self, now_s);
        if (now_s - self->mark_since_s >= (self->framing.bits + 1) * unit_s) {
            self->state = SAMPLER_IDLE;
            self->has_reported = false;
        }
    } else if (!mark) {
        self->state = SAMPLER_IN_CHARACTER;
        self->start_uncertainty_s = gap_s / 2;
        self->start_s = now_s - self->start_uncertainty_s;
        self->unit = self->code = 0;
    }
    return SAMPLED_NOTHING;
}

sampler_result line_sampler_take(line_sampler *self, double now_s, bool mark)
{
    const sampler_result result = step(self, now_s, mark);
    self->last_s = now_s;
    self->last_mark = mark;
    return result;
}
