/*
 * A terminal's reports of keys, mouse buttons and focus, read as paddles and changes of speed.
 *
 * A paddle needs its release, which plain terminal input does not have. The kitty keyboard protocol
 * reports it for keys, and xterm's SGR protocol for mouse buttons. Keys count only once the
 * terminal has said that it will report their releases. Whenever a release may have been missed,
 * because the focus has left or a report is damaged, both paddles open.
 */
#ifndef RIG_TERMINAL_REPORTS_H
#define RIG_TERMINAL_REPORTS_H

#include <stdbool.h>
#include <stdint.h>

/* Asks for a report of each key's press, release and place on a US keyboard, and of the focus. */
#define KEY_REPORTS_ON "\033[>15u\033[?1004h"
#define MOUSE_REPORTS_ON "\033[?1006h\033[?1000h"
#define ALL_REPORTS_OFF "\033[?1000l\033[?1006l\033[?1004l\033[<u"
/* Asks what keys will report, and then what the terminal is, which every terminal answers. */
#define ASK_ABOUT_REPORTS "\033[?u\033[c"

enum { REPORT_MAX_BYTES = 64 };

/* Starts as zeros. */
typedef struct {
    enum { IN_TEXT, IN_ESCAPE, IN_REPORT } place;
    char body[REPORT_MAX_BYTES + 1];
    unsigned length;

    bool answered; /* the whole answer to ASK_ABOUT_REPORTS has come */
    bool reports_releases;
    unsigned closed; /* RTTY_PADDLE_DOT and RTTY_PADDLE_DASH */
    int speed_steps; /* presses of the up arrow or +, less those of the down arrow or - */
} terminal_reports;

/* Ctrl-C, Ctrl-Z and Ctrl-\ raise no signal when they come as reports, so the caller must. */
typedef enum { TYPED_NOTHING, TYPED_INTERRUPT, TYPED_SUSPEND, TYPED_QUIT } typed_signal;

typed_signal terminal_reports_take(terminal_reports *self, uint8_t byte);

#endif
