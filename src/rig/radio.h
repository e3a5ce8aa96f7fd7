/*
 * A radio's PTT and dial through Hamlib, directly or by way of rigctld.
 * Any of these calls may block for seconds, so only the guard process makes them.
 */
#ifndef RIG_RADIO_H
#define RIG_RADIO_H

#include <stdbool.h>

#include "rig/dial.h"
#include "rig/wiring.h"
#include "rtty/error.h"

typedef struct radio radio;

/* Only silence leaves it in doubt whether the radio did as it was told. */
typedef enum { RADIO_OBEYED, RADIO_REFUSED, RADIO_SILENT } radio_reply;

/*
 * `key_line` remains the caller's, and need not be wired. If Hamlib opens its port too, it is kept
 * at rest during this call and radio_key().
 */
radio *radio_open(const rig_wiring *wiring, const serial_line *key_line, rtty_error *error);
/* What the user should know of a radio that has opened, or NULL. */
const char *radio_caution(const radio *rig);
/* Connects again first, if the connection was lost. */
radio_reply radio_key(radio *rig, bool keyed, rtty_error *error);
/* False if rigctld has stopped answering. A radio that Hamlib drives directly is not polled. */
bool radio_answers(radio *rig, rtty_error *error);
/* Each fills in its own part of *dial. */
bool radio_read_frequency(radio *rig, radio_dial *dial, rtty_error *error);
bool radio_read_mode(radio *rig, radio_dial *dial, rtty_error *error);
/* Sets the known fields of `wanted`, unless the radio says that it is transmitting. */
bool radio_tune(radio *rig, const radio_dial *wanted, rtty_error *error);
void radio_close(radio *rig);

/* The error for a radio that says nothing at all. Returns false. */
bool radio_silent(const rig_wiring *wiring, rtty_error *error);
/* The error for a radio that cannot be tuned because it is keyed. Returns false. */
bool radio_keyed(rtty_error *error);

#endif
