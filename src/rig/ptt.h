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
    unsigned questions; /* about the dial, that have yet to be answered */
    radio_dial dial;    /* from the last answer */
    rtty_error dial_fault;
} ptt;

/* Reaches the radio, and keys nothing. */
bool ptt_open(ptt *self, const guard_config *config, rtty_error *error);
bool ptt_key(ptt *self, rtty_error *error);
/* Tells the guard that we live. False if it has ended the transmission. Never blocks. */
bool ptt_hold(ptt *self, rtty_error *error);
bool ptt_unkey(ptt *self, rtty_error *error);
/* Has the guard set whatever `wanted` knows, and read the dial. Never blocks. Only while unkeyed.
 */
void ptt_ask_dial(ptt *self, const radio_dial *wanted);
/* Waits up to `wait_s` for all the answers. True if they have come. Only while unkeyed. */
bool ptt_await_dial(ptt *self, double wait_s);
void ptt_close(ptt *self);

#endif
