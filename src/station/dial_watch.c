#include "station/dial_watch.h"

#include <math.h>

#include "sys/clock.h"
#include "sys/fault.h"

static const double FOLLOW_EVERY_S = 0.25;
static const double SIDEBAND_CHECK_EVERY_S = 2;
/*
 * A silent radio is seldom asked again: it blocks the guard until Hamlib times out, and an order to
 * key may be waiting.
 */
static const double RETRY_AFTER_S = 5;
static const double FIRST_ANSWER_S = 0.5;

static double pause_s(const dial_watch *self)
{
    if (!self->follows)
        return self->is_failing ? INFINITY : SIDEBAND_CHECK_EVERY_S;
    return self->is_failing ? RETRY_AFTER_S : FOLLOW_EVERY_S;
}

static void watch(dial_watch *self, double wait_s, rtty_error *trouble)
{
    if (!self->awaits_answer && monotonic_s() >= self->ask_at_s) {
        tx_control_ask_dial(self->control, &(radio_dial){0});
        self->awaits_answer = true;
    }
    rtty_error fault;
    if (!self->awaits_answer || !tx_control_dial_answer(self->control, wait_s, &self->read, &fault))
        return;
    if (has_fault(&fault) && self->follows && (self->is_tuning || !self->is_failing))
        *trouble = fault;
    self->is_failing = has_fault(&fault) && !self->is_tuning;
    if (self->is_failing && !self->follows)
        self->read = (radio_dial){0};
    self->awaits_answer = self->is_tuning = false;
    self->ask_at_s = monotonic_s() + pause_s(self);
}

void dial_watch_start(dial_watch *self, tx_control *control, bool follows, rtty_error *trouble)
{
    *self =
        (dial_watch){.control = tx_control_has_dial(control) ? control : NULL, .follows = follows};
    if (self->control)
        watch(self, follows ? FIRST_ANSWER_S : 0, trouble);
}

void dial_watch_run(dial_watch *self, rtty_error *trouble)
{
    if (self->control)
        watch(self, 0, trouble);
}

bool dial_watch_tunes(const dial_watch *self)
{
    return self->control && self->follows;
}

void dial_watch_tune(dial_watch *self, const radio_dial *wanted)
{
    tx_control_ask_dial(self->control, wanted);
    dial_update(&self->read, wanted);
    self->awaits_answer = self->is_tuning = true;
}

radio_dial dial_watch_known(const dial_watch *self)
{
    radio_dial known = self->told;
    dial_update(&known, &self->read);
    return known;
}
