#include "rig/radio.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "rig/hamlib.h"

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

#ifdef RTTY_HAVE_HAMLIB

struct radio {
    rig_wiring wiring;
    hamlib_calls calls;
    RIG *hamlib;
    ptt_t on;
    bool connected;
};

static bool set(radio *rig, const char *name, const char *value)
{
    const long token = rig->calls.token_lookup(rig->hamlib, name);
    return token != RIG_CONF_END && rig->calls.set_conf(rig->hamlib, token, value) == RIG_OK;
}

static void set_defaults(radio *rig)
{
    set(rig, "rig_pathname", rig->wiring.address);
    set(rig, "cache_timeout", "0"); /* or a dead radio would seem to answer */
    if (rig->wiring.model == RIGCTLD_MODEL) {
        set(rig, "timeout", "1500");
        set(rig, "retry", "0");
    }
}

static bool apply_settings(radio *rig, rtty_error *error)
{
    char *rest = NULL;
    for (char *name = strtok_r(rig->wiring.settings, ",", &rest); name;
         name = strtok_r(NULL, ",", &rest)) {
        char *equals = strchr(name, '=');
        if (equals)
            *equals = '\0';
        if (!equals && strcmp(name, "data") == 0)
            rig->on = RIG_PTT_ON_DATA;
        else if (!equals || !set(rig, name, equals + 1))
            return refuse(error, "Hamlib refuses the setting '%s': 'rigctl -m %u -L' lists them",
                          name, rig->wiring.model);
    }
    return true;
}

/*
 * Opening a port raises RTS and DTR, and many radios can be keyed by either. So Hamlib is told to
 * lower each that has no other job. It then refuses a virtual port, which has no such lines.
 */
static int open_with_lines_low(radio *rig)
{
    RIG *hamlib = rig->hamlib;
    hamlib_port_t *port = &hamlib->state.rigport;
    if (port->type.rig != RIG_PORT_SERIAL)
        return rig->calls.open(hamlib);
    const ptt_type_t keyed_by = hamlib->state.pttport.type.ptt;
    const enum serial_control_state_e rts = port->parm.serial.rts_state;
    const enum serial_control_state_e dtr = port->parm.serial.dtr_state;
    if (rts == RIG_SIGNAL_UNSET && keyed_by != RIG_PTT_SERIAL_RTS &&
        port->parm.serial.handshake != RIG_HANDSHAKE_HARDWARE)
        port->parm.serial.rts_state = RIG_SIGNAL_OFF;
    if (dtr == RIG_SIGNAL_UNSET && keyed_by != RIG_PTT_SERIAL_DTR)
        port->parm.serial.dtr_state = RIG_SIGNAL_OFF;

    const int result = rig->calls.open(hamlib);
    port->parm.serial.rts_state = rts;
    port->parm.serial.dtr_state = dtr;
    const bool lacks_lines = result == -RIG_EIO && errno == ENOTTY;
    return lacks_lines ? rig->calls.open(hamlib) : result;
}

static bool connect_radio(radio *rig)
{
    if (!rig->connected)
        rig->connected = open_with_lines_low(rig) == RIG_OK;
    return rig->connected;
}

/*
 * Sets the PTT, or with NULL only asks for it. A connection that has broken is made again, since
 * rigctld may have been restarted. One that has timed out is kept: a rigctld that wakes will then
 * read our orders in the sequence that we gave them, and the last is to unkey.
 */
static int exchange(radio *rig, const ptt_t *wanted)
{
    for (int attempt = 0; attempt < 2 && connect_radio(rig); attempt++) {
        ptt_t found = RIG_PTT_OFF;
        const int result = wanted ? rig->calls.set_ptt(rig->hamlib, RIG_VFO_CURR, *wanted)
                                  : rig->calls.get_ptt(rig->hamlib, RIG_VFO_CURR, &found);
        if (result != -RIG_EIO && result != -RIG_EPROTO)
            return result;
        rig->calls.close(rig->hamlib);
        rig->connected = false;
    }
    return -RIG_ETIMEOUT;
}

radio *radio_open(const rig_wiring *wiring, rtty_error *error)
{
    hamlib_calls calls;
    if (!hamlib_load(&calls, error))
        return NULL;
    radio *rig = malloc(sizeof *rig);
    if (!rig) {
        out_of_memory(error);
        return NULL;
    }
    calls.set_debug(RIG_DEBUG_NONE);
    *rig = (radio){
        .wiring = *wiring, .calls = calls, .hamlib = calls.init(wiring->model), .on = RIG_PTT_ON};
    if (!rig->hamlib) {
        refuse(error, "Hamlib has no model %u: 'rigctl -l' lists them", wiring->model);
        free(rig);
        return NULL;
    }
    set_defaults(rig);
    if (apply_settings(rig, error) && (connect_radio(rig) || radio_silent(wiring, error)))
        return rig;
    radio_close(rig);
    return NULL;
}

bool radio_key(radio *rig, bool keyed, rtty_error *error)
{
    const ptt_t wanted = keyed ? rig->on : RIG_PTT_OFF;
    const int result = exchange(rig, &wanted);
    if (result == -RIG_ETIMEOUT)
        return radio_silent(&rig->wiring, error);
    /* With no means of keying, Hamlib does nothing and may call that success. */
    if (result == RIG_OK && rig->hamlib->state.pttport.type.ptt != RIG_PTT_NONE)
        return true;
    return failure(error, "the radio at %s refuses PTT: tell %s how it is keyed, such as %s",
                   rig->wiring.address, rig->wiring.model == RIGCTLD_MODEL ? "rigctld" : "Hamlib",
                   rig->wiring.model == RIGCTLD_MODEL ? "-P RIG" : ",ptt_type=RIG");
}

bool radio_answers(radio *rig, rtty_error *error)
{
    return rig->wiring.model != RIGCTLD_MODEL || exchange(rig, NULL) != -RIG_ETIMEOUT ||
           radio_silent(&rig->wiring, error);
}

void radio_close(radio *rig)
{
    if (rig)
        rig->calls.cleanup(rig->hamlib);
    free(rig);
}

#else

static bool not_built(rtty_error *error)
{
    return failure(error, "this build has no Hamlib: install it (libhamlib-dev) and build again, "
                          "or key by rts or dtr");
}

radio *radio_open(const rig_wiring *wiring, rtty_error *error)
{
    (void)wiring;
    not_built(error);
    return NULL;
}

bool radio_key(radio *rig, bool keyed, rtty_error *error)
{
    (void)rig, (void)keyed;
    return not_built(error);
}

bool radio_answers(radio *rig, rtty_error *error)
{
    (void)rig;
    return not_built(error);
}

void radio_close(radio *rig)
{
    (void)rig;
}

#endif
