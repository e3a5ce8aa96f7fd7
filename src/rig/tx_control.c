#include "rig/tx_control.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "rig/key_line.h"
#include "rig/ptt.h"
#include "sys/clock.h"
#include "sys/device.h"
#include "sys/interrupt.h"

static const double HOLD_EVERY_S = 0.1; /* the guard is told no oftener than this */
static const double WAIT_STEP_S = 0.005;

struct tx_control {
    guard_config config;
    ptt ptt;
    key_line *line;
    bool guarded;
    bool on_air;
    bool timed_out;
    double began_s, held_s;
    bool dial_is_wanted;    /* a request for the dial has yet to be passed to the guard */
    radio_dial dial_wanted; /* what that request is to set */
};

/* rigctld does not say which port it uses, so any that another program has open may be the one. */
static bool is_control_port(const char *device, const rig_wiring *rig)
{
    return rig->model == RIGCTLD_MODEL ? device_is_open_elsewhere(device)
                                       : same_device(device, rig->address);
}

tx_control *tx_control_open(const tx_wiring *wiring, rtty_error *error)
{
    if (wiring->key_line.pin == PIN_TXD &&
        is_control_port(wiring->key_line.device, &wiring->ptt.rig)) {
        refuse(error, "TXD of %s carries the radio's commands: key rts or dtr, or another port",
               wiring->key_line.device);
        return NULL;
    }
    tx_control *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    guard_config *config = &self->config;
    config->rig = wiring->ptt.rig;
    config->limit_s = wiring->limit_s > 0 ? wiring->limit_s : INFINITY;

    const line_wiring lines[] = {
        [SWITCH_LINE] = wiring->ptt.line, [KEYING_LINE] = wiring->key_line};
    bool ok = serial_lines_open(config->lines, lines, GUARDED_LINES, error);
    if (ok && (config->rig.model || lines[SWITCH_LINE].pin || lines[KEYING_LINE].pin))
        ok = self->guarded = ptt_open(&self->ptt, config, error);
    if (ok && *self->ptt.caution.message && wiring->on_caution)
        wiring->on_caution(self->ptt.caution.message);
    if (ok && lines[KEYING_LINE].pin)
        ok = (self->line = key_line_create(&config->lines[KEYING_LINE], NULL, error)) != NULL;
    if (ok)
        return self;
    tx_control_close(self);
    return NULL;
}

bool tx_control_frame(tx_control *self, line_framing *framing, rtty_error *error)
{
    return !self->line || key_line_frame(self->line, framing, error);
}

static void pass_on_dial_question(tx_control *self)
{
    ptt_ask_dial(&self->ptt, &self->dial_wanted);
    self->dial_is_wanted = false;
    self->dial_wanted = (radio_dial){0};
}

bool tx_control_begin(tx_control *self, rtty_error *error)
{
    if (self->on_air)
        return true;
    if (!dial_is_blank(&self->dial_wanted))
        pass_on_dial_question(self);
    self->timed_out = false;
    self->on_air = !self->guarded || ptt_key(&self->ptt, error);
    self->began_s = self->held_s = monotonic_s();
    return self->on_air;
}

bool tx_control_end(tx_control *self, rtty_error *error)
{
    if (!self->on_air)
        return true;
    self->on_air = false;
    if (self->line)
        key_line_reset(self->line);
    rtty_error cause;
    return !self->guarded || ptt_unkey(&self->ptt, &cause) ||
           failure(error, "the radio may still be transmitting; %s", cause.message);
}

static bool may_go_on(tx_control *self, rtty_error *error)
{
    const double now_s = monotonic_s();
    /* The guard's clock started first, so its alarm for the limit can come a little before ours. */
    const double left_s = self->began_s + self->config.limit_s - now_s;
    self->timed_out = left_s <= HOLD_EVERY_S;
    if (left_s <= 0)
        return over_limit(self->config.limit_s, error);
    if (!self->guarded || now_s - self->held_s < HOLD_EVERY_S)
        return true;
    self->held_s = now_s;
    return ptt_hold(&self->ptt, error) && (!self->line || key_line_check(self->line, error));
}

bool tx_control_hold(tx_control *self, rtty_error *error)
{
    if (!self->on_air || may_go_on(self, error))
        return true;
    if (!tx_control_end(self, error))
        self->timed_out = false;
    return false;
}

bool tx_control_wait(tx_control *self, double until_s, rtty_error *error)
{
    do {
        if (!tx_control_hold(self, error))
            return false;
    } while ((monotonic_s() < until_s || (self->line && !key_line_is_idle(self->line))) &&
             wait_seconds(WAIT_STEP_S));
    return !self->line || key_line_check(self->line, error);
}

bool tx_control_timed_out(const tx_control *self)
{
    return self->timed_out;
}

bool tx_control_key_at(tx_control *self, double at_s, bool down, rtty_error *error)
{
    return !self->on_air || !self->line || key_line_edge(self->line, at_s, down, error);
}

bool tx_control_code_at(tx_control *self, double at_s, unsigned code, rtty_error *error)
{
    return !self->on_air || !self->line || key_line_code(self->line, at_s, code, error);
}

bool tx_control_has_dial(const tx_control *self)
{
    return self->config.rig.model != 0;
}

void tx_control_ask_dial(tx_control *self, const radio_dial *wanted)
{
    self->dial_is_wanted = true;
    dial_update(&self->dial_wanted, wanted);
}

bool tx_control_dial_answer(tx_control *self, double wait_s, radio_dial *dial, rtty_error *fault)
{
    if (self->on_air)
        return false;
    /* One question at a time, so that a slow radio is sent only the latest of many frequencies. */
    if (self->dial_is_wanted && ptt_await_dial(&self->ptt, 0))
        pass_on_dial_question(self);
    if (self->dial_is_wanted || !ptt_await_dial(&self->ptt, wait_s))
        return false;
    *dial = self->ptt.dial;
    *fault = self->ptt.dial_fault;
    self->ptt.dial_fault = (rtty_error){0};
    return true;
}

void tx_control_close(tx_control *self)
{
    if (!self)
        return;
    tx_control_end(self, NULL);
    key_line_destroy(self->line);
    if (self->guarded)
        ptt_close(&self->ptt);
    serial_lines_close(self->config.lines, GUARDED_LINES);
    free(self);
}
