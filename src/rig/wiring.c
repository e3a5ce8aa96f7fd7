#include "rig/wiring.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "sys/server_socket.h"

enum { MAX_MODEL = 999999 };

static const char RIGCTLD_USUAL_ADDRESS[] = "127.0.0.1:4532";

/* What follows `prefix` in `text`, or NULL if `text` does not start with that. */
static const char *after(const char *text, const char *prefix)
{
    const size_t length = strlen(prefix);
    return strncasecmp(text, prefix, length) == 0 ? text + length : NULL;
}

static bool copy_name(char name[WIRING_NAME_BYTES], const char *text, size_t length,
                      rtty_error *error)
{
    if (length >= WIRING_NAME_BYTES)
        return refuse(error, "'%.20s...' is too long: use at most %d bytes", text,
                      WIRING_NAME_BYTES - 1);
    memcpy(name, text, length);
    name[length] = '\0';
    return true;
}

/* The number from 1 to `most` that fills `text` up to the character `end`, or else 0. */
static unsigned number_before(const char *text, char end, unsigned most)
{
    char *rest;
    const unsigned long number = strtoul(text, &rest, 10);
    return isdigit((unsigned char)*text) && *rest == end && number <= most ? (unsigned)number : 0;
}

/* Sets the pin and polarity and returns DEVICE, or returns NULL if `text` names no line. */
static const char *split_line(const char *text, line_wiring *line)
{
    line->inverted = *text == '-';
    for (serial_pin pin = PIN_TXD; pin <= PIN_DTR; pin++) {
        const char *rest = after(text + line->inverted, pin_name(pin));
        if (rest && rest[0] == ':' && rest[1]) {
            line->pin = pin;
            return rest + 1;
        }
    }
    return NULL;
}

bool parse_line_wiring(const char *text, line_wiring *line, rtty_error *error)
{
    *line = (line_wiring){0};
    if (strcasecmp(text, "none") == 0)
        return true;
    const char *device = split_line(text, line);
    if (!device)
        return refuse(error,
                      "'%.100s' is not a serial line: use txd:DEVICE, rts:DEVICE or "
                      "dtr:DEVICE, such as rts:/dev/ttyUSB0",
                      text);
    return copy_name(line->device, device, strlen(device), error);
}

bool parse_keyboard_wiring(const char *text, keyboard_wiring *keyboard, rtty_error *error)
{
    static const char *const prefixes[] = {
        [INPUT_RXD] = "rxd:", [INPUT_CTS] = "cts:", [INPUT_DSR] = "dsr:", [INPUT_DCD] = "dcd:"};
    *keyboard = (keyboard_wiring){.inverted = *text == '-'};
    if (strcasecmp(text, "none") == 0)
        return true;
    for (serial_input input = INPUT_RXD; input <= INPUT_DCD; input++) {
        const char *device = after(text + keyboard->inverted, prefixes[input]);
        if (!device || !*device)
            continue;
        keyboard->input = input;
        if (input == INPUT_RXD && keyboard->inverted)
            return refuse(error, "a UART cannot invert RXD: use -cts, -dsr or -dcd");
        return copy_name(keyboard->device, device, strlen(device), error);
    }
    return refuse(error,
                  "'%.100s' is not a serial input: use rxd:DEVICE, cts:DEVICE, dsr:DEVICE or "
                  "dcd:DEVICE",
                  text);
}

static bool split_settings(const char *text, rig_wiring *rig, rtty_error *error)
{
    const size_t length = strcspn(text, ",");
    const char *settings = text[length] ? text + length + 1 : "";
    return copy_name(rig->address, text, length, error) &&
           copy_name(rig->settings, settings, strlen(settings), error);
}

static bool parse_rigctld(const char *text, rig_wiring *rig, rtty_error *error)
{
    const bool has_address = *text == ':';
    rig->model = RIGCTLD_MODEL;
    if (!split_settings(text + has_address, rig, error))
        return false;
    if (!has_address && !*rig->address)
        memcpy(rig->address, RIGCTLD_USUAL_ADDRESS, sizeof RIGCTLD_USUAL_ADDRESS);
    else if (!has_address)
        *rig->address = '\0';

    const char *colon = strrchr(rig->address, ':');
    if (!colon || colon == rig->address || !number_before(colon + 1, '\0', HIGHEST_PORT))
        return refuse(error,
                      "'rigctld%.100s' does not name a server: use rigctld, or "
                      "rigctld:HOST:PORT",
                      text);
    return true;
}

static bool parse_hamlib(const char *text, rig_wiring *rig, rtty_error *error)
{
    rig->model = number_before(text, ':', MAX_MODEL);
    if (rig->model && !split_settings(strchr(text, ':') + 1, rig, error))
        return false;
    if (!*rig->address)
        return refuse(error,
                      "'hamlib:%.100s' does not name a radio: use hamlib:MODEL:DEVICE, "
                      "with a model number from 'rigctl -l'",
                      text);
    return true;
}

bool parse_ptt_wiring(const char *text, ptt_wiring *ptt, rtty_error *error)
{
    *ptt = (ptt_wiring){0};
    if (strcasecmp(text, "none") == 0)
        return true;
    if (after(text, "rigctld"))
        return parse_rigctld(after(text, "rigctld"), &ptt->rig, error);
    if (after(text, "hamlib:"))
        return parse_hamlib(after(text, "hamlib:"), &ptt->rig, error);

    const char *device = split_line(text, &ptt->line);
    if (!device || ptt->line.pin == PIN_TXD)
        return refuse(error,
                      "'%.100s' is no way to key a radio: use rigctld[:HOST:PORT], "
                      "hamlib:MODEL:DEVICE, rts:DEVICE or dtr:DEVICE",
                      text);
    return copy_name(ptt->line.device, device, strlen(device), error);
}
