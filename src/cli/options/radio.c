#include "cli/options/radio.h"

#include <strings.h>

#include "cli/messages.h"
#include "cli/options/audio.h"
#include "station/contact.h"

enum { MAX_LEAD_MS = 60000, MAX_LIMIT_S = 86400 };

typedef struct {
    tx_wiring wiring;
    double lead_ms, tail_ms;
} radio_values;

static bool parse_ptt(const char *text, void *field, rtty_error *error)
{
    return parse_ptt_wiring(text, field, error);
}

bool parse_line_option(const char *text, void *field, rtty_error *error)
{
    return parse_line_wiring(text, field, error);
}

void print_radio_note(const char *text)
{
    print_note("%s", text);
}

static const radio_values defaults = {.wiring = {.limit_s = 600, .on_caution = print_radio_note}};

static const option table[] = {
    {"ptt", "HOW",
     "key the radio by rigctld[:HOST:PORT], hamlib:MODEL:DEVICE, rts:DEVICE or dtr:DEVICE "
     "(-rts and -dtr invert), or none",
     CUSTOM_IN(radio_values, wiring.ptt, parse_ptt)},
    {"key-line", "LINE", "send true FSK or Morse keying on txd:DEVICE, rts:DEVICE or dtr:DEVICE",
     CUSTOM_IN(radio_values, wiring.key_line, parse_line_option)},
    {"lead", "MS", "time from PTT to the first character",
     NUMBER_IN(radio_values, lead_ms, 0, MAX_LEAD_MS)},
    {"tail", "MS", "time from the last character to the end of PTT",
     NUMBER_IN(radio_values, tail_ms, 0, MAX_LEAD_MS)},
    {"tx-limit", "SECONDS", "end any one transmission after this long (default 600; 0 for never)",
     NUMBER_IN(radio_values, wiring.limit_s, 0, MAX_LIMIT_S)},
};

const option_group radio_options = OPTION_GROUP("Transmitter", table, defaults);

typedef struct {
    char call[CALL_BYTES];
} cw_id_values;

static bool parse_cw_id(const char *text, void *field, rtty_error *error)
{
    return call_parse(strcasecmp(text, "none") == 0 ? "" : text, field, error);
}

static const cw_id_values no_cw_id = {""};

static const option cw_id_table[] = {
    {"cw-id", "CALL", "end each transmission with this call in Morse; or none",
     CUSTOM_IN(cw_id_values, call, parse_cw_id)},
};

const option_group cw_id_options = OPTION_GROUP("Transmitter", cw_id_table, no_cw_id);

static bool key_line_alone(const invocation *call)
{
    const radio_values *values = values_of(call, &radio_options);
    return values->wiring.key_line.pin != PIN_NONE && was_typed(call, "key-line") &&
           !was_typed(call, "output") && !was_typed(call, "device") &&
           !was_typed(call, "out-device");
}

tx_wiring radio_wiring(const invocation *call, bool live)
{
    const tx_wiring *wiring = &((const radio_values *)values_of(call, &radio_options))->wiring;
    if (live)
        return *wiring;
    if ((was_typed(call, "ptt") && ptt_is_wired(&wiring->ptt)) ||
        (was_typed(call, "key-line") && wiring->key_line.pin))
        print_note("the radio is not keyed, as no sound goes to a device: name one with --device");
    return (tx_wiring){0};
}

air *open_air(const invocation *call, rtty_error *error)
{
    const bool silent = key_line_alone(call);
    audio_spec audio = {0};
    if (!silent && !audio_out_spec(call, &audio, error))
        return NULL;
    const tx_wiring wiring = radio_wiring(call, !audio.path);
    return air_open(silent ? NULL : &audio, &wiring, error);
}

/* A value in the configuration file is meant for the radio, so it leaves files and pipes alone. */
static bool is_set_for_this_output(const invocation *call, const char *name)
{
    audio_spec audio = {0};
    if (origin_of(call, name) != ORIGIN_CONFIG)
        return was_typed(call, name);
    return key_line_alone(call) || (audio_out_spec(call, &audio, NULL) && !audio.path);
}

double radio_lead_s(const invocation *call, double usual_s)
{
    const radio_values *values = values_of(call, &radio_options);
    return is_set_for_this_output(call, "lead") ? values->lead_ms / 1000 : usual_s;
}

const char *radio_cw_id(const invocation *call)
{
    const cw_id_values *values = values_of(call, &cw_id_options);
    return is_set_for_this_output(call, "cw-id") ? values->call : NULL;
}

double radio_tail_s(const invocation *call, double usual_s)
{
    const radio_values *values = values_of(call, &radio_options);
    return is_set_for_this_output(call, "tail") ? values->tail_ms / 1000 : usual_s;
}
