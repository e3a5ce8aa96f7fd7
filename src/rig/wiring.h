/*
 * How the station is wired: the values of --ptt, --key-line, --keyboard and the like, parsed.
 * Nothing here touches a device.
 */
#ifndef RIG_WIRING_H
#define RIG_WIRING_H

#include <stdbool.h>

#include "rtty/error.h"
#include "sys/serial.h"

/* rigctld[:HOST:PORT] or hamlib:MODEL:DEVICE, either followed by ,SETTING... */
typedef struct {
    unsigned model;                   /* Hamlib's number for it; 0 for no radio */
    char address[WIRING_NAME_BYTES];  /* DEVICE, or HOST:PORT */
    char settings[WIRING_NAME_BYTES]; /* separated by commas */
} rig_wiring;

enum { RIGCTLD_MODEL = 2 };

/* At most one of the two is set. All zero is no PTT. */
typedef struct {
    rig_wiring rig;
    line_wiring line;
} ptt_wiring;

/* [-]rxd|cts|dsr|dcd:DEVICE. The line is raised for space, or with the minus sign for mark. */
typedef struct {
    serial_input input;
    bool inverted;
    char device[WIRING_NAME_BYTES];
} keyboard_wiring;

/* Each takes "none", so that the command line can overrule the configuration file. */
bool parse_line_wiring(const char *text, line_wiring *line, rtty_error *error);
bool parse_keyboard_wiring(const char *text, keyboard_wiring *keyboard, rtty_error *error);
bool parse_ptt_wiring(const char *text, ptt_wiring *ptt, rtty_error *error);

static inline bool ptt_is_wired(const ptt_wiring *ptt)
{
    return ptt->rig.model || ptt->line.pin != PIN_NONE;
}

#endif
