#include "station/teleprinter.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "code/printer.h"
#include "sys/clock.h"

/* The last character's echo can come this long after it, through an adapter's two buffers. */
static const double ECHO_DELAY_S = 0.5;

struct teleprinter {
    keyboard_line *keyboard;
    printer_loop *loop;
    printer reader; /* turns the keyboard's codes into text */
    double hold_s;

    bool has_printed; /* the printer has been given text, and has not since been seen idle */
    bool has_dropped; /* some text was dropped because the printer was too far behind */
    double echo_until_s;
    double typed_s;
    bool was_on_air;
    bool keyed;    /* the keyboard began the transmission, and so may end it */
    bool held_off; /* the keyboard keys nothing until the typing has paused */
    bool has_failed;
};

teleprinter *teleprinter_create(keyboard_line *keyboard, printer_loop *loop,
                                const rtty_signal *signal, double hold_s, rtty_error *error)
{
    teleprinter *self = malloc(sizeof *self);
    if (!self) {
        keyboard_line_close(keyboard);
        printer_loop_close(loop, NULL);
        out_of_memory(error);
        return NULL;
    }
    *self = (teleprinter){.keyboard = keyboard, .loop = loop, .hold_s = hold_s};
    printer_init(&self->reader, signal, false);
    self->reader.obeys = true;
    return self;
}

void teleprinter_print(teleprinter *self, const rtty_event *event)
{
    if (!self || !self->loop)
        return;
    const bool is_character = event->kind == RTTY_EVENT_CHARACTER;
    if (is_character && printer_loop_is_full(self->loop)) {
        self->has_dropped = true;
        return;
    }
    printer_loop_print(self->loop, event);
    self->has_printed |= is_character;
}

/* ECHO_DELAY_S runs from when the printer is seen to be idle, however late that is noticed. */
static bool may_hear_echo(teleprinter *self)
{
    if (self->has_printed)
        self->echo_until_s = monotonic_s() + ECHO_DELAY_S;
    self->has_printed = self->has_printed && !printer_loop_is_idle(self->loop);
    return monotonic_s() < self->echo_until_s;
}

static void type(teleprinter *self, station *our_station, unsigned code)
{
    self->typed_s = monotonic_s();
    const bool stays_on_air =
        our_station->state == STATION_SENDING && !outbox_will_receive(&our_station->typed);
    if (!stays_on_air && !self->held_off) {
        if (our_station->state == STATION_RECEIVING)
            printer_restart(&self->reader);
        self->keyed = station_transmit(our_station);
        self->held_off = !self->keyed;
    }
    const printed typed = printer_print(&self->reader, code, 1);
    station_type_text(our_station, typed.text, strlen(typed.text));
    if (typed.bell)
        station_type(our_station, '\a');
}

static void track_transmission(teleprinter *self, station *our_station)
{
    /*
     * After a cut, the keyboard is held off. A tape that was still running would otherwise key the
     * radio again after the time limit or the operator's Esc.
     */
    if (self->was_on_air && our_station->state == STATION_RECEIVING) {
        self->held_off = our_station->was_cut;
        self->keyed = false;
    }
    if (monotonic_s() - self->typed_s < self->hold_s)
        return;
    if (self->keyed)
        station_receive(our_station);
    self->keyed = self->held_off = false;
}

void teleprinter_run(teleprinter *self, station *our_station)
{
    if (self->has_dropped)
        failure(&our_station->message,
                "the printer is minutes behind, and has missed some text: match "
                "its speed to the signal's");
    self->has_dropped = false;
    if (!self->keyboard)
        return;
    const bool is_deaf = may_hear_echo(self) && !our_station->config.full_duplex;
    track_transmission(self, our_station);
    for (unsigned code; keyboard_line_read(self->keyboard, &code);)
        if (!is_deaf && code != BLANK_CODE)
            type(self, our_station, code);
    self->was_on_air = our_station->state != STATION_RECEIVING;
    keyboard_line_take_loss(self->keyboard, is_deaf ? NULL : &our_station->message);
    self->has_failed =
        self->has_failed || !keyboard_line_check(self->keyboard, &our_station->message);
}

bool teleprinter_close(teleprinter *self, rtty_error *error)
{
    if (!self)
        return true;
    const bool typed = !self->keyboard || keyboard_line_check(self->keyboard, error);
    keyboard_line_close(self->keyboard);
    const bool has_printed = printer_loop_close(self->loop, typed ? error : NULL);
    free(self);
    return typed && has_printed;
}
