#include "rig/control_port.h"

#ifdef RTTY_HAVE_HAMLIB

#include <errno.h>

#include "base/error.h"
#include "sys/device.h"

static const char *const level_settings[] = {[PIN_RTS] = "rts_state", [PIN_DTR] = "dtr_state"};

/* PTT is on the control port unless it has been given a port of its own. */
static bool is_ptt_line(const hamlib *library, serial_pin pin, const char *device)
{
    const hamlib_value named = hamlib_get(library, "ptt_pathname");
    const hamlib_value control = hamlib_get(library, "rig_pathname");
    return hamlib_is(library, "ptt_type", pin_name(pin)) &&
           same_device(*named.text ? named.text : control.text, device);
}

static bool is_handshake_line(const hamlib *library, serial_pin pin)
{
    return pin == PIN_RTS && hamlib_is(library, "serial_handshake", "Hardware");
}

static bool plan_key_line(control_port *self, const hamlib *library, const char *control,
                          const serial_line *key_line, rtty_error *error)
{
    const serial_pin pin = key_line->pin;
    const char *device = serial_name(key_line->port);
    const bool on_control_port = same_device(device, control);
    if (on_control_port && is_handshake_line(library, pin))
        return refuse(error,
                      "RTS of %s is the radio's handshake: key dtr, or turn that off in the radio "
                      "and add ,serial_handshake=None",
                      device);
    const char *active_level = key_line->inverted ? "OFF" : "ON";
    if (is_ptt_line(library, pin, device) ||
        (on_control_port && hamlib_is(library, level_settings[pin], active_level)))
        return serial_pin_taken(pin, device, error);

    if (on_control_port && self->rest_levels[pin] && key_line->inverted)
        self->rest_levels[pin] = "ON";
    if (on_control_port || is_ptt_line(library, pin == PIN_RTS ? PIN_DTR : PIN_RTS, device))
        self->shared_key_line = key_line;
    return true;
}

bool control_port_plan(control_port *self, const hamlib *library, const serial_line *key_line,
                       rtty_error *error)
{
    *self = (control_port){0};
    const hamlib_value control = hamlib_get(library, "rig_pathname");
    const hamlib_value ptt = hamlib_get(library, "ptt_pathname");
    /* Hamlib compares names, and would open one port twice under two of them. */
    if (same_device(ptt.text, control.text))
        hamlib_set(library, "ptt_pathname", control.text);

    for (serial_pin pin = PIN_RTS; pin <= PIN_DTR; pin++)
        if (hamlib_is(library, level_settings[pin], "Unset") &&
            !is_ptt_line(library, pin, control.text) && !is_handshake_line(library, pin))
            self->rest_levels[pin] = "OFF";
    return (key_line->pin != PIN_RTS && key_line->pin != PIN_DTR) ||
           plan_key_line(self, library, control.text, key_line, error);
}

static int open_with(const control_port *self, const hamlib *library, bool lines_at_rest)
{
    for (serial_pin pin = PIN_RTS; pin <= PIN_DTR; pin++)
        if (self->rest_levels[pin])
            hamlib_set(library, level_settings[pin],
                       lines_at_rest ? self->rest_levels[pin] : "Unset");
    return hamlib_open(library);
}

int control_port_open(const control_port *self, const hamlib *library)
{
    const int result = open_with(self, library, true);
    /* A virtual port has no such lines, and Hamlib gives up when it cannot set them. */
    const bool lacks_lines = result == -RIG_EIO && errno == ENOTTY;
    return lacks_lines ? open_with(self, library, false) : result;
}

#endif
