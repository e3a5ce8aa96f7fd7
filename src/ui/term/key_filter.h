/*
 * Separates the operator's keystrokes from escape sequences and pasted text.
 *
 * A terminal sends Esc for the Esc key, but also before an Alt key and at the start of any key that
 * curses does not know. On request, it also brackets pasted text between two such sequences. Only
 * an Esc with nothing after it is the key, and nothing in a paste acts as a command.
 */
#ifndef UI_TERM_KEY_FILTER_H
#define UI_TERM_KEY_FILTER_H

#include <stdbool.h>
#include <stdint.h>

#define BRACKETED_PASTE_ON "\033[?2004h"
#define BRACKETED_PASTE_OFF "\033[?2004l"

typedef enum { SEQUENCE_NONE, SEQUENCE_ESCAPE, SEQUENCE_BODY } sequence_part;

/* Starts as zeros. */
typedef struct {
    sequence_part part;
    unsigned parameter;
    bool pasting;
    double last_key_s;
} key_filter;

/*
 * Takes each key of keys.h as it was read, and TERM_KEY_NONE whenever there was none to read.
 * Returns the key to act on: TERM_KEY_OTHER for one that is swallowed.
 */
uint32_t key_filter_pass(key_filter *self, uint32_t key, double now_s);

#endif
