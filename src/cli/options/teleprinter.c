#include "cli/options/teleprinter.h"

#include "base/limits.h"
#include "cli/messages.h"
#include "cli/options/radio.h"
#include "sys/device.h"

typedef struct {
    keyboard_wiring wiring;
    double hold_s;
    double baud; /* 0 for that of the signal */
} keyboard_values;

static bool parse_keyboard(const char *text, void *field, rtty_error *error)
{
    return parse_keyboard_wiring(text, field, error);
}

static const keyboard_values keyboard_defaults = {.hold_s = 5};
static const printer_wiring printer_defaults = {0};

static const option keyboard_table[] = {
    {"keyboard", "LINE",
     "send what a teleprinter types on rxd:DEVICE, cts:DEVICE, dsr:DEVICE or dcd:DEVICE",
     CUSTOM_IN(keyboard_values, wiring, parse_keyboard)},
    {"keyboard-hold", "SECONDS", "unkey after this long with no typing (default 5)",
     NUMBER_IN(keyboard_values, hold_s, 0.5, 600)},
    {"loop-baud", "B", "the machine's speed (default: that of the signal)",
     NUMBER_IN(keyboard_values, baud, MIN_BAUD, MAX_PRINTER_BAUD)},
};

static const option printer_table[] = {
    {"printer", "LINE", "print what is received on a teleprinter, by txd, rts or dtr:DEVICE",
     CUSTOM_IN(printer_wiring, loop, parse_line_option)},
};

const option_group keyboard_options =
    OPTION_GROUP("Teleprinter", keyboard_table, keyboard_defaults);
const option_group station_printer_options =
    OPTION_GROUP("Teleprinter", printer_table, printer_defaults);

static const keyboard_values *keyboard_of(const invocation *call)
{
    return values_of(call, &keyboard_options);
}

bool keyboard_is_wired(const invocation *call)
{
    return keyboard_of(call)->wiring.input != INPUT_NONE;
}

double keyboard_hold_s(const invocation *call)
{
    return keyboard_of(call)->hold_s;
}

static double machine_baud(const invocation *call, const rtty_signal *signal)
{
    return keyboard_of(call)->baud > 0 ? keyboard_of(call)->baud : signal->baud;
}

bool check_keyboard_wiring(const invocation *call, rtty_error *error)
{
    const keyboard_wiring *keyboard = &keyboard_of(call)->wiring;
    if (keyboard->input != INPUT_RXD)
        return true;
    const line_wiring key_line = radio_wiring(call, true).key_line;
    if (key_line.pin == PIN_TXD && same_device(key_line.device, keyboard->device))
        return refuse(error,
                      "TXD of %s may echo to its RXD, and be sent again: for a printer there use "
                      "term --printer, and for FSK another line",
                      keyboard->device);
    if (device_is_open_elsewhere(keyboard->device))
        print_note("another program has %s open: if it drives a printer in the keyboard's loop, "
                   "what it prints will be sent; use term --printer instead",
                   keyboard->device);
    return true;
}

keyboard_line *open_keyboard(const invocation *call, const rtty_signal *signal, rtty_error *error)
{
    line_framing framing = framing_of(signal);
    framing.baud = machine_baud(call, signal);
    return keyboard_line_open(&keyboard_of(call)->wiring, &framing, error);
}

teleprinter *open_teleprinter(const invocation *call, const rtty_signal *signal, rtty_error *error)
{
    printer_wiring wiring = *(const printer_wiring *)values_of(call, &station_printer_options);
    wiring.baud = machine_baud(call, signal);
    printer_loop *loop = NULL;
    if (wiring.loop.pin != PIN_NONE && !(loop = printer_loop_open(&wiring, signal, error)))
        return NULL;
    keyboard_line *keyboard = NULL;
    if (keyboard_is_wired(call) && !(keyboard = open_keyboard(call, signal, error))) {
        printer_loop_close(loop, NULL);
        return NULL;
    }
    return teleprinter_create(keyboard, loop, signal, keyboard_hold_s(call), error);
}
