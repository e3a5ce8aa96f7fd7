/*
 * The guard: a small process that holds the radio, so that nothing can leave it keyed.
 *
 * No handler runs after SIGKILL, and none can be trusted after a crash, but the system always
 * closes a dead program's sockets. So the guard alone works the PTT, on orders from a socket. It
 * unkeys when the socket closes, when the time limit passes, and when the program falls silent
 * because it is hung or suspended. It lives in a session of its own with every signal blocked.
 *
 * Since it holds the radio's port, it also reads and sets the dial, but only while unkeyed.
 */
#ifndef RIG_GUARD_H
#define RIG_GUARD_H

#include <stdbool.h>

#include "rig/dial.h"
#include "rig/wiring.h"
#include "rtty/error.h"
#include "sys/serial.h"

enum { SWITCH_LINE, KEYING_LINE, GUARDED_LINES };

typedef struct {
    rig_wiring rig;
    /*
     * SWITCH_LINE is PTT or a teleprinter's motor. KEYING_LINE is the key line, which the guard
     * only ever puts to rest.
     */
    serial_line lines[GUARDED_LINES];
    double limit_s;
} guard_config;

/* What passes over the socket. Each order but ALIVE gets one report; an alarm comes unasked. */
typedef enum { ORDER_KEY, ORDER_UNKEY, ORDER_ALIVE, ORDER_DIAL } guard_order_kind;
typedef enum { REPORT_DONE, REPORT_FAILED, REPORT_ALARM, REPORT_DIAL } guard_report_kind;

typedef struct {
    guard_order_kind kind;
    radio_dial wanted; /* with ORDER_DIAL, what to set before reading; it may be blank */
} guard_order;

typedef struct {
    guard_report_kind kind;
    rtty_error error; /* with REPORT_DONE, its message is empty or a caution for the user */
    /* The last reading. With REPORT_DIAL, `error` is set if a new reading failed. */
    radio_dial dial;
} guard_report;

/* While keyed, the program must give an order at least this often. */
enum { GUARD_WATCHDOG_S = 2 };

/* Returns the program's end of the socket, or -1. The first report says if the radio was opened. */
int guard_start(const guard_config *config, rtty_error *error);

/* The error for a transmission that ran too long. Returns false. */
bool over_limit(double limit_s, rtty_error *error);

#endif
