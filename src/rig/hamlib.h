/*
 * Hamlib, loaded only when a radio is to be keyed through it. Were it linked, its hundreds of
 * radios would add 4 MB and several milliseconds to every run of every command.
 */
#ifndef RIG_HAMLIB_H
#define RIG_HAMLIB_H

#ifdef RTTY_HAVE_HAMLIB

#include <hamlib/rig.h>
#include <stdbool.h>

#include "rtty/error.h"

/* Each is Hamlib's function of that name with rig_ before it. */
typedef struct {
    __typeof__(rig_set_debug) *set_debug;
    __typeof__(rig_init) *init;
    __typeof__(rig_token_lookup) *token_lookup;
    __typeof__(rig_set_conf) *set_conf;
    __typeof__(rig_open) *open;
    __typeof__(rig_set_ptt) *set_ptt;
    __typeof__(rig_get_ptt) *get_ptt;
    __typeof__(rig_close) *close;
    __typeof__(rig_cleanup) *cleanup;
} hamlib_calls;

/* The library stays loaded until the process ends. */
bool hamlib_load(hamlib_calls *calls, rtty_error *error);

#endif

#endif
