/*
 * A live keyer's PTT and key line, with the least delay that keeps every element whole.
 *
 * The first key-down keys the radio. The key line is then delayed, for the whole transmission, by
 * the time that keying the radio took plus the lead. The sidetone is not delayed. The radio is
 * unkeyed once the line has been up for the tail.
 */
#ifndef STATION_KEYER_RADIO_H
#define STATION_KEYER_RADIO_H

#include "cw/timing.h"
#include "rig/tx_control.h"

/* Set the first four fields; the rest start as zeros. */
typedef struct {
    tx_control *control;
    double lead_s, tail_s;
    double jitter_s; /* how unevenly edges are reported: a sound card's clock moves in jumps */

    bool on_air, down;
    double origin_s; /* by monotonic_s(), when the key line would send the keyer's time 0 */
    double ends_at_s;
} keyer_radio;

bool keyer_radio_key(keyer_radio *self, int64_t time_ns, bool down, rtty_error *error);
/* Keeps the radio keyed, or unkeys it when the tail has passed. Call it often. */
bool keyer_radio_hold(keyer_radio *self, rtty_error *error);

#endif
