#include "cli/options/printer.h"

#include "base/limits.h"
#include "cli/options/radio.h"

static const printer_wiring defaults = {.motor_hold_s = 30};

static const option table[] = {
    {"key-line", "LINE", "drive a teleprinter's loop from txd:DEVICE, rts:DEVICE or dtr:DEVICE",
     CUSTOM_IN(printer_wiring, loop, parse_line_option)},
    {"loop-baud", "B", "the machine's speed (default: that of the signal)",
     NUMBER_IN(printer_wiring, baud, MIN_BAUD, MAX_PRINTER_BAUD)},
    {"motor-line", "LINE", "autostart: run its motor from rts:DEVICE or dtr:DEVICE",
     CUSTOM_IN(printer_wiring, motor, parse_line_option)},
    {"motor-hold", "SECONDS", "stop the motor this long after the last character (default 30)",
     NUMBER_IN(printer_wiring, motor_hold_s, 0, 3600)},
};

const option_group printer_options = OPTION_GROUP("Teleprinter", table, defaults);

bool printer_is_wired(const invocation *call)
{
    const printer_wiring *wiring = values_of(call, &printer_options);
    return wiring->loop.pin != PIN_NONE;
}

bool open_printer_loop(const invocation *call, const rtty_signal *told, printer_loop **loop,
                       rtty_error *error)
{
    const printer_wiring *wiring = values_of(call, &printer_options);
    *loop = NULL;
    if (printer_is_wired(call))
        return (*loop = printer_loop_open(wiring, told, error)) != NULL;
    if (wiring->motor.pin != PIN_NONE && was_typed(call, "motor-line"))
        return refuse(error, "--motor-line has no teleprinter to start: add --key-line");
    return true;
}
