/*
 * PTT as the program sees it: orders to the guard (rig/guard.h), none of which waits for long.
 * A guard that dies or stops answering is replaced at the next order.
 */
#ifndef RIG_PTT_H
#define RIG_PTT_H

#include "rig/guard.h"

typedef struct {
    guard_config config;
    int socket;         /* negative while there is no guard */
    rtty_error caution; /* after ptt_open(), what the user should know; else an empty message */
    unsigned questions; /* requests for the dial that have yet to be answered */
    radio_dial dial;    /* from the last answer */
    rtty_error dial_fault;
} ptt;

/* Reaches the radio, and keys nothing. */
bool ptt_open(ptt *self, const guard_config *config, rtty_error *error);
bool ptt_key(ptt *self, rtty_error *error);
/*
 * Tells the guard that the program is alive. False if the guard has ended the transmission. Never
 * blocks.
 */
bool ptt_hold(ptt *self, rtty_error *error);
bool ptt_unkey(ptt *self, rtty_error *error);
/*
 * Asks the guard to set the known fields of `wanted`, and then to read the dial. Never blocks. Call
 * it only while unkeyed.
 */
void ptt_ask_dial(ptt *self, const radio_dial *wanted);
/*
 * Waits up to `wait_s` for all the answers about the dial, and returns true if they have come. Call
 * it only while unkeyed.
 */
bool ptt_await_dial(ptt *self, double wait_s);
void ptt_close(ptt *self);

#endif
