#include "station/printer_loop.h"

#include <stdlib.h>

#include "base/error.h"
#include "code/nominal.h"
#include "code/signal.h"
#include "rig/key_line.h"
#include "rig/ptt.h"
#include "rx/modes.h"
#include "station/air_sender.h"
#include "sys/clock.h"
#include "sys/fault.h"
#include "sys/interrupt.h"

static const double MOTOR_RUN_UP_S = 1;
static const double POLL_S = 0.02;

struct printer_loop {
    guard_config config;
    ptt guard; /* it gets no orders, and only rests the lines if the program dies */
    bool guarded;
    key_line *line;
    rtty_signal told;
    line_framing framing;
    rtty_error fault;
};

static void finish_printing(printer_loop *self)
{
    while (!key_line_is_idle(self->line) && wait_seconds(POLL_S))
        continue;
}

static bool frame_for(printer_loop *self, const rtty_signal *heard, rtty_error *error)
{
    /* A machine needs its full stop to come to rest, however short the sender's was. */
    rtty_signal signal = nominal_signal(heard, &self->told);
    signal.stop_units = 0;
    if (!mode_of(&signal)->has_start_and_stop)
        signal.code = RTTY_CODE_ITA2;
    signal_fill_usual(&signal);

    line_framing framing = framing_of(&signal);
    if (framing.baud == self->framing.baud && framing.bits == self->framing.bits)
        return true;
    finish_printing(self);
    self->framing = framing;
    return key_line_frame(self->line, &framing, error);
}

printer_loop *printer_loop_open(const printer_wiring *wiring, const rtty_signal *told,
                                rtty_error *error)
{
    if (signal_is_receive_only(told)) {
        refuse(error, "a teleprinter cannot print Morse or SAME: leave out its key line");
        return NULL;
    }
    printer_loop *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->told = *told;
    if (wiring->baud > 0)
        self->told.baud = wiring->baud;

    const line_wiring wired[] = {[SWITCH_LINE] = wiring->motor, [KEYING_LINE] = wiring->loop};
    serial_line *lines = self->config.lines;
    self->guarded = serial_lines_open(lines, wired, GUARDED_LINES, error) &&
                    ptt_open(&self->guard, &self->config, error);
    const line_motor motor = {lines[SWITCH_LINE], MOTOR_RUN_UP_S, wiring->motor_hold_s};
    if (self->guarded)
        self->line = key_line_create(&lines[KEYING_LINE], &motor, error);
    if (self->line && (self->told.baud == 0 || frame_for(self, &self->told, error)))
        return self;
    printer_loop_close(self, NULL);
    return NULL;
}

static bool print_code(printer_loop *self, unsigned code, rtty_error *error)
{
    while (key_line_is_full(self->line))
        if (!wait_seconds(POLL_S))
            return true;
    return key_line_check(self->line, error) &&
           key_line_code(self->line, monotonic_s(), code, error);
}

void printer_loop_print(printer_loop *self, const rtty_event *event)
{
    if (!self || interrupted() || signal_is_receive_only(event->signal))
        return;
    if ((event->kind == RTTY_EVENT_START && !frame_for(self, event->signal, &self->fault)) ||
        (event->kind == RTTY_EVENT_CHARACTER && !print_code(self, event->code, &self->fault)))
        interrupt_request();
}

bool printer_loop_is_idle(printer_loop *self)
{
    return key_line_is_idle(self->line);
}

bool printer_loop_is_full(printer_loop *self)
{
    return key_line_is_full(self->line);
}

bool printer_loop_close(printer_loop *self, rtty_error *error)
{
    if (!self)
        return true;
    if (self->line) {
        finish_printing(self);
        key_line_check(self->line, &self->fault);
    }
    const bool ok = check_no_fault(&self->fault, error);
    key_line_destroy(self->line);
    if (self->guarded)
        ptt_close(&self->guard);
    serial_lines_close(self->config.lines, GUARDED_LINES);
    free(self);
    return ok;
}
