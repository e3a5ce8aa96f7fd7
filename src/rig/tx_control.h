/*
 * Transmitter control: PTT, the key line and the time limit, for one transmission after another.
 *
 * It knows nothing of audio. Commands that write their samples use station/air.h, which puts the
 * two together; one that plays from a callback uses this directly. Use it from one thread.
 */
#ifndef RIG_TX_CONTROL_H
#define RIG_TX_CONTROL_H

#include <stdbool.h>

#include "rig/dial.h"
#include "rig/wiring.h"
#include "rtty/error.h"
#include "sys/uart.h"

typedef struct tx_control tx_control;

typedef struct {
    ptt_wiring ptt;
    line_wiring key_line;
    double limit_s;                       /* 0 for none */
    void (*on_caution)(const char *text); /* or NULL; called only while opening */
} tx_wiring;

/* Reaches the radio and keys nothing. With nothing wired, it still keeps the time limit. */
tx_control *tx_control_open(const tx_wiring *wiring, rtty_error *error);
/*
 * Sets how the key line frames codes. A UART changes *framing to the nearest that it can do. Morse
 * needs no framing.
 */
bool tx_control_frame(tx_control *self, line_framing *framing, rtty_error *error);

/* Returns once the radio is keyed. If it fails, send nothing. */
bool tx_control_begin(tx_control *self, rtty_error *error);
/*
 * Call this at least once a second while on the air, or the guard takes the program for hung.
 * False when the limit or a fault has ended the transmission; the radio is then unkeyed.
 */
bool tx_control_hold(tx_control *self, rtty_error *error);
/*
 * Keeps calling tx_control_hold() until `until_s`, by monotonic_s(), has passed and the key line is
 * idle. An interrupt ends the wait.
 */
bool tx_control_wait(tx_control *self, double until_s, rtty_error *error);
/* Unkeys at once. Harmless when off the air. */
bool tx_control_end(tx_control *self, rtty_error *error);
/* Whether it was the limit that ended the last transmission. */
bool tx_control_timed_out(const tx_control *self);

/*
 * These queue an edge or a code on the key line, if there is one, for a time of monotonic_s(). They
 * do nothing when off the air.
 */
bool tx_control_key_at(tx_control *self, double at_s, bool down, rtty_error *error);
bool tx_control_code_at(tx_control *self, double at_s, unsigned code, rtty_error *error);

/* Whether the radio is keyed through Hamlib, so that the calls below can reach its dial. */
bool tx_control_has_dial(const tx_control *self);
/*
 * Asks for the known fields of `wanted` to be set, and then for the dial to be read. Never blocks.
 * A radio that is keyed is left alone, and is tuned before it is next keyed.
 */
void tx_control_ask_dial(tx_control *self, const radio_dial *wanted);
/*
 * True if every request for the dial has been answered within `wait_s`. *dial is then the last
 * reading, and *fault is any error, or has the kind RTTY_ERROR_NONE.
 */
bool tx_control_dial_answer(tx_control *self, double wait_s, radio_dial *dial, rtty_error *fault);

void tx_control_close(tx_control *self);

#endif
