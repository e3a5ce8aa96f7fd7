#include "rig/hamlib.h"

#ifdef RTTY_HAVE_HAMLIB

#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "sys/loader.h"

#define FIND(name) loader_find(library, "rig_" #name, &calls->name)

/*
 * The settings that rig_open() overwrites: the PTT type with rigctld's, and in Hamlib 4.6 the
 * others with its own defaults.
 */
static const char *const overwritten_settings[HAMLIB_OVERWRITTEN_SETTINGS] = {
    "ptt_type", "timeout", "retry", "cache_timeout"};

static bool load(hamlib_calls *calls, rtty_error *error)
{
    void *library = loader_open(RTTY_HAMLIB_FILE, RTTY_HAMLIB_FOLDER);
    if (library && FIND(set_debug) && FIND(init) && FIND(token_lookup) && FIND(set_conf) &&
        (FIND(get_conf2) || FIND(get_conf)) && FIND(open) && FIND(set_ptt) && FIND(get_ptt) &&
        FIND(set_freq) && FIND(get_freq) && FIND(set_mode) && FIND(get_mode) && FIND(parse_mode) &&
        FIND(strrmode) && FIND(close) && FIND(cleanup))
        return true;
    return failure(error, "cannot load Hamlib (%.300s): install it, or key by rts or dtr",
                   loader_fault());
}

bool hamlib_create(hamlib *self, unsigned model, rtty_error *error)
{
    *self = (hamlib){0};
    if (!load(&self->calls, error))
        return false;
    self->calls.set_debug(RIG_DEBUG_NONE);
    self->rig = self->calls.init(model);
    return self->rig || refuse(error, "Hamlib has no model %u: 'rigctl -l' lists them", model);
}

void hamlib_destroy(hamlib *self)
{
    if (self->rig)
        self->calls.cleanup(self->rig);
    self->rig = NULL;
}

bool hamlib_set(const hamlib *self, const char *name, const char *value)
{
    const long token = self->calls.token_lookup(self->rig, name);
    return token != RIG_CONF_END && self->calls.set_conf(self->rig, token, value) == RIG_OK;
}

hamlib_value hamlib_get(const hamlib *self, const char *name)
{
    const hamlib_calls *calls = &self->calls;
    const long token = calls->token_lookup(self->rig, name);
    hamlib_value value = {""};
    if (token == RIG_CONF_END)
        return value;
    const int result = calls->get_conf2
                           ? calls->get_conf2(self->rig, token, value.text, sizeof value.text)
                           : calls->get_conf(self->rig, token, value.text);
    return result == RIG_OK ? value : (hamlib_value){""};
}

bool hamlib_is(const hamlib *self, const char *name, const char *value)
{
    const hamlib_value found = hamlib_get(self, name);
    return strcmp(found.text, value) == 0;
}

bool hamlib_keep(hamlib *self, const char *name, const char *value)
{
    for (size_t i = 0; i < COUNT_OF(overwritten_settings); i++)
        if (strcmp(name, overwritten_settings[i]) == 0)
            self->kept[i] = value;
    return hamlib_set(self, name, value);
}

int hamlib_open(const hamlib *self)
{
    const int result = self->calls.open(self->rig);
    for (size_t i = 0; result == RIG_OK && i < COUNT_OF(overwritten_settings); i++)
        if (self->kept[i])
            hamlib_set(self, overwritten_settings[i], self->kept[i]);
    return result;
}

#endif
