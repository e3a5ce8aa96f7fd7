/*
 * Hamlib, loaded only when a radio is to be keyed through it. Were it linked, its hundreds of
 * radios would add 4 MB and several milliseconds to every run of every command.
 *
 * Its structures change their layout between releases that share a soname, so a RIG is only ever
 * handed back to it, and its settings are read and written by name.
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
    /* get_conf2 replaces get_conf, so a release of Hamlib may lack either. */
    int (*get_conf)(RIG *rig, long token, char *value);
    int (*get_conf2)(RIG *rig, long token, char *value, int room);
    __typeof__(rig_open) *open;
    __typeof__(rig_set_ptt) *set_ptt;
    __typeof__(rig_get_ptt) *get_ptt;
    __typeof__(rig_set_freq) *set_freq;
    __typeof__(rig_get_freq) *get_freq;
    __typeof__(rig_set_mode) *set_mode;
    __typeof__(rig_get_mode) *get_mode;
    __typeof__(rig_parse_mode) *parse_mode;
    __typeof__(rig_strrmode) *strrmode;
    __typeof__(rig_close) *close;
    __typeof__(rig_cleanup) *cleanup;
} hamlib_calls;

enum { HAMLIB_OVERWRITTEN_SETTINGS = 4 };

typedef struct {
    hamlib_calls calls;
    RIG *rig;
    const char *kept[HAMLIB_OVERWRITTEN_SETTINGS]; /* by hamlib_keep(); NULL if left to Hamlib */
} hamlib;

/* Touches no device. The library stays loaded until the process ends. */
bool hamlib_create(hamlib *self, unsigned model, rtty_error *error);
/* Closes the radio, if it is open. */
void hamlib_destroy(hamlib *self);

typedef struct {
    char text[1024]; /* twice Hamlib's longest path */
} hamlib_value;

/* The settings that `rigctl -L` lists. One that this radio lacks reads as empty. */
bool hamlib_set(const hamlib *self, const char *name, const char *value);
hamlib_value hamlib_get(const hamlib *self, const char *name);
bool hamlib_is(const hamlib *self, const char *name, const char *value);
/* As hamlib_set(), for a value that must outlast hamlib_open(). The pointer is kept. */
bool hamlib_keep(hamlib *self, const char *name, const char *value);
/* Calls rig_open(). That overwrites some settings, so those from hamlib_keep() are set again. */
int hamlib_open(const hamlib *self);

/* These names reach inside a RIG. Poisoning them stops code that depends on its layout. */
#pragma GCC poison caps rigport pttport dcdport hamlib_port_t

#endif

#endif
