#include "io/radio.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"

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

#include <hamlib/rig.h>

struct radio {
    rig_wiring wiring;
    RIG *hamlib;
    ptt_t on;
    bool connected;
};

static bool set(radio *rig, const char *name, const char *value)
{
    const long token = rig_token_lookup(rig->hamlib, name);
    return token != RIG_CONF_END && rig_set_conf(rig->hamlib, token, value) == RIG_OK;
}

static void set_defaults(radio *rig)
{
    set(rig, "rig_pathname", rig->wiring.address);
    set(rig, "cache_timeout", "0"); /* or a dead radio would seem to answer */
    if (rig->wiring.model == RIGCTLD_MODEL) {
        set(rig, "timeout", "1500");
        set(rig, "retry", "0");
    }
    /* Opening the port raises both lines, and many radios can be keyed by either. */
    if (rig->hamlib->caps->port_type == RIG_PORT_SERIAL) {
        set(rig, "dtr_state", "OFF");
        if (rig->hamlib->caps->serial_handshake != RIG_HANDSHAKE_HARDWARE)
            set(rig, "rts_state", "OFF");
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

static bool connect_radio(radio *rig, rtty_error *error)
{
    if (!rig->connected)
        rig->connected = rig_open(rig->hamlib) == RIG_OK;
    return rig->connected || radio_silent(&rig->wiring, error);
}

/*
 * After a timeout the connection is kept: a rigctld that wakes will then read our orders in the
 * sequence that we gave them, and the last is to unkey.
 */
static bool answered(radio *rig, int result, rtty_error *error)
{
    if (result == -RIG_EIO || result == -RIG_EPROTO) {
        rig_close(rig->hamlib);
        rig->connected = false;
    }
    return (rig->connected && result != -RIG_ETIMEOUT) || radio_silent(&rig->wiring, error);
}

radio *radio_open(const rig_wiring *wiring, rtty_error *error)
{
    radio *rig = malloc(sizeof *rig);
    if (!rig) {
        out_of_memory(error);
        return NULL;
    }
    rig_set_debug(RIG_DEBUG_NONE);
    *rig = (radio){.wiring = *wiring, .hamlib = rig_init(wiring->model), .on = RIG_PTT_ON};
    if (!rig->hamlib) {
        refuse(error, "Hamlib has no model %u: 'rigctl -l' lists them", wiring->model);
        free(rig);
        return NULL;
    }
    set_defaults(rig);
    if (apply_settings(rig, error) && connect_radio(rig, error))
        return rig;
    radio_close(rig);
    return NULL;
}

bool radio_key(radio *rig, bool keyed, rtty_error *error)
{
    if (!connect_radio(rig, error))
        return false;
    const int result = rig_set_ptt(rig->hamlib, RIG_VFO_CURR, keyed ? rig->on : RIG_PTT_OFF);
    if (!answered(rig, result, error))
        return false;
    /* With no means of keying, Hamlib does nothing and may call that success. */
    if (result == RIG_OK && rig->hamlib->state.pttport.type.ptt != RIG_PTT_NONE)
        return true;
    return failure(error, "the radio at %s refuses PTT: tell %s how it is keyed, such as %s",
                   rig->wiring.address, rig->wiring.model == RIGCTLD_MODEL ? "rigctld" : "Hamlib",
                   rig->wiring.model == RIGCTLD_MODEL ? "-P RIG" : ",ptt_type=RIG");
}

bool radio_answers(radio *rig, rtty_error *error)
{
    ptt_t ptt = RIG_PTT_OFF;
    return rig->wiring.model != RIGCTLD_MODEL ||
           answered(rig, rig_get_ptt(rig->hamlib, RIG_VFO_CURR, &ptt), error);
}

void radio_close(radio *rig)
{
    if (rig)
        rig_cleanup(rig->hamlib);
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
