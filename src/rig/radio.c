#include "rig/radio.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "rig/control_port.h"
#include "rig/hamlib.h"
#include "rig/line_clamp.h"

static bool trouble(const rig_wiring *wiring, const char *what, rtty_error *error)
{
    if (wiring->model == RIGCTLD_MODEL)
        return failure(error, "rigctld at %s %s: check that it is running and reaches the radio",
                       wiring->address, what);
    return failure(error, "the radio at %s %s: check its power, cable, model and serial_speed",
                   wiring->address, what);
}

bool radio_silent(const rig_wiring *wiring, rtty_error *error)
{
    return trouble(wiring, "does not answer", error);
}

bool radio_keyed(rtty_error *error)
{
    return failure(error, "the radio may be transmitting, so it was not tuned: unkey it first");
}

#ifdef RTTY_HAVE_HAMLIB

/* Two of Hamlib's PTT types, both by command. Only the second can choose the radio's input. */
static const char BY_COMMAND[] = "RIG", BY_COMMAND_WITH_INPUT[] = "RIGMICDATA";

struct radio {
    rig_wiring wiring;
    hamlib library;
    control_port port;
    bool data_input;
    bool keyed_by_server;
    bool connected;
    bool has_ptt, chooses_input; /* as found on connecting */
};

static void set_defaults(radio *rig)
{
    hamlib *library = &rig->library;
    hamlib_set(library, "rig_pathname", rig->wiring.address);
    /*
     * Hamlib's cache would make a dead radio seem to answer, so it is turned off. So is the polling
     * thread of Hamlib 4.6, which would turn the cache on again.
     */
    hamlib_set(library, "poll_interval", "0");
    hamlib_keep(library, "cache_timeout", "0");
    if (rig->wiring.model == RIGCTLD_MODEL) {
        hamlib_keep(library, "timeout", "1500");
        hamlib_keep(library, "retry", "0");
    }
}

static bool is_keyed_by_command(const hamlib *library)
{
    return hamlib_is(library, "ptt_type", BY_COMMAND) ||
           hamlib_is(library, "ptt_type", BY_COMMAND_WITH_INPUT);
}

static bool apply_setting(radio *rig, char *name, rtty_error *error)
{
    hamlib *library = &rig->library;
    if (strcmp(name, "data") == 0) {
        rig->data_input = true;
        return true;
    }
    char *equals = strchr(name, '=');
    if (equals)
        *equals = '\0';
    if (!equals || !hamlib_set(library, name, equals + 1))
        return refuse(error, "Hamlib refuses the setting '%s': 'rigctl -m %u -L' lists them", name,
                      rig->wiring.model);
    /* The radio or rigctld chooses the kind of PTT command as we connect, so that is not kept. */
    if (strcmp(name, "ptt_type") != 0 || !is_keyed_by_command(library))
        hamlib_keep(library, name, equals + 1);
    return true;
}

static bool apply_settings(radio *rig, rtty_error *error)
{
    const hamlib *library = &rig->library;
    const bool could_choose_input = hamlib_is(library, "ptt_type", BY_COMMAND_WITH_INPUT);
    char *rest = NULL;
    for (char *name = strtok_r(rig->wiring.settings, ",", &rest); name;
         name = strtok_r(NULL, ",", &rest))
        if (!apply_setting(rig, name, error))
            return false;
    /* With ptt_type=RIG, Hamlib would key the microphone though it is asked for the data input. */
    if (could_choose_input && hamlib_is(library, "ptt_type", BY_COMMAND))
        hamlib_set(library, "ptt_type", BY_COMMAND_WITH_INPUT);
    if (rig->wiring.model != RIGCTLD_MODEL)
        return true;
    rig->keyed_by_server = is_keyed_by_command(library);
    const bool by_serial_line =
        hamlib_is(library, "ptt_type", "RTS") || hamlib_is(library, "ptt_type", "DTR");
    return !by_serial_line || !hamlib_is(library, "ptt_pathname", "") ||
           refuse(error, "with rigctld, that ptt_type has no port: add ,ptt_pathname=DEVICE");
}

/*
 * With no PTT set up, rigctld 4.6 answers an order to key with success, so its PTT type must be
 * learned as we connect. Hamlib adopts the server's type only if its own is BY_COMMAND, so that
 * type is set for the time of the opening.
 */
static bool connect_radio(radio *rig)
{
    const hamlib *library = &rig->library;
    if (rig->connected)
        return true;
    if (rig->keyed_by_server)
        hamlib_set(library, "ptt_type", BY_COMMAND);
    rig->connected = control_port_open(&rig->port, library) == RIG_OK;
    rig->has_ptt = !hamlib_is(library, "ptt_type", "None");
    rig->chooses_input = hamlib_is(library, "ptt_type", BY_COMMAND_WITH_INPUT);
    if (rig->keyed_by_server)
        hamlib_set(library, "ptt_type", BY_COMMAND_WITH_INPUT);
    return rig->connected;
}

static void disconnect(radio *rig)
{
    rig->library.calls.close(rig->library.rig);
    rig->connected = false;
}

/*
 * Sets the PTT, or with NULL only asks for it. A connection that has broken is made again, since
 * rigctld may have been restarted. One that has timed out is kept: a rigctld that wakes will then
 * read our orders in the sequence that we gave them, and the last is to unkey.
 */
static radio_reply exchange(radio *rig, const ptt_t *wanted)
{
    const hamlib *library = &rig->library;
    for (int attempt = 0; attempt < 2 && connect_radio(rig); attempt++) {
        /* Even with no PTT the radio is asked, to learn whether the connection still holds. */
        ptt_t found = RIG_PTT_OFF;
        const int result = wanted && rig->has_ptt
                               ? library->calls.set_ptt(library->rig, RIG_VFO_CURR, *wanted)
                               : library->calls.get_ptt(library->rig, RIG_VFO_CURR, &found);
        if (result == -RIG_ETIMEOUT)
            return RADIO_SILENT;
        if (result != -RIG_EIO && result != -RIG_EPROTO)
            return result == RIG_OK && rig->has_ptt ? RADIO_OBEYED : RADIO_REFUSED;
        disconnect(rig);
    }
    return RADIO_SILENT;
}

static bool first_connection(radio *rig, rtty_error *error)
{
    line_clamp clamp;
    const bool connected = line_clamp_apply(&clamp, rig->port.shared_key_line, error) &&
                           (connect_radio(rig) || radio_silent(&rig->wiring, error));
    line_clamp_release(&clamp);
    return connected;
}

radio *radio_open(const rig_wiring *wiring, const serial_line *key_line, rtty_error *error)
{
    radio *rig = calloc(1, sizeof *rig);
    if (!rig) {
        out_of_memory(error);
        return NULL;
    }
    rig->wiring = *wiring;
    if (hamlib_create(&rig->library, wiring->model, error)) {
        set_defaults(rig);
        if (apply_settings(rig, error) &&
            control_port_plan(&rig->port, &rig->library, key_line, error) &&
            first_connection(rig, error))
            return rig;
    }
    radio_close(rig);
    return NULL;
}

const char *radio_caution(const radio *rig)
{
    if (!rig->data_input || !rig->has_ptt || rig->chooses_input)
        return NULL;
    return rig->keyed_by_server
               ? "rigctld's kind of PTT cannot choose the data input, so the microphone may be "
                 "live: start it without -P, or choose the input in the radio and leave out ,data"
               : "this kind of PTT cannot choose the data input, so the microphone may be live: "
                 "choose the input in the radio, and leave out ,data";
}

static void explain_refusal(const radio *rig, rtty_error *error)
{
    const char *address = rig->wiring.address;
    if (rig->has_ptt)
        failure(error, "the radio at %s refuses PTT: check its band, mode and PTT settings",
                address);
    else
        failure(error,
                "the radio at %s refuses PTT: tell %s how it is keyed, such as %sptt_type=%s",
                address, rig->keyed_by_server ? "rigctld" : "Hamlib",
                rig->keyed_by_server ? "-C " : ",",
                rig->data_input ? BY_COMMAND_WITH_INPUT : BY_COMMAND);
}

radio_reply radio_key(radio *rig, bool keyed, rtty_error *error)
{
    const ptt_t wanted = !keyed ? RIG_PTT_OFF : rig->data_input ? RIG_PTT_ON_DATA : RIG_PTT_ON;
    /*
     * Hamlib may reopen a port here, so the key line is clamped. If the clamp fails, the order is
     * sent anyway, since it may be to unkey.
     */
    line_clamp clamp;
    line_clamp_apply(&clamp, rig->port.shared_key_line, NULL);
    const radio_reply reply = exchange(rig, &wanted);
    line_clamp_release(&clamp);

    if (reply == RADIO_SILENT)
        radio_silent(&rig->wiring, error);
    else if (reply == RADIO_REFUSED)
        explain_refusal(rig, error);
    return reply;
}

bool radio_answers(radio *rig, rtty_error *error)
{
    return rig->wiring.model != RIGCTLD_MODEL || exchange(rig, NULL) != RADIO_SILENT ||
           radio_silent(&rig->wiring, error);
}

/*
 * Opening a serial port raises lines that may key the radio, so only a connection to rigctld is
 * made again for the sake of the dial.
 */
static bool reach_dial(radio *rig, rtty_error *error)
{
    return rig->connected || (rig->keyed_by_server && connect_radio(rig)) ||
           radio_silent(&rig->wiring, error);
}

static bool check_dial_result(radio *rig, int result, const char *action, rtty_error *error)
{
    const bool broken = result == -RIG_EIO || result == -RIG_EPROTO;
    if (broken && rig->wiring.model == RIGCTLD_MODEL)
        disconnect(rig);
    if (broken || result == -RIG_ETIMEOUT)
        return radio_silent(&rig->wiring, error);
    return result == RIG_OK || failure(error, "the radio at %s will not %s: check it with rigctl",
                                       rig->wiring.address, action);
}

bool radio_read_frequency(radio *rig, radio_dial *dial, rtty_error *error)
{
    const hamlib *library = &rig->library;
    freq_t hz = 0;
    if (!reach_dial(rig, error) ||
        !check_dial_result(rig, library->calls.get_freq(library->rig, RIG_VFO_CURR, &hz),
                           "give its frequency", error))
        return false;
    dial->hz = hz;
    return true;
}

bool radio_read_mode(radio *rig, radio_dial *dial, rtty_error *error)
{
    const hamlib *library = &rig->library;
    rmode_t mode = RIG_MODE_NONE;
    pbwidth_t width = 0;
    if (!reach_dial(rig, error) ||
        !check_dial_result(rig, library->calls.get_mode(library->rig, RIG_VFO_CURR, &mode, &width),
                           "give its mode", error))
        return false;
    snprintf(dial->mode, sizeof dial->mode, "%s", library->calls.strrmode(mode));
    return true;
}

static bool set_mode(radio *rig, const char *name, rtty_error *error)
{
    const hamlib *library = &rig->library;
    const rmode_t mode = library->calls.parse_mode(name);
    if (mode == RIG_MODE_NONE)
        return refuse(error, "Hamlib has no mode '%s': use one such as LSB, USB or PKTUSB", name);
    const int result =
        library->calls.set_mode(library->rig, RIG_VFO_CURR, mode, RIG_PASSBAND_NOCHANGE);
    return check_dial_result(rig, result, "take that mode", error);
}

static bool set_frequency(radio *rig, double hz, rtty_error *error)
{
    const hamlib *library = &rig->library;
    return check_dial_result(rig, library->calls.set_freq(library->rig, RIG_VFO_CURR, hz),
                             "tune there", error);
}

bool radio_tune(radio *rig, const radio_dial *wanted, rtty_error *error)
{
    const hamlib *library = &rig->library;
    if (!reach_dial(rig, error))
        return false;
    /* Another program or a foot switch may have keyed it. */
    ptt_t ptt = RIG_PTT_OFF;
    if (library->calls.get_ptt(library->rig, RIG_VFO_CURR, &ptt) == RIG_OK && ptt != RIG_PTT_OFF)
        return radio_keyed(error);
    /* The frequency goes first, since many radios take up a band's last mode as they enter it. */
    return (wanted->hz == 0 || set_frequency(rig, wanted->hz, error)) &&
           (!*wanted->mode || set_mode(rig, wanted->mode, error));
}

void radio_close(radio *rig)
{
    if (rig)
        hamlib_destroy(&rig->library);
    free(rig);
}

#else

static bool not_built(rtty_error *error)
{
    return failure(error, "this build has no Hamlib: install it (libhamlib-dev) and build again, "
                          "or key by rts or dtr");
}

radio *radio_open(const rig_wiring *wiring, const serial_line *key_line, rtty_error *error)
{
    (void)wiring, (void)key_line;
    not_built(error);
    return NULL;
}

const char *radio_caution(const radio *rig)
{
    (void)rig;
    return NULL;
}

radio_reply radio_key(radio *rig, bool keyed, rtty_error *error)
{
    (void)rig, (void)keyed;
    not_built(error);
    return RADIO_REFUSED;
}

bool radio_answers(radio *rig, rtty_error *error)
{
    (void)rig;
    return not_built(error);
}

bool radio_read_frequency(radio *rig, radio_dial *dial, rtty_error *error)
{
    (void)rig, (void)dial;
    return not_built(error);
}

bool radio_read_mode(radio *rig, radio_dial *dial, rtty_error *error)
{
    (void)rig, (void)dial;
    return not_built(error);
}

bool radio_tune(radio *rig, const radio_dial *wanted, rtty_error *error)
{
    (void)rig, (void)wanted;
    return not_built(error);
}

void radio_close(radio *rig)
{
    (void)rig;
}

#endif
